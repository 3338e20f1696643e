"""What one advisory means for the platforms that one reader may see."""

import pickle
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from hashlib import sha256
from math import isnan
from typing import NamedTuple

import numpy as np
from django.core.cache import caches

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from reliability.forecast.outlook import Outlook, outlook
from reliability.risk.counts import Count
from reliability.risk.fragility import Constants
from screening.forecasts.models import Advisory
from screening.forecasts.sampling import SEED, Sampler, known_until, standing
from screening.risk.in_force import adoption_in_force, basis_in_force, calibration_in_force
from screening.risk.loading import Loaded, load_platforms
from screening.risk.models import NoFigure
from screening.risk.shipped import shipped_calibration
from screening.storms.ranking import platforms_for

LEAD_HOURS = 24
"""How long before the gales a platform must be clear, until the reader says otherwise."""


class Line(NamedTuple):
    """One platform's figures. None is "no figure"."""

    platform: Platform
    chance_destroyed: float | None
    chance_wave_in_deck: float | None
    chance_hurricane_winds: float | None
    chance_gales: float | None
    gales_from: datetime | None
    """Their earliest likely arrival; None out of the path."""
    hs_low_m: float | None
    hs_m: float | None
    hs_high_m: float | None

    def leave_by(self, lead_hours: float) -> datetime | None:
        """When to start evacuating, if that takes this long."""
        return self.gales_from and self.gales_from - timedelta(hours=lead_hours)


class Totals(NamedTuple):
    """What some platforms stand to lose. All but the first three count only those in the path."""

    operator: str | None
    destroyed: Count
    standing: int
    in_path: int
    manned: int
    manning_unknown: int
    oil_bbl_per_day: float | None
    gas_mcf_per_day: float | None

    @classmethod
    def of(cls, operator: str | None, destroyed: Count, lines: list[Line]) -> "Totals":
        path = [line.platform for line in lines if line.gales_from]
        manning = [platform.manned for platform in path]
        oil, gas = (_sum(getattr(each, name) for each in path) for name in cls._fields[-2:])
        return cls(
            operator, destroyed, len(lines), len(path), manning.count(True), manning.count(None), oil, gas
        )


@dataclass(frozen=True)
class Situation:
    """One advisory over one reader's platforms."""

    sampler: Sampler
    loaded: Loaded
    constants: Constants

    @classmethod
    def of(cls, advisory: Advisory, user: User, seed: int = SEED) -> "Situation":
        """The platforms as they stood when the advisory was issued, under the constants then in force."""
        platforms = standing(platforms_for(advisory.storm, user), advisory).select_related("operator")
        adopted = adoption_in_force()
        later = adopted and not advisory.is_live and adopted.at > advisory.issued
        constants = (shipped_calibration() if later else calibration_in_force()).constants
        return cls(
            Sampler(advisory, seed),
            load_platforms(platforms.order_by("pk"), known_until(advisory)),
            constants,
        )

    @property
    def advisory(self) -> Advisory:
        return self.sampler.advisory

    @cached_property
    def before(self) -> "Situation | None":
        """The same platforms under the advisory before, so that only the forecast differs."""
        previous = self.advisory.previous
        return replace(self, sampler=Sampler(previous, self.sampler.seed)) if previous else None

    @cached_property
    def lines(self) -> list[Line]:
        """The platforms that were not already lost, the likeliest to be destroyed first."""
        found = []
        rows = np.column_stack(self._outlook.figures).tolist()
        for platform, source, row in zip(self.loaded.platforms, self.loaded.sources, rows, strict=True):
            if source.no_figure != NoFigure.DESTROYED:
                destroyed, in_deck, hurricane, gales, hours, low, hs, high = (
                    None if isnan(x) else x for x in row
                )
                arrival = None if hours is None else self.advisory.issued + timedelta(hours=hours)
                found.append(Line(platform, destroyed, in_deck, hurricane, gales, arrival, low, hs, high))
        return sorted(found, key=lambda line: (-(line.chance_destroyed or 0), -(line.chance_gales or 0)))

    @cached_property
    def in_path(self) -> list[Line]:
        """Those in the path, in the order in which the gales may reach them."""
        return sorted((line for line in self.lines if line.gales_from), key=lambda line: line.gales_from or 0)

    @cached_property
    def totals(self) -> Totals:
        return Totals.of(None, self._outlook.destroyed, self.lines)

    @cached_property
    def operators(self) -> list[Totals]:
        """Each operator with a platform in the path, the most expected losses first."""
        owned: dict[int | None, list[Line]] = {owner: [] for owner in self._owners}
        for line in self.lines:
            owned[line.platform.operator_id].append(line)
        found = [
            Totals.of(operator.name if (operator := lines[0].platform.operator) else None, destroyed, lines)
            for lines, destroyed in zip(owned.values(), self._outlook.destroyed_by_group, strict=True)
            if lines
        ]
        return sorted((each for each in found if each.in_path), key=lambda each: -each.destroyed.expected)

    @cached_property
    def _owners(self) -> dict[int | None, int]:
        """A number for each operator's id."""
        return {
            owner: n for n, owner in enumerate(dict.fromkeys(p.operator_id for p in self.loaded.platforms))
        }

    @cached_property
    def _outlook(self) -> Outlook:
        groups = np.array([self._owners[platform.operator_id] for platform in self.loaded.platforms], int)
        arrays = [each.tobytes() for each in (groups, *vars(self.loaded.structures).values())]
        made_from = (
            arrays,
            [patch.key for patch in self.sampler.patches],
            basis_in_force(),
            tuple(self.constants),
        )
        key = f"forecast:{sha256(pickle.dumps(made_from)).hexdigest()}"

        def worked_out() -> Outlook:
            structures = self.loaded.with_history(before=self.advisory.issued.date())
            return outlook(structures, self.sampler.storms(), self.constants, groups)

        return caches["figures"].get_or_set(key, worked_out)  # type: ignore[return-value]


def _sum(amounts: Iterable[float | None]) -> float | None:
    """The sum of those that are known; None if some are unknown and none is known."""
    every = list(amounts)
    known = [amount for amount in every if amount is not None]
    return None if every and not known else float(sum(known))
