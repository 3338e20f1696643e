"""A made-up forecast for an exercise."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Annotated

import numpy as np
from pydantic import Field

from reliability.hazard.track import Fix, Track
from reliability.schema import Label, Model, Number, Refusal, about


class Point(Model):
    hours: Annotated[Number, Field(ge=0, le=120), about("Hours from now", "h")]
    latitude: Annotated[Number, Field(ge=-60, le=60), about("Latitude", "° north")]
    longitude: Annotated[Number, Field(ge=-180, le=180), about("Longitude", "° east")]
    wind_kt: Annotated[Number, Field(ge=10, le=180), about("Wind", "kt")]


class Drill(Model):
    """A track that is drawn point by point, or taken from an advisory, and then shifted."""

    name: Annotated[Label, Field(min_length=1, max_length=40), about("Name")]
    points: Annotated[list[Point], Field(max_length=20), about("Track")] = []
    east_nmi: Annotated[
        Number, Field(ge=-1500, le=1500), about("Shift east", "nmi", "Negative for west.")
    ] = 0
    north_nmi: Annotated[
        Number, Field(ge=-1500, le=1500), about("Shift north", "nmi", "Negative for south.")
    ] = 0
    stronger_kt: Annotated[
        Number, Field(ge=-100, le=100), about("Stronger by", "kt", "Negative for weaker.")
    ] = 0


def drill_fixes(drill: Drill, now: datetime, advisory: Track | None = None) -> list[Fix]:
    """The drill's forecast, as if issued now. One taken from an advisory keeps that storm's wind radii."""
    if advisory and drill.points:
        raise Refusal("should be left out where an advisory gives the track", "points")
    fixes: Sequence[Fix]
    if advisory:
        fixes = [
            fix._replace(time=now + (fix.time - advisory.start), pressure_hpa=None) for fix in advisory.fixes
        ]
    elif len(drill.points) < 2 or drill.points[0].hours:
        raise Refusal("needs the storm’s position now, at 0 hours, and at least one later", "points")
    else:
        fixes = [
            Fix(now + timedelta(hours=p.hours), p.latitude, p.longitude, p.wind_kt) for p in drill.points
        ]
    # One shift of longitude for all, so that the track keeps its shape on the map.
    east = drill.east_nmi / 60 / float(np.cos(np.radians(np.mean([fix.latitude for fix in fixes]))))
    return [
        fix._replace(
            latitude=round(min(max(fix.latitude + drill.north_nmi / 60, -80), 80), 2),
            longitude=round((fix.longitude + east + 180) % 360 - 180, 2),
            wind_kt=min(max((fix.wind_kt or 0) + drill.stronger_kt, 10), 180),
        )
        for fix in fixes
    ]
