"""Winds from the central pressure, for fixes that report none.

A stored fix has no mark for an estimate, which is known by being exactly what its pressure gives.
"""

from dataclasses import replace
from math import exp, log

from reliability.hazard.storm_size import AMBIENT_PRESSURE_HPA, LATITUDE_RANGE, PRESSURE_FIT
from reliability.hazard.track import Fix, Track


def wind_from_pressure(fix: Fix) -> float | None:
    """The 1-minute wind in knots that is usual for the fix's pressure and latitude, if it has one."""
    if fix.pressure_hpa is None:
        return None
    level, by_wind, by_latitude = PRESSURE_FIT
    poleward = min(max(abs(fix.latitude), LATITUDE_RANGE[0]), LATITUDE_RANGE[1]) - 25
    deficit = max(AMBIENT_PRESSURE_HPA - fix.pressure_hpa, 1)
    return round(100 * exp((log(deficit) - level - by_latitude * poleward) / by_wind), 3)


def with_estimated_winds(track: Track) -> Track:
    """The track with each missing wind taken from the pressure, unless its neighbours give a higher one."""
    if all(fix.wind_kt is not None for fix in track.fixes):
        return track
    fixes = (
        fix._replace(wind_kt=wind)
        if fix.wind_kt is None and (wind := wind_from_pressure(fix) or 0) > between
        else fix
        for fix, between in zip(track.fixes, track.winds_kt, strict=True)
    )
    return replace(track, fixes=tuple(fixes))


def as_reported(track: Track) -> Track:
    """The track without its estimated winds."""
    return replace(
        track, fixes=tuple(f._replace(wind_kt=None) if _is_estimated(f) else f for f in track.fixes)
    )


def wind_cautions(track: Track) -> list[str]:
    """What a reader must know of a track whose winds were not all reported."""
    if track.peak_wind_kt is None:
        return [
            "This track has no winds, so no platform is shown to need a survey. Import it with its winds."
        ]
    if count := sum(map(_is_estimated, track.fixes)):
        return [
            f"The track reports no wind at {count:,} of its {len(track.fixes):,} fixes. There the wind is "
            "estimated from the pressure, and can be wrong by a category."
        ]
    return []


def _is_estimated(fix: Fix) -> bool:
    return fix.wind_kt is not None and fix.wind_kt % 1 > 0 and fix.wind_kt == wind_from_pressure(fix)
