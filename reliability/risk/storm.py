"""One storm's losses: each platform's chance of being destroyed or damaged, and how many to expect."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from reliability.hazard.waves import DEEP_WATER_M, largest_wave
from reliability.probability.distributions import Floats
from reliability.risk.counts import Count, count_from, shifted_chances
from reliability.risk.fragility import LOAD_POWER, SURGE_M, Constants, capacity, crest_m, log_load
from reliability.risk.structures import Structures
from reliability.waves.footprint import Footprint

HINDCAST_ERROR = 0.10
"""The standard deviation of ln(Hs) in a hindcast (ABS 2004, Table 3.1)."""
LARGEST_WAVE_SPREAD = 0.09
"""The standard deviation of the log of a storm's largest wave, given its Hs, under Forristall's law."""


class StormWaves(NamedTuple):
    """A storm at each platform."""

    wave_m: Floats
    """The likeliest largest wave, shape (platforms,) or (sampled storms, platforms); NaN where unknown."""
    hs_error: ArrayLike
    """The standard deviation of ln(Hs) that the platforms share: one number, or one for each."""
    duration_h: ArrayLike = np.nan
    """How long Hs was at 80% of its peak or more. NaN is taken as usual."""

    @classmethod
    def of(cls, footprint: Footprint, structures: Structures, hindcast_wave_m: Floats | None = None) -> Self:
        """A footprint's waves, each replaced by the hindcast's largest wave where that is not NaN."""
        peaks = footprint.at(structures.latitude, structures.longitude, structures.depth_m)
        wave = wave_from_hs(structures, peaks.hs_m)
        if hindcast_wave_m is None:
            return cls(wave, footprint.hs_error, peaks.duration_h)
        estimated = np.isnan(hindcast_wave_m)
        return cls(
            np.where(estimated, wave, hindcast_wave_m),
            np.where(estimated, footprint.hs_error, HINDCAST_ERROR),
            np.where(estimated, peaks.duration_h, np.nan),
        )


class Chances(NamedTuple):
    """Each array has the shape of the waves, with NaN where there is no figure."""

    destroyed: Floats
    damaged: Floats
    """Of heavy damage or worse, so never below `destroyed`."""
    wave_in_deck: Floats


@dataclass(frozen=True)
class StormLosses:
    """One storm over some platforms. Arrays have the shape (platforms,), with NaN for no figure."""

    chance_destroyed: Floats
    chance_damaged: Floats
    """Of heavy damage or worse."""
    chance_wave_in_deck: Floats
    summands: Floats
    """What each adds to the counts of the destroyed and the damaged, shape (platforms, 2, shifts)."""
    shared_error: float
    """The standard deviation of the log of the load, in so far as all the platforms share it."""

    @property
    def destroyed(self) -> Count:
        """How many are destroyed."""
        return self._count(0, self.chance_destroyed)

    @property
    def damaged(self) -> Count:
        """How many are heavily damaged or destroyed."""
        return self._count(1, self.chance_damaged)

    def of(self, rows: Any) -> "StormLosses":
        """The same storm over the platforms that a mask or a list of rows picks."""
        arrays = self.chance_destroyed, self.chance_damaged, self.chance_wave_in_deck, self.summands
        destroyed, damaged, in_deck, summands = (array[rows] for array in arrays)
        return StormLosses(destroyed, damaged, in_deck, summands, self.shared_error)

    def _count(self, outcome: int, chances: Floats) -> Count:
        count = count_from(
            self.summands[:, outcome].sum(axis=0), np.isfinite(chances).sum(), self.shared_error
        )
        return count._replace(expected=float(np.nansum(chances)))


def wave_from_hs(structures: Structures, hs_m: Floats) -> Floats:
    """The likeliest largest wave at each platform, from a storm's peak Hs, shape (..., platforms)."""
    return largest_wave(hs_m, np.nan_to_num(structures.depth_m, nan=DEEP_WATER_M))


def shared_error(hs_error: ArrayLike, constants: Constants) -> Floats:
    """The standard deviation of the log of load over capacity that all of a storm's platforms share."""
    return np.hypot(LOAD_POWER * constants.storm_error * np.asarray(hs_error), constants.strength_error)


def margins(structures: Structures, waves: StormWaves, constants: Constants) -> tuple[Floats, Floats]:
    """The log of load over capacity, shape (..., platforms), and each platform's own spread about it."""
    centre, spread = capacity(structures, constants)
    load = log_load(structures, waves.wave_m, waves.duration_h)
    return load - centre, np.hypot(spread, constants.scatter)


def chances_in(structures: Structures, waves: StormWaves, constants: Constants) -> Chances:
    """Each platform's chances in a storm, or in each of many sampled ones."""
    margin, spread = margins(structures, waves, constants)
    total = np.hypot(spread, shared_error(waves.hs_error, constants))
    crest = np.maximum(crest_m(structures, waves.wave_m) - SURGE_M, 1e-6)
    reach = np.log(crest / np.maximum(structures.deck_m - SURGE_M, 1e-3))
    in_deck = ndtr(reach / np.hypot(waves.hs_error, LARGEST_WAVE_SPREAD))
    return Chances(ndtr(margin / total), ndtr((margin + constants.damage) / total), in_deck)


def storm_losses(structures: Structures, waves: StormWaves, constants: Constants) -> StormLosses:
    """What one storm does to these platforms."""
    chances = chances_in(structures, waves, constants)
    margin, spread, error = _with_one_error(structures, waves, constants, chances.destroyed)
    summands = shifted_chances(np.stack([margin, margin + constants.damage], axis=1), spread[:, None])
    return StormLosses(*chances, np.nan_to_num(summands), error)


def count_over_samples(structures: Structures, waves: StormWaves, constants: Constants) -> Count:
    """How many are destroyed, where the storm is any one of some equally likely samples."""
    chances = chances_in(structures, waves, constants).destroyed
    margin, spread, error = _with_one_error(structures, waves, constants, chances)
    sums = np.array([np.nansum(shifted_chances(each, spread), axis=0) for each in margin])
    count = count_from(sums, np.isfinite(chances).any(axis=0).sum(), error)
    return count._replace(expected=float(np.nansum(chances) / len(chances)))


def typical_error(hs_error: ArrayLike, chances: Floats) -> float:
    """One error of Hs for a storm that has hindcasts at some platforms: the mean over its likely losses."""
    weights = np.nan_to_num(chances) + 1e-300
    return float((weights * np.nan_to_num(hs_error)).sum() / weights.sum()) if weights.size else 0.0


def _with_one_error(
    structures: Structures, waves: StormWaves, constants: Constants, chances: Floats
) -> tuple[Floats, Floats, float]:
    error = shared_error(typical_error(waves.hs_error, chances), constants)
    return *margins(structures, waves, constants), float(error)
