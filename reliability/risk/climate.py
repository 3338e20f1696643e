"""How often hurricane seas pass each height, at every node of a catalogue's grid.

A century holds only a few direct hits on one node. So each node also counts the storms of its neighbours that
are as deep and as far offshore, which stands for shifting the tracks along the coast.
"""

from dataclasses import replace
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.ndimage import distance_transform_edt
from scipy.special import ndtr

from reliability.hazard.sphere import EARTH_RADIUS_M, distance_m, unit_vectors
from reliability.probability.distributions import Floats
from reliability.risk.catalogue import FEWEST_SEASONS, Catalogue
from reliability.risk.stack import Stack
from reliability.waves.footprint import SHELF_DEPTH_M, UNITS, Footprint

RATES = np.geomspace(10, 1e-7, 49)
"""The yearly rates at which a hazard curve is held, commonest first."""
POOLING_M, LIKE_DEPTH, LIKE_OFFING = 300e3, 0.15, 0.2
"""Standard deviations of a neighbour's weight: in distance, in ln(depth) and in ln(distance from land)."""
SMOOTHING = 0.10
"""The standard deviation by which each storm's ln(Hs) is spread. It carries the curve beyond the record."""
HEIGHTS_M = np.geomspace(0.1, 45, 150)
_NODES_AT_ONCE = 256


class Climate(NamedTuple):
    maps: Stack
    """The Hs passed at each of `RATES`, as footprints, so that sites read it as they read a storm."""
    hs_error: float
    """The usual standard deviation of ln(Hs) in its severe storms."""


@lru_cache(maxsize=4)
def climate_of(catalogue: Catalogue, before: date | None = None) -> Climate | None:
    """The climate from the storms that ended before this day; None if they span too few seasons."""
    seasons, over = catalogue.seasons_by(before), catalogue.over_by(before)
    if seasons < FEWEST_SEASONS or not over.any():
        return None
    footprints = [storm.footprint for storm, kept in zip(catalogue.storms, over, strict=True) if kept]
    first = footprints[0]
    sea = np.isfinite(first.hs_m)
    north, east = (grid[sea] for grid in np.meshgrid(first.latitudes, first.longitudes, indexing="ij"))
    depth = first.layers[-1][sea] * UNITS[-1].item()
    hs = np.array([footprint.hs_m[sea] for footprint in footprints])
    # Seasons added on other depths may have land where the first had sea.
    for row in np.flatnonzero(np.isnan(hs).any(axis=1)):
        hs[row] = np.where(np.isnan(hs[row]), footprints[row].at(north, east, depth).hs_m, hs[row])
    hs = np.maximum(np.nan_to_num(hs), HEIGHTS_M[0] / 2)

    rates = pooled(_counts_above(hs) / seasons, first)
    rarity = -np.log(np.maximum(rates, 1e-300))
    curves = np.array([np.interp(-np.log(RATES), each, HEIGHTS_M, left=0) for each in rarity])
    maps = []
    for heights in curves.T:
        layers = first.layers.copy()
        layers[0][sea] = np.rint(heights / UNITS[0].item())
        maps.append(replace(first, layers=layers))
    # The storms that fell platforms are the ones whose error matters.
    variance = np.average([each.hs_error**2 for each in footprints], weights=np.mean(hs**6, axis=1))
    return Climate(Stack(maps), float(np.sqrt(variance)))


def pooled(rates: Floats, grid: Footprint, reach_m: float = POOLING_M) -> Floats:
    """The rates at each of a footprint's sea nodes, shape (nodes, any), as a mean over like neighbours."""
    sea = np.isfinite(grid.hs_m)
    points = unit_vectors(*np.meshgrid(grid.latitudes, grid.longitudes, indexing="ij"))[sea]
    depth = grid.layers[-1][sea] * UNITS[-1].item()
    # A footprint keeps no depth beyond the shelf's, so such nodes would lend their waves to the outer shelf.
    depth = np.where(depth < SHELF_DEPTH_M, depth, 3 * SHELF_DEPTH_M)
    traits = np.log(depth) / LIKE_DEPTH, np.log(_offing_m(grid)[sea]) / LIKE_OFFING
    means = np.empty_like(rates)
    for start in range(0, len(rates), _NODES_AT_ONCE):
        rows = slice(start, start + _NODES_AT_ONCE)
        apart = (distance_m(points[rows] @ points.T) / reach_m) ** 2
        unlike = sum((trait[rows, None] - trait) ** 2 for trait in traits)
        weights = np.exp(-np.minimum(apart + unlike, 200) / 2)
        means[rows] = weights @ rates / weights.sum(axis=1, keepdims=True)
    return means


def _counts_above(hs: Floats) -> Floats:
    """From Hs of shape (storms, nodes), how many storms passed each height, shape (nodes, heights)."""
    values, which = np.unique(hs, return_inverse=True)
    cells = np.arange(hs.shape[1]) * len(values) + which.reshape(hs.shape)
    counts = np.bincount(cells.ravel(), minlength=hs.shape[1] * len(values)).reshape(-1, len(values))
    return counts @ ndtr(np.log(values[:, None] / HEIGHTS_M) / SMOOTHING)


def _offing_m(footprint: Footprint) -> Floats:
    """Each node's distance from the nearest land in the area; the same everywhere if there is none."""
    sea, step = np.isfinite(footprint.hs_m), EARTH_RADIUS_M * np.radians(footprint.step_deg)
    sampling = step, step * np.cos(np.radians(footprint.latitudes.mean()))
    return np.ones(sea.shape) if sea.all() else distance_transform_edt(sea, sampling=sampling)
