"""The non-linear transfer between waves, by the discrete interaction approximation (Hasselmann et al. 1985).

Each bin trades energy with a higher and a lower frequency, at fixed angles to either side. A row holds one
frequency's directions end to end, each with all its cells, so a turn is a shift along the row.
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
    """It lies between this many directions to one side and one more, shape (2,)."""
    turn_shares: Floats
    """The weights of those two directions, shape (2, 2)."""
    strength: Floats
    """The rate's factor for each row, from the first frequency into the tail."""


def quadruplets(resolution: Resolution) -> Quadruplets:
    """Place the interacting waves on this spectral grid."""
    ratio = resolution.frequency_ratio
    partners = np.array([1 + OFFSET, 1 - OFFSET])
    rows = np.floor(np.log(partners) / np.log(ratio)).astype(np.int64)
    up = (partners / ratio**rows - 1) / (ratio - 1)
    turns, onward = np.divmod(np.array(ANGLES_DEG) * resolution.directions / 360, 1)
    pad = int(-rows[1])
    hertz = LOWEST_HZ * ratio ** np.arange(resolution.frequencies + pad)
    return Quadruplets(
        pad,
        rows,
        np.column_stack([1 - up, up]).astype(np.float32),
        turns.astype(np.int64),
        np.column_stack([1 - onward, onward]).astype(np.float32),
        (STRENGTH / g**4 * hertz**11).astype(np.float32),
    )


@compiled
def transfer(energy: Floats, quads: Quadruplets, rate: Floats, slope: Floats) -> None:
    """Find the deep-water rate of change of padded spectra, shape (rows, directions, cells), in m²/Hz/rad.

    `rate` receives it, and `slope` its derivative by the bin's own energy. Both have the same shape.
    """
    cells, size = energy.shape[2], energy.shape[1] * energy.shape[2]
    spectra, rates, slopes = energy.reshape(-1, size), rate.reshape(-1, size), slope.reshape(-1, size)
    # Directions go round, so the working rows repeat their far end in a halo on each side.
    halo = -quads.turns[1] * cells
    work = np.empty((4, size + 2 * halo), np.float32)
    higher, lower, left, right = work[0], work[1], work[2], work[3]
    h0, h1 = HIGH * quads.turn_shares[0, 0], HIGH * quads.turn_shares[0, 1]
    l0, l1 = LOW * quads.turn_shares[1, 0], LOW * quads.turn_shares[1, 1]
    rate.fill(0)
    for f in range(len(quads.strength)):
        row, strength = f + quads.pad, quads.strength[f]
        own, own_rate, own_slope = spectra[row], rates[row], slopes[row]
        for p in range(2):
            at, below, above = row + quads.rows[p], quads.row_shares[p, 0], quads.row_shares[p, 1]
            partner = work[p, halo:]
            for i in range(size):
                partner[i] = below * spectra[at, i] + above * spectra[at + 1, i]
            _wrap(work[p], halo)
        own_slope.fill(0)
        for k in range(2):
            turn, traded = (1 - 2 * k) * cells, work[2 + k, halo:]
            a, b = higher[halo + quads.turns[0] * turn :], higher[halo + (quads.turns[0] + 1) * turn :]
            c, d = lower[halo + quads.turns[1] * turn :], lower[halo + (quads.turns[1] + 1) * turn :]
            for i in range(size):
                high, low = h0 * a[i] + h1 * b[i], l0 * c[i] + l1 * d[i]
                pull = own[i] * (high + low)
                net = pull - TWO * high * low
                given = strength * own[i] * net
                traded[i] = given
                own_rate[i] -= TWO * given
                own_slope[i] -= TWO * strength * (pull + net)
            _wrap(work[2 + k], halo)
        for p in range(2):
            near, far = quads.turns[p] * cells, (quads.turns[p] + 1) * cells
            a, b, c, d = left[halo - near :], right[halo + near :], left[halo - far :], right[halo + far :]
            first, second = rates[row + quads.rows[p]], rates[row + quads.rows[p] + 1]
            w0, w1 = quads.turn_shares[p, 0], quads.turn_shares[p, 1]
            below, above = quads.row_shares[p, 0], quads.row_shares[p, 1]
            for i in range(size):
                gained = w0 * (a[i] + b[i]) + w1 * (c[i] + d[i])
                first[i] += below * gained
                second[i] += above * gained


@compiled
def _wrap(row: Floats, halo: int) -> None:
    start, end, after = row[halo:], row[len(row) - 2 * halo :], row[len(row) - halo :]
    for i in range(halo):
        row[i], after[i] = end[i], start[i]
