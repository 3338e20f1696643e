"""Counts of a filtered fleet: whole, by operator and by era."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fleet.accounts.models import Organization
from screening.assessments.models import Verdict
from screening.dashboard.fleet_rows import ACCEPTED, NO_SCORE, UNREVIEWED, Rows
from screening.register.filters import ERAS


@dataclass
class Tally:
    """The count of each verdict in a group of platforms, and its yearly risk.

    Assessed ones are always counted apart from provisional ones.
    """

    name: str | None
    assessed: dict[str, int]
    provisional: dict[str, int]
    no_score: int
    expected_losses: float | None
    """Platforms a year; None, like `expected_loss_million`, where none of the group has a figure."""
    expected_loss_million: float | None

    @property
    def by_verdict(self) -> dict[str, int]:
        """The count of each verdict, assessed and provisional together."""
        return {verdict: self.assessed[verdict] + self.provisional[verdict] for verdict in Verdict.values}

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """The assessed and the provisional count, for each verdict."""
        return [(self.assessed[verdict], self.provisional[verdict]) for verdict in Verdict.values]

    @property
    def scored(self) -> int:
        return sum(self.by_verdict.values())

    @property
    def total(self) -> int:
        return self.scored + self.no_score


@dataclass
class Summary:
    """A fleet's tallies, whole and by group, with counts of what is outdated and of how review stands."""

    fleet: Tally
    by_operator: list[Tally]
    by_era: list[Tally]
    outdated: int
    awaiting_review: int
    accepted: int
    unreviewed: int
    destroyed: int
    open_damage: int
    self_declared: int

    @property
    def standing(self) -> int:
        """Those in place, less the destroyed."""
        return self.fleet.total - self.destroyed


def summarize(rows: Rows) -> Summary:
    """Tally the rows: all together, by operator with the most unacceptable first, and by era."""
    operators = _tallies(rows, rows["operator"], dict(Organization.objects.values_list("pk", "name")))
    marks = {
        **{name: rows[name] for name in ("outdated", "awaiting_review", "destroyed", "self_declared")},
        "accepted": rows["review"] == ACCEPTED,
        "unreviewed": rows["review"] == UNREVIEWED,
        "open_damage": rows["open_damage"] & ~rows["destroyed"],
    }
    nobody = Tally(None, dict.fromkeys(Verdict.values, 0), dict.fromkeys(Verdict.values, 0), 0, None, None)
    return Summary(
        _tallies(rows, np.zeros(len(rows), int), {})[0] if len(rows) else nobody,
        sorted(operators, key=lambda t: ([-n for n in t.by_verdict.values()], t.name or "")),
        _tallies(rows, rows["era"], dict(enumerate(ERAS))),
        **{name: int(np.count_nonzero(marked)) for name, marked in marks.items()},
    )


def riskiest_first(tallies: list[Tally]) -> list[Tally]:
    """The tallies by expected loss. Those with none keep their order, at the end."""
    return sorted(tallies, key=lambda tally: -(tally.expected_loss_million or 0))


def _tallies(rows: Rows, keys: np.ndarray, names: Mapping[int, str]) -> list[Tally]:
    """A tally for each value of `keys`, from the lowest up."""
    found, groups = np.unique(keys, return_inverse=True)
    shape = len(found), 2, NO_SCORE + 1
    cells = np.ravel_multi_index((groups, rows["provisional"], rows["verdict"]), shape)
    counts = np.bincount(cells, minlength=np.prod(shape)).reshape(shape).tolist()
    rated = np.isfinite(rows["annual_chance"])
    chances, losses, with_figure = (
        np.bincount(groups, np.where(rated, values, 0), len(found)).tolist()
        for values in (rows["annual_chance"], np.nan_to_num(rows["expected_loss_million"]), 1)
    )
    return [
        Tally(
            names.get(key),
            dict(zip(Verdict.values, assessed, strict=False)),
            dict(zip(Verdict.values, provisional, strict=False)),
            assessed[NO_SCORE],
            chances[n] if with_figure[n] else None,
            losses[n] if with_figure[n] else None,
        )
        for n, (key, (assessed, provisional)) in enumerate(zip(found.tolist(), counts, strict=True))
    ]
