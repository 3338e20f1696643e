"""The cone, the official track and each platform's risk, on a map."""

import json
from bisect import bisect
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from django.contrib.staticfiles import finders
from django.urls import reverse

from reliability.forecast.cone import cone_pieces
from reliability.hazard.sphere import Array
from reliability.hazard.track import RADII_WINDS_KT, Fix
from screening.forecasts.situation import Line, Situation
from screening.forecasts.wording import chance, moment
from toolkit.charts.figure import INK, SOFT, Figure, Trace, plain
from toolkit.charts.map import map_chart

BOUNDS = (0.01, 0.05, 0.2)
# One hue from pale to dark, as on a storm's own map.
MARKS = (
    ("Under 1%", "#b9a6dd", 4),
    ("1 to 5%", "#8f6fcb", 5),
    ("5 to 20%", "#5a35a0", 7),
    ("Over 20%", "#1f0a4d", 9),
)
MAX_POINTS_A_MARK = 3_000
FRAMED_HOURS = 75
LABEL_DEGREES = (0.5, 2.5)
"""About how high and wide a point's label is."""


def forecast_map(situation: Situation, happened: Sequence[Fix] = ()) -> Figure:
    """The map, framed on the platforms in the path and the first three days. `happened` is the best track."""
    advisory = situation.advisory
    fixes, east = advisory.track.fixes, advisory.track.fixes[0].longitude

    def line(name: str, points: Sequence[Fix], **look: object) -> Trace:
        x, y = [_near(fix.longitude, east) for fix in points], [fix.latitude for fix in points]
        return {"name": name, "mode": "lines", "x": x, "y": y, "hoverinfo": "name", "line": look}

    # The wide circles around a spent storm's last points would hide the cone that matters.
    last_gale = max(
        (n for n, fix in enumerate(fixes) if (fix.wind_kt or 0) >= RADII_WINDS_KT[0]), default=len(fixes)
    )
    x, y = _outlines(cone_pieces(advisory.track)[: last_gale + 1])
    shade = {
        "fill": "toself",
        "fillcolor": "rgba(18, 52, 77, 0.14)",
        "line": {"width": 0, "color": "rgba(0, 0, 0, 0)"},
    }
    traces: list[Trace] = [{"name": "Cone", "mode": "lines", "x": x, "y": y, "hoverinfo": "skip"} | shade]
    traces += [
        line("Models", member.fixes, color="#87949e", width=0.8)
        | {"legendgroup": "members", "showlegend": not n, "text": plain(member.name), "hoverinfo": "text"}
        for n, member in enumerate(advisory.member_tracks)
    ]
    traces += _platforms(situation.lines, east)
    if happened:
        traces.append(line("Best track", happened, color="#009e73", width=2.5))
    elif known := [fix for fix in situation.sampler.known if fix in situation.sampler.past]:
        traces.append(line("Track so far", [*known, fixes[0]], color=SOFT, width=1.5, dash="dot"))
    if advisory.previous:
        traces.append(
            line("Advisory before", advisory.previous.track.fixes, color=SOFT, width=1.2, dash="dash")
        )
    official = line("Drill" if advisory.is_drill else "Official track", fixes, color=INK, width=2)
    labels = [f"{fix.time:%a %H:%M}, {fix.wind_kt:.0f} kt" for fix in fixes]
    traces.append(
        official
        | {
            "mode": "lines+markers+text",
            "text": _uncrowded(fixes, labels),
            "hovertext": labels,
            "textposition": "middle right",
            "hoverinfo": "text",
            "marker": {"size": 7},
        }
    )

    framed: list = [
        fix for fix in fixes if (fix.time - advisory.issued).total_seconds() <= FRAMED_HOURS * 3600
    ]
    framed += [each.platform for each in situation.in_path]
    return map_chart(
        traces,
        [each.latitude for each in framed],
        [*(_near(each.longitude, east) for each in framed), east + LABEL_DEGREES[1]],
    )


