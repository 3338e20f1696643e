"""The storm's position, strength and size at short steps along its track."""

from typing import NamedTuple

import numpy as np

from reliability.hazard import storm_size
from reliability.hazard.sphere import EARTH_RADIUS_M, Array, east_and_north
from reliability.hazard.track import KNOT_M_S, NAUTICAL_MILE_M, RADII_WINDS_KT, Track

STEP_S = 1200
EARTH_ROTATION_RAD_S = 7.2921e-5
# What a report says of a storm's size fades to 1/e in this time.
SIZE_MEMORY_S = 48 * 3600


class Vortex(NamedTuple):
    """The storm at each step along its track, in SI. Winds are 1-minute means at 10 m.

    Arrays have the shape (steps,), unless a field says otherwise.
    """

    seconds: Array
    """The time, as a POSIX timestamp."""
    centre: Array
    """The centre's position as a unit vector, shape (steps, 3)."""
    east: Array
    """The unit vector that points east at the centre, shape (steps, 3)."""
    north: Array
    """The unit vector that points north at the centre, shape (steps, 3)."""
    heading_rad: Array
    """The direction in which the centre moves, clockwise from north."""
    speed: Array
    """How fast the centre moves, in m/s."""
    max_wind: Array
    max_wind_radius: Array
    coriolis: Array
    """The size of the Coriolis parameter, in 1/s."""
    radii: Array
    """How far each wind reaches, in metres, shape (steps, 3, 4).

    They are estimated where the track has no 34 kt radii. Where it lacks only the others, those are NaN.
    The last two axes are the wind (34, 50, 64 kt) and the quadrant (NE, SE, SW, NW).
    """
    size_error: Array
    """The standard deviation of the logarithm of the radii."""


def vortex_steps(track: Track, sites: Array, reach_m: float) -> Vortex:
    """The storm at the steps when its centre is within reach of at least one of the sites.

    `sites` holds unit vectors, shape (sites, 3).
    """
    seconds = np.union1d(np.arange(track.seconds[0], track.seconds[-1], STEP_S), track.seconds)
    near = (track.centres(seconds) @ sites.T).max(axis=1) > np.cos(reach_m / EARTH_RADIUS_M)
    return vortex_at(track, seconds[near])


def vortex_at(track: Track, seconds: Array, size: float = 1.0) -> Vortex:
    """The storm at these POSIX times, with every radius multiplied by `size`. Off its track it is calm."""
    centre = track.centres(seconds)
    east, north = east_and_north(centre)
    # Fixes are rounded to 0.1 degree, so the motion is taken over six hours, not from the nearest two.
    before, after = (np.clip(seconds + shift, *track.seconds[[0, -1]]) for shift in (-10_800, 10_800))
    moved = EARTH_RADIUS_M * (track.centres(after) - track.centres(before))
    eastward, northward = np.sum(moved * east, axis=1), np.sum(moved * north, axis=1)
    heading = np.arctan2(eastward, northward)
    speed = np.hypot(eastward, northward) / np.maximum(after - before, 1)

    max_wind = np.interp(seconds, track.seconds, track.winds_kt, left=0, right=0) * KNOT_M_S
    latitude = np.degrees(np.arcsin(centre[:, 2]))
    coriolis = 2 * EARTH_ROTATION_RAD_S * np.abs(centre[:, 2])
    typical, error = _estimated_radii(track, seconds, max_wind, latitude)
    estimated = typical[:, :, None] * storm_size.quadrant_shares(speed, heading, latitude)
    reported = _radii(track, seconds)
    measured = reported[:, 0].sum(axis=1) > 0
    radii = np.where(measured[:, None, None], reported, estimated)
    core = _reported(track, [fix.max_wind_radius_nmi for fix in track.fixes], seconds) * NAUTICAL_MILE_M
    return Vortex(
        seconds=seconds,
        centre=centre,
        east=east,
        north=north,
        heading_rad=heading,
        speed=speed,
        max_wind=max_wind,
        max_wind_radius=size
        * np.where(core > 0, core, storm_size.max_wind_radius(radii, max_wind, coriolis)),
        coriolis=coriolis,
        radii=size * radii,
        size_error=np.where(measured, storm_size.ERROR_WITH_RADII, error),
    )


