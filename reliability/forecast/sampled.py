"""The waves and winds of the storms sampled from one forecast, over one area."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from io import BytesIO
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from reliability.forecast.passage import GALE_M_S, Places
from reliability.forecast.shortcut import estimated, telling_storms
from reliability.hazard.sphere import Array
from reliability.hazard.track import Track
from reliability.risk.fragility import HOURS_RANGE
from reliability.schema import Progress, no_progress
from reliability.waves.depths import DepthGrid
from reliability.waves.footprint import HS_DEPTH_LIMIT, Footprint
from reliability.waves.model import storm_footprint
from reliability.waves.resolution import COARSE, Resolution

METHOD_VERSION = "1"
"""Changes whenever the same advisory, seed and wave model would give other samples."""
SAMPLES, MODEL_RUNS = 256, 12
UNITS = np.array([0.1, 0.25, 0.5, 1])[:, None, None]
"""Each field of `AtSites` is kept as a whole multiple of one of these, in a byte."""
NEVER = 255


class AtSites(NamedTuple):
    """The sampled storms at some sites. Each field has the shape (samples, sites); NaN outside the area."""

    hs_m: Array
    duration_h: Array
    wind_m_s: Array
    gales_h: Array
    """The hours from the advisory to the first gale; infinite where none comes."""


@dataclass(frozen=True, eq=False)
class SampledStorms:
    """Equally likely storms, at those nodes of a footprint's grid that have a site beside them."""

    official: Footprint
    """The waves if the forecast had no error."""
    nodes: NDArray[np.intp]
    layers: NDArray[np.uint8]
    """The fields of `AtSites` in `UNITS`, shape (4, samples, nodes)."""

    def at(self, latitudes: Array, longitudes: Array, depths_m: Array) -> AtSites:
        """Read every storm at these sites. Gales are taken to come when they reach any node around."""
        nodes, by_depth = self.official.corners(latitudes, longitudes, depths_m)
        by_distance = self.official.corners(latitudes, longitudes, 1e-3)[1]
        column = self.nodes.searchsorted(nodes).clip(max=len(self.nodes) - 1)
        known = np.where((self.nodes[column] == nodes).all(axis=0) & np.isfinite(by_depth[0]), 1, np.nan)
        hs, duration, wind, hours = self.layers[:, :, column]
        peak = UNITS[2] * (wind * by_distance).sum(axis=1) * known
        limit = HS_DEPTH_LIMIT * np.where(depths_m > 0, depths_m, np.inf)
        first = hours.min(axis=1)
        gales = np.where((peak >= GALE_M_S) & (first < NEVER), first, np.inf) * known
        hs, duration = (
            UNITS[n] * (each * by_depth).sum(axis=1) * known for n, each in enumerate((hs, duration))
        )
        return AtSites(np.minimum(hs, limit), duration, peak, gales)

    def to_bytes(self) -> bytes:
        footprint = np.frombuffer(self.official.to_bytes(), np.uint8)
        np.savez_compressed(file := BytesIO(), footprint=footprint, nodes=self.nodes, layers=self.layers)
        return file.getvalue()

    @classmethod
    def from_bytes(cls, stored: bytes) -> Self:
        with np.load(BytesIO(stored)) as arrays:
            return cls(Footprint.from_bytes(arrays["footprint"].tobytes()), arrays["nodes"], arrays["layers"])


def sample_storms(
    tracks: list[Track],
    issued_s: float,
    depths: DepthGrid,
    sites: tuple[Array, Array],
    resolution: Resolution,
    *,
    runs: int = MODEL_RUNS,
    model: Callable[[Track, DepthGrid, Resolution], Footprint] = storm_footprint,
    progress: Progress = no_progress,
) -> SampledStorms:
    """Work out what `sampled_tracks` gave, around these latitudes and longitudes.

    The wave model is run on `runs` of the tracks, on the grid of `resolution` but with the coarse spectrum.
    """
    resolution = replace(resolution, frequencies=COARSE.frequencies, directions=COARSE.directions)
    progress(0, "Modelling the official forecast")
    official = model(tracks[0], depths, resolution)
    nodes = np.unique(official.corners(*sites)[0])
    row, column = np.divmod(nodes, len(official.longitudes))
    places, passages = Places(official.latitudes[row], official.longitudes[column], depths), []
    for done, track in enumerate(tracks):
        progress(0.1 + 0.2 * done / len(tracks), "Following each sampled storm’s wind")
        passages.append(places.passage(track, issued_s))
    wind, gales, hints = (np.array(each) for each in zip(*passages, strict=True))

    run, modelled = telling_storms(hints, runs), [official.filled[:, nodes]]
    for done, storm in enumerate(run[1:]):
        progress(0.3 + 0.7 * done / len(run), "Modelling the waves")
        modelled.append(model(tracks[storm], depths, resolution).filled[:, nodes])
    known_hs, _, _, hours, depth = np.stack(modelled, axis=1)
    hs = estimated(hints, depth[0], run, known_hs)
    duration = np.exp(estimated(hints, depth[0], run, np.log(hours.clip(*HOURS_RANGE))))
    layers = np.rint(np.stack([hs, duration, wind, gales]) / UNITS).clip(0, NEVER).astype(np.uint8)
    return SampledStorms(official, nodes, layers[:, 1:])
