"""The storms that one platform has lived through."""

from typing import NamedTuple

import numpy as np
from scipy.constants import mph

from reliability.hazard.exposure import Exposure, Site
from reliability.hazard.passage import closest_approach
from reliability.hazard.sphere import EARTH_RADIUS_M, distance_m, normalized, unit_vectors
from reliability.hazard.track import KNOT_M_S, MILE_M, RADII_WINDS_KT, Track
from reliability.hazard.urgency import stood

NEAR_M = 250 * MILE_M
GALE_MPH = RADII_WINDS_KT[0] * KNOT_M_S / mph


class Box(NamedTuple):
    """A range of latitude and longitude, in degrees.

    West ≤ east always, so that four comparisons in a database test it.
    """

    south: float
    north: float
    west: float
    east: float


def bounding_box(track: Track) -> Box:
    """A box that holds every site near the track.

    Where that crosses the date line, it spans all longitudes.
    """
    # Points along each leg, since a great circle bulges poleward of its ends.
    along = np.linspace(0, 1, 8)[:, None, None] * np.diff(track.points, axis=0) + track.points[:-1]
    x, y, z = normalized(np.vstack([track.points, along.reshape(-1, 3)])).T
    latitude, longitude = np.degrees(np.arcsin(z)), np.degrees(np.arctan2(y, x))
    margin = 1.01 * np.degrees(NEAR_M / EARTH_RADIUS_M)
    south, north = max(latitude.min() - margin, -90), min(latitude.max() + margin, 90)
    margin /= np.cos(np.radians(max(-south, north)))
    west, east = longitude.min() - margin, longitude.max() + margin
    if west < -180 or east > 180 or longitude.max() - longitude.min() > 180:
        west, east = -180, 180
    return Box(float(south), float(north), float(west), float(east))


def came_near(track: Track, site: Site) -> bool:
    """Whether the storm came within 250 miles of a site, between its installation and its removal."""
    if site.latitude is None or site.longitude is None or not _overlaps(site, track):
        return False
    point = unit_vectors([site.latitude], [site.longitude])
    # The fixes alone rule out most storms: no point of a leg is farther from an end than its length.
    longest_leg = distance_m(np.sum(track.points[:-1] * track.points[1:], axis=1).min(initial=1))
    if distance_m((track.points @ point[0]).max()) > NEAR_M + longest_leg:
        return False
    return bool(closest_approach(track, point).distance_m[0] <= NEAR_M)


def lived_through(exposure: Exposure, track: Track) -> bool:
    """Whether the platform stood in a storm that came near, and met a gale or cause for a survey."""
    return stood(exposure, track) and bool(exposure.survey_level or (exposure.wind_mph or 0) >= GALE_MPH)


def _overlaps(site: Site, track: Track) -> bool:
    too_early = site.installed is not None and track.end.date() < site.installed
    return not too_early and (site.removed is None or track.start.date() <= site.removed)
