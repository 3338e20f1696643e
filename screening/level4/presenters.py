"""How a `platform_reliability` result is shown, and what evidence it gives."""

from typing import Any

from reliability.failure.platform_job import Job, Result
from reliability.schema import Refusal
from screening.analyses.kinds import Evidence, Group, Kind, register
from screening.analyses.presenters import shared
from screening.level4.platform_jobs import KIND
from toolkit.charts.figure import axis
from toolkit.presentation import Chart, Presentation, Table
from toolkit.units import format_length
from toolkit.web.tags import number, percent, probability, words

MODES = {"jacket": "Jacket", "lateral": "Foundation, lateral", "axial": "Foundation, axial"}
CAUSES = {
    "storm_pf": "Storms",
    "earthquake_pf": "Earthquakes",
    "operating_pf": "Operation",
    "annual_pf": "All",
}


def evidence(result: Result, job: Job) -> Evidence:
    """The yearly probability of failure, as Level 4 evidence. One built from an RSR alone is refused."""
    if result.from_rsr:
        raise Refusal("A model built from an RSR alone adds no evidence.")
    return Evidence(level=4, annual_pf=result.annual_pf)


def present(result: Result, job: Job) -> Presentation:
    """The yearly probability of failure, with its fragility, what drives it, and its modes and causes."""
    importance = {
        MODES.get(name) or words(name).capitalize(): share for name, share in result.importance.items()
    }
    chance = "notional probability" if result.from_rsr else "probability"
    return Presentation(
        f"The {chance} of failure is {shared.yearly_chance(result.annual_pf)}.",
        _reason(result, job),
        facts=_facts(result, job),
        charts=[_fragility(result), shared.importance_chart(importance)],
        template="level4/notes.html",
        tables=[] if result.from_rsr else [_modes(result), _causes(result)],
    )


def _reason(result: Result, job: Job) -> str:
    if result.from_rsr:
        return f"That is what the {job.policy.title} policy gives for an RSR of {result.rsr:.2f}."
    weakest = max(result.modes, key=lambda mode: mode.share)
    part = {"jacket": "the jacket", "lateral": "the foundation, sideways", "axial": "the piles, axially"}
    return f"In {percent(weakest.share)} of storm failures, what gives way is {part[weakest.mode]}."


def _facts(result: Result, job: Job) -> dict[str, str]:
    facts = {"Reliability index (β)": number(result.beta, 2)}
    if not result.from_rsr:
        period = number(job.policy.relation.return_period_years)
        facts |= {
            f"The {period}-year wave": format_length(result.reference_wave_height_m, 1),
            "Its base shear": f"{number(result.reference_load_kn)} kN",
            "Least capacity over that (RSR)": number(result.rsr, 2),
            "Equivalent RSR": f"{result.equivalent_rsr:.2f}, which has this probability under the policy",
        }
    if updating := result.updating:
        facts["Storms survived"] = (
            f"They move the probability in storms from {probability(updating.storm_pf_before)} "
            f"to {probability(result.with_type_2.storm_pf)} a year."
        )
    return facts | {"Policy": f"{job.policy.title}, version {result.policy.version}"}


def _fragility(result: Result) -> Chart:
    curves = result.curves
    if curves.wave_height_m is None:
        x, loads = (
            axis("Load over the reference load", log=True, dtick="D2", tickformat="~g"),
            curves.load_ratio,
        )
    else:
        x, loads = shared.wave_axis(), shared.in_readers_unit(curves.wave_height_m)
    return shared.fragility_chart(x, loads, curves.hazard, curves.fragility)


def _modes(result: Result) -> Table:
    rows = [
        [MODES[m.mode], number(m.rsr, 2), probability(m.annual_pf), percent(m.share)] for m in result.modes
    ]
    return Table("Failure modes", ["Mode", "RSR", "Exceeded, per year", "Share of storm failures"], rows)


def _causes(result: Result) -> Table:
    scopes = [result.with_type_2, result.without_type_2]
    rows = [
        [cause, *(probability(getattr(scope, name)) for scope in scopes)]
        for name, cause in CAUSES.items()
        if getattr(result.with_type_2, name)
    ]
    headings = ["Cause", "With all uncertainty", "Natural scatter only"]
    caption = "The gap is model (Type II) uncertainty, which better knowledge can remove."
    return Table("Probability of failure per year, by cause", headings, rows, caption)


def _depth_used(job: dict[str, Any]) -> float | None:
    return (job.get("platform") or {}).get("hazard", {}).get("water_depth_m")


register(
    Kind(KIND, Group.RELIABILITY, present, evidence, platform_route="platform-level4", depth_used=_depth_used)
)
