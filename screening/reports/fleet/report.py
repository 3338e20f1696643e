"""The dashboard on paper: the answer, the seasons, counts, charts, breakdowns and the ranking."""

from collections.abc import Iterable

from django.db.models import Count
from django.utils.text import capfirst
from reportlab.platypus import KeepTogether

from screening.assessments.models import Outcome, Verdict
from screening.dashboard import answer
from screening.dashboard.season_chart import SEASON_TITLE, season_chart
from screening.dashboard.selection import Selection
from screening.dashboard.summary import Summary, Tally, riskiest_first
from screening.dashboard.zone_charts import zone_panels
from screening.policies.models import PolicyVersion
from screening.register.filters import ERAS
from screening.reports import wording
from screening.reports.fleet.ranking import ranking
from screening.risk.figures import FleetFigures
from screening.risk.wording import dollars
from screening.verdicts import verdict_cell
from toolkit.pdf import blocks
from toolkit.pdf.blocks import Story
from toolkit.pdf.page import typeset
from toolkit.pdf.tables import facts, grid
from toolkit.pdf.text import SMALL, paragraph
from toolkit.presentation import Chart, Table, Tone
from toolkit.web.tags import MISSING, day, number, two_figures

TITLE = "Fleet screening report"
_POINTS = "Diamonds are assessed, and circles provisional. A number says how many platforms share a point."


def fleet_report(selection: Selection) -> bytes:
    """Typeset the report on a selection of platforms, as a PDF."""
    return typeset(_story(selection), TITLE, wording.made_now(), wording.CAUTION)


def _story(selection: Selection) -> Story:
    summary = selection.summary
    whose = answer.whose(selection)
    when = f"as they stood on {day(selection.day)}" if selection.day else "in place today"
    yield from blocks.title(TITLE, f"{whose}, {when}")
    yield paragraph(
        f"Filtered by {'; '.join(said)}." if (said := selection.filters_in_words()) else "No filter is set."
    )
    if selection.platforms.filter(is_example=True).exists():
        yield blocks.callout("These are examples from papers, not platforms of your fleet.", [])
    if not summary.fleet.total:
        yield blocks.callout("No platform to report on", [], Tone())
        return
    lines = [" ".join(answer.reasons(selection)), " ".join(answer.caveats(selection))]
    yield blocks.callout(answer.headline(selection), lines, Tone())
    yield blocks.callout(wording.CAUTION, [wording.CAUTION_IN_FULL])
    yield facts(_totals(selection))
    if selection.figures:
        yield from _seasons(selection.figures)
    yield from blocks.section("Verdicts", 150)
    yield from _counts(summary)
    for panel in zone_panels(selection.rows, lambda **_: ""):
        yield blocks.chart(Chart(f"{panel.title}: {answer.platforms(panel.count)}", panel.figure, _POINTS))
    yield from _breakdown("Era", [(ERAS[tally.name or ""][0], tally) for tally in summary.by_era])
    yield from _breakdown(
        "Operator", [(t.name or "No operator", t) for t in riskiest_first(summary.by_operator)]
    )
    yield from _versions(selection)
    yield KeepTogether([blocks.heading("Signatures"), blocks.signatures(["Prepared by", "Checked by"])])
    yield from ranking(selection)


def _totals(selection: Selection) -> Iterable[tuple[str, str]]:
    summary = selection.summary
    yield "Standing, with a verdict" if selection.day else "Platforms standing", number(summary.standing)
    yield "Destroyed, and not yet removed", number(summary.destroyed)
    yield "Significant damage open", number(summary.open_damage)
    if figures := selection.figures:
        yield "With no figure for the chance of loss", number(figures.without_figure)
        yield "Expected loss", f"{dollars(figures.expected_loss_million)} a year"
        yield "A loss with people aboard", answer.how_often(figures.risk_to_life).capitalize()


def _seasons(figures: FleetFigures) -> Story:
    if chart := season_chart(figures):
        yield blocks.chart(
            Chart(
                SEASON_TITLE,
                chart,
                f"For the {answer.platforms(figures.in_catalogue)} that one storm catalogue covers.",
            )
        )
    rows = [
        [
            capfirst(storm.title),
            two_figures(storm.destroyed.expected),
            f"{storm.destroyed.low:,} to {storm.destroyed.high:,}",
        ]
        for storm in answer.worst_storms(figures)
    ]
    yield from blocks.table(
        Table("Past storms that would hurt most today", ["Storm", "Would destroy", "90% range"], rows)
    )


def _counts(summary: Summary) -> Story:
    fleet = summary.fleet
    rows = [
        [verdict_cell(verdict), number(assessed), number(provisional), number(assessed + provisional)]
        for verdict, (assessed, provisional) in zip(Verdict.values, fleet.pairs, strict=True)
    ]
    rows += [["No score", MISSING, MISSING, number(fleet.no_score)]]
    yield grid(["Verdict", "Assessed", "Provisional", "All"], rows)
    yield paragraph(
        f"Outdated: {summary.outdated:,}. Awaiting review: {summary.awaiting_review:,}. In effect, not "
        f"reviewed: {summary.unreviewed:,}. Accepted by a regulator: {summary.accepted:,}. "
        f"Self-declared: {summary.self_declared:,}.",
        SMALL,
    )


def _breakdown(by: str, tallies: Iterable[tuple[str, Tally]]) -> Story:
    rows = [
        [
            name,
            *(f"{a:,} ({p:,})" if p else number(a) for a, p in t.pairs),
            number(t.no_score),
            number(t.total),
            two_figures(t.expected_losses),
        ]
        for name, t in tallies
    ]
    yield from blocks.section(f"By {by.lower()}")
    caption = "Verdicts are those of assessments. In brackets, those that are provisionally so."
    yield from blocks.table(
        Table("", [by, *Verdict.labels, "No score", "All", "Losses a year"], rows, caption)
    )


def _versions(selection: Selection) -> Story:
    scored = selection.platforms.order_by().filter(shown__verdict__isnull=False)
    counts = dict(scored.values_list("shown__policy").annotate(Count("pk")))
    outcomes = Outcome.objects.filter(pk__in=scored.values("shown__assessment__outcome"))
    methods = sorted(map(str, outcomes.values_list("result__method_version", flat=True).distinct()))
    policies = PolicyVersion.objects.filter(pk__in=counts)
    yield from blocks.section("Versions")
    yield facts(
        [
            *(("Policy", f"{v.policy.title}: {v}, for {answer.platforms(counts[v.pk])}") for v in policies),
            ("Screening method", f"Version {', '.join(methods) or MISSING}"),
            *([("Risk model", answer.risk_model())] if selection.figures else []),
            ("Software", wording.software()),
            ("Report made for", wording.who(selection.user)),
        ]
    )
