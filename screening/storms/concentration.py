"""How much of each operator's fleet lay in a storm's path."""

from typing import NamedTuple

import numpy as np

from screening.storms.storm_list import Ranking


class Concentration(NamedTuple):
    """One operator's counts of platforms in a storm's list. `underwater` means Level II or above."""

    operator: str | None
    expected_destroyed: float
    platforms: int
    to_survey: int
    underwater: int
    manned_underwater: int
    manning_unknown_underwater: int

    @property
    def share_to_survey(self) -> float:
        return self.to_survey / self.platforms

    @property
    def share_underwater(self) -> float:
        return self.underwater / self.platforms


def concentrations(ranking: Ranking) -> list[Concentration]:
    """The operators with something to survey, those with most underwater surveys first."""
    table = ranking.table
    _, first, owner = np.unique(table["operator"], return_index=True, return_inverse=True)
    level, manned = table["level"], table["manned"]
    counted = (
        level >= 0,
        level >= 1,
        level >= 2,
        (level >= 2) & (manned == 1),
        (level >= 2) & np.isnan(manned),
    )
    counts = [np.bincount(owner[each], minlength=len(first)).tolist() for each in counted]
    expected = np.bincount(owner, np.nan_to_num(ranking.losses.chance_destroyed)).tolist()
    names = [ranking.by_id[id].subject.operator for id in table["id"][first].tolist()]
    touched = [row for row in map(Concentration, names, expected, *counts) if row.to_survey]
    return sorted(touched, key=lambda row: (-row.underwater, -row.to_survey, row.operator or ""))
