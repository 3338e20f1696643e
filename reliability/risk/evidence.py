"""Bayesian updating of the constants, by what storms did to platforms.

A storm's shared error is unknown, so each likelihood is found at every error and then averaged over it.
"""

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from scipy.special import gammainc, logsumexp, ndtr, xlogy

from reliability.probability.distributions import Floats
from reliability.risk.calibration import DAMAGES, SCATTERS, STEP, STORM_ERRORS, STRENGTHS, Calibration
from reliability.risk.fragility import LOAD_POWER, Constants, capacity, log_load
from reliability.risk.storm import StormWaves, chances_in, typical_error
from reliability.risk.structures import Structures
from reliability.schema import Refusal

ERRORS = STEP * np.arange(-45, 46)
OTHER_CAUSES = 2e-5
"""The chance of a loss in a storm whatever the waves, so that one mudslide cannot overturn the fit."""
DAMAGE_DISPERSION = 3.0
"""The shape of a negative binomial count of the damaged: those who count differ on what damage is heavy."""
PASSES = 3
"""What survival proves depends on the constants, so the fit is repeated with the last ones."""
_LOWEST = ERRORS[0] - STRENGTHS[-1]
_SHIFTS = np.arange(_LOWEST, ERRORS[-1] - STRENGTHS[0] + STEP / 2, STEP)
_BIN = STEP / 2


class Fate(IntEnum):
    """What a survey found."""

    UNKNOWN = 0
    INTACT = 1
    DAMAGED = 2
    DESTROYED = 3


class Evidence(NamedTuple):
    """What is known of one storm's losses. Arrays have the shape (platforms,)."""

    code: str
    structures: Structures
    """Every platform that stood, as it was before the storm."""
    waves: StormWaves
    fates: Any = None
    """Each one's `Fate`. Give it only where the platform was chosen for a survey before its fate was known."""
    destroyed: int | None = None
    """How many of these platforms were destroyed."""
    damaged: int | None = None
    """How many more were heavily damaged. It is used only with a whole count of the destroyed."""
    listed: Any = None
    """Whether a list of losses names each as destroyed."""
    whole: bool = False
    """Whether the count or the list is complete. If not, it is only the least number lost."""


def updated(calibration: Calibration, evidence: Sequence[Evidence]) -> tuple[Calibration, list[str]]:
    """The calibration after this evidence, and a sentence on how each storm was used."""
    if len({each.code for each in evidence}) < len(evidence):
        raise Refusal("should hold each storm once", "evidence")
    readings = [_Reading(each, calibration) for each in evidence]
    storms = (*calibration.storms, *(each.code for each in readings if each.use and not each.counted))
    located = (*calibration.located, *(each.code for each in readings if each.use in ("list", "surveys")))
    result = calibration
    for _ in range(PASSES):
        density = calibration.log_density + sum(each.log_likelihood(result.constants) for each in readings)
        result = Calibration(density - density.max(), storms, located)
    return result, [each.note for each in readings]


class _Reading:
    """How one storm's evidence is used, and its likelihood."""

    def __init__(self, evidence: Evidence, calibration: Calibration) -> None:
        self.code, self.evidence, size = evidence.code, evidence, len(evidence.structures)
        self.usable = np.isfinite(evidence.structures.log_strength + evidence.waves.wave_m)
        fates = np.zeros(size, int) if evidence.fates is None else np.asarray(evidence.fates)
        listed = np.zeros(size, bool) if evidence.listed is None else np.asarray(evidence.listed)
        self.fates = np.where(listed & (fates > 0), Fate.DESTROYED, fates) * self.usable
        self.lost = (listed | (fates == Fate.DESTROYED)) & self.usable
        self.least = max(evidence.destroyed or 0, int(self.lost.sum()))
        if not 0 <= (evidence.destroyed or 0) <= size - (evidence.damaged or 0) <= size:
            raise Refusal(f"should be from 0 to the {size} platforms that stood in {self.code}", "destroyed")
        self.counted = self.code in calibration.storms
        self.use, self.note = self._choose(self.code in calibration.located)

    def _choose(self, located: bool) -> tuple[str, str]:
        evidence, surveyed = self.evidence, int((self.fates > 0).sum())
        is_whole = evidence.whole and self.usable.any()
        if is_whole and evidence.listed is not None and self.least == self.lost.sum():
            use, what = "list", f"a whole list of {self.least} destroyed"
        elif is_whole and evidence.destroyed is not None:
            use, what = "count", f"a whole count of {self.least} destroyed"
        # Reports of nothing but harm were picked by their outcome, whatever they are called.
        elif (self.fates == Fate.INTACT).any():
            use, what = "surveys", f"the outcomes of {surveyed} surveys"
        elif self.least and self.usable.any():
            use, what = "least", f"at least {self.least} destroyed, since the list may not be whole"
        else:
            return (
                "",
                f"{self.code}: not used. It has no loss, no whole count and no survey of an intact platform.",
            )
        if located or (self.counted and use in ("count", "least")):
            return "", f"{self.code}: not used, since its losses are in the fit already."
        again = " Its count is in the fit already, so only which platforms were lost is new." * self.counted
        return use, f"{self.code}: used as {what}.{again}"

    def log_likelihood(self, constants: Constants) -> Floats:
        """With an axis for each constant, of length 1 where it has no bearing."""
        if not self.use:
            return np.zeros((1, 1, 1, 1))
        storm = _Storm(self.evidence, constants)
        if self.use == "least":
            return storm.averaged(np.log(gammainc(self.least, storm.mean(self.usable)) + 1e-300))
        if self.use == "count":
            return storm.averaged(storm.log_count(self.usable, self.least, self.evidence.damaged))
        if self.use == "list":
            pattern = storm.total(self.lost, _log_above) + storm.total(self.usable & ~self.lost, _log_below)
            count = storm.log_count(self.usable, self.least)
        else:
            pattern, count = self._surveys(storm)
        # Given the count that the fit already holds, all that is left to learn is which were lost.
        return storm.averaged(pattern) - (storm.averaged(count) if self.counted else 0)

    def _surveys(self, storm: "_Storm") -> tuple[Floats, Floats]:
        """The log likelihood of the surveys' outcomes, and that of their counts alone."""
        intact, damaged, destroyed = (self.fates == fate for fate in list(Fate)[1:])
        pattern = storm.total(destroyed, _log_above) + storm.total(damaged, _log_between, by_damage=True)
        pattern = pattern + storm.total(intact, lambda _, harmed: _log_below(harmed), by_damage=True)
        lost, harmed = storm.mean(self.fates > 0), storm.mean_damaged(self.fates > 0)
        return pattern, xlogy(destroyed.sum(), lost) - lost + xlogy(damaged.sum(), harmed) - harmed


