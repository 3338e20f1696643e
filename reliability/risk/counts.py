"""How many platforms a storm takes, when all of them share the error of its load."""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.special import gammaln, ndtr

from reliability.probability.distributions import Floats

SHIFTS = np.array([-2, -1, -0.4, 0, 0.4, 1, 2])
"""Errors in the log of a storm's load. Chances at these add up over platforms, and give the count's range."""
SCORES = np.linspace(-4, 4, 321)
WEIGHTS = np.exp(-(SCORES**2) / 2) / np.exp(-(SCORES**2) / 2).sum()
TAIL = 0.05
"""The chance beyond each end of a range."""
_ROOT_STEP = 0.2


class Count(NamedTuple):
    """A number of platforms, with its 90% range."""

    expected: float
    low: int
    median: int
    high: int


def shifted_chances(margin: Floats, spread: Floats) -> Floats:
    """The chance that a normal margin of load over capacity is above 0, with a last axis for `SHIFTS`."""
    return ndtr((margin[..., None] + SHIFTS) / spread[..., None])


def means_over_error(sums: Floats, error: Floats) -> Floats:
    """Each storm's expected count at each of `SCORES` of its shared error, shape (storms, scores).

    `sums` holds the chances added over platforms, shape (storms, shifts); `error` has the shape (storms,).
    """
    curves = PchipInterpolator(SHIFTS, np.log(np.maximum(sums, 1e-12)), axis=1)
    shifts = np.clip(error[:, None] * SCORES, SHIFTS[0], SHIFTS[-1])
    piece = np.clip(np.searchsorted(SHIFTS, shifts) - 1, 0, len(SHIFTS) - 2)
    terms = curves.c[:, piece, np.arange(len(sums))[:, None]]
    return np.exp(np.polynomial.polynomial.polyval(shifts - SHIFTS[piece], terms[::-1], tensor=False))


def count_chances(means: Floats, platforms: int) -> Floats:
    """The chance of each count from 0 up, in one of some equally likely storms: binomial, given the error.

    `means` is what `means_over_error` gives.
    """
    means = np.minimum(means, platforms).ravel()
    weights = np.resize(WEIGHTS, len(means)) * len(WEIGHTS) / len(means)
    # Each mean is shared between its neighbours on a grid that is finer than a count's own scatter.
    roots = np.arange(0, np.sqrt(means.max()) + 2 * _ROOT_STEP, _ROOT_STEP)
    grid = np.unique(np.minimum(roots**2, platforms))
    below, above = np.divmod(np.interp(means, grid, np.arange(len(grid))), 1)
    sides = np.concatenate([below, below + 1]).astype(int)
    shares = np.bincount(sides, np.concatenate([1 - above, above]) * np.tile(weights, 2))[: len(grid)]

    factorial = gammaln(np.arange(1, platforms + 2))
    ways, found = factorial[-1] - factorial - factorial[::-1], np.zeros(platforms + 1)
    # In blocks, since a small mean reaches far fewer counts than a large one.
    for block in np.array_split(used := np.flatnonzero(shares), len(used) // 64 + 1):
        reach = int(5 * np.sqrt(grid[block[-1]])) + 10
        counts = np.arange(
            max(int(grid[block[0]]) - reach, 0), min(int(grid[block[-1]]) + reach, platforms) + 1
        )
        each = np.clip(grid[block, None] / max(platforms, 1), 1e-300, 1 - 1e-16)
        logs = ways[counts] + counts * np.log(each) + (platforms - counts) * np.log1p(-each)
        found[counts] += shares[block] @ np.exp(logs)
    return found[: counts[-1] + 1]


def count_from(sums: Floats, platforms: int, error: float) -> Count:
    """The count in a storm, from its platforms' chances at `SHIFTS`, added up.

    `sums` has the shape (shifts,), or (storms, shifts) for equally likely storms. `error` is the shared one.
    """
    sums = np.atleast_2d(sums)
    means = means_over_error(sums, np.full(len(sums), error))
    low, median, high = np.searchsorted(count_chances(means, platforms).cumsum(), [TAIL, 0.5, 1 - TAIL])
    return Count(float((means @ WEIGHTS).mean()) if platforms else 0.0, int(low), int(median), int(high))
