"""A storm's list once it is made: its lines in order, and what they add up to."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cached_property
from typing import Any, TypeVar, overload

import numpy as np
from django.utils import timezone

from fleet.storms.models import Storm
from fleet.storms.readers.winds import wind_cautions
from reliability.hazard import reasons
from reliability.hazard.surveys import SurveyLimits
from reliability.risk.counts import Count
from reliability.risk.fragility import Constants
from reliability.risk.storm import StormLosses, shared_error, typical_error
from screening.storms.footprints import Waves
from screening.storms.lines import Line

UNDER_WAY = timedelta(days=2)
T = TypeVar("T")


class Lines(Sequence[Line]):
    """Some of a list's lines, in order. Each is given its rank only when it is read."""

    def __init__(self, ranking: "Ranking", places: Any) -> None:
        self._ranking, self._places = ranking, places

    def __len__(self) -> int:
        return len(self._places)

    def __iter__(self) -> Iterator[Line]:
        ids, by_id = self._ranking.table["id"][self._places].tolist(), self._ranking.by_id
        return (Line(place + 1, *by_id[id][1:]) for place, id in zip(self._places.tolist(), ids, strict=True))

    @overload
    def __getitem__(self, index: int) -> Line: ...
    @overload
    def __getitem__(self, index: slice) -> list[Line]: ...
    def __getitem__(self, index: int | slice) -> Line | list[Line]:
        found = list(Lines(self._ranking, np.atleast_1d(self._places[index])))
        return found if isinstance(index, slice) else found[0]


@dataclass(frozen=True, eq=False)
class Ranking:
    """A storm's list of platforms, the likeliest to be destroyed first.

    Requests share it for as long as its facts hold, so nothing may change it.
    """

    storm: Storm
    replay: bool
    waves: Waves
    table: Any
    """An array of `lines.ROW`, in the list's order."""
    by_id: Mapping[int, Line]
    constants: Constants
    limits: SurveyLimits
    """Those that apply at the head of the list. Another region's policy may have its own."""
    policy: str
    """Its title."""
    _derived: dict[Callable, tuple[Hashable, Any]] = field(default_factory=dict, init=False, repr=False)

    def once(self, derive: Callable[..., T], *arguments: Any, key: Hashable = None) -> T:
        """Return `derive(self, *arguments)`, computed again only when `key` differs from the last."""
        if not (last := self._derived.get(derive)) or last[0] != key:
            last = self._derived[derive] = key, derive(self, *arguments)
        return last[1]

    @property
    def lines(self) -> Lines:
        return Lines(self, np.arange(len(self.table)))

    def where(self, picked: Any) -> Lines:
        """The lines that a mask over `table` picks."""
        return Lines(self, np.flatnonzero(picked))

    def from_level(self, least: int) -> Lines:
        """The lines of this survey level and above."""
        return self.where(self.table["level"] >= least)

    @cached_property
    def counts(self) -> list[int]:
        """The number of platforms at each survey level, from 0 to 3."""
        return np.bincount(self.table["level"], minlength=4).tolist()

    @cached_property
    def gaps(self) -> reasons.Gaps:
        return reasons.Gaps(*self.table["gaps"].sum(axis=0).tolist())

    @cached_property
    def losses(self) -> StormLosses:
        destroyed, damaged, in_deck = self.table["chances"].T
        error = float(shared_error(typical_error(self.table["hs_error"], destroyed), self.constants))
        return StormLosses(destroyed, damaged, in_deck, self.table["summands"], error)

    @cached_property
    def with_figure(self) -> int:
        """How many have a chance of loss."""
        return int(np.isfinite(self.losses.chance_destroyed).sum())

    @cached_property
    def destroyed(self) -> Count | None:
        """How many to expect destroyed; None where no platform has a figure."""
        return self.losses.destroyed if self.with_figure else None

    @cached_property
    def damaged(self) -> Count | None:
        """The same, for heavy damage or worse."""
        return self.losses.damaged if self.with_figure else None

    @property
    def cautions(self) -> list[str]:
        """What a reader must know of the list as a whole, such as that the storm may not be over."""
        track = self.storm.track
        found = wind_cautions(track) + reasons.cautions(track, self.gaps) + self.waves.cautions
        if not self.replay and timezone.now() - self.storm.end < UNDER_WAY:
            found.insert(0, "This storm may still be under way. Import its track again as it grows.")
        return found
