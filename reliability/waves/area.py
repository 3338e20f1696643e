"""A box of latitude and longitude, which may cross the date line."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability.hazard.sphere import Array

MAX_LATITUDE = 80
MAX_SPAN_DEG = 30
"""The most that an area of interest may measure, each way."""
PADDING_DEG = 0.5
# Sites farther apart than this are in different areas.
GAP_DEG = 6


@dataclass(frozen=True)
class Area:
    """A box in degrees. `east` is above `west`, so across the date line it passes 180."""

    south: float
    north: float
    west: float
    east: float

    @classmethod
    def around(cls, latitudes: ArrayLike, longitudes: ArrayLike) -> Self:
        """The least box of whole half degrees that holds these sites, with some room. There must be one."""
        latitudes, longitudes = np.asarray(latitudes, dtype=float), _unbroken(longitudes)
        edges = np.floor(
            2 * np.array([latitudes.min(), -latitudes.max(), longitudes.min(), -longitudes.max()])
        )
        return cls(*((edges / 2 - PADDING_DEG) * (1, -1, 1, -1)).tolist())

    def widened(self, degrees: float) -> Self:
        """The box with a margin on every side, short of the poles."""
        south, north = np.clip((self.south - degrees, self.north + degrees), -MAX_LATITUDE, MAX_LATITUDE)
        return type(self)(float(south), float(north), self.west - degrees, self.east + degrees)

    def unwrapped(self, longitudes: ArrayLike) -> Array:
        """The longitudes, moved by whole turns to lie nearest the box."""
        given = np.asarray(longitudes, dtype=float)
        return given - 360 * np.round((given - (self.west + self.east) / 2) / 360)

    def holds(self, latitudes: ArrayLike, longitudes: ArrayLike) -> NDArray[np.bool_]:
        """Whether each site is in the box or on its edge."""
        north, east = np.asarray(latitudes, dtype=float), self.unwrapped(longitudes)
        return (self.south <= north) & (north <= self.north) & (self.west <= east) & (east <= self.east)

    def nearest(self, latitudes: ArrayLike, longitudes: ArrayLike) -> tuple[Array, Array]:
        """The latitude and longitude in the box that are nearest to each site's."""
        north = np.clip(np.asarray(latitudes, dtype=float), self.south, self.north)
        return north, np.clip(self.unwrapped(longitudes), self.west, self.east)

    def nodes(self, step_deg: float) -> tuple[Array, Array]:
        """The latitudes and longitudes of the least grid on multiples of this step that covers the box."""

        def axis(low: float, high: float) -> Array:
            return step_deg * np.arange(np.floor(low / step_deg + 1e-6), np.ceil(high / step_deg - 1e-6) + 1)

        return axis(self.south, self.north), axis(self.west, self.east)


def areas_around(latitudes: ArrayLike, longitudes: ArrayLike) -> list[Area]:
    """An area for each group of sites that lies apart from the rest, none too large to model.

    Sites with no position are left out.
    """
    sites = np.column_stack([np.asarray(latitudes, dtype=float), np.asarray(longitudes, dtype=float)])
    sites = sites[np.isfinite(sites).all(axis=1)]
    if len(sites) == 0:
        return []
    sites[:, 1] = _unbroken(sites[:, 1])
    for values in sites.T:
        ordered = np.sort(values)
        gaps = np.diff(ordered, append=ordered[-1])
        if gaps.max() > GAP_DEG:
            low = values <= ordered[gaps.argmax()]
        elif np.ptp(values) > MAX_SPAN_DEG - 4 * PADDING_DEG:
            low = values <= (ordered[0] + ordered[-1]) / 2
        else:
            continue
        return areas_around(*sites[low].T) + areas_around(*sites[~low].T)
    return [Area.around(*sites.T)]


def _unbroken(longitudes: ArrayLike) -> Array:
    """The longitudes, counted eastward from the end of the widest gap between them."""
    turned = (np.asarray(longitudes, dtype=float) + 180) % 360 - 180
    ordered = np.sort(turned)
    first = ordered[np.diff(ordered, prepend=ordered[-1] - 360).argmax()]
    return np.where(turned < first, turned + 360, turned)
