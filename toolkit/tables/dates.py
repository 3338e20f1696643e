"""Dates and times as they are written in different countries, and as spreadsheets count them."""

import re
from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta
from typing import Any

from reliability.schema import Refusal
from toolkit.tables.limits import Cell, shown
from toolkit.tables.numerals import Ambiguous
from toolkit.tables.workbook import EXCEL_EPOCH, LIKELY_YEARS

DATE_ORDERS = {"dmy": "Day first: 31/12/1985", "mdy": "Month first: 12/31/1985"}
_MONTHS = [
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
]
_YEARS = range(1800, 2201)
_LAST_SERIAL = 110_000
_TIME = re.compile(
    r"(?:t|,? |:)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)?"
    r"(?: ?([+-])(\d\d):?(\d\d)?)?$"
)
_TO_THE_HOUR = re.compile(r"(\d{4})[-/]?(\d\d)[-/]?(\d\d)[-t ]?(\d\d)(\d\d)?(\d\d)?z?")
_YEAR_FIRST = re.compile(r"(\d{4})([-/. ])(\d{1,2})(?:\2(\d{1,2}))?")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)(?!\d)")
_MONTH_AND_YEAR = re.compile(r"(\d{1,2})/(\d{4})")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_FILLER = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b|\bof\b")


def date_order_in(text: str) -> str | None:
    """The order that this date proves: 13/4/1985 proves day first, and 3/4/1985 nothing."""
    if match := _YEAR_LAST.match(text):
        first, second = int(match[1]), int(match[3])
        return "dmy" if second <= 12 < first <= 31 else "mdy" if first <= 12 < second <= 31 else None
    return None


def has_short_year(text: str) -> bool:
    """Whether the text is a date with a two-digit year."""
    return bool(re.fullmatch(r"\d{1,2}[-/. ]\w{1,9}[-/. ]\d\d(?: .*)?", text))


def read_date(cell: Cell, order: str | None) -> date:
    """The day as written, whatever time or zone follows. A year or a month alone is its first day."""
    return _read(cell, order)[0].date()


def read_moment(cell: Cell, order: str | None) -> datetime:
    """The cell's date and time in UTC, which a time with no zone is taken to be in."""
    written, offset = _read(cell, order)
    return (written - offset).replace(tzinfo=UTC)


def year_shown_as(day: date) -> int | None:
    """The year that a spreadsheet shows as this day, if any: in a date cell, 1985 becomes 7 June 1905."""
    number = day.toordinal() - EXCEL_EPOCH.toordinal()
    at_midnight = not (isinstance(day, datetime) and (day.hour or day.minute))
    return number if number in LIKELY_YEARS and at_midnight else None


def years_shown_as_days(values: Mapping[Cell, Any]) -> dict[Cell, date]:
    """The first day of each year that a column shows as a day of 1905, unless it really goes back so far."""
    early = {cell: day for cell, day in values.items() if isinstance(day, date) and day.year < 1928}
    # A year that was typed as such is its first day.
    years = {cell: year_shown_as(day) for cell, day in early.items() if (day.month, day.day) != (1, 1)}
    if not all(years.values()):
        return {}
    return {cell: early[cell].replace(year or 0, 1, 1) for cell, year in years.items()}


def _read(cell: Cell, order: str | None) -> tuple[datetime, timedelta]:
    try:
        if isinstance(cell, str):
            moment, offset = _from_text(" ".join(cell[:100].lower().split()), order)
        else:
            moment, offset = _from_number(cell) if isinstance(cell, float) else cell, timedelta()
        if moment.year in _YEARS:
            return moment, offset
    except Refusal:
        raise
    except (ValueError, OverflowError):
        pass
    raise Refusal(f"{shown(cell)} is not a date such as 1985-04-03.")


def _from_number(number: float) -> datetime:
    if number in _YEARS:
        return datetime(int(number), 1, 1)
    # Smaller day numbers fall before 1928, and are far more likely a mistyped year.
    if 10_000 <= number <= _LAST_SERIAL:
        return EXCEL_EPOCH + timedelta(seconds=round(number * 86_400))
    if number > 1e9:
        return datetime.strptime(f"{number:.0f}".ljust(14, "0"), "%Y%m%d%H%M%S")
    if not number.is_integer():
        raise ValueError
    return datetime(int(number) // 10_000, int(number) // 100 % 100, int(number) % 100)


def _from_text(text: str, order: str | None) -> tuple[datetime, timedelta]:
    if match := _TO_THE_HOUR.fullmatch(text):
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups())
        return datetime(year, month, day, hour, minute, second), timedelta()
    if _NUMBER.fullmatch(text):
        return _from_number(float(text.replace(",", "."))), timedelta()
    if not (time := _TIME.search(text)):
        return _day(text, order), timedelta()
    hours = int(time[1]) % 12 + 12 * (time[4] == "p") if time[4] else int(time[1])
    moment = _day(text[: time.start()], order).replace(
        hour=hours, minute=int(time[2]), second=int(time[3] or 0)
    )
    offset = timedelta(hours=int(time[6] or 0), minutes=int(time[7] or 0))
    return moment, -offset if time[5] == "-" else offset


def _day(text: str, order: str | None) -> datetime:
    if match := _YEAR_FIRST.fullmatch(text):
        return datetime(int(match[1]), int(match[3]), int(match[4] or 1))
    if match := _MONTH_AND_YEAR.fullmatch(text):
        return datetime(int(match[2]), int(match[1]), 1)
    if not (match := _YEAR_LAST.fullmatch(text)):
        return _with_month_name(text)
    first, second, year, proven = int(match[1]), int(match[3]), full_year(match[4]), date_order_in(text)
    if proven and order and proven != order:
        raise Refusal(f"{shown(text)} does not fit the order of the others ({DATE_ORDERS[order].lower()}).")
    if not (order := order or proven) and first != second:
        one, other = datetime(year, second, first), datetime(year, first, second)
        raise Ambiguous(f"{shown(text)} could be {first} {one:%B} or {second} {other:%B}.", "dates")
    return datetime(year, second, first) if order == "dmy" else datetime(year, first, second)


def _with_month_name(text: str) -> datetime:
    text = _FILLER.sub("", text)
    (word,), numbers = re.findall(r"[^\W\d]+", text), re.findall(r"\d+", text)
    (month,) = (number for number, name in enumerate(_MONTHS, 1) if len(word) > 2 and name.startswith(word))
    # "Apr-03" could be a day as well as a year.
    if len(numbers) == 1 and int(numbers[0]) > 31:
        return datetime(full_year(numbers[0]), month, 1)
    day, year = numbers
    if len(day) == 4:
        day, year = year, day
    return datetime(full_year(year), month, int(day))


def full_year(digits: str) -> int:
    """The year that the digits mean. Two digits mean the latest such year that is not in the future."""
    this_year = date.today().year
    return this_year - (this_year - int(digits)) % 100 if len(digits) == 2 else int(digits)
