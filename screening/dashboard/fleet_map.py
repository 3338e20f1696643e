"""The dashboard's map. A large fleet is gathered into cells, so that the figure stays small."""

from typing import Any, NamedTuple

import numpy as np
from django.urls import reverse

from screening.assessments.models import Verdict
from screening.dashboard.fleet_rows import NO_SCORE, Rows, labels_of
from screening.dashboard.links import Narrow
from screening.risk.wording import one_in
from screening.verdicts import PROVISIONAL_COLOUR, VERDICT_COLOURS, verdict_words
from toolkit.charts.figure import INK, Figure, Trace, plain
from toolkit.charts.map import map_chart

MAX_MAP_POINTS = 2_000
MAP_CELLS_ACROSS = 40
BANDS = (1 / 1000, 1 / 300, 1 / 100)
"""The yearly chances of loss at which the colour changes. They are the same for every fleet."""


class Look(NamedTuple):
    name: str
    colour: str
    symbol: str
    size: float


_DESTROYED = Look(verdict_words(None, destroyed=True), INK, "x", 9)
_BY_RISK = (
    Look("No figure", "#87949e", "x-thin-open", 4),
    # One hue that darkens, and none of a verdict's.
    Look(f"Under {one_in(BANDS[0])}", "#b7b3d6", "circle", 4.5),
    *(
        Look(f"Over {one_in(chance)}", colour, "circle", size)
        for chance, colour, size in zip(BANDS, ("#9579c4", "#7a2f9e", "#33003f"), (5.5, 7, 10), strict=True)
    ),
    _DESTROYED,
)
_BY_VERDICT = (
    Look(verdict_words(None), "#87949e", "x-thin-open", 5),
    Look("Provisional", PROVISIONAL_COLOUR, "circle-open", 6),
    *(Look(verdict_words(each), VERDICT_COLOURS[each], "diamond", 9) for each in Verdict.values[::-1]),
    _DESTROYED,
)


def fleet_map(rows: Rows, narrow: Narrow, *, by_risk: bool) -> Figure | None:
    """The map, coloured by chance of loss or else by verdict; None where none has a position."""
    rows = rows.compress(np.isfinite(rows["latitude"]))
    if not len(rows):
        return None
    if by_risk:
        chance = rows["annual_chance"]
        looks, kinds = _BY_RISK, np.where(np.isnan(chance), 0, 1 + np.searchsorted(BANDS, chance))
    else:
        assessed = np.where(rows["provisional"], 1, 1 + NO_SCORE - rows["verdict"])
        looks, kinds = _BY_VERDICT, np.where(rows["verdict"] == NO_SCORE, 0, assessed)
    kinds = np.where(rows["destroyed"], len(looks) - 1, kinds)
    marks = _marks(rows, kinds, narrow)
    # The gravest are drawn last, on top.
    traces = [_trace(looks[kind], [m for m in marks if m[0] == kind]) for kind in np.unique(kinds)]
    chart = map_chart(traces, *([rows[name].min(), rows[name].max()] for name in ("latitude", "longitude")))
    chart["layout"]["legend"] |= {"traceorder": "reversed"}
    return chart


def _marks(rows: Rows, kinds: np.ndarray, narrow: Narrow) -> list[tuple[Any, ...]]:
    """Each mark's kind, longitude, latitude, label and link. A lone platform opens; others zoom in."""
    keys = kinds * len(rows) + np.arange(len(rows)) if len(rows) <= MAX_MAP_POINTS else _cells(rows, kinds)
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    counts, firsts = np.diff(starts, append=len(rows)), order[starts]
    edges = [
        end.reduceat(rows[name][order], starts)
        for name in ("latitude", "longitude")
        for end in (np.minimum, np.maximum)
    ]
    labels, base = labels_of(rows["id"][firsts[counts == 1]].tolist()), reverse("platforms")
    columns = (kinds[firsts], counts, rows["id"][firsts], *edges)
    return [
        (
            kind,
            round((west + east) / 2, 4),
            round((south + north) / 2, 4),
            f"{count:,} platforms" if count > 1 else plain(labels.get(id, "")),
            narrow(south=south, north=north, west=west, east=east) if count > 1 else f"{base}{id}/",
        )
        for kind, count, id, south, north, west, east in zip(*(c.tolist() for c in columns), strict=True)
    ]


def _cells(rows: Rows, kinds: np.ndarray) -> np.ndarray:
    """A number for each row, which those of one kind in one cell share."""
    up, across = (rows[name] - rows[name].min() for name in ("latitude", "longitude"))
    size, side = max(up.max(), across.max(), 0.01) / MAP_CELLS_ACROSS, MAP_CELLS_ACROSS + 1
    return (kinds.astype(int) * side + (up / size).astype(int)) * side + (across / size).astype(int)


def _trace(look: Look, marks: list[tuple[Any, ...]]) -> Trace:
    _, xs, ys, labels, links = map(list, zip(*marks, strict=True))
    edge = {"width": 1.3} if look.symbol.endswith("open") else {"width": 0.5, "color": "white"}
    return {
        "name": look.name,
        "x": xs,
        "y": ys,
        "mode": "markers",
        "marker": {"color": look.colour, "symbol": look.symbol, "size": look.size, "line": edge},
        "hovertext": labels,
        "hovertemplate": f"<b>%{{hovertext}}</b><br>{look.name}<extra></extra>",
        "customdata": links,
    }
