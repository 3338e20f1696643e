"""Wind radii from a table of advisories, for the storms whose best tracks have none."""

import csv
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from reliability.hazard.track import RADII_WINDS_KT, Track
from reliability.schema import Refusal

Radii = dict[str, dict[float, list[float]]]
"""By storm and POSIX time, twelve radii in nautical miles."""
QUADRANTS = ("NE", "SE", "SW", "NW")
ADVISORY_GAP_S = 4 * 3600
MOST_NMI = 1_000


def read_radii(lines: Iterable[str]) -> Radii:
    """Read CSV of Key (the storm's code), Date (ISO, UTC), WindField (34, 50 or 64) and the quadrants."""
    radii: Radii = defaultdict(lambda: defaultdict(lambda: [0.0] * 12))
    for number, row in enumerate(csv.DictReader(lines), 2):
        try:
            first, time = (
                4 * RADII_WINDS_KT.index(float(row["WindField"])),
                datetime.fromisoformat(row["Date"]),
            )
            quadrants = [float(row[name] or 0) for name in QUADRANTS]
            if not all(0 <= radius <= MOST_NMI for radius in quadrants):
                raise ValueError
            seconds = time.replace(tzinfo=time.tzinfo or UTC).timestamp()
            radii[row["Key"]][seconds][first : first + 4] = quadrants
        except (KeyError, TypeError, ValueError):
            needed = "Key, Date, WindField (34, 50 or 64), and NE, SE, SW and NW in nautical miles"
            raise Refusal(f"should give {needed}", f"row {number}") from None
    return dict(radii)


def sized(track: Track, radii: Radii) -> Track:
    """The track with the radii of its advisories, if it has none of its own."""
    if track.has_radii or track.id not in radii:
        return track
    times, values = (np.array(each) for each in zip(*sorted(radii[track.id].items()), strict=True))
    fixes = (
        fix._replace(radii_nmi=tuple(float(np.interp(time, times, column)) for column in values.T))
        if np.abs(times - time).min() <= ADVISORY_GAP_S
        else fix
        for fix, time in zip(track.fixes, track.seconds, strict=True)
    )
    return replace(track, fixes=tuple(fixes))
