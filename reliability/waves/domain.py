"""Where and when to model a storm, so that every wave that matters to an area is raised."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from reliability.hazard.sphere import Array, distance_m, unit_vectors
from reliability.hazard.track import Track
from reliability.schema import Refusal
from reliability.waves.area import Area
from reliability.waves.depths import MARGIN_DEG, DepthGrid
from reliability.waves.resolution import Resolution

HOUR_S = 3600
GALE_KT = 34
NEAR_M = 900e3
"""A storm counts only while it has gales and its centre is within this distance of the area."""
# It counts when this much farther off than at its nearest, and for these hours before it is about nearest.
APPROACH_M, APPROACH_HOURS = 500e3, 30
HOURS_BEFORE, HOURS_AFTER = 6, 12
# The sea that is modelled lies within these many degrees of the area, or of the storm while it counts.
AROUND_AREA_DEG, AROUND_TRACK_DEG = 2, 3
MAX_BINS = 60_000_000
"""The most cells times spectral bins, at four bytes each."""
MAX_CELL_STEPS = 60_000_000
"""The most cells times steps. A Gulf storm takes about a million."""


class Domain(NamedTuple):
    """The grid and the times of one run."""

    latitudes: Array
    longitudes: Array
    depth_m: Array
    """Shape (latitudes, longitudes); zero on land, and in seas from which no wave can reach the area."""
    seconds: Array
    """The POSIX time at the end of each step. It skips any days that the storm spends far away."""

    @property
    def sites(self) -> Array:
        """The wet cells as unit vectors, shape (cells, 3)."""
        row, column = np.nonzero(self.depth_m)
        return unit_vectors(self.latitudes[row], self.longitudes[column])

    def window(self, area: Area, step_deg: float) -> tuple[np.ndarray, ...]:
        """The index of the area's own nodes in this grid."""
        latitudes, longitudes = area.nodes(step_deg)
        return np.ix_(np.isin(self.latitudes, latitudes), np.isin(self.longitudes, longitudes))


def hours_near(track: Track, area: Area) -> tuple[Array, Array, Array]:
    """The POSIX time, latitude and longitude of the storm at each hour when it counts for this area."""
    seconds = HOUR_S * np.arange(track.seconds[0] // HOUR_S, track.seconds[-1] // HOUR_S + 1)
    x, y, z = (centres := track.centres(seconds)).T
    latitudes, longitudes = np.degrees(np.arcsin(z)), area.unwrapped(np.degrees(np.arctan2(y, x)))
    away = distance_m(np.sum(centres * unit_vectors(*area.nearest(latitudes, longitudes)), axis=1))
    away[np.interp(seconds, track.seconds, track.winds_kt) < GALE_KT] = np.inf
    arrival = seconds[np.argmax(away <= away.min() + APPROACH_M / 10)]
    arriving = (arrival - APPROACH_HOURS * HOUR_S <= seconds) & (seconds <= arrival)
    near = (away < NEAR_M) & (arriving | (away < away.min() + APPROACH_M))
    return seconds[near], latitudes[near], longitudes[near]


def choose_domain(track: Track, depths: DepthGrid, resolution: Resolution) -> Domain:
    """The grid, which holds the area's own, and the times. There are no times if the storm never counts."""
    area, step = depths.area, resolution.step_deg
    hours, north, east = hours_near(track, area)
    inner, reach = area.widened(AROUND_AREA_DEG), AROUND_TRACK_DEG
    south_west = north.min(initial=90) - reach, east.min(initial=np.inf) - reach
    north_east = north.max(initial=-90) + reach, east.max(initial=-np.inf) + reach
    norths, easts = area.widened(MARGIN_DEG).nearest(
        (min(inner.south, south_west[0]), max(inner.north, north_east[0])),
        (min(inner.west, south_west[1]), max(inner.east, north_east[1])),
    )
    latitudes, longitudes = Area(*norths, *easts).nodes(step)
    cells, seconds = len(latitudes) * len(longitudes), _times(hours, resolution.step_s)
    if cells * resolution.frequencies * resolution.directions > MAX_BINS:
        raise Refusal("is too fine for an area of this size", "resolution")
    if cells * len(seconds) > MAX_CELL_STEPS:
        raise Refusal("is too fine for a storm that stays so long near this area", "resolution")
    depth = depths.cells(latitudes, longitudes, step)
    own = area.widened(0.999 * step).holds(latitudes[:, None], longitudes)
    seas = ndimage.label(depth)[0]
    depth[~np.isin(seas, seas[own])] = 0
    rows, columns = ndimage.find_objects(((depth > 0) | own).astype(int))[0]
    return Domain(latitudes[rows], longitudes[columns], depth[rows, columns], seconds)


def _times(hours: Array, step_s: int) -> Array:
    steps = np.arange(-HOURS_BEFORE * HOUR_S // step_s, HOURS_AFTER * HOUR_S // step_s + 1)
    return step_s * np.unique(hours[:, None] // step_s + steps)
