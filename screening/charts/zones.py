"""The Cf–RSR chart. One chart has one policy and one level, so no point can sit in the wrong zone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from reliability.screening.consequences import MAX_CF, RATINGS, value_of
from reliability.screening.policy import Policy
from screening.verdicts import (
    PROVISIONAL_COLOUR,
    VERDICT_COLOURS,
    VERDICT_INKS,
    VERDICT_WASHES,
    verdict_words,
)
from toolkit.charts.figure import INK, SOFT, Figure, Trace, axis, figure, plain

STEPS = 50
HIGHEST_DRAWN = 8


@dataclass(frozen=True)
class Point:
    """One mark on the chart: a platform, or `count` of them that lie together."""

    cf: float
    rsr: float
    verdict: str
    label: str
    provisional: bool = False
    count: int = 1
    link: str | None = None
    rsr_range: Sequence[float] | None = None
    cf_range: Sequence[float] | None = None
    faded: bool = False
    drawn_at: float | None = None
    """The height at which to draw an RSR that is off the scale."""


def zone_chart(policy: Policy, level: int, points: Sequence[Point] = (), top: float | None = None) -> Figure:
    """Draw points over a policy's three zones at one level. `top` is the highest RSR on the axis."""
    cfs = sorted({MAX_CF * n / STEPS for n in range(STEPS + 1)} | {p.cf for p in policy.guidelines.placed})
    required = [policy.required(cf, level) for cf in cfs]
    marginal, acceptable = [r.marginal for r in required], [r.acceptable for r in required]
    # One absurd RSR must not flatten the chart for all the rest: it is drawn at the top, and says its value.
    ceiling = max(2 * max(acceptable), HIGHEST_DRAWN)
    points = [replace(point, drawn_at=ceiling) if point.rsr > ceiling else point for point in points]
    highest = max(
        (max([point.drawn_at or point.rsr, *(point.rsr_range or ())]) for point in points), default=0
    )
    top = top or max(1.12 * highest, 1.1 * policy.required(4, level).acceptable)
    zones = [
        _zone(cfs, marginal, "unacceptable", "tozeroy", edge=VERDICT_COLOURS["unacceptable"]),
        _zone(cfs, acceptable, "marginal", "tonexty", edge=VERDICT_COLOURS["acceptable"]),
        _zone([0, MAX_CF], [max(top, *acceptable)] * 2, "acceptable", "tonexty"),
    ]
    marginal_at = policy.required(3.4, level)
    names = [
        _zone_name("acceptable", 0.1, top * 0.96, "left"),
        _zone_name("marginal", 3.4, (marginal_at.marginal + marginal_at.acceptable) / 2, "center"),
        _zone_name("unacceptable", 4.9, top * 0.05, "right"),
    ]
    classes = [f"{value_of(rating):g}<br>{rating.replace('_', ' ')}" for rating in RATINGS]
    return figure(
        zones + point_traces(points),
        axis(
            "Consequence of failure (Cf)",
            range=[0, MAX_CF],
            tickvals=[*map(value_of, RATINGS)],
            ticktext=classes,
        ),
        axis("Reserve strength (RSR)", range=[0, top]),
        annotations=names,
    )


def _zone(cfs: Sequence[float], rsrs: Sequence[float], verdict: str, fill: str, edge: str = "") -> Trace:
    return {
        "x": cfs,
        "y": rsrs,
        "mode": "lines",
        "fill": fill,
        "fillcolor": VERDICT_WASHES[verdict],
        "line": {"color": edge, "width": 1.2} if edge else {"width": 0},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _zone_name(verdict: str, cf: float, rsr: float, anchor: str) -> dict[str, object]:
    font = {"color": VERDICT_INKS[verdict], "size": 13}
    return {
        "x": cf,
        "y": rsr,
        "text": verdict_words(verdict),
        "xanchor": anchor,
        "showarrow": False,
        "font": font,
    }


def arrow(start: Point, end: Point) -> list[dict[str, object]]:
    """Annotations for the move between two points: none where they all but coincide."""
    if math.dist((start.cf, start.rsr), (end.cf, end.rsr)) < 0.1:
        return []
    ends = {"ax": start.cf, "ay": start.rsr, "axref": "x", "ayref": "y", "x": end.cf, "y": end.rsr}
    look = {"arrowhead": 2, "arrowwidth": 1.3, "arrowcolor": SOFT, "standoff": 8, "startstandoff": 8}
    return [{"text": "", **ends, **look}]


def point_traces(points: Sequence[Point]) -> list[Trace]:
    """The traces of points: hollow grey circles if provisional, and solid diamonds over them if assessed."""
    most = max((point.count for point in points), default=1)
    groups = ([p for p in points if p.provisional], [p for p in points if not p.provisional])
    return [_points(sorted(group, key=lambda p: -p.count), most) for group in groups if group]


def _points(points: list[Point], most: int) -> Trace:
    provisional = points[0].provisional
    colours = [VERDICT_COLOURS[point.verdict] for point in points]
    sizes = [12 if p.count == 1 else 12 + 12 * math.sqrt(p.count / max(most, 50)) for p in points]
    return {
        "name": "Provisional" if provisional else "Assessed",
        "x": [point.cf for point in points],
        "y": [point.drawn_at or point.rsr for point in points],
        "mode": "markers+text",
        "text": [_caption(point) for point in points],
        "textposition": [
            "middle left" if provisional and not _hemmed_in(p, points) else "middle right" for p in points
        ],
        "textfont": {"size": 11, "color": INK},
        "customdata": [point.link for point in points],
        "hovertext": [_hover(point) for point in points],
        "hoverinfo": "text",
        "showlegend": False,
        "cliponaxis": False,
        "marker": {
            "symbol": "circle" if provisional else "diamond",
            "size": sizes,
            "opacity": [0.45 if point.faded else 1 for point in points],
            "color": "rgba(255,255,255,0.85)" if provisional else colours,
            "line": {
                "color": PROVISIONAL_COLOUR if provisional else "white",
                "width": 2 if provisional else 1,
            },
        },
        "error_x": _bars([(point.cf, point.cf_range) for point in points]),
        "error_y": _bars([(point.rsr, point.rsr_range) for point in points]),
    }


def _caption(point: Point) -> str:
    if point.drawn_at:
        return f"RSR {point.rsr:,.0f}: off the scale"
    return f"{point.count:,}" if point.count > 1 else ""


def _hemmed_in(point: Point, points: list[Point]) -> bool:
    """Whether a count at its left would be written over a neighbour."""
    return point.count > 1 and any(0 < point.cf - p.cf < 0.4 and abs(point.rsr - p.rsr) < 0.1 for p in points)


def _bars(values: list[tuple[float, Sequence[float] | None]]) -> dict[str, object]:
    if not any(span for _, span in values):
        return {"visible": False}
    return {
        "array": [span[1] - value if span else None for value, span in values],
        "arrayminus": [value - span[0] if span else None for value, span in values],
        "color": SOFT,
        "thickness": 1,
    }


def _hover(point: Point) -> str:
    verdict = verdict_words(point.verdict, point.provisional)
    return f"<b>{plain(point.label)}</b><br>{verdict}<br>RSR {point.rsr:.2f}, Cf {point.cf:.2f}"
