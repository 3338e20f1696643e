"""The wave spectra over a grid, and their step forward in time under a wind."""

import numpy as np
from scipy.constants import g

from reliability.hazard.sphere import EARTH_RADIUS_M, Array
from reliability.waves import sources
from reliability.waves.compiled import Floats
from reliability.waves.propagation import propagate
from reliability.waves.resolution import Resolution
from reliability.waves.transfer import quadruplets, transfer

# Cells are taken this many at a time, so that their spectra stay in the processor's cache.
BLOCK = 96
# JONSWAP's bottom friction, in m²/s³ (Zijlema et al. 2012).
BOTTOM_FRICTION = 0.038
MAX_DRAG = 2.2e-3
"""The one constant that was chosen against the buoys."""


class Sea:
    """A sea that starts calm. Values for each wet cell are in the order of `depth_m[depth_m > 0]`.

    `depth_m` has the shape (latitudes, columns), and is zero on land. No waves come in over its edges.
    """

    def __init__(self, latitudes: Array, depth_m: Array, resolution: Resolution) -> None:
        depth = np.pad(depth_m, 1)
        self._columns = depth.shape[1]
        self._width = np.repeat(np.cos(np.radians(np.pad(latitudes, 1, "edge"))), self._columns).astype(
            np.float32
        )
        self._quads = quadruplets(resolution)
        self._bins = _bins(resolution, self._quads.pad)
        self.cells = np.flatnonzero(depth)
        """The place of each wet cell on the last axis of `energy`."""
        self.energy = np.zeros((resolution.frequencies, resolution.directions, depth.size), np.float32)
        """The spectra, in m²/Hz/rad."""

        # The last block is filled with repeats of the last cell.
        self._order = (
            np.arange(-(-len(self.cells) // BLOCK) * BLOCK).clip(max=len(self.cells) - 1).reshape(-1, BLOCK)
        )
        wet = depth.ravel()[self.cells]
        sigma = 2 * np.pi * resolution.frequencies_hz[:, None]
        k = wavenumber(sigma, wet)
        kd = np.minimum(k * wet, 20)
        self._crossing = np.zeros((resolution.frequencies, depth.size), np.float32)
        height = EARTH_RADIUS_M * np.radians(resolution.step_deg)
        self._crossing[:, self.cells] = sigma / k * (0.5 + kd / np.sinh(2 * kd)) * resolution.step_s / height
        left = 1 / (1 + resolution.step_s * BOTTOM_FRICTION * (sigma / (g * np.sinh(kd))) ** 2)
        self._water = self._in_blocks(np.stack([k, k**-0.5, left]))
        self._depth = self._in_blocks(wet)
        self._block_cells = self.cells[self._order].astype(np.uint32)
        rows = resolution.frequencies + 3 * self._quads.pad
        self._work = np.zeros((3, rows, resolution.directions, BLOCK), np.float32)

    def step(self, eastward: Array, northward: Array) -> tuple[Floats, Floats]:
        """Advance under this 10-minute wind in m/s. Returns each wet cell's Hs in m and peak period in s."""
        speed = np.maximum(np.hypot(eastward, northward), 0.1)
        stress = self._in_blocks(np.stack([friction_velocity(speed), eastward / speed, northward / speed]))
        bins, (block, rate, slope) = self._bins, self._work
        propagate(self.energy, self._crossing, self._width, bins.cosine, bins.sine, self._columns)
        hs, period = np.empty((2, *self._order.shape), np.float32)
        for b, cells in enumerate(self._block_cells):
            sources.load(self.energy, cells, bins, block)
            transfer(block, self._quads, rate, slope)
            sources.grow(block, rate, slope, bins, self._water[b], self._depth[b], stress[b])
            sources.store(block, bins, self._depth[b], cells, self.energy, hs[b], period[b])
        return hs.ravel()[: len(self.cells)], period.ravel()[: len(self.cells)]

    def _in_blocks(self, values: Array) -> Floats:
        """Values of shape (..., wet cells) as (blocks, ..., BLOCK)."""
        return np.ascontiguousarray(np.moveaxis(values[..., self._order], -2, 0), dtype=np.float32)


def friction_velocity(wind: Array) -> Array:
    """The wind's u* in m/s, by Wu's (1982) drag, which stops rising in a hurricane (Powell et al. 2003)."""
    return wind * np.sqrt(np.clip(0.8e-3 + 0.065e-3 * wind, 1.2875e-3, MAX_DRAG))


def wavenumber(sigma: Array, depth: Array) -> Array:
    """Solve σ² = g·k·tanh(k·d) for k in rad/m, by Newton's method from Eckart's estimate."""
    deep = sigma**2 * depth / g
    kd = deep / np.sqrt(np.tanh(deep))
    for _ in range(3):
        tanh = np.tanh(kd)
        kd -= (kd * tanh - deep) / (tanh + kd * (1 - tanh**2))
    return kd / depth


def _bins(resolution: Resolution, pad: int) -> sources.Bins:
    hertz, ratio, angles = resolution.frequencies_hz, resolution.frequency_ratio, resolution.directions_rad
    weight = hertz * (ratio**0.5 - ratio**-0.5) * 2 * np.pi / resolution.directions
    weight[-1] /= 1 - ratio ** (1 - sources.TAIL_POWER)
    return sources.Bins(
        hertz.astype(np.float32),
        weight.astype(np.float32),
        np.cos(angles).astype(np.float32),
        np.sin(angles).astype(np.float32),
        np.float32(ratio**-sources.TAIL_POWER),
        pad,
        np.float32(resolution.step_s),
    )
