"""A storm's largest wave, and its crest. Lengths are in metres, and arrays broadcast together."""

import numpy as np

from reliability.hazard.sphere import Array
from reliability.wave_laws import BREAKING_RATIO

DEEP_WATER_M = 5000.0
# The largest wave over the peak Hs, in the hindcasts of ABS (2004), Table 3.6.
LARGEST_WAVE_RATIO = 1.68


def largest_wave(hs: Array, depth: Array) -> Array:
    """The height of a storm's largest wave, from its peak Hs, and no more than the depth allows."""
    return np.minimum(LARGEST_WAVE_RATIO * hs, BREAKING_RATIO * depth)


def crest_height(wave: Array, depth: Array) -> Array:
    """The height of a wave's crest above still water.

    It is fitted to stream-function waves of 12 s: a term for steepness, then one for shoaling.
    """
    return wave * (0.5 + 0.0035 * wave + 0.33 * np.tanh(21 * wave / depth**2))
