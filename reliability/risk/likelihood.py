"""How likely one storm's losses are, at every point of the constants' grid.

The storm's shared error is unknown, so a likelihood is first found at every error, with the axes (strengths,
scatters, errors, damages). An axis has length 1 where it has no bearing. All are logs, to within a constant.
"""

from collections.abc import Callable, Iterator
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
        load = log_load(structures, waves.wave_m, waves.duration_h)
        self.margin = load - centre + constants.strength * self.scored
        self.hs_error = typical_error(waves.hs_error, chances_in(structures, waves, constants).destroyed)

    def of_counts(self, among: Any, destroyed: int, damaged: int | None = None) -> Floats:
        """That so many of these were destroyed, and so many more damaged."""
        lost = self._sum(among, _above)
        found = xlogy(destroyed, lost) - lost
        if damaged is None:
            return found
        harmed = self._sum(among, _above, DAMAGES) - lost + OTHER_CAUSES
        return (
            found
            + xlogy(damaged, harmed)
            - (damaged + DAMAGE_DISPERSION) * np.log(harmed + DAMAGE_DISPERSION)
        )

    def of_at_least(self, among: Any, destroyed: int) -> Floats:
        """That this many of these were destroyed, or more."""
        return np.log(gammainc(destroyed, self._sum(among, _above)) + 1e-300)

    def of_list(self, destroyed: Any, standing: Any) -> Floats:
        """That the first were destroyed, and the second were not."""
        return self._sum(destroyed, _log_above) + self._sum(standing, _log_below)

    def of_surveys(self, destroyed: Any, damaged: Any, intact: Any) -> Floats:
        """That each of these was found so."""
        found = self._sum(destroyed, _log_above) + self._sum(intact, _log_below, DAMAGES)
        for scored, scores, numbers in self._scores(damaged):
            chances, steps = ndtr(scores), np.round(DAMAGES / STEP).astype(int)
            between = (np.roll(chances, -step, axis=0) - chances for step in steps)
            sums = np.stack([np.log(np.abs(each) + OTHER_CAUSES) @ numbers for each in between], axis=-1)
            found = found + sums[_places(scored, (0,))[..., 0]].swapaxes(1, 2)
        return found

    def of_survey_counts(self, surveyed: Any, destroyed: int, damaged: int) -> Floats:
        """That surveys of these found so many destroyed and so many more damaged, whichever they were."""
        lost, harmed = self._sum(surveyed, _above), self._sum(surveyed, _above, DAMAGES)
        return xlogy(destroyed, lost) + xlogy(damaged, harmed - lost + OTHER_CAUSES) - harmed

    def averaged(self, log_likelihood: Floats) -> Floats:
        """Average over the shared error, which turns that axis into the constant `storm_error`."""
        spreads = np.maximum(LOAD_POWER * self.hs_error * STORM_ERRORS[:, None], STEP / 2)
        top = log_likelihood.max(axis=2, keepdims=True)
        return top + np.log(
            softmax(-((ERRORS / spreads) ** 2) / 2, axis=1) @ np.exp(log_likelihood - top) + 1e-300
        )

    def _sum(self, rows: Any, term: Callable[[Floats], Floats], damages: Any = (0,)) -> Floats:
        """The sum over these platforms of a function of the standard score for loss, or else for damage."""
        total = np.zeros((len(STRENGTHS), len(SCATTERS), len(ERRORS), len(damages)))
        for scored, scores, numbers in self._scores(rows):
            total += np.moveaxis((term(scores) @ numbers)[_places(scored, damages)], -1, 1)
        return total

    def _scores(self, rows: Any) -> Iterator[tuple[bool, Floats, Any]]:
        """For the scored platforms and then the rest: scores of shape (shifts, scatters, kinds), and numbers.

        Like platforms are taken together as one kind, so the work hardly grows with the fleet.
        """
        for scored in np.unique(self.scored[rows]):
            picked = rows & (self.scored == scored)
            # As complex numbers, since unique pairs are far slower to find.
            kinds = np.maximum(self.margin[picked], _HARMLESS_MARGIN) + 1j * self.spread[picked]
            kinds, numbers = np.unique(_BIN * np.round(kinds / _BIN), return_counts=True)
            spreads = np.hypot(kinds.imag, SCATTERS[:, None])
            yield scored, (kinds.real + _SHIFTS[:, None, None]) / spreads, numbers


def _places(scored: bool, damages: Any) -> Any:
    """Which of `_SHIFTS` each point of the grid is, shape (strengths, errors, damages)."""
    shifts = ERRORS[:, None] + damages - scored * STRENGTHS[:, None, None]
    return np.round((shifts - _SHIFTS[0]) / STEP).astype(int)


def _above(score: Floats) -> Floats:
    return ndtr(score) + OTHER_CAUSES


def _log_above(score: Floats) -> Floats:
    return np.log(_above(score))


def _log_below(score: Floats) -> Floats:
    return np.log(_above(-score))
