"""Who is on a storm's list, and in what order."""

import math

from reliability.hazard.exposure import Exposure
from reliability.hazard.track import Track


def stood(exposure: Exposure, track: Track) -> bool:
    """Whether the platform was in place when the wind there peaked; with no position, at the storm's ends."""
    times = [exposure.peak_at] if exposure.peak_at else [track.start, track.end]
    return any(exposure.site.stood_on(time.date()) for time in times)


def urgency(exposure: Exposure) -> tuple[float, float, float, float]:
    """The key that sorts the likeliest to be destroyed first, and those with no figure last.

    Among equals, the higher survey level goes first, then the larger wave, then the nearer.
    """
    chance, miles = exposure.chance_destroyed, exposure.distance_miles
    return (
        1 if chance is None else -chance,
        -exposure.survey_level,
        -(exposure.max_wave_m or 0),
        math.inf if miles is None else miles,
    )
