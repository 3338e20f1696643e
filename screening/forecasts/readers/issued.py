"""What both readers give, and the check that a forecast's positions could be a storm's."""

from typing import NamedTuple

import numpy as np

from fleet.storms.readers.courses import stray_fixes
from reliability.hazard.sphere import EARTH_RADIUS_M
from reliability.hazard.track import KNOT_M_S, Fix, Track
from reliability.schema import Refusal

MAX_SWERVE_KT = 30
"""The most that a forecast's motion may change from one leg to the next, within 35° of the equator."""


class Issued(NamedTuple):
    """One advisory, as read."""

    track: Track
    """The storm when it was issued, and then as forecast."""
    line: int
    number: int | None = None
    members: tuple[Track, ...] = ()


def checked_course(places: list[str], fixes: list[Fix]) -> tuple[Fix, ...]:
    """The fixes, unless one could not follow from the others. The refusal names its place, as "line 7"."""
    for index, why in sorted(stray_fixes(fixes).items()):
        raise Refusal(why, places[index])
    track = Track("", "", tuple(fixes))
    motion = EARTH_RADIUS_M * np.diff(track.points, axis=0) / np.diff(track.seconds)[:, None] / KNOT_M_S
    swerves = np.linalg.norm(np.diff(motion, axis=0), axis=1)
    # Over a few hours, the rounding of positions looks like a swerve.
    long = np.diff(track.seconds) >= 6 * 3600
    swerves *= long[1:] & long[:-1] & (np.abs(track.points[2:, 2]) < np.sin(np.radians(35)))
    if (swerves > MAX_SWERVE_KT).any():
        raise Refusal(
            "the storm would swerve here as none can. Is a digit wrong in this position or the next?",
            places[swerves.argmax() + 1],
        )
    return track.fixes
