"""Made-up storms whose geometry is known."""

import math
from datetime import UTC, datetime, timedelta

from reliability.hazard.track import Fix, Track

START = datetime(2020, 9, 1, tzinfo=UTC)
MILES_PER_DEGREE = 6371.0088 * math.pi / 180 / 1.609344


def track_through(*fixes, id="AL012020", start=START, **shared):
    """From (latitude, longitude, wind) at six-hour steps."""
    return Track(
        id, "TEST", tuple(Fix(start + timedelta(hours=6 * i), *f, **shared) for i, f in enumerate(fixes))
    )


def northbound(wind=110, **shared):
    """Along 90 W, from 24 N to 30 N in 36 hours."""
    return track_through(*[(latitude, -90, wind) for latitude in range(24, 31)], **shared)
