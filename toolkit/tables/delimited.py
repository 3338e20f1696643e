"""The rows of CSV, and of its relatives with semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterable, Iterator

from reliability.schema import Refusal
from toolkit.tables.failed_formulas import as_typed, is_error_value
from toolkit.tables.limits import MAX_COLUMNS, MAX_ROW_CHARACTERS, MAX_ROW_NUMBER, Cell, Rows, too_many

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


class _Lines:
    """Feeds the csv module, and remembers the lines of the row being read."""

    def __init__(self, lines: Iterable[str]) -> None:
        self.lines, self.row = lines, 0
        self.of_row: list[str] = []
        self.length = 0

    def start_row(self) -> None:
        self.row, self.of_row, self.length = self.row + 1, [], 0
        if self.row > MAX_ROW_NUMBER:
            raise too_many(MAX_ROW_NUMBER, "lines")

    def __iter__(self) -> Iterator[str]:
        for line in self.lines:
            self.length += len(line)
            if self.length > MAX_ROW_CHARACTERS:
                raise (
                    self.open_quote() if self.of_row else too_many(MAX_ROW_CHARACTERS, "characters", self.row)
                )
            self.of_row.append(line)
            yield line

    def open_quote(self) -> Refusal:
        return Refusal(f"Row {self.row} opens a quotation mark that is not closed.")


def needs_guard(text: str) -> bool:
    """Whether a spreadsheet would run the text, or take it for an error.

    Such text is written behind one more apostrophe, which reading removes.
    """
    return bool(_FORMULA.match(text)) or is_error_value(text.lstrip("'"))


def delimited_rows(text: Iterable[str], delimiter: str) -> Rows:
    """Yield the number and the cells of each row that holds anything, from the lines of a text."""
    lines = _Lines(text)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        lines.start_row()
        try:
            fields = next(reader)
        except StopIteration:
            return
        except csv.Error:
            fields = _loosely(lines, delimiter)
        if not any(fields):
            continue
        # A spreadsheet may pad each row with thousands of separators.
        if "".join(fields[MAX_COLUMNS:]).strip():
            raise too_many(MAX_COLUMNS, "columns", lines.row)
        del fields[MAX_COLUMNS:]
        cells: list[Cell] = [_unguarded(field) if field[:1] == "'" else field.strip() for field in fields]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield lines.row, cells


def _loosely(lines: _Lines, delimiter: str) -> list[str]:
    """The fields of a row that strict CSV refuses, unless it leaves a quote open.

    Text after a closing quote is harmless. A quote left open would swallow the rows below.
    """
    if len(lines.of_row) > 1 or lines.of_row[0].count('"') % 2:
        raise lines.open_quote()
    return next(csv.reader(lines.of_row, delimiter=delimiter, skipinitialspace=True))


def _unguarded(field: str) -> str:
    return as_typed((field[1:] if needs_guard(field) else field).strip())
