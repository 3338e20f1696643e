"""The one writer of tables. It holds a few rows at a time, and text stays text in a spreadsheet."""

import csv
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, date, datetime
from io import StringIO
from tempfile import TemporaryFile
from typing import Any

from toolkit.batching import batches
from toolkit.tables.delimited import needs_guard

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
}
_ROWS_AT_ONCE = 500
# What XML cannot hold, and what would be mistaken for its escape (ECMA-376 part 1, 22.9.2.19).
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4})")
Values = Iterable[Sequence[Any]]


def write_table(format: str, headings: Sequence[str], rows: Values, title: str = "Table") -> Iterator[bytes]:
    """A CSV, xlsx or JSON file, in pieces. A cell is text, a number, a boolean, a date, a time or None."""
    if format == "xlsx":
        return _xlsx(headings, rows, title)
    return {"csv": _csv, "json": _json}[format](headings, rows)


def _csv(headings: Sequence[str], rows: Values) -> Iterator[bytes]:
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    yield "\ufeff".encode() + _csv_lines([headings])
    yield from map(_csv_lines, batches(rows, _ROWS_AT_ONCE))


def _csv_lines(rows: Values) -> bytes:
    lines = StringIO()
    csv.writer(lines).writerows(map(_csv_cell, row) for row in rows)
    return lines.getvalue().encode()


def _csv_cell(value: Any) -> Any:
    if isinstance(value, str):
        return f"'{value}" if needs_guard(value) else value
    return str(value).lower() if isinstance(value, bool) else value


def _json(headings: Sequence[str], rows: Values) -> Iterator[bytes]:
    encode = json.JSONEncoder(allow_nan=False, default=lambda moment: moment.isoformat()).encode
    yield b"["
    for index, batch in enumerate(batches(rows, _ROWS_AT_ONCE)):
        records = ",\n".join(encode(dict(zip(headings, row, strict=True))) for row in batch)
        yield (",\n" if index else "\n").encode() + records.encode()
    yield b"\n]\n"


def _xlsx(headings: Sequence[str], rows: Values, title: str) -> Iterator[bytes]:
    # Slow to load, and most commands never need it.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet(title)
    sheet.freeze_panes = "A2"
    for place, heading in enumerate(headings, 1):
        sheet.column_dimensions[get_column_letter(place)].width = max(13, len(heading) + 2)

    def cell(value: Any) -> Any:
        if isinstance(value, datetime) and value.tzinfo:
            return value.astimezone(UTC).replace(tzinfo=None)
        if isinstance(value, date) and value < type(value)(1900, 3, 1):  # Before Excel's calendar.
            return value.isoformat()
        if not isinstance(value, str):
            return value
        value = _NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
        if not value.startswith(("=", "#")):
            return value
        text = WriteOnlyCell(sheet, value)
        text.data_type = "s"  # Or "=1+1" would be written as a formula, and "#N/A" as an error.
        return text

    sheet.append([cell(heading) for heading in headings])
    for row in rows:
        sheet.append([cell(value) for value in row])
    with TemporaryFile() as file:
        workbook.save(file)
        file.seek(0)
        while chunk := file.read(2**16):
            yield chunk
