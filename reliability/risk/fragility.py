"""A wave's load on a platform against its capacity. Both are lognormal, so the work is in their logs.

Wave heights are in metres, with the shape (..., platforms).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr

from reliability.hazard.waves import DEEP_WATER_M, crest_height
from reliability.probability.distributions import Floats
from reliability.risk.structures import Structures

LOAD_POWER = 2.0
"""Drag grows with the square of the wave's height."""
USUAL_HOURS, HOURS_RANGE = 7.0, (2, 24)
"""How long a severe storm's Hs stays at 80% of its peak or more."""
DURATION_POWER = 0.13
"""A longer storm has more waves. Under Forristall's law, the square of the largest grows as this power."""
SURGE_M = 1.0
DECK_LOAD_PER_M = 0.1
"""The load that each metre of crest in the deck adds, as a share of the jacket's."""
CREST_SPREAD_M = 1.0
"""How far the deck's load is smoothed, since the largest crest is not known exactly."""
DESIGN_DEPTHS_M = (0, 10, 20, 30, 45, 60, 90, 120)
DESIGN_WAVES_M = (0, 7.8, 14.0, 17.2, 19.0, 20.0, 21.0, 21.5)
"""The Gulf's 100-year design wave at each depth, after API RP 2A (1993)."""
SHALLOW_RESERVE = 0.75
"""How far a scored platform in shallow water is built toward the deep-water wave: 0 not at all, 1 wholly."""
MOST_RESERVE = 2.0
"""The most by which that multiplies its design wave, so that no water is shallow enough to be safe."""
COMPUTED_BIAS = 1.18
"""True over computed capacity, for jackets in Andrew and Lili (ABS 2004)."""
PAST_HS_ERROR = 0.18
"""The standard deviation of ln(Hs) in a past storm, between those of known and of unknown size."""
LEAST_WAVE_M = 1e-3


class Constants(NamedTuple):
    """The fitted constants. All but `storm_error` are differences or standard deviations of a load's log."""

    strength: float
    """True over scored strength."""
    scatter: float
    """Of the load, from one platform to the next in a storm."""
    storm_error: float
    """The error that a storm's platforms share, as a multiple of that which its waves are said to have."""
    damage: float
    """The load that destroys over the load that damages."""
    strength_error: float
    """What is still unknown of `strength`."""


class Capacity(NamedTuple):
    """The log of each platform's capacity, on the scale of `log_load`. Both have the shape (platforms,)."""

    centre: Floats
    spread: Floats


def crest_m(structures: Structures, wave_m: Floats) -> Floats:
    """The height of each wave's crest above mean sea level."""
    return SURGE_M + crest_height(wave_m, np.nan_to_num(structures.depth_m, nan=DEEP_WATER_M))


def log_load(structures: Structures, wave_m: Floats, duration_h: ArrayLike = USUAL_HOURS) -> Floats:
    """The log of the base shear on the jacket and the deck together, to within each platform's constant."""
    deck = _deck_share(crest_m(structures, wave_m), structures.deck_m)
    if (has_law := structures.has_law).any():
        _, _, rise, deck_wave = structures.law.T
        deck = np.where(has_law, rise * np.maximum(wave_m - deck_wave, 0), deck)
    hours = np.clip(np.nan_to_num(duration_h, nan=USUAL_HOURS), *HOURS_RANGE)
    return (
        _log_jacket_load(structures, wave_m) + np.log1p(deck) + DURATION_POWER * np.log(hours / USUAL_HOURS)
    )


def capacity(structures: Structures, constants: Constants) -> Capacity:
    """Each platform's capacity today, given the storms that it survived."""
    centre = structures.log_strength + _log_reference_load(structures, constants)
    variance = structures.spread**2
    # The deck's load is left out of the proof, so that a low deck can never count in a platform's favour.
    proofs = _log_jacket_load(structures, structures.survived_m.T)
    for load, credit in zip(proofs, structures.survived_credit.T, strict=True):
        centre, variance = _after_surviving(centre, variance, load, credit, constants)
    return Capacity(centre + np.log(structures.condition * structures.gain), np.sqrt(variance))


def _after_surviving(
    centre: Floats, variance: Floats, load: Floats, credit: Floats, constants: Constants
) -> tuple[Floats, Floats]:
    """The mean and variance of a normal capacity, given that it exceeded a normal load.

    Where that is in doubt, they move only by the share `credit`.
    """
    total = np.sqrt(
        variance + constants.scatter**2 + (LOAD_POWER * constants.storm_error * PAST_HS_ERROR) ** 2
    )
    margin = (centre - load) / total
    pull = np.exp(-(margin**2) / 2 - log_ndtr(margin)) / np.sqrt(2 * np.pi)
    share = credit * variance / total
    return centre + share * pull, variance * (1 - share / total * pull * (pull + margin))


def _log_jacket_load(structures: Structures, wave_m: Floats) -> Floats:
    current, power = np.nan_to_num(structures.law[:, 0]), np.nan_to_num(structures.law[:, 1], nan=LOAD_POWER)
    return power * np.log(np.where(wave_m <= LEAST_WAVE_M, LEAST_WAVE_M, wave_m + current))


def _deck_share(crest: Floats, deck_m: Floats) -> Floats:
    with np.errstate(invalid="ignore"):
        return DECK_LOAD_PER_M * CREST_SPREAD_M * np.logaddexp(0, (crest - deck_m) / CREST_SPREAD_M)


def _log_reference_load(structures: Structures, constants: Constants) -> Floats:
    """The log of the load that an RSR of 1 carries, with its bias; 0 for a platform with a law of its own."""
    scored = structures.is_scored
    design = np.interp(np.nan_to_num(structures.depth_m, nan=DEEP_WATER_M), DESIGN_DEPTHS_M, DESIGN_WAVES_M)
    # Scores know nothing of depth, and in shallow water it is seldom the wave that sizes the steel.
    design = design * np.minimum((DESIGN_WAVES_M[-1] / design) ** (SHALLOW_RESERVE * scored), MOST_RESERVE)
    wave = np.where(np.isnan(structures.reference_wave_m), design, structures.reference_wave_m)
    in_deck = np.nan_to_num(_deck_share(crest_m(structures, wave), structures.assessed_deck_m))
    bias = np.where(scored, constants.strength, np.log(COMPUTED_BIAS) + np.log1p(in_deck))
    return np.where(structures.has_law, 0, LOAD_POWER * np.log(wave) + bias)
