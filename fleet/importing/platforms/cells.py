"""Cells as databases and map servers write them into a list of platforms."""

import re
from contextlib import suppress
from datetime import date, timedelta

from reliability.schema import Refusal
from toolkit.tables.columns import CellType, Date, Style, Text, as_text
from toolkit.tables.limits import Cell

_NEVER = re.compile(r"(?<!\d)(?:9999|0000|0001)-|[-/.]9999(?!\d)|^99991231")
_MILLISECONDS_AN_HOUR = 3_600_000


class Identifier(Text):
    """Text in which a database's mark for an empty cell is no value."""

    def is_unknown(self, text: str) -> bool:
        return text.lower() in ("null", "<null>", "\\n", "#n/a")


class Company(Text):
    """A company's name, which is never "NULL" or "n/a"."""

    def is_unknown(self, text: str) -> bool:
        return CellType.is_unknown(self, text) or Identifier().is_unknown(text)


class ListedDate(Date):
    """A date, also in a map server's milliseconds from 1970. The year 9999 means that there is none."""

    def read(self, cell: Cell, style: Style) -> date | None:  # type: ignore[override]
        text = as_text(cell)
        if _NEVER.search(text):
            return None
        if re.fullmatch(r"-?\d{10,13}", text) and not int(text) % _MILLISECONDS_AN_HOUR:
            if int(text) % (24 * _MILLISECONDS_AN_HOUR):
                with suppress(Refusal):
                    return super().read(cell, style)
            return date(1970, 1, 1) + timedelta(milliseconds=int(text))
        return super().read(cell, style)
