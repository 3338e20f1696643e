"""A storm's passage over some places, from its wind alone: its gales, its peak, and hints of its waves."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reliability.forecast.courses import HOUR_S, degrees_of, depths_at
from reliability.hazard.sphere import EARTH_RADIUS_M, Array, distance_m, unit_vectors
from reliability.hazard.storm_size import RADII_WINDS_M_S
from reliability.hazard.track import RADII_WINDS_KT, Track
from reliability.hazard.vortex import Vortex, vortex_at
from reliability.hazard.wind import INFLOW_RAD, wind_speed
from reliability.waves.depths import DepthGrid

GALE_M_S, HURRICANE_M_S = RADII_WINDS_M_S[0], RADII_WINDS_M_S[2]
REACH_M = 650e3
"""The storm counts while it has gales, and its centre is within this distance of a place."""
HINTS = 11
DIRECTIONS = 16
FETCH_STEPS_M = np.arange(5e3, 250e3, 10e3)
# Scales of the hints. The fit to the wave model gives each its weight, so none needs to be exact.
FETCH_M, SHOAL_M, SWELL_M, WIND_M_S = 100e3, 25, (150e3, 400e3), 40
QUICK_H, SLOW_H = 3, 12


class Passage(NamedTuple):
    """One storm at each place."""

    wind_m_s: Array
    """The highest 1-minute wind from the time of the advisory on, shape (places,)."""
    gales_h: Array
    """The hours from the advisory to the first gale, shape (places,); infinite where none comes."""
    hints: Array
    """Measures of the whole storm that go with its highest waves, each near 1, shape (places, HINTS)."""


@dataclass(frozen=True)
class Places:
    """The places for which storms are worked out, and the sea around them."""

    latitudes: Array
    longitudes: Array
    depths: DepthGrid

    @cached_property
    def points(self) -> Array:
        return unit_vectors(self.latitudes, self.longitudes)

    @cached_property
    def openness(self) -> Array:
        """How much deep sea lies each way, from 0 to 1, shape (places, directions clockwise from north)."""
        bearings = np.arange(DIRECTIONS)[:, None] * 2 * np.pi / DIRECTIONS
        out, north = np.degrees(FETCH_STEPS_M / EARTH_RADIUS_M), self.latitudes[:, None, None]
        east = self.longitudes[:, None, None] + out * np.sin(bearings) / np.cos(np.radians(north))
        depth = depths_at(self.depths, north + out * np.cos(bearings), east)
        weights = np.exp(-FETCH_STEPS_M / FETCH_M)
        return np.tanh(depth / SHOAL_M) @ weights / weights.sum()

    def passage(self, track: Track, issued_s: float) -> Passage:
        """What the storm brings, hour by hour while it is within reach."""
        first, last = (track.seconds[[0, -1]] - issued_s) / HOUR_S
        hours = np.arange(np.ceil(first), last + 0.5)
        seconds, count = issued_s + HOUR_S * hours, len(self.points)
        nearest = distance_m((track.centres(seconds) @ self.points.T).max(axis=1))
        counts = (nearest < REACH_M) & (
            np.interp(seconds, track.seconds, track.winds_kt) >= RADII_WINDS_KT[0]
        )
        if not counts.any():
            return Passage(np.zeros(count), np.full(count, np.inf), np.zeros((count, HINTS)))
        hours, storm = hours[counts], vortex_at(track, seconds[counts])
        distance = distance_m(self.points @ storm.centre.T)
        bearing = np.arctan2(self.points @ storm.east.T, self.points @ storm.north.T)
        wind = wind_speed(storm, distance, bearing)
        coming = wind * (hours >= 0)
        gales = np.where(coming >= GALE_M_S, hours, np.inf).min(axis=1)
        return Passage(coming.max(axis=1), gales, self._hints(storm, distance, bearing, wind))

    def _hints(self, storm: Vortex, distance: Array, bearing: Array, wind: Array) -> Array:
        wind = wind / WIND_M_S
        spin = np.sign(storm.centre[:, 2])
        off_course = (bearing - storm.heading_rad) * spin
        pace = np.tanh(storm.speed / 6)

        def open_toward(direction: Array) -> Array:
            index = np.rint(direction * (DIRECTIONS / 2 / np.pi)).astype(int) % DIRECTIONS
            return np.take_along_axis(self.openness, index, axis=1)

        ages = np.arange(len(pace)) - np.arange(len(pace))[:, None]
        memories = {hours: np.triu((1 - 1 / hours) ** np.abs(ages) / hours) for hours in (QUICK_H, SLOW_H)}

        def built_up(force: Array, hours: int) -> Array:
            """The highest that a force's running mean gets, if it forgets in this many hours."""
            return (force @ memories[hours]).max(axis=1)

        # On the strong side the wind blows the way that the storm moves, and keeps feeding the same waves.
        following = wind * (1 + 0.4 * pace * np.sin(off_course + INFLOW_RAD))
        upwind = open_toward(bearing + spin * (np.pi / 2 - INFLOW_RAD))
        # Swell leaves the core ahead of the storm, and only while the core is at sea.
        afloat = depths_at(self.depths, *degrees_of(storm.centre)) > 0
        core = afloat * storm.max_wind / WIND_M_S * (np.nanmean(storm.radii[:, 0], axis=1) / 200e3) ** 0.4
        swell = core * (1 + 0.6 * pace * np.cos(off_course - 0.3))
        near, far = (swell * np.exp(-distance / reach) for reach in SWELL_M)
        facing = open_toward(bearing + np.pi)
        sizes = [
            wind.max(axis=1),
            built_up(wind, SLOW_H),
            built_up(following, QUICK_H),
            built_up(following, SLOW_H),
            built_up(following * upwind, QUICK_H),
            built_up(wind * upwind, SLOW_H),
            built_up(near, QUICK_H),
            built_up(far, SLOW_H),
            built_up(near * facing, QUICK_H),
            built_up(far * facing, QUICK_H),
            built_up(swell * wind, QUICK_H) ** 0.5,
        ]
        return np.column_stack(sizes)
