"""The wind at 10 m around a storm: a 1-minute mean, unless a function says otherwise.

Winds (m/s), distances from the centre (m) and bearings from it (clockwise from north) have the shape (sites,
steps). The storm's own values, as in `Vortex`, have the shape (steps,).
"""

import numpy as np

from reliability.hazard.sphere import Array, distance_m
from reliability.hazard.storm_size import MEAN_RADIUS_SHARE, RADII_WINDS_M_S
from reliability.hazard.track import Track
from reliability.hazard.vortex import Vortex, vortex_steps

# The share of the storm's motion that shows in the surface wind, and its cyclonic turn (Lin and Chavas 2012).
MOTION_SHARE = 0.55
MOTION_TURN_RAD = np.radians(20)
# The mean angle at which the surface wind crosses toward the centre (Zhang and Uhlhorn 2012).
INFLOW_RAD = np.radians(22.6)
# 10-minute over 1-minute wind at sea (Harper, Kepert and Ginger 2010).
TEN_MINUTE_SHARE = 0.93
OUTER_DECAY = 0.5
REACH_M = 800e3
"""Farther than this from the centre, the storm's wind is taken as nil."""
FADE_M = 300e3
# Sites are taken at most this many at a time, so memory does not grow with the fleet.
BLOCK = 512


def peak_winds(track: Track, sites: Array) -> tuple[Array, Array]:
    """The highest 1-minute wind at each site, and its POSIX time (NaN where there was none).

    `sites` holds unit vectors, shape (sites, 3).
    """
    if len(sites) == 0:
        return np.zeros(0), np.zeros(0)
    if len(sites) > BLOCK:
        highest, when = np.hstack([peak_winds(track, part) for part in np.array_split(sites, 2)])
        return highest, when
    vortex = vortex_steps(track, sites, REACH_M)
    distance, bearing = _from_centre(vortex, sites)
    wind = np.where(distance < REACH_M, wind_speed(vortex, distance, bearing), 0)
    highest = wind.max(axis=1, initial=0)
    return highest, np.where(highest > 0, vortex.seconds[wind.argmax(axis=1)] if wind.size else 0, np.nan)


def surface_wind(vortex: Vortex, sites: Array) -> tuple[Array, Array]:
    """The 10-minute wind that raises waves, as its eastward and northward parts.

    A reported radius is the farthest that a wind reaches in its quadrant, so this takes the mean reach.
    The direction is that of the inward spiral and the storm's motion together.
    """
    distance, bearing = _from_centre(vortex, sites)
    speed = wind_speed(vortex._replace(radii=MEAN_RADIUS_SHARE * vortex.radii), distance, bearing)
    speed *= TEN_MINUTE_SHARE * np.clip((REACH_M - distance) / FADE_M, 0, 1)
    spin = _hemisphere(vortex)
    spiral = bearing - spin * (np.pi / 2 + INFLOW_RAD * np.minimum(distance / vortex.max_wind_radius, 1))
    # The speed already holds the motion, so only its part across the spiral is left to turn the wind.
    across = _motion(vortex) * np.sin(vortex.heading_rad - spin * MOTION_TURN_RAD - spiral)
    toward = spiral + np.arcsin(np.clip(across / np.maximum(speed, 1e-3), -0.7, 0.7))
    return speed * np.sin(toward), speed * np.cos(toward)


def wind_speed(vortex: Vortex, distance: Array, bearing_rad: Array) -> Array:
    """The wind at each site and step: Holland's profile up to the peak, then through the wind radii."""
    distance = np.maximum(distance, 1.0)
    # The motion adds to the wind on the right of the track, or on the left south of the equator.
    strong_side = np.sin(bearing_rad - vortex.heading_rad) * _hemisphere(vortex)
    peak = np.maximum(vortex.max_wind - _motion(vortex) * (1 - strong_side), 1e-3)
    wind = _through_radii(vortex, distance, bearing_rad, peak)
    eye = np.nonzero(distance < vortex.max_wind_radius)
    wind[eye] = holland(distance[eye], peak[eye], vortex.max_wind_radius[eye[1]], vortex.coriolis[eye[1]])
    return wind


def holland(distance: Array, peak: Array, max_wind_radius: Array, coriolis: Array) -> Array:
    """Holland's (1980) gradient wind, scaled to the peak, with the B of Vickery and Wadhera (2008)."""
    shape = np.clip(1.833 - 0.326 * np.sqrt(coriolis * max_wind_radius), 0.8, 2.5)
    x = (max_wind_radius / distance) ** shape
    turning = distance * coriolis / 2
    wind = np.sqrt(peak * (peak + max_wind_radius * coriolis) * x * np.exp(1 - x) + turning**2) - turning
    # The Earth's turning lifts the profile above its peak just inside Rm, most of all in a weak storm.
    return np.minimum(wind, peak)


def _through_radii(vortex: Vortex, distance: Array, bearing_rad: Array, peak: Array) -> Array:
    """The outer wind, by power laws from the peak through the 64, 50 and 34 kt radii, then V ∝ r^−0.5."""
    inner, inner_wind = np.broadcast_to(vortex.max_wind_radius, distance.shape), peak
    wind = peak
    radii = _toward(vortex.radii, bearing_rad)
    for level in (2, 1, 0):
        radius = radii[..., level]
        ceiling = np.where(radius > inner, np.maximum(vortex.max_wind, 1e-3), inner_wind)
        outer_wind = np.where(np.isnan(radius), inner_wind, np.minimum(RADII_WINDS_M_S[level], ceiling))
        outer = np.fmax(radius, inner * 1.001)
        share = np.clip(np.log(distance / inner) / np.log(outer / inner), 0, 1)
        wind = wind * (outer_wind / inner_wind) ** share
        inner, inner_wind = outer, outer_wind
    return wind * np.minimum(inner / distance, 1) ** OUTER_DECAY


def _toward(radii: Array, bearing_rad: Array) -> Array:
    """The three radii on each bearing, shape (sites, steps, 3), from `radii` of shape (steps, 3, 4).

    They are linear between the middles of the quadrants.
    """
    position = bearing_rad / (np.pi / 2) - 0.5
    quadrant = np.floor(position).astype(int)
    share = (position - quadrant)[..., None]
    step = np.arange(len(radii))
    return (1 - share) * radii[step, :, quadrant % 4] + share * radii[step, :, (quadrant + 1) % 4]


def _from_centre(vortex: Vortex, sites: Array) -> tuple[Array, Array]:
    """The distance and bearing of each site from the centre."""
    return distance_m(sites @ vortex.centre.T), np.arctan2(sites @ vortex.east.T, sites @ vortex.north.T)


def _hemisphere(vortex: Vortex) -> Array:
    return np.where(vortex.centre[:, 2] < 0, -1.0, 1.0)


def _motion(vortex: Vortex) -> Array:
    return np.minimum(MOTION_SHARE * vortex.speed, vortex.max_wind / 4)
