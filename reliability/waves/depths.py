"""The seabed around an area: from soundings, or else from the register's depths and the coastline."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import linalg, ndimage, spatial

from reliability.hazard.sphere import EARTH_RADIUS_M, Array, distance_m, unit_vectors
from reliability.schema import Refusal
from reliability.waves.area import MAX_LATITUDE, MAX_SPAN_DEG, Area
from reliability.waves.coast import Coastline

STEP_DEG = 1 / 12
STEP_M = EARTH_RADIUS_M * np.radians(STEP_DEG)
MARGIN_DEG = 10
"""How far the grid reaches beyond its area. Waves raised farther out are left out."""
SHALLOWEST_M = 1.0
DEEP_M = 300.0
"""Storm waves do not feel a deeper bottom, so depths are held to this."""
# A typical continental shelf: kilometres from the coast, and the depth there in metres.
SHELF_KM, SHELF_M = (0, 10, 30, 70, 100), (3, 12, 35, 130, DEEP_M)
# The logarithm of the depth departs from that shelf by these variances, over these distances.
DEPARTURES = ((0.4, 60e3), (0.4, 300e3))
DEPTH_NOISE = 0.02
MAX_KNOWN_DEPTHS = 600


@dataclass(frozen=True, eq=False)
class DepthGrid:
    """Depths at every twelfth of a degree, over an area of interest and a margin around it."""

    area: Area
    depth_m: Array
    """Shape (latitudes, longitudes); zero on land."""

    @cached_property
    def latitudes(self) -> Array:
        return _nodes(self.area)[0]

    @cached_property
    def longitudes(self) -> Array:
        return _nodes(self.area)[1]

    @classmethod
    def from_register(
        cls, area: Area, coast: Coastline, latitudes: ArrayLike, longitudes: ArrayLike, depths_m: ArrayLike
    ) -> Self:
        """Estimate the seabed: a typical shelf off the coastline, bent to pass through the known depths.

        Sites with no position or no depth are skipped. With none at all, the typical shelf is the result.
        """
        north, east = _nodes(area)
        sites, row, column = _placed(area, latitudes, longitudes, depths_m)
        wet = sites[:, 2] > 0
        row, column, depths = row[wet], column[wet], np.clip(sites[wet, 2], SHALLOWEST_M, DEEP_M)
        sea = ~coast.land(north, east)
        shelf = _typical_shelf(sea, (area.south + area.north) / 2)
        # The coastline is too coarse to show every bay that has a platform.
        sea[row, column] = True
        departure = _kriged(north, east, row, column, np.log(depths / shelf[row, column]))
        return cls(area, np.where(sea, np.clip(shelf * np.exp(departure), SHALLOWEST_M, DEEP_M), 0))

    @classmethod
    def from_soundings(
        cls,
        area: Area,
        coast: Coastline,
        latitudes: ArrayLike,
        longitudes: ArrayLike,
        elevations_m: ArrayLike,
    ) -> Self:
        """Grid a table of soundings, in which negative is down. Beyond them, estimate as from a register."""
        sites, row, column = _placed(area, latitudes, longitudes, elevations_m)
        if not (sites[:, 2] < 0).any():
            raise Refusal("none is below sea level near this area: depths should be negative", "elevation")
        estimate = cls.from_register(area, coast, sites[:, 0], sites[:, 1], -sites[:, 2])
        # Soundings that share a node are averaged, so that the search below has a bounded size.
        node = np.unique(row * len(estimate.longitudes) + column, return_inverse=True)[1]
        sites[:, 2] = np.clip(-sites[:, 2], 0, DEEP_M)
        means = np.column_stack([np.bincount(node, values) / np.bincount(node) for values in sites.T])
        tree = spatial.KDTree(means[:, :2])
        spacing = np.median(tree.query(means[:, :2], k=[2])[0])
        nodes = np.stack(np.meshgrid(estimate.latitudes, estimate.longitudes, indexing="ij"), axis=-1)
        gap, index = tree.query(nodes, k=4, distance_upper_bound=np.clip(spacing, STEP_DEG, 0.5))
        weight = 1 / np.maximum(gap, 1e-6) ** 2
        total = np.maximum(weight.sum(axis=-1), 1e-12)
        depth = (weight * np.append(means[:, 2], 0)[index]).sum(axis=-1) / total
        depth = np.where(depth < SHALLOWEST_M / 2, 0, np.maximum(depth, SHALLOWEST_M))
        # A survey that lists only the sea must not flood the shore beside it.
        sounded = np.isfinite(gap[..., 0]) & ((estimate.depth_m > 0) | (gap[..., 0] < STEP_DEG))
        return cls(area, np.where(sounded, depth, estimate.depth_m))

    def cells(self, latitudes: Array, longitudes: Array, step_deg: float) -> Array:
        """The depth of the model's cell around each node, shape (latitudes, longitudes).

        It is the geometric mean of the cell's sea, or zero if the cell is mostly land.
        """
        rows, columns = (
            np.clip((step_deg + STEP_DEG) / 2 - np.abs(nodes[:, None] - own), 0, min(step_deg, STEP_DEG))
            for nodes, own in ((latitudes, self.latitudes), (longitudes, self.longitudes))
        )
        sea = rows @ (self.depth_m > 0) @ columns.T
        logarithm = rows @ np.log(np.maximum(self.depth_m, SHALLOWEST_M)) @ columns.T / np.maximum(sea, 1e-12)
        return np.where(sea > 0.499 * np.outer(rows.sum(axis=1), columns.sum(axis=1)), np.exp(logarithm), 0)


def _nodes(area: Area) -> tuple[Array, Array]:
    if not (0 < area.north - area.south <= MAX_SPAN_DEG and 0 < area.east - area.west <= MAX_SPAN_DEG):
        raise Refusal(f"should measure more than 0° and at most {MAX_SPAN_DEG}° each way", "area")
    if max(area.north, -area.south) > MAX_LATITUDE - 2:
        raise Refusal(f"should lie within {MAX_LATITUDE - 2}° of the equator", "area")
    return area.widened(MARGIN_DEG).nodes(STEP_DEG)


def _placed(
    area: Area, latitudes: ArrayLike, longitudes: ArrayLike, values: ArrayLike
) -> tuple[Array, NDArray[np.intp], NDArray[np.intp]]:
    """The complete rows of (latitude, longitude, value) on the area's grid, and the nearest node of each."""
    north, east = _nodes(area)
    sites = np.column_stack([np.asarray(column, dtype=float) for column in (latitudes, longitudes, values)])
    sites = sites[np.isfinite(sites).all(axis=1)]
    sites = sites[area.widened(MARGIN_DEG).holds(sites[:, 0], sites[:, 1])]
    sites[:, 1] = area.unwrapped(sites[:, 1])
    row, column = np.rint((sites[:, :2] - (north[0], east[0])) / STEP_DEG).astype(np.intp).T
    return sites, row, column


