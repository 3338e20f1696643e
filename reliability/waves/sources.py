"""What each patch of sea gains and loses in a step: wind, whitecapping, bottom friction and breaking.

Wind and whitecapping follow WAM cycle 3 (Komen et al. 1984; WAMDI 1988). Spectra are in m²/Hz/rad. The
arrays hold a block of cells, on their last axis, so that each inner loop fills the processor's vectors.
"""

from typing import NamedTuple

import numpy as np
from scipy.constants import g

from reliability.waves.compiled import Floats, compiled

f32 = np.float32
TAIL_POWER = 4
WIND_GROWTH = f32(0.25 * 1.225 / 1025)
# The first ripples (Cavaleri and Malanotte-Rizzoli 1981).
RIPPLES = f32(1.5e-3 / g**2)
# A wind damps the waves that run against it, at this share of the rate at which it would raise them.
OPPOSING_SHARE = f32(0.4)
# Whitecapping rises as the eighth power of the mean steepness, not WAM's fourth, which lets young seas grow
# too fast. Its rate makes a fully grown sea Pierson and Moskowitz's, whose steepness squared is the second.
WHITECAPPING = 1.2e-5
GROWN_STEEPNESS = 3.02e-3
# The most that a bin may change in a second, over u*·f⁻⁴·(highest f) (Hersbach and Janssen 1999).
GROWTH_LIMIT = 3e-7 * g
# A fully grown sea peaks at this frequency times 1/u*.
FULL_GROWTH = f32(0.13 * g / 28)
BREAKER_INDEX = 0.73
# Keeps products of three energies out of the slow, subnormal range.
LEAST_ENERGY = f32(1e-9)
ZERO, ONE = f32(0), f32(1)


class Bins(NamedTuple):
    """The spectral grid."""

    hertz: Floats
    weight: Floats
    """Each frequency's width times that of a direction. The last includes the tail."""
    cosine: Floats
    sine: Floats
    fall: np.float32
    """The energy of a row of the tail over that of the row before."""
    pad: int
    step_s: np.float32


@compiled
def load(energy: Floats, cells: np.ndarray, bins: Bins, block: Floats) -> None:
    """Copy these cells' spectra into a padded block, and continue them into the tail."""
    count = len(bins.hertz)
    for f in range(count):
        for d in range(block.shape[1]):
            for i in range(len(cells)):
                block[bins.pad + f, d, i] = max(energy[f, d, cells[i]], LEAST_ENERGY)
    for row in range(bins.pad + count, block.shape[0]):
        for d in range(block.shape[1]):
            for i in range(len(cells)):
                block[row, d, i] = bins.fall * block[row - 1, d, i]


@compiled
def grow(
    block: Floats, rate: Floats, slope: Floats, bins: Bins, water: Floats, depth: Floats, stress: Floats
) -> None:
    """Advance a block by one implicit step, given the non-linear `rate` and its `slope`.

    `water` holds the wavenumber, its inverse root and the share that bottom friction leaves, shape
    (3, frequencies, cells). `stress` is u* and its direction's cosine and sine, shape (3, cells).
    """
    directions, cells = block.shape[1:]
    step, friction, east, north = bins.step_s, stress[0], stress[1], stress[2]
    means, work = _means(block, bins, water[1], depth), np.empty((5, cells), f32)
    mean_hertz, capping, shallow = means[0], means[1], means[2]
    cutoff, push, loss, ripple, limit = work[0], work[1], work[2], work[3], work[4]
    for i in range(cells):
        cutoff[i] = max(2.5 * mean_hertz[i], 4 * FULL_GROWTH / friction[i])
    lowest_cutoff = cutoff.min()
    for f in range(len(bins.hertz)):
        row, hertz, fall = bins.pad + f, bins.hertz[f], bins.fall
        sigma, most = f32(2 * np.pi * hertz), f32(GROWTH_LIMIT * step * bins.hertz[-1] / hertz**4)
        for i in range(cells):
            push[i] = f32(28) * friction[i] * water[0, f, i] / sigma
            loss[i] = capping[i] * water[0, f, i] ** 2
        for i in range(cells):
            ripple[i] = RIPPLES * friction[i] ** 4 / (ONE + (FULL_GROWTH / (friction[i] * hertz)) ** 8)
            limit[i] = most * max(friction[i], FULL_GROWTH / hertz)
        for d in range(directions):
            cosine, sine = bins.cosine[d], bins.sine[d]
            for i in range(cells):
                own, along = block[row, d, i], cosine * east[i] + sine * north[i]
                wind = max(push[i] * along - ONE, ZERO) + OPPOSING_SHARE * min(push[i] * along, ZERO)
                linear = WIND_GROWTH * sigma * wind - loss[i]
                change = ripple[i] * max(along, ZERO) ** 4 + linear * own + shallow[i] * rate[row, d, i]
                change *= step / max(ONE - step * (linear + shallow[i] * slope[row, d, i]), ONE)
                block[row, d, i] = max(own + min(max(change, -limit[i]), limit[i]), ZERO) * water[2, f, i]
        if hertz > lowest_cutoff:
            for d in range(directions):
                for i in range(cells):
                    tail, own = fall * block[row - 1, d, i], block[row, d, i]
                    block[row, d, i] = tail if hertz > cutoff[i] else own


