"""Run a storm over the sea, and keep its highest waves. docs/methods/waves.md describes the model."""

from collections.abc import Iterator

import numpy as np

from reliability.hazard.sphere import Array, distance_m, unit_vectors
from reliability.hazard.track import Track
from reliability.hazard.vortex import Vortex, vortex_at
from reliability.hazard.wind import surface_wind
from reliability.schema import Progress, Refusal, no_progress
from reliability.waves.area import Area
from reliability.waves.depths import DepthGrid
from reliability.waves.domain import HOUR_S, Domain, choose_domain, hours_near
from reliability.waves.footprint import Footprint, SeaPeaks
from reliability.waves.resolution import STANDARD, Resolution

MODEL_VERSION = "1"
"""Changes whenever the same storm and seabed would give other waves."""
SIZE_RANGE = (0.2, 5)
NEAR_PEAK = 0.8
# Winds are made for about this many cells times steps at once.
WIND_BATCH = 16_000


def reaches(track: Track, area: Area) -> bool:
    """Whether the storm had gales near enough to be modelled. If not, its footprint is calm."""
    return len(hours_near(track, area)[0]) > 0


def storm_footprint(
    track: Track,
    depths: DepthGrid,
    resolution: Resolution = STANDARD,
    *,
    size: float = 1.0,
    progress: Progress = no_progress,
) -> Footprint:
    """The storm's highest waves over the area of `depths`. `size` multiplies every radius of the storm."""
    if not SIZE_RANGE[0] <= size <= SIZE_RANGE[1]:
        raise Refusal("should be from {} to {}".format(*SIZE_RANGE), "size")
    area, domain = depths.area, choose_domain(track, depths, resolution)
    window = domain.window(area, resolution.step_deg)
    depth = domain.depth_m[window]
    start = float(track.seconds[0] // HOUR_S * HOUR_S)
    grids, size_error = np.zeros((4, *depth.shape)), 0.0
    grids[2] = start
    if len(domain.seconds) and depth.any():
        # A step's wind is that of its middle.
        vortex = vortex_at(track, domain.seconds - resolution.step_s / 2, size)
        kept = (np.cumsum(domain.depth_m > 0).reshape(domain.depth_m.shape) - 1)[window][depth > 0]
        grids[:, depth > 0] = _peaks(vortex, domain, resolution, kept, progress)
        size_error = _size_error(vortex, area)
    return Footprint.of(area, resolution.step_deg, start, size_error, SeaPeaks(*grids), depth)


def winds(vortex: Vortex, sites: Array) -> Iterator[tuple[Array, Array]]:
    """The eastward and northward wind at the sites, for each step in turn."""
    batch = WIND_BATCH // len(sites) + 1
    for first in range(0, len(vortex.seconds), batch):
        part = Vortex._make(values[first : first + batch] for values in vortex)
        eastward, northward = surface_wind(part, sites)
        yield from zip(eastward.T, northward.T, strict=True)


def _peaks(
    vortex: Vortex, domain: Domain, resolution: Resolution, kept: np.ndarray, progress: Progress
) -> SeaPeaks:
    """Run the model, and find the peaks at the wet cells whose numbers are in `kept`."""
    progress(0, "Preparing the wave model")
    # Here, so that only a program that makes waves pays for loading the compiler.
    from reliability.waves.sea import Sea

    sea = Sea(domain.latitudes, domain.depth_m, resolution)
    steps = len(domain.seconds)
    history = np.empty((steps, len(kept)), np.float16)
    highest, period, seconds = np.zeros((3, len(kept)))
    for step, wind in enumerate(winds(vortex, domain.sites)):
        hs, tp = (values[kept] for values in sea.step(*wind))
        history[step], higher = hs, hs > highest
        highest[higher], period[higher], seconds[higher] = hs[higher], tp[higher], domain.seconds[step]
        progress((step + 1) / steps, "Modelling the waves")
    hours = (history >= NEAR_PEAK * highest).sum(axis=0) * resolution.step_s / HOUR_S
    return SeaPeaks(highest, period, seconds, hours)


def _size_error(vortex: Vortex, area: Area) -> float:
    """The error of the storm's size, weighted toward the hours when it was strong and close."""
    x, y, z = vortex.centre.T
    nearest = unit_vectors(*area.nearest(np.degrees(np.arcsin(z)), np.degrees(np.arctan2(y, x))))
    weight = vortex.max_wind**4 * np.exp(-distance_m(np.sum(vortex.centre * nearest, axis=1)) / 300e3)
    return float(np.average(vortex.size_error, weights=weight + 1e-9))
