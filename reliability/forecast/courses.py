"""The tracks that a storm may take: the official forecast, joined to the past and varied by its errors."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, logit

from reliability.forecast.errors import LEADS_H, MEASURED, STRONGEST_KT, ErrorModel, draw_errors, leads_h
from reliability.hazard import storm_size
from reliability.hazard.sphere import EARTH_RADIUS_M, Array, distance_m, normalized
from reliability.hazard.track import KNOT_M_S, NAUTICAL_MILE_M, RADII_WINDS_KT, Fix, Track
from reliability.hazard.vortex import Vortex, vortex_at
from reliability.waves.depths import STEP_DEG, DepthGrid

HOUR_S = 3600
FIX_HOURS = 3
DAY = timedelta(days=1)
"""A track is carried this far beyond each end: waves need time to grow, and storms run late."""
FASTEST_M_S = 40 * KNOT_M_S
# Over land the wind decays toward a floor (Kaplan and DeMaria 1995). Back at sea, it recovers in about a day.
INLAND_FLOOR_KT, DECAY_PER_H, RECOVERY_PER_H = 26.7, 0.095, 1 / 24
RADII_SHARES = (0.25, 3)
"""The least and the most that a radius may be, over the one usual for the storm's strength."""
TELLING_KT = 10
"""Radii say little of a storm's size until its wind is this much above theirs."""


def track_so_far(official: Track, known: Sequence[Fix]) -> tuple[Fix, ...]:
    """The known fixes that lead up to a forecast, and none from its time on.

    They end at a gap of over a day, or a jump that no storm makes. Less than a day is filled out backward.
    """
    now = official.fixes[0]
    past: list[Fix] = []
    for fix in sorted(known, key=lambda fix: fix.time, reverse=True):
        if (gap := (later := past[-1] if past else now).time - fix.time) >= timedelta(hours=FIX_HOURS):
            apart = distance_m(np.dot(*Track("", "", (fix, later)).points))
            if gap > DAY or apart > 50e3 + FASTEST_M_S * gap.total_seconds():
                break
            past.append(fix)
    joined = replace(official, fixes=(*past[::-1], *official.fixes))
    if joined.start > now.time - DAY:
        past += _carried(joined, 0, now.time - DAY - joined.start)
    return tuple(past[::-1])


def sampled_tracks(
    official: Track,
    past: tuple[Fix, ...],
    depths: DepthGrid,
    samples: int,
    seed: int,
    model: ErrorModel = MEASURED,
) -> list[Track]:
    """The forecast with no error, and then `samples` equally likely tracks. Each begins with the `past`."""
    whole = replace(official, fixes=(*past, *official.fixes))
    whole = replace(whole, fixes=(*whole.fixes, *_carried(whole, -1, DAY)))
    seconds = np.arange(official.seconds[0], whole.seconds[-1] + 1, HOUR_S)
    course, leads = vortex_at(whole, seconds), leads_h(official, seconds)
    headings = course.heading_rad[np.searchsorted(leads, LEADS_H).clip(max=len(leads) - 1)]
    spread = np.array([np.interp(leads, LEADS_H, row) for row in np.eye(len(LEADS_H))])
    east, north, strength, size = (
        np.vstack([np.zeros(len(leads)), each @ spread])
        for each in draw_errors(official.start.year, official.winds_kt[0], headings, samples, seed, model)
    )
    moved = east[..., None] * course.east + north[..., None] * course.north
    latitude, longitude = degrees_of(normalized(course.centre + moved * NAUTICAL_MILE_M / EARTH_RADIUS_M))

    inland = depths_at(depths, latitude, longitude) == 0
    fix_hours = np.searchsorted(seconds, official.seconds).clip(max=len(seconds) - 1)
    at_sea = np.r_[True, ~inland[0, fix_hours[1:]]]
    kept = _kept_over_land(inland, fix_hours[at_sea].max())
    unhindered, spared = (
        np.interp(seconds, official.seconds, each)
        for each in _without_land(official, at_sea, kept[0, fix_hours])
    )
    wind = STRONGEST_KT * expit(logit(np.clip(unhindered / STRONGEST_KT, 0.05, 0.95)) + strength)
    wind = np.minimum(wind, INLAND_FLOOR_KT + (wind - INLAND_FLOOR_KT) * np.minimum(kept * spared, 1))

    usual = _usual_radii_nmi(wind.ravel(), latitude.ravel()).reshape(*wind.shape, 3, 1)
    radii = usual * _radii_shares(official, at_sea, course) * np.exp(size)[..., None, None]
    radii = np.minimum.accumulate(radii, axis=2).reshape(*wind.shape, 12)
    rows = np.dstack([latitude, longitude, wind, radii])[:, ::FIX_HOURS].round(2).tolist()
    times = [datetime.fromtimestamp(each, UTC) for each in seconds[::FIX_HOURS]]
    futures = (
        [
            Fix(time, row[0], row[1], row[2], radii_nmi=tuple(row[3:]))
            for time, row in zip(times, each, strict=True)
        ]
        for each in rows
    )
    return [replace(official, fixes=(*past, *future)) for future in futures]


