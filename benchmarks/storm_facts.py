"""Facts of past storms. Damaged platforms and hindcasts are from ABS (2004), and buoys from NDBC."""

from pathlib import Path
from typing import NamedTuple

from fleet.storms.readers import read_tracks
from reliability.schema import Refusal

LILI, ANDREW, IVAN, KATRINA = "AL132002", "AL041992", "AL092004", "AL122005"


class Place(NamedTuple):
    name: str
    key: str
    latitude: float
    longitude: float
    depth_ft: float
    hs_ft: float
    """The highest hour of the hindcast."""


# Tables E.1 and 3.6, with BSEE's keys and positions.
LILI_DAMAGED = [
    Place("EI 176 A-VALVE", "21560-1", 28.792, -91.760, 80, 24.6),
    Place("EI 215 D01", "22866-1", 28.650, -91.486, 98, 28.2),
    Place("EI 231 CA", "20919-1", 28.598, -91.455, 111, 28.9),
    Place("EI 231 CB", "20921-1", 28.602, -91.473, 106, 28.9),
    Place("EI 273 A", "21570-1", 28.413, -91.611, 191, 30.5),
    Place("EI 275 A", "20918-1", 28.440, -91.480, 172, 31.6),
    Place("EI 276 B-AUX", "21571-2", 28.445, -91.471, 172, 32.2),
    Place("EI 295 A-PRD", "20738-2", 28.344, -91.574, 211, 31.8),
    Place("EI 309 C", "20071-1", 28.297, -91.716, 218, 29.2),
    Place("EI 314 A", "20626-1", 28.256, -91.740, 235, 28.3),
    Place("EI 322 A-PRD", "22113-2", 28.290, -91.351, 235, 35.3),
    Place("EI 324 A", "23905-1", 28.236, -91.411, 260, 34.7),
    Place("EI 330 A", "21579-1", 28.238, -91.696, 244, 29.0),
    Place("EI 330 B", "21580-1", 28.223, -91.694, 248, 29.0),
    Place("EI 337 A", "22679-1", 28.178, -91.733, 268, 28.2),
    Place("SS 204 A", "20630-1", 28.529, -91.099, 100, 28.0),
    Place("SS 269 A", "20723-1", 28.331, -91.205, 170, 33.2),
]

# Table 3.3: those of its platforms that BSEE's list places.
ANDREW_HINDCAST = [
    Place("ST 151 K", "20610-1", 28.616, -90.256, 137, 34.7),
    Place("ST 151 H", "20610-2", 28.617, -90.256, 137, 34.7),
    Place("ST 151 J", "20614-1", 28.618, -90.263, 140, 34.6),
    Place("ST 130 A", "20583-1", 28.686, -90.153, 136, 32.4),
    Place("ST 177 B", "20650-1", 28.513, -90.372, 142, 35.9),
    Place("WD 103 A", "20229-1", 28.862, -89.657, 222, 28.9),
    Place("SS 139 T-25", "25012-1", 28.784, -90.768, 62, 26.0),
    Place("ST 72 T-21", "25016-1", 28.789, -90.608, 63, 27.9),
]

DAMAGED = {
    LILI: {place.key for place in LILI_DAMAGED},
    # Only a few of all that Andrew damaged.
    ANDREW: {place.key for place in ANDREW_HINDCAST if place.name not in ("ST 151 K", "WD 103 A")},
}


def load_tracks(path, *needed):
    try:
        tracks = {track.id: track for track in read_tracks(Path(path).read_text(encoding="utf-8-sig"))}
    except (OSError, UnicodeError, Refusal) as error:
        raise SystemExit(f"{path}: {error}") from None
    if absent := [storm for storm in needed if storm not in tracks]:
        raise SystemExit(f"{path} does not hold {', '.join(absent)}")
    return tracks
