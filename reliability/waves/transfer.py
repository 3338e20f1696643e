"""The non-linear transfer between waves, by the discrete interaction approximation (Hasselmann et al. 1985).

Each bin trades energy with a higher and a lower frequency, at fixed angles to either side.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.constants import g

from reliability.waves.compiled import Floats, compiled
from reliability.waves.resolution import LOWEST_HZ, Resolution

STRENGTH = 3e7
OFFSET = 0.25
ANGLES_DEG = (11.48, -33.56)
HIGH, LOW = np.float32((1 + OFFSET) ** -4), np.float32((1 - OFFSET) ** -4)
TWO = np.float32(2)


class Quadruplets(NamedTuple):
    """Where each bin's two partners lie. A first axis of length 2 is the higher partner, then the lower."""

    pad: int
    """How many rows a spectrum needs below its first frequency. It needs twice as many above its last."""
    rows: NDArray[np.int64]
    """A partner lies between this many rows from the bin and one more, shape (2,)."""
    row_shares: Floats
    """The weights of those two rows, shape (2, 2)."""
    turns: NDArray[np.int64]
    """The two directions that it lies between, for the turn to each side, shape (2, 2, directions, 2)."""
    turn_shares: Floats
    """The weights of those two directions, shape (2, 2)."""
    strength: Floats
    """The rate's factor for each row, from the first frequency into the tail."""


def quadruplets(resolution: Resolution) -> Quadruplets:
    """Place the interacting waves on this spectral grid."""
    ratio, count = resolution.frequency_ratio, resolution.directions
    partners = np.array([1 + OFFSET, 1 - OFFSET])
    rows = np.floor(np.log(partners) / np.log(ratio)).astype(np.int64)
    up = (partners / ratio**rows - 1) / (ratio - 1)
    angles = np.array(ANGLES_DEG) * count / 360
    whole = np.floor(angles).astype(np.int64)
    steps = (whole[:, None] + (0, 1))[:, None, None] * np.array([1, -1])[:, None, None]
    pad = int(-rows[1])
    return Quadruplets(
        pad,
        rows,
        np.column_stack([1 - up, up]).astype(np.float32),
        (np.arange(count)[:, None] + steps) % count,
        np.column_stack([1 - angles + whole, angles - whole]).astype(np.float32),
        (STRENGTH / g**4 * (LOWEST_HZ * ratio ** np.arange(resolution.frequencies + pad)) ** 11).astype(
            np.float32
        ),
    )


@compiled
def transfer(energy: Floats, quads: Quadruplets, rate: Floats, slope: Floats) -> None:
    """Find the deep-water rate of change of padded spectra, shape (rows, directions, cells), in m²/Hz/rad.

    `rate` receives it, and `slope` its derivative by the bin's own energy. Both have the same shape.
    """
    directions, cells = energy.shape[1:]
    size = directions * cells
    flat, flat_rate = energy.reshape(-1, size), rate.reshape(-1, size)
    partner, gain = np.empty((2, directions, cells), np.float32), np.empty((2, directions, cells), np.float32)
    flat_partner, flat_gain = partner.reshape(2, size), gain.reshape(2, size)
    traded = np.empty(cells, np.float32)
    rate.fill(0)
    slope.fill(0)
    (h0, h1), (l0, l1) = quads.turn_shares[0], quads.turn_shares[1]
    turns = quads.turns
    for f in range(len(quads.strength)):
        row, strength = f + quads.pad, quads.strength[f]
        for p in range(2):
            at, below, above = row + quads.rows[p], quads.row_shares[p, 0], quads.row_shares[p, 1]
            for i in range(size):
                flat_partner[p, i] = below * flat[at, i] + above * flat[at + 1, i]
        gain.fill(0)
        for side in range(2):
            for d in range(directions):
                a, b = turns[0, side, d, 0], turns[0, side, d, 1]
                c, e = turns[1, side, d, 0], turns[1, side, d, 1]
                for i in range(cells):
                    own = energy[row, d, i]
                    high = HIGH * (h0 * partner[0, a, i] + h1 * partner[0, b, i])
                    low = LOW * (l0 * partner[1, c, i] + l1 * partner[1, e, i])
                    pull = own * (high + low)
                    net = pull - TWO * high * low
                    traded[i] = strength * own * net
                    slope[row, d, i] -= TWO * strength * (pull + net)
                for i in range(cells):
                    rate[row, d, i] -= TWO * traded[i]
                    gain[0, a, i] += h0 * traded[i]
                    gain[1, c, i] += l0 * traded[i]
                for i in range(cells):
                    gain[0, b, i] += h1 * traded[i]
                    gain[1, e, i] += l1 * traded[i]
        for p in range(2):
            for k in range(2):
                at, share = row + quads.rows[p] + k, quads.row_shares[p, k]
                for i in range(size):
                    flat_rate[at, i] += share * flat_gain[p, i]