def degrees_of(points: Array) -> tuple[Array, Array]:
    """The latitudes and longitudes of unit vectors of shape (..., 3)."""
    x, y, z = np.moveaxis(points, -1, 0)
    return np.degrees(np.arcsin(z)), np.degrees(np.arctan2(y, x))


def _carried(track: Track, end: int, span: timedelta) -> list[Fix]:
    """Two fixes that carry on from the track's first (0) or last (-1) for this time, as it moved there."""
    fix, away = track.fixes[end], span.total_seconds()
    inner = np.clip(track.seconds[[end]] - np.sign(away) * 12 * HOUR_S, *track.seconds[[0, -1]])
    motion = (track.points[end] - track.centres(inner)[0]) / (track.seconds[end] - inner[0] or np.inf)
    places = (degrees_of(normalized(track.points[end] + motion * away * share)) for share in (0.5, 1))
    return [
        fix._replace(time=fix.time + span * share, latitude=float(north), longitude=float(east))
        for share, (north, east) in zip((0.5, 1), places, strict=True)
    ]


def depths_at(depths: DepthGrid, latitude: Array, longitude: Array) -> Array:
    """The depth at each place, which is zero on land. Beyond the grid, its edge decides."""
    offsets = latitude - depths.latitudes[0], depths.area.unwrapped(longitude) - depths.longitudes[0]
    row, column = (
        np.rint(offset / STEP_DEG).astype(int).clip(0, count - 1)
        for offset, count in zip(offsets, depths.depth_m.shape, strict=True)
    )
    return depths.depth_m[row, column]


def _kept_over_land(inland: NDArray[np.bool_], last_at_sea: int) -> Array:
    """The share of its wind above the floor that land has left to each storm, shape (storms, hours).

    After the hour of the forecast's last point at sea, a storm that drifts back offshore does not recover.
    """
    kept = np.ones(inland.shape)
    for hour in range(1, inland.shape[1]):
        last = kept[:, hour - 1]
        offshore = 1 - (1 - last) * np.exp(-RECOVERY_PER_H) if hour <= last_at_sea else last
        kept[:, hour] = np.where(inland[:, hour], last * np.exp(-DECAY_PER_H), offshore)
    return kept


def _without_land(official: Track, at_sea: NDArray[np.bool_], kept: Array) -> tuple[Array, Array]:
    """The forecast's winds with the land's effect taken out, since a sampled storm may miss that land.

    A straight line to a weak point inland would also weaken the storm over the shelf and its platforms.
    The second result is the factor on `kept` that gives back the forecast's wind at each point at sea.
    """
    excess = np.maximum(official.winds_kt - INLAND_FLOOR_KT, 1)
    restored, spared = excess.copy(), np.ones(len(excess))
    for n in range(1, len(excess)):
        restored[n] = max(excess[n], min(excess[n] / kept[n] if at_sea[n] else np.inf, restored[n - 1]))
        spared[n] = excess[n] / restored[n] / kept[n] if at_sea[n] else spared[n - 1]
    return official.winds_kt + restored - excess, spared


def _usual_radii_nmi(wind_kt: Array, latitude: Array) -> Array:
    return storm_size.mean_radii(wind_kt * KNOT_M_S, latitude, np.zeros(len(wind_kt))) / NAUTICAL_MILE_M


def _radii_shares(official: Track, at_sea: NDArray[np.bool_], course: Vortex) -> Array:
    """Each radius over the one usual for the storm's strength, shape (hours, 3, 4).

    Where the forecast gives none, it keeps its last proportion to the radius of the next weaker wind.
    """
    given = np.array([fix.radii_nmi or (None,) * 12 for fix in official.fixes], float).reshape(-1, 3, 4)
    usual = _usual_radii_nmi(official.winds_kt, degrees_of(official.points)[0])
    shares = [
        storm_size.quadrant_shares(course.speed, course.heading_rad, degrees_of(course.centre)[0])[:, 0]
    ]

    def between(times: Array, known_times: Array, values: Array) -> Array:
        return np.column_stack([np.interp(times, known_times, quadrant) for quadrant in values.T])

    for level, least in enumerate(RADII_WINDS_KT):
        telling = at_sea & (official.winds_kt >= least + TELLING_KT) & (given[:, level].sum(axis=1) > 0)
        share, times = shares[-1], official.seconds[telling]
        if telling.any():
            own = np.clip(given[telling, level] / usual[telling, level, None], *RADII_SHARES)
            share = share * between(course.seconds, times, own / between(times, course.seconds, share))
        shares.append(np.clip(share, *RADII_SHARES))
    return np.stack(shares[1:], axis=1)
