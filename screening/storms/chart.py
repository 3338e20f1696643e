"""A storm's waves and track over the fleet."""

import math
from typing import Any

import numpy as np
from django.urls import reverse

from reliability.hazard.sphere import Array
from reliability.hazard.track import CATEGORY_WINDS_KT, Fix, Track, category
from reliability.waves.footprint import Footprint
from screening.storms.storm_list import Ranking
from toolkit.charts.figure import INK, Figure, Trace, plain
from toolkit.charts.map import map_chart
from toolkit.units import METRES_IN, length_unit

# One hue from pale to dark, since the verdicts' colours mean nothing else.
LEVEL_MARKS = {
    0: ("No survey", "#98a3ac", 3),
    1: ("Level I", "#a88fd8", 4),
    2: ("Level II", "#6a45b0", 6),
    3: ("Level III", "#1f0a4d", 9),
}
MAX_POINTS_A_LEVEL = 3_000
WAVE_COLOURS = [[0, "#eef4f8"], [0.5, "#b5dfe0"], [1, "#3fa7a3"]]
CONTOURS = {"m": (2, 16), "ft": (5, 50)}
"""The step between contours, and the highest. They are the same for every storm."""


def storm_map(ranking: Ranking) -> Figure:
    """Map the waves, the track and the platforms by survey level, framed on those to survey if any."""
    track, table = ranking.storm.track, ranking.table
    located = np.isfinite(table["position"][:, 0])
    waves = [_waves(each, scale=not n) for n, each in enumerate(ranking.waves.footprints)]
    platforms = [_platforms(level, ranking, located & (table["level"] == level)) for level in LEVEL_MARKS]
    traces = (
        waves + [trace for trace in platforms if trace["x"]] + _track(track, ranking.limits.level_2_category)
    )
    framed = table["position"][located & (table["level"] > 0)]
    if not len(framed):
        framed = np.array([(fix.latitude, fix.longitude) for fix in track.fixes])
    return map_chart(traces, *np.stack([framed.min(axis=0), framed.max(axis=0)], axis=1).tolist())


def is_thinned(ranking: Ranking) -> bool:
    """Whether some survey level has too many platforms for the map to draw them all."""
    return max(ranking.counts) > MAX_POINTS_A_LEVEL


def _waves(footprint: Footprint, *, scale: bool) -> Trace:
    unit, longitudes = length_unit(), footprint.longitudes
    step, top = CONTOURS[unit]
    heights = np.round(footprint.hs_m / METRES_IN[unit], 1).tolist()
    return {
        "type": "contour",
        "name": "Waves",
        "x": (longitudes - 360 * round(longitudes.mean() / 360)).tolist(),
        "y": footprint.latitudes.tolist(),
        "z": [[None if math.isnan(height) else height for height in row] for row in heights],
        "connectgaps": True,
        "contours": {"start": step, "end": top, "size": step},
        "colorscale": WAVE_COLOURS,
        "line": {"width": 0.5, "color": "white"},
        "showscale": scale,
        "colorbar": {
            "title": {"text": f"Highest significant wave ({unit})", "side": "right"},
            "thickness": 10,
        },
        "hoverinfo": "skip",
    }


def _platforms(level: int, ranking: Ranking, picked: Any) -> Trace:
    lines = ranking.where(picked)
    shown = lines[:: 1 + (len(lines) - 1) // MAX_POINTS_A_LEVEL or 1]
    name, colour, size = LEVEL_MARKS[level]
    page = reverse("platform-storms", args=[0]).replace("/0/", "/{}/")
    return {
        "name": name,
        "mode": "markers",
        "x": [round(line.subject.site.longitude or 0, 3) for line in shown],
        "y": [round(line.subject.site.latitude or 0, 3) for line in shown],
        "text": [f"{line.rank}. {plain(line.subject.label)}" for line in shown],
        "customdata": [page.format(line.platform_id) for line in shown],
        "hoverinfo": "text+name",
        "marker": {"color": colour, "size": size},
    }


def _track(track: Track, least_category: int) -> list[Trace]:
    fixes = track.fixes
    x, y = _unbroken([fix.longitude for fix in fixes]), [fix.latitude for fix in fixes]
    strong = _strong_part(np.array([x, y]).T, track.winds_kt, CATEGORY_WINDS_KT[least_category - 1])
    whole = {
        "name": "Track",
        "mode": "lines+markers",
        "x": x,
        "y": y,
        "text": [_described(fix) for fix in fixes],
        "hoverinfo": "text",
        "line": {"color": INK, "width": 1.5},
        "marker": {"size": 5},
    }
    marked = {
        "name": f"Category {least_category} or more",
        "mode": "lines",
        "x": [point and point[0] for point in strong],
        "y": [point and point[1] for point in strong],
        "hoverinfo": "skip",
        "line": {"color": INK, "width": 4.5},
    }
    return [whole, marked] if any(strong) else [whole]


def _strong_part(points: Array, winds: Array, least: float) -> list[list[float] | None]:
    """The points of the track where the wind is at least `least`, with None to break the line.

    `points` holds longitudes and latitudes, shape (fixes, 2), and `winds` is in knots, shape (fixes,). The
    line ends between fixes, as the part that counts for Level II does.
    """
    found: list[list[float] | None] = []
    for i, wind in enumerate(winds):
        if i and (wind >= least) != (winds[i - 1] >= least):
            share = (least - winds[i - 1]) / (wind - winds[i - 1])
            found.append((points[i - 1] + share * (points[i] - points[i - 1])).round(3).tolist())
        found.append(points[i].tolist() if wind >= least else None)
    return found


def _unbroken(longitudes: list[float]) -> list[float]:
    """Unwrap longitudes, so that a track runs on past ±180° rather than back across the world."""
    found = longitudes[:1]
    for longitude in longitudes[1:]:
        found.append(longitude - 360 * round((longitude - found[-1]) / 360))
    return found


def _described(fix: Fix) -> str:
    wind = f"<br>{fix.wind_kt:.0f} kt" if fix.wind_kt else ""
    strength = f", category {number}" if (number := category(fix.wind_kt)) else ""
    return f"{fix.time.day} {fix.time:%b %H:%M} UTC{wind}{strength}"