def _log_above(score: Floats) -> Floats:
    return np.log(ndtr(score) + OTHER_CAUSES)


def _log_below(score: Floats) -> Floats:
    return np.log(ndtr(-score) + OTHER_CAUSES)


def _log_between(lost: Floats, harmed: Floats) -> Floats:
    return np.log(ndtr(harmed) - ndtr(lost) + OTHER_CAUSES)


class _Storm:
    """Sums over a storm's platforms. Each has the axes (strengths, scatters, errors, damages)."""

    def __init__(self, evidence: Evidence, constants: Constants) -> None:
        structures, waves = evidence.structures, evidence.waves
        centre, self.spread = capacity(structures, constants)
        self.scored = structures.is_scored
        self.margin = log_load(structures, waves.wave_m) - centre + constants.strength * self.scored
        self.hs_error = typical_error(waves.hs_error, chances_in(structures, waves, constants).destroyed)

    def total(self, rows: Any, term: Callable[..., Floats], *, by_damage: bool = False) -> Floats:
        """The sum of a function of each platform's standard score for loss and, if asked, that for damage."""
        total = np.zeros((len(STRENGTHS), len(SCATTERS), len(ERRORS), 1))
        for scored in (True, False):
            picked = rows & (self.scored == scored)
            # Like platforms are taken together, so the work hardly grows with the fleet.
            alike = np.stack([np.maximum(self.margin[picked], -5), self.spread[picked]]) / _BIN
            alike, numbers = np.unique(np.round(alike), axis=1, return_counts=True)
            shifted = _BIN * alike[0] + _SHIFTS[:, None, None, None]
            spread = np.hypot(_BIN * alike[1], SCATTERS[:, None, None])
            harmed = [(shifted + DAMAGES[:, None]) / spread] if by_damage else []
            sums = term(shifted / spread, *harmed) @ numbers
            shift = np.round((ERRORS - scored * STRENGTHS[:, None] - _LOWEST) / STEP).astype(int)
            total = total + sums[shift].transpose(0, 2, 1, 3)
        return total

    def mean(self, rows: Any) -> Floats:
        """The expected number destroyed."""
        return self.total(rows, lambda score: ndtr(score) + OTHER_CAUSES)

    def mean_damaged(self, rows: Any) -> Floats:
        """The expected number damaged and left standing."""
        return self.total(rows, lambda lost, harmed: ndtr(harmed) - ndtr(lost) + OTHER_CAUSES, by_damage=True)

    def log_count(self, rows: Any, destroyed: int, damaged: int | None = None) -> Floats:
        """The log likelihood of these counts, to within a constant."""
        mean = self.mean(rows)
        found = xlogy(destroyed, mean) - mean
        if damaged is None:
            return found
        mean = self.mean_damaged(rows)
        return found + xlogy(damaged, mean) - (damaged + DAMAGE_DISPERSION) * np.log(mean + DAMAGE_DISPERSION)

    def averaged(self, log_likelihood: Floats) -> Floats:
        """Average over the shared error, which turns that axis into the constant `storm_error`."""
        weights = (
            -((ERRORS / np.maximum(LOAD_POWER * self.hs_error * STORM_ERRORS[:, None], STEP / 2)) ** 2) / 2
        )
        weights = np.exp(weights - logsumexp(weights, axis=1, keepdims=True))
        top = log_likelihood.max(axis=2, keepdims=True)
        return top + np.log(weights @ np.exp(log_likelihood - top) + 1e-300)
