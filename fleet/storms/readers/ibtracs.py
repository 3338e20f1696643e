"""IBTrACS, the archive of every basin: a table with a row for each fix, and columns for each agency."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from fleet.storms.readers.atcf import is_invest
from fleet.storms.readers.lines import MAX_NAME_LENGTH, UNNAMED, Reading
from reliability.hazard.track import RADII_WINDS_KT, Fix, Track
from reliability.schema import Progress
from toolkit.tables.columns import Column, Moment, Number, Text
from toolkit.tables.headings import Vocabulary
from toolkit.tables.limits import listed
from toolkit.tables.reading import read_table
from toolkit.tables.settings import Options, Settings
from toolkit.tables.sheets import find_sheet
from toolkit.tables.table import Row

TEN_MINUTE_SHARE = 0.88
"""A 10-minute wind over the 1-minute one."""
# Best first. Beijing's 2 minutes and New Delhi's 3 count as 1.
_ONE_MINUTE = ("usa", "newdelhi", "cma", "ds824", "td9636", "td9635", "neumann", "mlc")
_TEN_MINUTE = ("tokyo", "reunion", "bom", "nadi", "wellington", "hko", "kma")
_AGENCIES = ("usa", "wmo", *_TEN_MINUTE, *_ONE_MINUTE[1:])
_ONE_MINUTE_AT_WMO = ("hurdat", "atcf", "cphc", "newdelhi")
_RADII = [f"usa_r{wind}_{side}" for wind in RADII_WINDS_KT for side in ("ne", "se", "sw", "nw")]
_MISSING = (-1, -999, -9999)
_KNOTS, _MILES = Number(0, 250, {"kt": 1.0}, _MISSING), Number(0, 2000, {"nmi": 1.0}, _MISSING)
_COLUMNS = (
    Column("sid", Text(13), required=True),
    Column("iso_time", Moment(), required=True),
    Column("lat", Number(-90, 90), ("latitude",), required=True),
    Column("lon", Number(-360, 360), ("longitude",), required=True),
    Column("name", Text(MAX_NAME_LENGTH)),
    Column("usa_atcf_id", Text(8)),
    *map(Column, ("track_type", "wmo_agency")),
    *(Column(f"{agency}_wind", _KNOTS) for agency in _AGENCIES),
    *(Column(f"{agency}_pres", Number(800, 1100, missing=(0, *_MISSING))) for agency in _AGENCIES),
    *(Column(name, _MILES) for name in ("usa_rmw", *_RADII)),
)


def recognizes(content: bytes, options: Options) -> bool:
    """Whether the file is a table with IBTrACS's serial numbers and times."""
    return {"sid", "iso_time"} <= find_sheet(content, Vocabulary(_COLUMNS[:2]), Settings(options)).recognized


def read(content: bytes, options: Options, progress: Progress) -> Reading:
    """The track of each storm, with 1-minute winds. The table itself is never held."""
    table = read_table(
        content, _COLUMNS, options, customs=lambda _: {"decimal": "point"}, progress=progress, digest=_storms
    )
    reading: Reading = table.digest
    reading.problems = sorted(table.problems + reading.problems, key=lambda problem: problem.row)
    reading.notes, reading.settings = table.notes + reading.notes, table.settings
    return reading


def _storms(rows: Iterator[Row]) -> Reading:
    reading, spurs, windless, converted = Reading(), set(), [], False
    for serial, group in groupby(rows, lambda row: row.values["sid"]):
        fixes, code, name = [], serial.upper(), UNNAMED
        for number, values in group:
            if "spur" in values.get("track_type", "").lower():
                spurs.add(serial)
                continue
            wind, share = _wind(values)
            fixes.append((number, _fix(values, wind and round(wind / share))))
            converted |= share != 1
            name = values.get("name", name).upper().replace("NOT_NAMED", UNNAMED)
            # The first number that it was given: one that crosses into another basin gets a second.
            if (given := values.get("usa_atcf_id", "").upper()) and (
                code == serial.upper() or is_invest(code)
            ):
                code = given
        if any(fix.wind_kt or fix.pressure_hpa for _, fix in fixes):
            reading.add(
                Track(code, name, reading.course_of(sorted(fixes, key=lambda f: f[1].time))), fixes[0][0]
            )
        elif fixes:
            windless.append(serial)
    notes = {
        f"Ten-minute winds were divided by {TEN_MINUTE_SHARE}, where no 1-minute wind is given.": converted,
        f"Spurs, which are other accounts of part of a storm, were left out: {listed(sorted(spurs))}.": spurs,
        f"Storms with neither wind nor pressure were left out: {listed(windless)}.": windless,
    }
    reading.notes += [note for note, applies in notes.items() if applies]
    return reading


def _wind(values: dict[str, Any]) -> tuple[float | None, float]:
    """The best wind that a row gives, and the share of the 1-minute wind that it is."""
    for agency in _AGENCIES:
        if wind := values.get(f"{agency}_wind"):
            at_wmo = agency == "wmo" and values.get("wmo_agency", "").lower().startswith(_ONE_MINUTE_AT_WMO)
            return wind, 1 if at_wmo or agency in _ONE_MINUTE else TEN_MINUTE_SHARE
    return None, 1


def _fix(values: dict[str, Any], wind: float | None) -> Fix:
    radii = tuple(map(values.get, _RADII))
    return Fix(
        values["iso_time"],
        values["lat"],
        round((values["lon"] + 180) % 360 - 180, 6),
        wind and float(wind),
        next(filter(None, (values.get(f"{agency}_pres") for agency in _AGENCIES)), None),
        values.get("usa_rmw") or None,
        # Beside any radius that is given, an empty one means that the wind does not reach that side.
        tuple(radius or 0.0 for radius in radii) if any(radii) else None,
    )
