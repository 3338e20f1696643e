"""The chance that a platform belongs among the first, given how little is known of each one's risk.

A platform's true yearly chance is taken as normal on the probit scale, between the ends of its 90% range.
With a `weight`, such as the cost of failure, the ranking is by the chance times that.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from reliability.probability.distributions import Floats
from reliability.risk.counts import TAIL

FIRST = 50
_LEAST, _MOST = 1e-300, 1 - 1e-16


def first_bar(low: ArrayLike, high: ArrayLike, weight: ArrayLike = 1, first: int = FIRST) -> float:
    """The risk that `first` of these platforms are expected to exceed; 0 if there are no more than that."""
    ends = _probits(low, high)

    def surplus(log_bar: float) -> float:
        return float(np.nansum(_above(ends, np.exp(log_bar), weight))) - first

    return float(np.exp(brentq(surplus, -200, 50, xtol=1e-4))) if surplus(-200) > 0 else 0.0


def chance_in_first(low: ArrayLike, high: ArrayLike, bar: float, weight: ArrayLike = 1) -> Floats:
    """The chance that each platform's true risk is above the bar, shape (platforms,); NaN with no figure."""
    return _above(_probits(low, high), bar, weight)


def _probits(low: ArrayLike, high: ArrayLike) -> Floats:
    return ndtri(np.clip(np.array([low, high], dtype=float), _LEAST, _MOST))


def _above(ends: Floats, bar: float, weight: ArrayLike) -> Floats:
    spread = np.maximum((ends[1] - ends[0]) / (-2 * ndtri(TAIL)), 1e-9)
    needed = ndtri(np.minimum(bar / np.maximum(np.asarray(weight, dtype=float), 1e-100), 1))
    return ndtr((ends.mean(axis=0) - needed) / spread)
