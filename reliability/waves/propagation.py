"""Carry wave energy across the grid at its group velocity. Conserving its flux gives shoaling."""

import numpy as np

from reliability.waves.compiled import Floats, compiled

MAX_COURANT = 0.98


@compiled
def propagate(
    energy: Floats, crossing: Floats, width: Floats, cosine: Floats, sine: Floats, columns: int
) -> None:
    """Advance the spectra, shape (frequencies, directions, cells), by one step, in place.

    Cells run row by row, with land all round. `crossing` is the share of a cell's height that each frequency
    crosses in a step, shape (frequencies, cells), and is zero on land, which therefore absorbs all that reaches
    it. `width` is each cell's width over its height. The scheme is upwind, eastward and then northward.
    """
    cells = energy.shape[2]
    narrowness = np.empty(cells, np.float32)
    for i in range(cells):
        narrowness[i] = 1 / width[i]
    flux = np.empty(cells, np.float32)
    for f in range(energy.shape[0]):
        speed = crossing[f]
        fastest = np.float32(0)
        for i in range(cells):
            fastest = max(fastest, speed[i] * narrowness[i])
        for d in range(energy.shape[1]):
            bin_ = energy[f, d]
            parts = int(fastest * max(abs(cosine[d]), abs(sine[d])) / MAX_COURANT) + 1
            across, up = np.float32(abs(cosine[d]) / parts), np.float32(abs(sine[d]) / parts)
            from_x, from_y = columns - (1 if cosine[d] > 0 else -1), 0 if sine[d] > 0 else 2 * columns
            inner, scale, out = bin_[columns:-columns], narrowness[columns:], flux[columns:]
            from_side, from_end = flux[from_x:], flux[from_y:]
            for _ in range(parts):
                for i in range(cells):
                    flux[i] = across * speed[i] * bin_[i]
                for i in range(len(inner)):
                    inner[i] += scale[i] * (from_side[i] - out[i])
                for i in range(cells):
                    flux[i] = up * speed[i] * width[i] * bin_[i]
                for i in range(len(inner)):
                    inner[i] += scale[i] * (from_end[i] - out[i])
