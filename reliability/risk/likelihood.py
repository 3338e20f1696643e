"""How likely one storm's losses are, at every point of the constants' grid.

The storm's shared error is unknown, so a likelihood is first found at every error, with the axes (strengths,
scatters, errors, damages). An axis has length 1 where it has no bearing. All are logs, to within a constant.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import gammainc, ndtr, softmax, xlogy

from reliability.probability.distributions import Floats
from reliability.risk.calibration import DAMAGES, SCATTERS, STEP, STORM_ERRORS, STRENGTHS
from reliability.risk.fragility import LOAD_POWER, Constants, capacity, log_load
from reliability.risk.storm import StormWaves, chances_in, typical_error
from reliability.risk.structures import Structures

ERRORS = STEP * np.arange(-45, 46)
OTHER_CAUSES = 2e-5
"""The chance of any outcome whatever the waves, so that one mudslide cannot overturn the fit."""
DAMAGE_DISPERSION = 3.0
"""The shape of a negative binomial count of the damaged: those who count differ on what damage is heavy."""
# Strength, error and damage all shift the same margin, by whole steps. So sums are found once for each shift.
_SHIFTS = np.arange(ERRORS[0] - STRENGTHS[-1], ERRORS[-1] - STRENGTHS[0] + DAMAGES[-1] + STEP / 2, STEP)
_BIN = STEP / 2
_HARMLESS_MARGIN = -5


class StormLikelihood:
    """One storm over some platforms. Each method takes masks over them."""

    def __init__(self, structures: Structures, waves: StormWaves, constants: Constants) -> None:
        centre, self.spread = capacity(structures, constants)
        self.scored = structures.is_scored
        self.margin = log_load(structures, waves.wave_m) - centre + constants.strength * self.scored
        self.hs_error = typical_error(waves.hs_error, chances_in(structures, waves, constants).destroyed)

    def of_counts(self, among: Any, destroyed: int, damaged: int | None = None) -> Floats:
        """That so many of these were destroyed, and so many more damaged."""
        lost = self._sum(among, _above)
        found = xlogy(destroyed, lost) - lost
        if damaged is None:
            return found
        harmed = self._sum(among, _above, DAMAGES) - lost + OTHER_CAUSES
        return found + xlogy(damaged, harmed) - (damaged + DAMAGE_DISPERSION) * np.log(harmed + DAMAGE_DISPERSION)

    def of_at_least(self, among: Any, destroyed: int) -> Floats:
        """That this many of these were destroyed, or more."""
        return np.log(gammainc(destroyed, self._sum(among, _above)) + 1e-300)

    def of_list(self, destroyed: Any, standing: Any) -> Floats:
        """That the first were destroyed, and the second were not."""
        return self._sum(destroyed, lambda z: np.log(_above(z))) + self._sum(standing, lambda z: np.log(_above(-z)))

    def of_surveys(self, destroyed: Any, damaged: Any, intact: Any) -> Floats:
        """That each of these was found so."""
        found = self.of_list(destroyed, destroyed & False) + self._sum(intact, lambda z: np.log(_above(-z)), DAMAGES)
        for row in np.flatnonzero(damaged):
            one = np.arange(len(damaged)) == row
            found = found + np.log(self._sum(one, ndtr, DAMAGES) - self._sum(one, ndtr) + OTHER_CAUSES)
        return found

    def of_survey_counts(self, surveyed: Any, destroyed: int, damaged: int) -> Floats:
        """That surveys of these found so many destroyed and so many more damaged, whichever they were."""
        lost, harmed = self._sum(surveyed, _above), self._sum(surveyed, _above, DAMAGES)
        return xlogy(destroyed, lost) + xlogy(damaged, harmed - lost + OTHER_CAUSES) - harmed

    def averaged(self, log_likelihood: Floats) -> Floats:
        """Average over the shared error, which turns that axis into the constant `storm_error`."""
        spreads = np.maximum(LOAD_POWER * self.hs_error * STORM_ERRORS[:, None], STEP / 2)
        top = log_likelihood.max(axis=2, keepdims=True)
        return top + np.log(softmax(-((ERRORS / spreads) ** 2) / 2, axis=1) @ np.exp(log_likelihood - top) + 1e-300)

    def _sum(self, rows: Any, term: Callable[[Floats], Floats], damages: Any = (0,)) -> Floats:
        """The sum over these platforms of a function of the standard score for loss, or else for damage."""
        total = np.zeros((len(STRENGTHS), len(SCATTERS), len(ERRORS), len(damages)))
        for scored in np.unique(self.scored[rows]):
            picked = rows & (self.scored == scored)
            # Like platforms are taken together, so the work hardly grows with the fleet.
            alike = np.stack([np.maximum(self.margin[picked], _HARMLESS_MARGIN), self.spread[picked]])
            (margin, spread), numbers = np.unique(_BIN * np.round(alike / _BIN), axis=1, return_counts=True)
            sums = term((margin + _SHIFTS[:, None, None]) / np.hypot(spread, SCATTERS[:, None])) @ numbers
            shifts = ERRORS[:, None] + damages - scored * STRENGTHS[:, None, None]
            total += np.moveaxis(sums[np.round((shifts - _SHIFTS[0]) / STEP).astype(int)], -1, 1)
        return total


def _above(score: Floats) -> Floats:
    return ndtr(score) + OTHER_CAUSES
