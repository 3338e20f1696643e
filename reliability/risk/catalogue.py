"""A basin's past storms over whole seasons, each with its wave footprint."""

import hashlib
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from reliability.hazard.track import Track
from reliability.risk.packing import pack, unpacked
from reliability.risk.stack import Stack
from reliability.schema import Refusal
from reliability.waves.area import Area
from reliability.waves.footprint import Footprint

FEWEST_SEASONS = 20
MAX_STORMS = 5_000


class PastStorm(NamedTuple):
    code: str
    name: str
    start: date
    end: date
    fingerprint: str
    """Of its track as published."""
    footprint: Footprint


def fingerprint(track: Track) -> str:
    """A short text that is the same for two tracks only if their fixes are."""
    rows = [(fix.time.timestamp(), *fix[1:-1], *(fix.radii_nmi or (None,) * 12)) for fix in track.fixes]
    hundredths = np.rint(100 * np.nan_to_num(np.array(rows, dtype=float), nan=-999)).astype("<i8")
    return hashlib.sha256(hundredths.tobytes()).hexdigest()[:16]


@dataclass(frozen=True, eq=False)
class Catalogue:
    """Every storm that mattered to an area in some calendar years, oldest first, all on one grid."""

    storms: tuple[PastStorm, ...]
    first_season: int
    last_season: int

    def __post_init__(self) -> None:
        if not 0 < len(self.storms) <= MAX_STORMS:
            raise Refusal(f"A catalogue needs from 1 to {MAX_STORMS:,} storms that raised waves in its area.")
        if len({(storm.footprint.area, storm.footprint.step_deg) for storm in self.storms}) > 1:
            raise Refusal("A catalogue's storms should all be computed on one area and grid.")

    @property
    def area(self) -> Area:
        return self.storms[0].footprint.area

    @cached_property
    def version(self) -> str:
        """A short text that differs between any two catalogues, for keys of stored results."""
        digest = hashlib.sha256(f"{self.first_season} {self.last_season}".encode())
        for storm in self.storms:
            digest.update(storm.fingerprint.encode() + storm.footprint.layers.astype("<i2").tobytes())
        return digest.hexdigest()[:16]

    def covers(self, latitudes: ArrayLike, longitudes: ArrayLike) -> Any:
        """Whether each position is within its area."""
        return self.area.holds(latitudes, longitudes)

    def footprint_of(self, track: Track) -> Footprint | None:
        """The footprint of this very track; None if it holds no such track, or another version of it."""
        wanted = fingerprint(track)
        return next((storm.footprint for storm in self.storms if storm.fingerprint == wanted), None)

    def over_by(self, day: date | None) -> Any:
        """Whether each storm had ended before this day, shape (storms,). None is after them all."""
        return np.array([day is None or storm.end < day for storm in self.storms])

    def seasons_by(self, day: date | None) -> float:
        """How many seasons it spans before this day.

        A part of a year counts for the share of all storms that end so early in theirs.
        """
        if day is None or day.year > self.last_season:
            return self.last_season - self.first_season + 1
        ends = [(storm.end.month, storm.end.day) for storm in self.storms if storm.end < day]
        early = sum(end < (day.month, day.day) for end in ends) / max(len(ends), 1)
        return max(day.year - self.first_season + early, 0)

    @cached_property
    def stack(self) -> Stack:
        """Its footprints, to be read all at once."""
        return Stack([storm.footprint for storm in self.storms])

    def to_bytes(self) -> bytes:
        """The catalogue as `from_bytes` reads it."""
        storms = [
            (s.code, s.name, s.start.isoformat(), s.end.isoformat(), s.fingerprint) for s in self.storms
        ]
        header = {"seasons": [self.first_season, self.last_season], "storms": storms}
        return pack("storm catalogue", header, [storm.footprint.to_bytes() for storm in self.storms])

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Read what `to_bytes` gave, or raise a `Refusal`."""
        with unpacked("storm catalogue", data) as (header, parts):
            day, (first, last) = date.fromisoformat, header["seasons"]
            storms = (
                PastStorm(str(code), str(name), day(start), day(end), str(mark), Footprint.from_bytes(part))
                for (code, name, start, end, mark), part in zip(
                    header["storms"], parts[:MAX_STORMS], strict=True
                )
            )
            return cls(tuple(storms), int(first), int(last))