def _estimated_radii(track: Track, seconds: Array, max_wind: Array, latitude: Array) -> tuple[Array, Array]:
    """The mean 34, 50 and 64 kt radii in metres, shape (steps, 3), and the error of their logarithm.

    They follow the wind, the latitude and the pressure, and any radii that were reported at other times.
    """
    winds, latitudes = track.winds_kt * KNOT_M_S, np.array([fix.latitude for fix in track.fixes])
    pressures = np.array([fix.pressure_hpa for fix in track.fixes], dtype=float)
    anomalies = storm_size.pressure_anomaly(pressures, winds, latitudes)
    anomaly, known = _remembered(track, anomalies, seconds)
    radii = storm_size.mean_radii(max_wind, latitude, anomaly)
    error = np.interp(known, (0, 1), (storm_size.ERROR_WITH_WIND_ALONE, storm_size.ERROR_WITH_PRESSURE))
    if not track.has_radii:
        return radii, error
    usual = storm_size.mean_radii(winds, latitudes, _remembered(track, anomalies, track.seconds)[0])[:, 0]
    gales = _radii(track, track.seconds)[:, 0].mean(axis=1)
    telling = (gales > 0) & (track.winds_kt >= 50)
    excess = np.log(np.divide(gales, usual, out=np.full_like(usual, np.nan), where=telling))
    excess, known = _remembered(track, excess, seconds)
    return radii * np.exp(excess)[:, None], error + known * (storm_size.ERROR_WITH_RADII - error)


def _remembered(track: Track, values: Array, seconds: Array) -> tuple[Array, Array]:
    """Turn an anomaly at some fixes (NaN at the rest) into one at these times, fading away from its reports.

    The second result is the share that has not faded.
    """
    known = ~np.isnan(values)
    if not known.any():
        return np.zeros(len(seconds)), np.zeros(len(seconds))
    times = track.seconds[known]
    kept = np.exp(-np.abs(seconds[:, None] - times).min(axis=1) / SIZE_MEMORY_S)
    return kept * np.interp(seconds, times, values[known]), kept


def _radii(track: Track, seconds: Array) -> Array:
    """The wind radii at these times, in metres, shape (steps, 3, 4); NaN where unreported."""
    if not track.has_radii:
        return np.full((len(seconds), 3, 4), np.nan)
    radii = np.array([fix.radii_nmi or (None,) * 12 for fix in track.fixes], dtype=float).reshape(-1, 3, 4)
    # A storm stronger than 64 kt has 64 kt winds somewhere: four zeros then mean "not reported".
    radii[(radii == 0).all(axis=2) & (track.winds_kt[:, None] >= RADII_WINDS_KT)] = np.nan
    columns = [_reported(track, column, seconds) for column in radii.reshape(-1, 12).T]
    return np.stack(columns, axis=1).reshape(-1, 3, 4) * NAUTICAL_MILE_M


def _reported(track: Track, values: list[float | None] | Array, seconds: Array) -> Array:
    """Turn a value for each fix into one for each of these times, shape (steps,).

    It is interpolated between reports up to 12 hours apart, and NaN elsewhere.
    """
    reports = np.array(values, dtype=float)
    known = ~np.isnan(reports)
    times = track.seconds[known]
    if len(times) == 0 or (len(times) == 1 and len(track.fixes) > 1):
        return np.full(len(seconds), np.nan)
    after = np.searchsorted(times, seconds).clip(max=len(times) - 1)
    gap = times[after] - times[np.maximum(after - 1, 0)]
    between = np.interp(seconds, times, reports[known], left=np.nan, right=np.nan)
    return np.where(gap <= 12 * 3600, between, np.nan)