@compiled
def _means(block: Floats, bins: Bins, root_length: Floats, depth: Floats) -> Floats:
    """Each cell's mean frequency, its whitecapping over k², and how much its depth speeds the transfer."""
    cells = block.shape[2]
    work = np.zeros((4, cells), f32)
    variance, period, root, spectrum = work[0], work[1], work[2], work[3]
    for f in range(len(bins.hertz)):
        _over_directions(block[bins.pad + f], spectrum)
        weight, seconds = bins.weight[f], ONE / bins.hertz[f]
        for i in range(cells):
            variance[i] += weight * spectrum[i]
            period[i] += weight * spectrum[i] * seconds
            root[i] += weight * spectrum[i] * root_length[f, i]
    for i in range(cells):
        hertz, k = variance[i] / period[i], (variance[i] / root[i]) ** 2
        x = max(0.75 * k * depth[i], 0.5)
        shallow = 1 + 5.5 / x * (1 - 5 * x / 6) * np.exp(-1.25 * x) if x < 6 else 1
        capping = WHITECAPPING * (k * k * variance[i] / GROWN_STEEPNESS) ** 4 * 2 * np.pi * hertz
        work[0, i], work[1, i], work[2, i] = hertz, capping / k**2, shallow
    return work


@compiled
def _over_directions(row: Floats, total: Floats) -> None:
    total.fill(1e-6)
    for d in range(len(row)):
        for i in range(len(total)):
            total[i] += row[d, i]


@compiled
def store(
    block: Floats, bins: Bins, depth: Floats, cells: np.ndarray, energy: Floats, hs: Floats, period: Floats
) -> None:
    """Break waves that are too high for their depth, copy a block back, and note its Hs and peak period."""
    count = len(cells)
    work = np.zeros((6, count), f32)
    spectrum, variance, first, peak, peak_first, kept = work[0], work[1], work[2], work[3], work[4], work[5]
    for f in range(len(bins.hertz)):
        _over_directions(block[bins.pad + f], spectrum)
        weight, hertz = bins.weight[f], bins.hertz[f]
        for i in range(count):
            variance[i] += weight * spectrum[i]
            first[i] += weight * hertz * spectrum[i]
            # Weighting by the fourth power finds the peak between the bins (Young 1995).
            peak[i] += hertz * spectrum[i] ** 4
            peak_first[i] += hertz**2 * spectrum[i] ** 4
    for i in range(count):
        fullness = 8 * variance[i] / (BREAKER_INDEX * depth[i]) ** 2
        kept[i] = (
            unbroken(fullness, bins.step_s * first[i] / variance[i]) / fullness if fullness > 0.06 else 1
        )
        hs[i], period[i] = 4 * np.sqrt(kept[i] * variance[i]), peak[i] / peak_first[i]
    for f in range(len(bins.hertz)):
        for d in range(block.shape[1]):
            for i in range(count):
                energy[f, d, cells[i]] = kept[i] * block[bins.pad + f, d, i]


@compiled
def unbroken(fullness: float, waves: float) -> float:
    """What is left of (Hrms / highest wave)² after this many waves, by Battjes and Janssen (1978).

    With a share Q breaking it is (1 − Q)/(−ln Q), and each wave takes 2Q from it. The step is implicit.
    """
    low, high = 0.01, 20.0
    for _ in range(14):
        middle = (low + high) / 2
        breaking = np.exp(-middle)
        if (1 - breaking) / middle + 2 * waves * breaking > fullness:
            low = middle
        else:
            high = middle
    return min((1 - np.exp(-low)) / low, fullness)
