"""A storm's highest waves over an area, read at any site and stored in a few kilobytes."""

import struct
import zlib
from dataclasses import astuple, dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage

from reliability.hazard.sphere import Array
from reliability.schema import Refusal
from reliability.waves.area import Area

HS_DEPTH_LIMIT = 0.55
"""The highest Hs, over the water depth."""
SHELF_DEPTH_M = 60.0
"""In reading between nodes, all water deeper than this is alike."""
# The standard deviation of ln Hs that a storm's sites share if its size is known, and d ln Hs / d ln size.
# docs/validation/waves.md gives the grounds for both.
MODEL_ERROR = 0.15
SIZE_SENSITIVITY = 0.47

# Each layer is kept as whole multiples of its unit: Hs (m), period (s), time (s), duration (h) and depth (m).
UNITS = np.array([0.05, 0.25, 3600, 1, 1])[:, None, None]
_HEADER = struct.Struct("<4s7d")
_FORMAT = b"MWF1"
_MAX_BYTES = 4_000_000


class SeaPeaks(NamedTuple):
    """The height of a storm at each site. Every field has the shape (sites,), and is NaN outside the area."""

    hs_m: Array
    period_s: Array
    """The spectrum's peak period at that time."""
    seconds: Array
    """That time, as a POSIX timestamp."""
    duration_h: Array
    """How long Hs was at 80% of its peak or more."""


@dataclass(frozen=True, eq=False)
class Footprint:
    """The peak of one storm at each node of a grid over an area."""

    area: Area
    step_deg: float
    start_s: float
    """The POSIX time from which the peaks' times are counted."""
    size_error: float
    """The standard deviation of the logarithm of the storm's size."""
    layers: NDArray[np.int16]
    """Hs, period, time, duration and depth in `UNITS`, shape (5, latitudes, longitudes); zero on land."""

    @classmethod
    def of(
        cls, area: Area, step_deg: float, start_s: float, size_error: float, peaks: SeaPeaks, depth_m: Array
    ) -> Self:
        """Round a model's grids, each of shape (latitudes, longitudes), to what is stored."""
        depth = np.minimum(np.ceil(depth_m), SHELF_DEPTH_M)
        layers = np.stack([peaks.hs_m, peaks.period_s, peaks.seconds - start_s, peaks.duration_h, depth])
        return cls(
            area, step_deg, start_s, size_error, np.rint(layers * (depth > 0) / UNITS).astype(np.int16)
        )

    @property
    def latitudes(self) -> Array:
        return self.area.nodes(self.step_deg)[0]

    @property
    def longitudes(self) -> Array:
        return self.area.nodes(self.step_deg)[1]

    @property
    def hs_m(self) -> Array:
        """The peak Hs, shape (latitudes, longitudes); NaN on land."""
        return np.where(self.layers[-1] > 0, self.layers[0] * UNITS[0], np.nan)

    @property
    def hs_error(self) -> float:
        """The standard deviation of ln Hs, from the model and the storm's size. Nearby sites share it."""
        return float(np.hypot(MODEL_ERROR, SIZE_SENSITIVITY * self.size_error))

    def at(self, latitudes: ArrayLike, longitudes: ArrayLike, depths_m: ArrayLike = np.nan) -> SeaPeaks:
        """Read the peaks at these sites, each limited by its own depth. NaN or zero is taken as deep."""
        nodes, weights = self.corners(latitudes, longitudes, depths_m)
        values = self.filled.take(nodes, axis=1)
        hs, period, _, duration, _ = (values * weights).sum(axis=1)
        # A storm can peak twice, so a time between two nodes' could be a calm.
        elapsed = np.take_along_axis(values[2], weights.argmax(axis=0)[None], axis=0)[0]
        seconds = np.where(np.isnan(hs), np.nan, self.start_s + elapsed)
        return SeaPeaks(np.minimum(hs, HS_DEPTH_LIMIT * _known(depths_m)), period, seconds, duration)

    def corners(
        self, latitudes: ArrayLike, longitudes: ArrayLike, depths_m: ArrayLike = np.nan
    ) -> tuple[NDArray[np.intp], Array]:
        """The four nodes of `filled` around each site, and their weights. Both have the shape (4, sites).

        A site hardly takes after a node much shallower than itself, where the waves have broken. The weights
        add up to 1, and are NaN outside the area.
        """
        north, east, depth = np.broadcast_arrays(*np.atleast_1d(latitudes, longitudes, _known(depths_m)))
        inside = self.area.holds(north, east)
        y = np.where(inside, north.astype(float) - self.latitudes[0], 0) / self.step_deg
        x = np.where(inside, self.area.unwrapped(east) - self.longitudes[0], 0) / self.step_deg
        rows, columns = self.layers.shape[1:]
        row, column = y.astype(np.intp).clip(0, rows - 2), x.astype(np.intp).clip(0, columns - 2)
        y, x = y - row, x - column
        nodes = np.add.outer((0, 1, columns, columns + 1), row * columns + column)
        weights = np.stack([(1 - y) * (1 - x), (1 - y) * x, y * (1 - x), y * x])
        weights *= np.clip(self.filled[-1][nodes] / np.minimum(depth, SHELF_DEPTH_M), 0.01, 1) ** 2
        return nodes, np.where(inside, weights / weights.sum(axis=0), np.nan)

    @cached_property
    def filled(self) -> Array:
        """The layers in their units, shape (5, nodes), with the nearest sea's values on land."""
        row, column = ndimage.distance_transform_edt(
            self.layers[-1] == 0, return_distances=False, return_indices=True
        )
        return (self.layers[:, row, column] * UNITS).reshape(len(UNITS), -1)

    def to_bytes(self) -> bytes:
        """A header, then each node less its western neighbour: low bytes, then high, deflated."""
        steps = np.diff(self.layers, prepend=np.int16(0))
        folded = ((steps << 1) ^ (steps >> 15)).astype("<u2")
        header = _HEADER.pack(_FORMAT, *astuple(self.area), self.step_deg, self.start_s, self.size_error)
        return header + zlib.compress(folded.reshape(-1, 1).view(np.uint8).T.tobytes(), 9)

    @classmethod
    def from_bytes(cls, stored: bytes) -> Self:
        """Read what `to_bytes` gave, or raise a `Refusal`."""
        try:
            mark, south, north, west, east, step, start, size_error = _HEADER.unpack_from(stored)
            reader = zlib.decompressobj()
            planes = np.frombuffer(reader.decompress(stored[_HEADER.size :], _MAX_BYTES), np.uint8)
            sized = all(0 < span < 1000 * step for span in (north - south, east - west))
            if mark != _FORMAT or not reader.eof or not sized:
                raise ValueError
            area = Area(south, north, west, east)
            low, high = planes.astype(np.int32).reshape(2, len(UNITS), *map(len, area.nodes(step)))
        except (struct.error, zlib.error, ValueError):
            raise Refusal("is damaged, or not a wave footprint", "footprint") from None
        folded = low | high << 8
        return cls(
            area, step, start, size_error, ((folded >> 1) ^ -(folded & 1)).cumsum(axis=-1, dtype=np.int16)
        )


def _known(depths_m: ArrayLike) -> Array:
    depth = np.asarray(depths_m, dtype=float)
    return np.where(depth > 0, depth, np.inf)
