"""Read BSEE's monthly production (OGOR-A), keeping each well's latest twelve months."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache

from django.utils import timezone

from fleet.wells.api_numbers import API_COLUMN, WELL_DIGITS, check_room
from fleet.wells.records import Months, OutputRecord
from reliability.schema import Refusal
from toolkit.tables.columns import Column, Number, Parsed, Text
from toolkit.tables.limits import shown
from toolkit.tables.table import Row

MONTHS_KEPT = 12
MAX_ROWS_A_MONTH = 100
"""For one well. It has a row for each completion, and seldom more than ten."""
_MONTH_FORMS = (
    r"(?P<year>\d{4})(?P<month>\d\d)(?:\.0)?",
    r"(?P<year>\d{4})[-/](?P<month>\d\d?)(?:[-/]\d\d?)?",
    r"(?P<month>\d\d?)[-/.](?P<year>\d{4})",
    # With a day of 1 only. Any other would leave in doubt which number is the month.
    r"(?P<month>\d\d?)/0?1/(?P<year>\d{4})(?: 12:00:00 AM)?",
)


def month_of(text: str) -> str:
    """A month such as 202401 or 1/2024, as "2024-01"."""
    bare = re.sub(r"^(\d{3})[,\s](\d{3})$", r"\1\2", text)
    match = next(filter(None, (re.fullmatch(form, bare, re.ASCII) for form in _MONTH_FORMS)), None)
    if not (match and 1 <= int(match["month"]) <= 12 and int(match["year"]) >= 1900):
        raise Refusal(f"{shown(text)} should be a year and month, as 202401.")
    if (month := f"{match['year']}-{int(match['month']):02}") > f"{timezone.localdate():%Y-%m}":
        raise Refusal(f"{shown(text)} is in the future.")
    return month


COLUMNS = (
    API_COLUMN,
    Column("month", Parsed(month_of), ("production date", "production month"), required=True),
    Column("oil_bbl", Number(0, 1e7, {"bbl": 1}), ("mon o prod vol", "monthly oil volume"), "Oil", True),
    Column("gas_mcf", Number(0, 1e8, {"mcf": 1}), ("mon g prod vol", "monthly gas volume"), "Gas", True),
    # These only tell a well's rows for one month apart.
    Column("completion_name", Text(50)),
    Column("interval", Text(50), ("prod interval cd",)),
    Column("lease_number", Text(50)),
)


@dataclass
class Reported:
    """What a file says of each well's latest months."""

    volumes: dict[str, dict[str, dict[int, tuple[float, float]]]] = field(default_factory=dict)
    """Oil and gas by well, month and row. A row is known by its hash, so that a repeat counts once."""
    rows: dict[str, int] = field(default_factory=dict)
    """Each well's first row."""

    def months(self, well: str) -> Months:
        return {
            month: [sum(oil for oil, _ in rows.values()), sum(gas for _, gas in rows.values())]
            for month, rows in self.volumes[well].items()
        }


def gather(rows: Iterator[Row]) -> Reported:
    """Each well's latest twelve months, in memory that grows with the wells and not with the rows."""
    reported = Reported()
    for number, values in rows:
        well, month = values["api_well_number"][:WELL_DIGITS], values["month"]
        reported.rows.setdefault(well, number)
        months = reported.volumes.setdefault(well, {})
        completions = months.setdefault(month, {})
        if values["oil_bbl"] or values["gas_mcf"]:
            completions[hash(tuple(values.values()))] = values["oil_bbl"], values["gas_mcf"]
        if len(completions) > MAX_ROWS_A_MONTH:
            raise Refusal(f"Row {number}: well {well} has over {MAX_ROWS_A_MONTH} rows for one month.")
        if len(months) > MONTHS_KEPT:
            del months[min(months)]
        check_room(len(reported.rows))
    return reported


def news(reported: Reported, stored: dict[str, OutputRecord]) -> list[OutputRecord]:
    """The outputs to store. The file's months replace the same ones, and the oldest drop out."""
    changed = []
    for well in reported.volumes:
        before = stored[well].months if well in stored else {}
        months = before | reported.months(well)
        if (after := {month: months[month] for month in latest_year(months)}) != before:
            changed.append(OutputRecord(well, after))
    return changed


def latest_year(months: Collection[str]) -> list[str]:
    """Those of the months that lie within a year of the last, in order."""
    last = max(months, default="0001")
    return sorted(month for month in months if month > f"{int(last[:4]) - 1:04}{last[4:]}")


@lru_cache(maxsize=256)
def first_day(month: str) -> date:
    return date.fromisoformat(f"{month}-01")
