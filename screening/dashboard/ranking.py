"""The one ranking of a fleet, for the dashboard, the reports and priority lists."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from screening.dashboard.fleet_rows import NO_SCORE, Rows
from screening.risk.totals import MEASURES as RISK_MEASURES

MEASURES = {
    **{name: RISK_MEASURES[name] for name in ("expected_loss_million", "annual_chance", "risk_to_life")},
    "shortfall": "Shortfall",
}
"""What a fleet can be ranked by: columns of its rows, with their titles."""
DESTROYED, DAMAGED, RANKED, UNRANKED = range(4)
GROUPS = {
    DESTROYED: "Destroyed, and not yet removed",
    DAMAGED: "Significant damage open",
    RANKED: "The rest",
    UNRANKED: "With no figure to rank by",
}
_TIED_TO_DIGITS = 9


class Place(NamedTuple):
    """Where one platform stands in a ranking."""

    id: int
    group: int
    rank: int | None
    """Those that tie share the first of their places, as in 1, 2, 2, 4. None in the group `UNRANKED`."""
    tied: bool

    @property
    def heading(self) -> str:
        """Its group, in words."""
        return GROUPS[self.group]

    @property
    def destroyed(self) -> bool:
        return self.group == DESTROYED

    def __str__(self) -> str:
        return rank_words(self.rank, self.tied)


def rank_words(rank: int | None, tied: bool) -> str:
    """A rank as "7", as "=7" where it is shared, or as a dash."""
    return f"{'=' * tied}{rank:,}" if rank else "–"


class Ranking:
    """Rows in order: the destroyed, then those with open damage, then the rest, each by a measure.

    Those with no figure for the measure come last, by shortfall.
    """

    def __init__(self, rows: Rows, measure: str) -> None:
        self.measure = measure
        values = np.where(rows["destroyed"], 0, _rounded(rows[measure]))
        groups = np.select(
            [rows["destroyed"], rows["open_damage"], np.isfinite(values)],
            [DESTROYED, DAMAGED, RANKED],
            UNRANKED,
        ).astype("i1")
        order = np.lexsort((-rows["shortfall"], -values, groups))
        self.ids, self.groups, values = rows["id"][order], groups[order], values[order]
        follows = np.zeros(len(rows) + 1, bool)
        follows[1:-1] = (values[1:] == values[:-1]) & (self.groups[1:] == self.groups[:-1])
        self.ranks = np.maximum.accumulate(np.where(follows[:-1], 0, np.arange(1, len(rows) + 1)))
        self.tied = follows[:-1] | follows[1:]
        self.listed = int(np.count_nonzero((groups != UNRANKED) | (rows["verdict"] != NO_SCORE)))
        """How many have a rank or a score. The others are at the very end."""

    def __len__(self) -> int:
        return len(self.ids)

    def places(self, which: slice | list[int] = slice(None)) -> Iterator[Place]:
        """Yield the places at these positions, counted from 0."""
        columns = (each[which].tolist() for each in (self.ids, self.groups, self.ranks, self.tied))
        for id, group, rank, tied in zip(*columns, strict=True):
            yield Place(id, group, None if group == UNRANKED else rank, tied)

    def count(self, group: int) -> int:
        """How many are in a group."""
        return int(np.count_nonzero(self.groups == group))


def _rounded(values: np.ndarray) -> np.ndarray:
    """The values without the rounding errors that would part true ties."""
    fractions, powers = np.frexp(values)
    return np.ldexp(fractions.round(_TIED_TO_DIGITS), powers)
