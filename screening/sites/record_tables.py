"""One file of timed measurements: its headings, and the ways of NDBC, ERA5 and other publishers."""

import math
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from reliability.schema import Refusal
from reliability.site.extremes_input import LONGEST_PERIOD_S
from reliability.site.quantities import QUANTITIES
from screening.sites.record_cells import USUAL_CODES, Clock, Measured, Year
from toolkit.tables.columns import Column, Moment, Whole
from toolkit.tables.headings import Vocabulary
from toolkit.tables.limits import rows_in_words, shown
from toolkit.tables.reading import read_joined_tables
from toolkit.tables.settings import Settings
from toolkit.tables.sheets import find_sheet
from toolkit.tables.table import Row, Table
from toolkit.tables.units import METRES, SPEEDS, Units, squeeze, with_kin

HEADINGS: dict[str, tuple[Units, tuple[str, ...]]] = {
    "significant_wave": (METRES, ("Hs", "WVHT", "Hm0", "Hsig", "SWH", "VHM0", "waveHs")),
    "wave": (METRES, ("Hmax", "maximum wave height", "largest wave")),
    "wind": (SPEEDS, ("WSPD", "wind", "U10", "si10", "speed")),
    "current": (SPEEDS, ("current", "CSPD", "speed")),
    "spectral_acceleration": ({"g": 1.0}, ("Sa", "acceleration")),
}
NDBC_CODES = (99, 999, 9999)
_OTHER_HEIGHT = re.compile(r"(?<![\d.])(?!10 ?m)\d+(?:[.,]\d+)? ?(?:m|ft)\b(?![/ ]s)")


class Measurement(NamedTuple):
    row: int
    time: datetime
    value: float | None
    period: float
    """0 where it was not measured."""
    place: tuple[str, ...]
    """Its latitude, longitude and station, as far as the file gives them."""


_TIME = Column("time", Moment(), ("date time", "timestamp", "date", "time UTC", "valid time"))
_DATE_AND_CLOCK = (Column("date", Moment()), Column("clock", Clock(), ("time", "time UTC")))
_OTHERS = (
    Column("year", Year(0, 9999), ("YY", "YYYY", "winter")),
    Column("month", Whole(1, 12), ("MM",)),
    Column("day", Whole(1, 31), ("DD",)),
    Column("hour", Whole(0, 23), ("hh",)),
    Column("minute", Whole(0, 59), ("mm",)),
    *(Column("latitude", aliases=("lat",)), Column("longitude", aliases=("lon",))),
    Column("station", aliases=("station id",)),
)


class RecordFile:
    """The measurements of one quantity in a file. `unit` is for a file that names none."""

    def __init__(self, content: bytes, quantity: str, unit: str) -> None:
        self._content, self._quantity, self._unit = content, quantity, unit
        self.notes: list[str] = []
        self.needs_height = False
        sheet = find_sheet(content, Vocabulary([_TIME, *_OTHERS, *self._measured(())]), Settings({}))
        self._words = {squeeze(re.sub(r"[(\[].*", "", heading)) for heading in sheet.headings}
        self._is_ndbc = {"mm", "dd", "hh"} <= self._words and bool({"wvht", "wspd"} & self._words)
        self._has_components = quantity == "wind" and {"u10", "v10"} <= self._words

    def measurements(self) -> Iterator[Measurement]:
        """Yield every row, with None for a missing value. `notes` and `needs_height` are then complete."""
        # NDBC's and ERA5's files are in SI, and do not say so.
        is_si = (
            self._is_ndbc
            or self._has_components
            or "validtime" in self._words
            or {"swh", "latitude"} <= self._words
        )
        usual = next(iter(HEADINGS[self._quantity][0]))
        customs = {"unit:measured": usual, "unit:north": usual, "decimal": "point"} if is_si else {}
        times = _DATE_AND_CLOCK if "date" in self._words and {"time", "timeutc"} & self._words else (_TIME,)
        columns = [*times, *_OTHERS, *self._measured(NDBC_CODES if self._is_ndbc else ())]
        if self._has_components:
            component = Measured(-QUANTITIES["wind"].greatest, QUANTITIES["wind"].greatest, SPEEDS)
            columns[-1:] = Column("measured", component, ("u10",)), Column("north", component, ("v10",))
        for table in read_joined_tables(
            self._content, columns, {"unit": self._unit}, customs=lambda _: customs
        ):
            self._check(table.require_clean())
            yield from map(self._measurement, table.rows())

    def _measured(self, codes: tuple[int, ...]) -> list[Column]:
        (units, aliases), measured = HEADINGS[self._quantity], QUANTITIES[self._quantity]
        value = Column(
            "measured", Measured(0, measured.greatest, units, codes), aliases, measured.title.capitalize()
        )
        period = Column(
            "period",
            Measured(0, LONGEST_PERIOD_S, {"s": 1.0}, codes),
            ("zero-up-crossing period", "Tz", "Tm02", "APD", "waveTz", "VTM02", "mp2"),
            label="Zero-crossing period",
        )
        return [period, value] if self._quantity == "significant_wave" else [value]

    def _check(self, table: Table) -> None:
        """Refuse a table that lacks a column, and note what may be misread in it."""
        found, wanted = (
            ", ".join(shown(heading.title) for heading in table.headings[:20]),
            self._measured(())[-1],
        )
        if "measured" not in table.values:
            raise Refusal(
                f"no column is headed “{wanted.title}” or “{wanted.aliases[0]}”. The headings are {found}."
            )
        if not {"time", "date", "year"} & table.values.keys():
            raise Refusal(f"no column is headed “Time” or “Year”. The headings are {found}.")
        (heading,) = (each for each in table.headings if each.column and each.column.name == "measured")
        if self._quantity == "wind":
            self.needs_height |= squeeze(heading.text).startswith("wspd") or bool(
                _OTHER_HEIGHT.search(heading.text)
            )
        self.notes += [note for note in table.notes if "as the units" not in note and "Comments" not in note]
        values = table.values["measured"]
        highest = max(filter(None, values), default=0)
        if (written := round(highest / with_kin(wanted.units).get(heading.unit or "", 1), 6)) in USUAL_CODES:
            rows = [number for number, value in zip(table.numbers, values, strict=True) if value == highest]
            self.notes.append(
                f"The highest value, {written:g} {heading.unit} in {rows_in_words(rows)}, was taken as "
                "measured. If it is a code for no value, empty it."
            )

    def _measurement(self, row: Row) -> Measurement:
        cell, value = row.values.get, row.values.get("measured")
        if self._has_components:
            value = (
                None if value is None or "north" not in row.values else math.hypot(value, row.values["north"])
            )
        place = tuple(row.values[name] for name in ("latitude", "longitude", "station") if name in row.values)
        return Measurement(row.number, _time_of(row), value, cell("period", 0.0), place)


def _time_of(row: Row) -> datetime:
    cell = row.values.get
    if time := cell("time") or cell("date"):
        if "clock" in row.values:
            return time.replace(hour=0, minute=0, second=0) + cell("clock")
        return time.replace(hour=cell("hour", time.hour), minute=cell("minute", time.minute))
    if (year := cell("year")) is None:
        raise Refusal("Has no time.", f"row {row.number}")
    try:
        # A table of yearly maxima has years alone.
        return datetime(
            year, cell("month", 7), cell("day", 1), cell("hour", 0), cell("minute", 0), tzinfo=UTC
        )
    except ValueError:
        raise Refusal("There is no such date.", f"row {row.number}") from None
