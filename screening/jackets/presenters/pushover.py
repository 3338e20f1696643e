"""The result page of a `pushover` analysis, and the evidence that it gives."""

import numpy as np

from reliability.jacket.pushover_job import Job, Result
from screening.analyses.kinds import Evidence
from screening.analyses.presenters.shared import in_readers_unit, line
from screening.jackets.wording import force
from toolkit.charts.figure import SOFT, Trace, axis, figure, plain
from toolkit.presentation import Chart, Presentation, Table
from toolkit.units import format_length, from_metres, length_unit

MOST_RUNS = 1_000
MOST_CURVES = 8


def evidence(result: Result, job: Job) -> Evidence:
    """The RSR as Level 4 evidence."""
    return Evidence(level=4, rsr=result.rsr)


def present(result: Result, job: Job) -> Presentation:
    """Lay out the RSR, and the curve with its first failure and its peak."""
    first_at = format_length(result.first_failure_displacement_m, 2)
    subject = (
        f"The weakest of {len(result.cases)} load cases, “{result.cases[0].name}”,"
        if result.cases
        else "The curve"
    )
    return Presentation(
        f"The Level 4 RSR is {result.rsr:.2f}.",
        f"{subject} peaks at {result.peak_kn / result.reference_load_kn:.2f} times the reference load.",
        facts={
            "Reference load": force(result.reference_load_kn),
            "First failure": f"{force(result.first_failure_kn)} at {first_at}",
            "Peak": f"{force(result.peak_kn)} at {format_length(result.peak_displacement_m, 2)}",
            "Robustness (R4)": f"{result.robustness:.2f}, which the peak already includes",
            "Ductility": f"{'' if result.collapsed else 'At least '}{result.ductility:.1f}",
            "Loading effects (Fv)": f"{result.fv:g}",
        },
        charts=[_curve(result)],
        tables=[_cases(result)] if result.cases else [],
        template="jackets/behind_result.html",
    )


def _cases(result: Result) -> Table:
    rows = [
        [c.name, f"{c.rsr:.2f}", force(c.peak_kn), format_length(c.peak_displacement_m, 2)]
        for c in result.cases
    ]
    return Table("Each load case", ["Load case", "RSR", "Peak", "Displacement at the peak"], rows)


def _curve(result: Result) -> Chart:
    sway, load = _thinned(result.displacement_m, result.load_kn)
    others = {case.name: _thinned(case.displacement_m, case.load_kn) for case in result.cases[1:MOST_CURVES]}
    span = in_readers_unit([min(sway), max(sway)])
    traces = [
        line(
            plain(result.cases[0].name) if result.cases else "Pushover", in_readers_unit(sway), load, width=3
        ),
        *(line(plain(name), in_readers_unit(x), y, width=1.5) for name, (x, y) in others.items()),
        line("Reference load", span, [result.reference_load_kn] * 2, color=SOFT, dash="dot"),
        _mark("First failure", result.first_failure_displacement_m, result.first_failure_kn, "circle"),
        _mark("Peak", result.peak_displacement_m, result.peak_kn, "diamond"),
    ]
    hover = {"hovertemplate": f"%{{y:,.0f}} kN at %{{x:.3g}} {length_unit()}"}
    x, y = axis(f"Deck displacement ({length_unit()})"), axis("Base shear (kN)", tickformat=",")
    caption = "Ductility is read where the load falls to 80% of its peak."
    return Chart("Load against displacement", figure([trace | hover for trace in traces], x, y), caption)


def _thinned(sway: list[float], load: list[float]) -> tuple[list[float], list[float]]:
    """Thin a long curve to the highest and lowest step of each run, so that no peak or drop is lost."""
    loads, kept = np.array(load), set()
    for run in np.array_split(np.arange(len(load)), min(len(load), MOST_RUNS)):
        kept |= {run[loads[run].argmin()], run[loads[run].argmax()]}
    return [sway[step] for step in sorted(kept)], [load[step] for step in sorted(kept)]


def _mark(name: str, sway: float, load: float, symbol: str) -> Trace:
    marker = {"size": 12, "symbol": symbol, "line": {"width": 1}}
    return {"name": name, "x": [from_metres(sway)], "y": [load], "mode": "markers", "marker": marker}
