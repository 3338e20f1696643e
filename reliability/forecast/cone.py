"""The cone around an official forecast, and how far another track lies from it."""

from datetime import datetime
from typing import NamedTuple

import numpy as np
from scipy.spatial import ConvexHull

from reliability.forecast.courses import degrees_of
from reliability.forecast.errors import cone_radius_nmi, leads_h
from reliability.hazard.sphere import Array, distance_m, east_and_north
from reliability.hazard.track import NAUTICAL_MILE_M, Track

COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


class Gap(NamedTuple):
    """A forecast point, against another track at the same time."""

    time: datetime
    lead_h: int
    direction: str
    """Which way the forecast point lies from the other, as "north-east"."""
    apart_nmi: float
    cone_nmi: float
    wind_kt: float
    other_wind_kt: float


def gaps(official: Track, other: Track) -> list[Gap]:
    """The gap at each point of the forecast that the other track spans."""
    leads = leads_h(official, official.seconds)
    centres = other.centres(official.seconds)
    apart = distance_m((centres * official.points).sum(axis=1)) / NAUTICAL_MILE_M
    bearings = np.arctan2(*((official.points * axis).sum(axis=1) for axis in east_and_north(centres)))
    winds = np.interp(official.seconds, other.seconds, other.winds_kt)
    rows = np.column_stack([apart, cone_radius_nmi(official.start.year, leads), official.winds_kt, winds])
    return [
        Gap(fix.time, round(lead), COMPASS[round(bearing * 4 / np.pi) % 8], *row)
        for fix, lead, bearing, row in zip(official.fixes, leads, bearings, rows.tolist(), strict=True)
        if other.start <= fix.time <= other.end
    ]


def cone_pieces(official: Track) -> list[Array]:
    """The cone as one outline for each leg, of longitudes and latitudes, shape (corners, 2). They overlap.

    Longitudes run on past ±180°.
    """
    north, east = degrees_of(official.points)
    radii = cone_radius_nmi(official.start.year, leads_h(official, official.seconds)) / 60
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    circles = [
        np.column_stack([x + radius * np.sin(angles) / np.cos(np.radians(y)), y + radius * np.cos(angles)])
        for x, y, radius in zip(np.unwrap(east, period=360), north, radii, strict=True)
    ]
    legs = (np.vstack(circles[n : n + 2]) for n in range(max(len(circles) - 1, 1)))
    return [leg[ConvexHull(leg).vertices] for leg in legs]
