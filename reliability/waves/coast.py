"""The outlines of the land, and which points of a grid they enclose."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability.hazard.sphere import Array


class Coastline:
    """Rings of (longitude, latitude) in degrees, which do not overlap. A ring may run on past ±180."""

    def __init__(self, rings: Iterable[ArrayLike] = ()) -> None:
        corners = [np.asarray(ring, dtype=float) for ring in rings]
        edges = [np.hstack([ring, np.roll(ring, -1, axis=0)]) for ring in corners]
        self._edges = np.vstack([np.empty((0, 4)), *edges])

    @classmethod
    def from_json(cls, land: Mapping[str, Any]) -> Self:
        """Read the content of `static/data/land.json`, whose rings are steps in hundredths of a degree."""
        return cls(np.reshape(ring, (-1, 2)).cumsum(axis=0) / 100 for ring in land["rings"])

    def land(self, latitudes: Array, longitudes: Array) -> NDArray[np.bool_]:
        """Whether each node of a grid is on land, shape (latitudes, longitudes)."""
        x0, y0, x1, y1 = self._edges.T
        # A ring that is cut at the date line has an edge on it, so keep the nodes just off it.
        wrapped = (longitudes + 180 + 1e-6) % 360 - 180 + np.array([[-360], [0], [360]])
        rows = []
        for y in latitudes:
            cut = np.flatnonzero((y0 <= y) != (y1 <= y))
            crossings = x0[cut] + (y - y0[cut]) / (y1[cut] - y0[cut]) * (x1[cut] - x0[cut])
            rows.append((np.searchsorted(np.sort(crossings), wrapped) % 2).any(axis=0))
        return np.array(rows)