def _typical_shelf(sea: NDArray[np.bool_], latitude: float) -> Array:
    """The depth at each node if it followed from the distance to land alone."""
    if sea.all():
        return np.full(sea.shape, DEEP_M)
    offshore = ndimage.distance_transform_edt(sea, sampling=(STEP_M, STEP_M * np.cos(np.radians(latitude))))
    return np.interp((offshore - STEP_M / 2) / 1e3, SHELF_KM, SHELF_M)


def _kriged(
    north: Array, east: Array, row: NDArray[np.intp], column: NDArray[np.intp], values: Array
) -> Array:
    """Spread values at some nodes over the whole grid, fading to zero far from them (simple kriging)."""
    if len(values) == 0:
        return np.zeros((len(north), len(east)))
    for block in range(2, len(north) + len(east)):
        groups, group = np.unique(row // block * len(east) + column // block, return_inverse=True)
        if len(groups) <= MAX_KNOWN_DEPTHS:
            break
    count = np.bincount(group)
    known = unit_vectors(np.bincount(group, north[row]) / count, np.bincount(group, east[column]) / count)
    # The median, so that one depth in the wrong unit does not dig a hole among its neighbours.
    medians = ndimage.median(values, group, np.arange(len(groups)))

    def covariance(points: Array) -> Array:
        apart = distance_m(points @ known.T).astype(np.float32)
        return np.sum([variance * np.exp(-apart / length) for variance, length in DEPARTURES], axis=0)

    weights = linalg.solve(covariance(known) + DEPTH_NOISE * np.eye(len(known)), medians, assume_a="pos")
    # The result is smooth, so every third node is enough.
    sparse = np.array([covariance(unit_vectors(0 * east[::3] + y, east[::3])) @ weights for y in north[::3]])
    return ndimage.map_coordinates(sparse, np.indices((len(north), len(east))) / 3, order=1, mode="nearest")
