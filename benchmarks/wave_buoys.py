"""The hurricanes in the records of NDBC's buoys 42001 and 42040, and the Gulf's seabed and fleet."""

import csv
import gzip
import json
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.constants import foot

from benchmarks.storm_facts import load_tracks
from reliability.hazard.sphere import distance_m, unit_vectors
from reliability.hazard.track import Track
from reliability.waves.area import Area
from reliability.waves.coast import Coastline
from reliability.waves.depths import DepthGrid

GULF = Area(25.5, 30.5, -98, -87)
BUOYS = {"42001": (25.926, -89.662), "42040": (29.207, -88.237)}
NEAR_M = 500e3
# The peak is sought this many hours each side of the closest approach, if the buoy worked within the fewer.
WINDOW_H, COVERED_H = 36, 12


class Case(NamedTuple):
    track: Track
    buoy: str
    hs_m: float
    """The highest recorded; NaN if the buoy missed the storm."""

    @property
    def name(self):
        return f"{self.track.name.title()} {self.track.start.year}"


def hurricanes_at_buoys(tracks, data):
    """Every storm that was a hurricane within 500 km of a buoy, between the ends of the buoy's record."""
    cases = []
    for buoy, (seconds, hs) in read_buoys(data).items():
        for track in tracks.values():
            if not seconds[0] < track.seconds[0] < seconds[-1]:
                continue
            hours = np.arange(track.seconds[0], track.seconds[-1], 3600)
            away = distance_m(track.centres(hours) @ unit_vectors(*BUOYS[buoy]))
            away[np.interp(hours, track.seconds, track.winds_kt) < 64] = np.inf
            if away.min(initial=np.inf) < NEAR_M:
                apart = np.abs(seconds - hours[away.argmin()]) / 3600
                recorded = apart.min() <= COVERED_H
                cases.append(Case(track, buoy, hs[apart <= WINDOW_H].max() if recorded else np.nan))
    return sorted(cases, key=lambda case: case.track.start)


def read_buoys(data):
    """The POSIX times and Hs of each buoy."""
    records = {"42001": [], "42040": []}
    for path in sorted(Path(data, "metocean").glob("buoy-42001-*.txt")):
        for line in path.read_text().splitlines()[1:]:
            time, hs, _ = line.split(";")
            records["42001"].append((_seconds(*time.split("-")), float(hs)))
    for path in sorted(Path(data, "metocean", "ndbc-42040").glob("*.gz")):
        heading, *rows = (line.split() for line in gzip.decompress(path.read_bytes()).decode().splitlines())
        column = heading.index("WVHT")
        records["42040"] += [
            (_seconds(*row[:4]), float(row[column])) for row in rows if float(row[column]) < 99
        ]
    return {buoy: np.array(rows).T for buoy, rows in records.items()}


def at_buoys(cases, footprints):
    """The modelled peak Hs of each case, from footprints by storm."""
    return np.array([footprints[case.track.id].at(*BUOYS[case.buoy]).hs_m[0] for case in cases])


def rms(errors):
    return np.sqrt(np.mean(np.square(errors)))


def gulf_tracks(data):
    archives = sorted(Path(data, "storms").glob("hurdat2*.txt"))
    return load_tracks(archives[-1] if archives else Path(data, "storms", "hurdat2.txt"))


def coastline():
    return Coastline.from_json(json.loads((Path(__file__).parents[1] / "static/data/land.json").read_text()))


def sounded_gulf(data):
    east, north, elevation = np.loadtxt(
        Path(data, "metocean/gulf-bathymetry.csv"), delimiter=",", skiprows=1
    ).T
    return DepthGrid.from_soundings(GULF, coastline(), north, east, elevation)


def gulf_fleet(data):
    """The latitude, longitude and depth in metres of every structure that has them, shape (3, structures)."""
    with Path(data, "fleets/gulf-fleet.csv").open(encoding="utf-8-sig") as file:
        rows = [
            (row["Latitude"], row["Longitude"], row["Water Depth (feet)"]) for row in csv.DictReader(file)
        ]
    fleet = np.array([row for row in rows if all(row)], dtype=float) * (1, 1, foot)
    return fleet[GULF.holds(fleet[:, 0], fleet[:, 1])].T


def _seconds(year, *rest):
    return datetime(int(year) + 1900 * (len(year) == 2), *map(int, rest), tzinfo=UTC).timestamp()
