"""Many footprints on one grid, read at the same sites in one step."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from reliability.probability.distributions import Floats
from reliability.waves.footprint import HS_DEPTH_LIMIT, Footprint

_HS, _DURATION = 0, 3


class Stack:
    """Gives what `Footprint.at` gives for each, but finds a site's nodes once for each seabed."""

    def __init__(self, footprints: Sequence[Footprint]) -> None:
        by_seabed = defaultdict(list)
        for row, footprint in enumerate(footprints):
            by_seabed[footprint.layers[-1].tobytes()].append(row)
        self._size = len(footprints)
        self._groups = [
            (rows, footprints[rows[0]], np.stack([_by_node(footprints[row]) for row in rows], axis=1))
            for rows in by_seabed.values()
        ]

    def at(self, latitudes: Floats, longitudes: Floats, depths_m: Floats) -> tuple[Floats, Floats]:
        """The peak Hs in metres and its duration in hours, each of shape (footprints, sites); NaN outside."""
        found = np.empty((len(latitudes), self._size, 2))
        for rows, first, values in self._groups:
            corners = zip(*first.corners(latitudes, longitudes, depths_m), strict=True)
            found[:, rows] = sum(values[nodes] * weights[:, None, None] for nodes, weights in corners)
        hs, duration = found.T
        return np.minimum(hs, HS_DEPTH_LIMIT * np.where(depths_m > 0, depths_m, np.inf)), duration


def _by_node(footprint: Footprint) -> Floats:
    return footprint.filled[[_HS, _DURATION]].T
