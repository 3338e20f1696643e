"""The cells of a record: measurements among codes for none, years, and times of day."""

import re
from datetime import datetime, timedelta

from reliability.schema import Refusal
from toolkit.tables.columns import CellType, Number, Style, Whole, as_text
from toolkit.tables.dates import full_year, year_shown_as
from toolkit.tables.limits import Cell, shown

USUAL_CODES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 32767)
"""With either sign, these mean "not measured" in any file, but only where no measurement could be so."""
_WINTER = re.compile(r"(\d{4}) ?[-/–] ?(?:\d\d){1,2}")
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d))? ?(?:Z|UTC|GMT)?")


class Measured(Number):
    """A measurement, or None for a code that stands for none."""

    def is_unknown(self, text: str) -> bool:
        """Whether a cell holds no measurement. NDBC's recent files say MM where its archives say 99."""
        return text == "MM" or super().is_unknown(text)

    def read(self, cell: Cell, style: Style) -> float | None:
        try:
            return super().read(cell, style)
        except Refusal:
            number, unit = self.as_written(cell, style)
            if unit and abs(number) in USUAL_CODES:
                return None
            raise


class Year(Whole):
    """A year of four digits or two; a winter, as 1990/91; or a year in a spreadsheet's date cell."""

    def read(self, cell: Cell, style: Style) -> int | None:
        if isinstance(cell, datetime):
            return year_shown_as(cell) or cell.year
        winter = _WINTER.fullmatch(as_text(cell))
        year = super().read(winter[1] if winter else cell, style) or 0
        if 100 <= year < 1000:
            raise Refusal(f"{shown(cell)} is not a year.")
        return full_year(f"{year:02}")


class Clock(CellType):
    """The time of day, in a column beside the date."""

    def read(self, cell: Cell, style: Style) -> timedelta:
        if isinstance(cell, float) and 0 <= cell < 1:
            return timedelta(seconds=round(cell * 86_400))
        if (clock := _CLOCK.fullmatch(as_text(cell))) and int(clock[1]) <= 24 and int(clock[2]) < 60:
            return timedelta(hours=int(clock[1]), minutes=int(clock[2]), seconds=int(clock[3] or 0))
        raise Refusal(f"{shown(cell)} is not a time of day such as 13:30.")