def for_paper(chart: Figure) -> Figure:
    """The map with the land that a browser would add, and a solid cone, since on paper its pieces overlap."""
    (west, east), (south, north) = (chart["layout"][axis]["range"] for axis in ("xaxis", "yaxis"))
    low, high = np.array([west - 30, south - 15]), np.array([east + 30, north + 15])
    land = json.loads(Path(str(finders.find("data/land.json"))).read_bytes())
    rings = (np.reshape(ring, (-1, 2)).cumsum(axis=0) / 100 for ring in land["rings"])
    x, y = _outlines(
        ring.clip(low, high) for ring in rings if ((low < ring) & (ring < high)).all(axis=1).any()
    )
    look = {"fill": "toself", "fillcolor": "#e9e5da", "line": {"color": "#aaa596", "width": 0.7}}
    cone, *others = chart["data"]
    solid = {"fillcolor": "#d5e0e9", "mode": "none"}
    return chart | {"data": [{"x": x, "y": y, "mode": "lines"} | look, cone | solid, *others]}


def _uncrowded(fixes: Sequence[Fix], labels: list[str]) -> list[str]:
    """The labels, less each that would be written over an earlier one."""
    shown: list[Fix] = []
    for fix in fixes:
        if all((np.abs(np.subtract(fix[1:3], other[1:3])) > LABEL_DEGREES).any() for other in shown):
            shown.append(fix)
    return [label if fix in shown else "" for fix, label in zip(fixes, labels, strict=True)]


def _outlines(rings: Iterable[Array]) -> tuple[list[float | None], ...]:
    """The x and y of one trace that draws all these rings, each of shape (corners, 2)."""
    points = [point for ring in rings for point in (*ring.round(2).tolist(), (None, None))]
    return [x for x, _ in points], [y for _, y in points]


def _platforms(lines: list[Line], east: float) -> list[Trace]:
    placed = [line for line in lines if line.chance_gales is not None]
    rated = [
        line
        for line in placed
        if line.chance_destroyed is not None and (line.gales_from or line.chance_destroyed >= BOUNDS[0])
    ]
    groups: list[tuple[str, list[Line], dict]] = [
        (
            "Out of the path",
            [line for line in placed if not line.gales_from and (line.chance_destroyed or 0) < BOUNDS[0]],
            {"color": "#a3aeb6", "size": 3},
        ),
        (
            "No figure",
            [line for line in placed if line.gales_from and line.chance_destroyed is None],
            {"color": SOFT, "size": 6, "symbol": "diamond"},
        ),
        *(
            (
                name,
                [line for line in rated if bisect(BOUNDS, line.chance_destroyed or 0) == n],
                {"color": colour, "size": size},
            )
            for n, (name, colour, size) in enumerate(MARKS)
        ),
    ]
    page = reverse("platform", args=[0]).replace("/0/", "/{}/")
    return [
        {
            "name": name,
            "mode": "markers",
            "x": [_near(line.platform.longitude or 0, east) for line in shown],
            "y": [round(line.platform.latitude or 0, 3) for line in shown],
            "text": [_described(line) for line in shown],
            "customdata": [page.format(line.platform.pk) for line in shown],
            "hoverinfo": "text",
            "marker": marker,
        }
        for name, group, marker in groups
        if (shown := group[:: int(np.ceil(len(group) / MAX_POINTS_A_MARK)) or 1])
    ]


def _described(line: Line) -> str:
    gales = f"<br>Gales from {moment(line.gales_from)} UTC" if line.gales_from else ""
    return f"{plain(line.platform.label)}<br>Destroyed: {plain(chance(line.chance_destroyed))}{gales}"


def _near(longitude: float, other: float) -> float:
    """The longitude, within half a turn of the other, so that nothing runs back across the world."""
    return round(longitude - 360 * round((longitude - other) / 360), 3)
