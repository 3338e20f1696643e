"""Carry wave energy across the grid at its group velocity. Conserving its flux gives shoaling."""

import numpy as np

from reliability.waves.compiled import Floats, compiled

MAX_COURANT = 0.98
ZERO, QUARTER, ONE = np.float32(0), np.float32(0.25), np.float32(1)


@compiled
def propagate(
    energy: Floats, crossing: Floats, width: Floats, cosine: Floats, sine: Floats, columns: int
) -> None:
    """Advance the spectra, shape (frequencies, directions, cells), by one step, in place.

    Cells run row by row, with land all round. `crossing` is the share of a cell's height that each
    frequency crosses in a step, shape (frequencies, cells). It is zero on land, which therefore absorbs all
    that reaches it. `width` is each cell's width over its height.
    """
    cells = energy.shape[2]
    work = np.zeros((5, cells), np.float32)
    narrowness, across, up, flux, face = work[0], work[1], work[2], work[3], work[4]
    for f in range(energy.shape[0]):
        for i in range(cells):
            narrowness[i], across[i], up[i] = ONE / width[i], crossing[f, i], crossing[f, i] * width[i]
        fastest = ZERO
        for i in range(cells):
            fastest = max(fastest, across[i] * narrowness[i])
        for d in range(energy.shape[1]):
            for speed, share, stride in ((across, cosine[d], np.int64(1)), (up, sine[d], np.int64(columns))):
                parts = int(fastest * abs(share) / MAX_COURANT) + 1
                onward = int(stride if share > 0 else -stride)
                for _ in range(parts):
                    _sweep(
                        energy[f, d], speed, np.float32(abs(share) / parts), narrowness, onward, flux, face
                    )


@compiled
def _sweep(
    energy: Floats,
    speed: Floats,
    share: np.float32,
    narrowness: Floats,
    onward: int,
    flux: Floats,
    face: Floats,
) -> None:
    """Move one bin's energy toward the cell `onward` places along, by van Leer's (1977) limited slopes.

    A plain upwind step would smear a compact storm's waves over several cells.
    """
    for i in range(len(energy)):
        flux[i] = share * speed[i] * energy[i]
    edge = abs(onward)
    inner, pace, scale, leaving = energy[edge:-edge], speed[edge:], narrowness[edge:], face[edge:]
    behind, here, ahead = flux[edge - onward :], flux[edge:], flux[edge + onward :]
    for i in range(len(inner)):
        back, fore = here[i] - behind[i], ahead[i] - here[i]
        low, high = min(max(back, fore), ZERO), max(min(back, fore), ZERO)
        half_slope = min(max(QUARTER * (back + fore), low), high)
        leaving[i] = here[i] + (ONE - share * pace[i] * scale[i]) * half_slope
    face[:edge], face[-edge:] = 0, 0
    arriving = face[edge - onward :]
    for i in range(len(inner)):
        inner[i] += scale[i] * (arriving[i] - leaving[i])
