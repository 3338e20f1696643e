"""The result pages of `site_conditions` and `extremes`."""

from django.urls import reverse

from reliability.site import conditions_job, extremes_job
from screening.analyses.kinds import Group, Kind, register
from screening.sites.charts import Scale, bias_chart, lognormal_designs, return_figure, scatter_chart
from screening.sites.editing import uses_of
from toolkit.charts.figure import SERIES_COLOURS
from toolkit.presentation import Chart, Presentation, Table
from toolkit.web.tags import number

LAWS = {"gumbel": "Gumbel", "gev": "Generalized extreme value", "lognormal": "Lognormal"}
LISTED_YEARS = (2, 10, 25, 50, 100, 200, 500, 1000, 10_000)
MOST_PEAKS_SHOWN = 500


def present_conditions(result: conditions_job.Result, job: conditions_job.Job) -> Presentation:
    """Lay out each condition's design value and its chart."""
    designs = lognormal_designs(result)
    return Presentation(
        f"The {designs[0].label} is {designs[0].value}.",
        "Each design value takes in its bias and its adjustment for depth.",
        facts={design.label: design.value for design in designs},
        charts=[*(design.chart for design in designs), *bias_chart(result)],
        links={"Sites that platforms can share": reverse("sites")},
    )


def present_extremes(result: extremes_job.Result, job: extremes_job.Job) -> Presentation:
    """Lay out a record's peaks and scatter diagram, and the return values of any fit."""
    scale, fit = Scale(result.quantity), result.fit
    taken = f"Storm peaks over {scale.text(result.threshold)}" if result.threshold else "Peaks"
    years = f"{result.observed_years:.1f} years observed of {result.span_years:.1f}"
    facts = {
        "Record": f"{len(job.hours):,} values; {years}",
        "Largest value": scale.text(max(job.values) * job.height_factor),
        "Yearly maxima" if result.method == "yearly_maxima" else taken: number(len(result.peaks)),
        "Gaps": f"A break of over {job.gap_hours:g} hours, and over 1.5 usual steps, is left out.",
    }
    if job.record().is_list_of_maxima:
        facts["Gaps"] = "Each row stands for a year, and a year with no row is left out."
    charts = [scatter_chart((c.hs_m, c.tz_s, c.hours) for c in result.scatter)] if result.scatter else []
    tables = [_peaks(result, scale)] if result.peaks else []
    if fit:
        headline = f"The {fit.return_period_years:,g}-year {scale.title} is {scale.text(fit.design_value)}."
        band = f"{scale.text(fit.design_lower)} to {scale.text(fit.design_upper)}"
        reason = f"Its {fit.confidence:.0%} confidence band runs from {band}."
        facts["Distribution"] = LAWS[fit.distribution] + (f", shape {fit.shape:.2f}" if fit.shape else "")
        if fit.largest_wave and result.quantity == "significant_wave":
            facts["Largest single wave at that period"] = scale.text(fit.largest_wave.design_height_m)
        charts.insert(0, _fit_chart(result, fit, scale))
        tables.insert(0, _return_values(fit, scale))
    else:
        headline, reason = "This record cannot give return values.", "The warning below says why."
    return Presentation(
        headline,
        reason,
        facts=facts,
        charts=charts,
        tables=tables,
        template="sites/fit_result.html",
        extra={"usable": bool(uses_of(result))},
    )


def _fit_chart(result: extremes_job.Result, fit: extremes_job.Fitted, scale: Scale) -> Chart:
    curve, years, edge = fit.curve, fit.curve.return_period_years, {"width": 0}
    observed = [peak.return_period_years for peak in result.peaks], [peak.value for peak in result.peaks]
    traces = [
        scale.curve("", years, curve.lower, line=edge, showlegend=False),
        scale.curve(
            f"{fit.confidence:.0%} band", years, curve.upper, line=edge, fill="tonexty", fillcolor="#12344d22"
        ),
        scale.curve("Fitted", years, curve.value, line={"color": SERIES_COLOURS[0]}),
        scale.curve("Observed", *observed, mode="markers", marker={"color": SERIES_COLOURS[1]}),
    ]
    # A heavy tail's band would otherwise flatten everything that was observed.
    top = min(max(curve.upper), 1.25 * max(fit.design_upper, *observed[1]))
    drawn = return_figure(
        scale, traces, fit.return_period_years, fit.design_value, range=scale.shown([0, top])
    )
    return Chart("Return values", drawn, "The band covers sampling error, not the choice of distribution.")


def _return_values(fit: extremes_job.Fitted, scale: Scale) -> Table:
    curve = fit.curve
    rows = [
        [number(years), *map(scale.text, values)]
        for years, *values in zip(
            curve.return_period_years, curve.value, curve.lower, curve.upper, strict=True
        )
        if years in (*LISTED_YEARS, fit.return_period_years)
    ]
    return Table("By return period", ["Years", "Fitted", "Band from", "Band to"], rows)


def _peaks(result: extremes_job.Result, scale: Scale) -> Table:
    highest = sorted(result.peaks, key=lambda peak: -peak.value)[:MOST_PEAKS_SHOWN]
    rows = [
        [p.time.replace("T", " "), scale.text(p.value), number(p.return_period_years, 1)] for p in highest
    ]
    headings = ["When (UTC)", scale.title.capitalize(), "Observed return period (years)"]
    return Table("The highest peaks", headings, rows, folded=True)


register(Kind("site_conditions", Group.SITE, present_conditions))
register(Kind("extremes", Group.SITE, present_extremes, form_route="site-record"))
