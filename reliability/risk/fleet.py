"""A fleet's yearly risk, from sums over its platforms that can be added to and taken from."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft

from reliability.probability.distributions import Floats
from reliability.risk.catalogue import Catalogue, PastStorm
from reliability.risk.counts import (
    SHIFTS,
    WEIGHTS,
    Count,
    count_chances,
    count_from,
    means_over_error,
    shifted_chances,
)
from reliability.risk.fragility import Constants
from reliability.risk.storm import shared_error

STORMS_KEPT = 24
"""A platform's record holds only the storms that would load it most."""
_SUMMED = ("chance", "low", "high", "loss_million", "life")
RECORD = np.dtype(
    [
        *((name, "<f8") for name in _SUMMED),
        ("spread", "<f4"),
        ("storms", "<u2", STORMS_KEPT),
        ("margins", "<f2", STORMS_KEPT),
    ]
)
"""One platform's part in a fleet's figures. Its spread is 0 outside the catalogue."""
WORST_STORMS = 10
RAREST_SEASON = 1e-3
_TOTALS = len(_SUMMED) + 3


@dataclass(frozen=True, eq=False)
class Tally:
    """Sums over some platforms. Tallies add and subtract while their catalogue and constants are the same."""

    sums: Floats
    """The platforms, those of them in the catalogue, and their chance; `_SUMMED`; then (storms, shifts)."""

    @classmethod
    def of(cls, packed: Iterable[bytes], catalogue: Catalogue | None) -> Self:
        """The tally of the records that `Risks.packed` gave."""
        records = np.frombuffer(b"".join(packed), RECORD)
        inside, storms = records[records["spread"] > 0], len(catalogue.storms) if catalogue else 0
        chances = shifted_chances(inside["margins"].astype(float), inside["spread"][:, None])
        by_storm = [np.bincount(inside["storms"].ravel(), each.T.ravel(), storms) for each in chances.T]
        totals = len(records), len(inside), inside["chance"].sum(), *(records[name].sum() for name in _SUMMED)
        return cls(np.concatenate([totals, np.transpose(by_storm).ravel()]))

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(self.sums + other.sums)

    def __sub__(self, other: "Tally") -> "Tally":
        return Tally(self.sums - other.sums)

    def to_bytes(self) -> bytes:
        """The tally as `from_bytes` reads it."""
        return self.sums.astype("<f8").tobytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Read what `to_bytes` gave."""
        return cls(np.frombuffer(data, "<f8"))


class FleetRisk(NamedTuple):
    platforms: int
    """Those that have a figure."""
    expected_losses: float
    """In a year: the sum of their chances."""
    expected_losses_low: float
    """With `expected_losses_high`, the 90% range of that mean, not of one year's losses."""
    expected_losses_high: float
    expected_loss_million: float
    risk_to_life: float
    """The expected losses a year with people aboard."""
    in_catalogue: int
    """How many of the platforms the rest is about: only a catalogue says which are lost together."""
    season_curve: list[tuple[int, float]]
    """Numbers of losses, each with the chance that a season brings that many or more."""
    one_in_100: int | None
    """The number of losses that one season in a hundred reaches; None where no platform is in a catalogue."""
    worst_storms: list[tuple[PastStorm, Count]]
    """The past storms that would destroy most, worst first."""


def fleet_risk(tally: Tally, catalogue: Catalogue | None, constants: Constants) -> FleetRisk:
    """The figures of the platforms in a tally."""
    # Taking a tally away can leave a rounding error below zero.
    sums = np.maximum(tally.sums, 0) * (tally.sums[0] > 0)
    platforms, inside, chance_inside, chance, low, high, loss, life = sums[:_TOTALS].tolist()
    totals = round(platforms), chance, min(low, chance), max(high, chance), loss, life
    if catalogue is None or not inside:
        return FleetRisk(*totals, 0, [], None, [])

    by_storm, inside = sums[_TOTALS:].reshape(-1, len(SHIFTS)), round(inside)
    errors = shared_error([storm.footprint.hs_error for storm in catalogue.storms], constants)
    means = means_over_error(by_storm, errors)
    expected = means @ WEIGHTS
    order = [each for each in np.argsort(-expected)[:WORST_STORMS] if expected[each] > 1e-9]
    worst = [(catalogue.storms[each], count_from(by_storm[each], inside, errors[each])) for each in order]

    # Storms come at the rate that gives the pooled curves' mean, which is steadier than the catalogue's own.
    reached = season_chances(count_chances(means, inside), chance_inside / expected.mean(), inside)
    last = max(int((reached >= RAREST_SEASON).sum()), 1)
    curve = [
        (int(n), float(reached[n - 1])) for n in np.unique(np.geomspace(1, last, 60).round().astype(int))
    ]
    return FleetRisk(*totals, inside, curve, int((reached >= 0.01).sum()), worst)


def season_chances(in_a_storm: Floats, storms_per_year: float, platforms: int) -> Floats:
    """The chance that a season's losses reach 1, 2 and so on, where storms come at random (compound Poisson).

    `in_a_storm` is the chance of each number of losses in one storm, from 0 up.
    """
    size = next_fast_len(max(4 * len(in_a_storm), int(20 * storms_per_year * in_a_storm[1:].sum()), 64))
    # Storms that fell nothing are left out, which keeps small chances exact.
    felling = rfft(np.r_[0, in_a_storm[1:]], size)
    season = irfft(np.expm1(storms_per_year * (felling - felling[0])), size)
    return np.clip(season[::-1].cumsum()[::-1][1 : platforms + 1], 0, 1)
