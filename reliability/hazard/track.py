"""A tropical cyclone's best track, in the units in which it is published: knots and nautical miles."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from reliability.hazard.sphere import Array, normalized, unit_vectors

KNOT_M_S = 1852 / 3600
NAUTICAL_MILE_M = 1852.0
MILE_M = 1609.344
RADII_WINDS_KT = (34, 50, 64)
CATEGORY_WINDS_KT = (64, 83, 96, 113, 137)
"""The least 1-minute wind of Saffir-Simpson categories 1 to 5."""


class Fix(NamedTuple):
    """The storm at one moment. None is "not reported"."""

    time: datetime
    latitude: float
    longitude: float
    wind_kt: float | None
    pressure_hpa: float | None = None
    max_wind_radius_nmi: float | None = None
    radii_nmi: tuple[float | None, ...] | None = None
    """How far winds of 34, 50 and 64 kt reach, each to the NE, SE, SW and NW: twelve values."""


@dataclass(frozen=True)
class Track:
    """One storm: at least one fix, in order of time (UTC)."""

    id: str
    name: str
    fixes: tuple[Fix, ...]

    @property
    def start(self) -> datetime:
        return self.fixes[0].time

    @property
    def end(self) -> datetime:
        return self.fixes[-1].time

    @property
    def peak_wind_kt(self) -> float | None:
        """The highest wind reported; None if no fix has one."""
        return max((fix.wind_kt for fix in self.fixes if fix.wind_kt is not None), default=None)

    @property
    def has_radii(self) -> bool:
        """Whether any fix reports a wind radius above zero."""
        return any(any(fix.radii_nmi or ()) for fix in self.fixes)

    def rows(self) -> list[list[Any]]:
        """The fixes as JSON values, for storage."""
        return [
            [fix.time.isoformat(), *fix[1:-1], fix.radii_nmi and list(fix.radii_nmi)] for fix in self.fixes
        ]

    @classmethod
    def from_rows(cls, id: str, name: str, rows: list[list[Any]]) -> "Track":
        """Rebuild a track from what `rows` gave."""
        fixes = (
            Fix._make((datetime.fromisoformat(time), *values, radii and tuple(radii)))
            for time, *values, radii in rows
        )
        return cls(id, name, tuple(fixes))

    @cached_property
    def seconds(self) -> Array:
        """The time of each fix as a POSIX timestamp, shape (fixes,)."""
        return np.array([fix.time.timestamp() for fix in self.fixes])

    @cached_property
    def points(self) -> Array:
        """The position of each fix as a unit vector, shape (fixes, 3)."""
        return unit_vectors([fix.latitude for fix in self.fixes], [fix.longitude for fix in self.fixes])

    def centres(self, seconds: Array) -> Array:
        """The centre at these POSIX times, as unit vectors of shape (times, 3)."""
        return normalized(
            np.stack([np.interp(seconds, self.seconds, axis) for axis in self.points.T], axis=1)
        )

    @cached_property
    def winds_kt(self) -> Array:
        """The wind at each fix, shape (fixes,).

        Unreported winds follow their neighbours, and are zero if all are unreported.
        """
        winds = np.array([fix.wind_kt for fix in self.fixes], dtype=float)
        known = ~np.isnan(winds)
        return (
            np.interp(self.seconds, self.seconds[known], winds[known])
            if known.any()
            else np.zeros_like(winds)
        )


def category(wind_kt: float | None) -> int:
    """The Saffir-Simpson category; 0 below hurricane force."""
    return sum((wind_kt or 0) >= least for least in CATEGORY_WINDS_KT)
