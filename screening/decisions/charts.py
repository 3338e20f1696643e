"""Charts of a platform's alternatives, of its cost against its strength, and of a budget's reach."""

from collections import defaultdict
from collections.abc import Sequence
from string import ascii_uppercase

from reliability.decisions import budget_job, economics_job
from reliability.decisions.whatif import State
from reliability.screening.policy import Policy
from screening.charts.zones import Point, arrow, zone_chart
from screening.decisions.studies import Compared, Study
from toolkit.charts.figure import INK, SERIES_COLOURS, SOFT, Figure, Trace, axis, figure

CURVE_REACH = 4
"""A fleet's curve is drawn to this many times the budget."""


def lettered(study: Study) -> list[tuple[str, Compared]]:
    """Give a letter to each alternative, then to each of the search's finds that none of them already is."""
    shown = list(study.alternatives)
    for way in study.finds:
        if way.measures and all(set(way.measures) != set(each.measures) for each in shown):
            shown.append(way)
    return list(zip(ascii_uppercase, shown, strict=False))


def arrows_chart(study: Study, policy: Policy, provisional: bool) -> Figure:
    """The Cf–RSR chart, with an arrow from the platform as it stands to each lettered alternative."""

    def point(state: State, label: str) -> Point:
        return Point(state.cf, state.rsr, state.verdict, label, provisional=provisional)

    assert study.now.after
    now = point(study.now.after, "As it stands")
    ends = {
        letter: point(each.evaluation.after, f"{letter}: {each.name}")
        for letter, each in lettered(study)
        if each.evaluation and each.evaluation.after
    }
    labels = defaultdict(list)
    for letter, end in {"Now": now, **ends}.items():
        labels[round(end.cf, 1), round(end.rsr, 1)].append((letter, end))
    chart = zone_chart(policy, study.level, [now, *ends.values()])
    chart["layout"]["annotations"] += [note for end in ends.values() for note in arrow(now, end)]
    chart["layout"]["annotations"] += [
        _label(", ".join(letter for letter, _ in near), near[0][1].cf, near[0][1].rsr)
        for near in labels.values()
    ]
    return chart


def _label(text: str, x: float, y: float) -> dict[str, object]:
    """An annotation under the present point, or to the left of any other.

    Arrows run up and to the left, so each label stands clear of them.
    """
    side = {"yanchor": "top", "yshift": -7} if text.startswith("Now") else {"xanchor": "right", "xshift": -8}
    place = {"x": x, "y": y, **side}
    return {"text": text, **place, "showarrow": False, "font": {"color": INK, "size": 13}}


def _line(name: str, x: Sequence[float], y: Sequence[float], **style: object) -> Trace:
    return {
        "name": name,
        "x": x,
        "y": y,
        "mode": "lines",
        "line": style,
        "hovertemplate": "%{x:.3g}: %{y:.3g}",
    }


def _marker(name: str, x: float, y: float, symbol: str = "diamond") -> Trace:
    return _line(name, [x], [y]) | {
        "mode": "markers",
        "cliponaxis": False,
        "marker": {"size": 12, "symbol": symbol, "color": SERIES_COLOURS[3]},
    }


def cost_chart(result: economics_job.Result) -> Figure:
    """Chart the present value of the expected loss, of strengthening and of both, against the RSR."""
    curve = result.curve
    traces = [
        _line("Total", curve.rsr, curve.total_million, color=SERIES_COLOURS[0], width=2.5),
        _line("Expected loss", curve.rsr, curve.loss_million, color=SERIES_COLOURS[1], dash="dash"),
        _line("Strengthening", curve.rsr, curve.strengthening_million, color=SOFT, dash="dot"),
        _marker("Now", curve.rsr[0], curve.total_million[0], "circle"),
    ]
    if (best := result.optimum) and best.strengthening_million:
        traces.append(_marker("Least cost", best.rsr, curve.total_million[0] - best.saving_million))
    # A weak platform's loss can be hundreds of times the least cost, and would flatten the dip.
    steep = curve.total_million[0] > 8 * min(curve.total_million)
    title = "Present value ($ million)"
    if steep:
        traces[2] |= {"x": curve.rsr[1:], "y": curve.strengthening_million[1:]}
    y = axis(title, log=True, dtick=1) if steep else axis(title, rangemode="tozero")
    return figure(traces, axis("Reserve strength (RSR)"), y)


def budget_chart(
    curve: budget_job.Curve, budget: float, cost: float, removed: float, titles: tuple[str, str]
) -> Figure:
    """Chart the most risk that each budget removes, and mark this plan's `cost` and risk `removed`.

    `titles` are those of the x and y axes.
    """
    within = sum(spent <= CURVE_REACH * budget for spent in curve.budget)
    shown = slice(max(within + 1, 12))
    line = _line(
        "Best plans", curve.budget[shown], curve.risk_reduction[shown], color=SERIES_COLOURS[0], width=1.5
    )
    traces = [line | {"mode": "lines+markers", "marker": {"size": 4}}, _marker("This plan", cost, removed)]
    return figure(traces, axis(titles[0], rangemode="tozero"), axis(titles[1], rangemode="tozero"))
