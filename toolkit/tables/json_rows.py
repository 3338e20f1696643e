"""The rows of a JSON array of flat objects, read one at a time."""

import json
import re
from collections.abc import Generator, Iterable, Iterator
from itertools import islice
from typing import Any

from reliability.schema import Refusal
from toolkit.tables.failed_formulas import as_typed
from toolkit.tables.limits import MAX_COLUMNS, MAX_ROW_CHARACTERS, MAX_ROWS, Cell, Rows, too_many

_START = re.compile(r"\s*\[\s*(?=[{\]])")
_AFTER = re.compile(r"\s*(?:,\s*|(?=\]))")
_SURROGATE = re.compile("[\ud800-\udfff]")
_DECODER = json.JSONDecoder(parse_int=float)
Record = dict[str, Any]


def is_json_array(text: str) -> bool:
    """Whether the text starts as a JSON array of objects, or an empty one, does."""
    return bool(_START.match(text))


def json_names(text: str, objects: int | None) -> list[str]:
    """Every name in the first so many objects, or in all."""
    return names_in(record for _, record in islice(_records(text), objects))


def names_in(records: Iterable[Record]) -> list[str]:
    """Every name in the records, in the order met."""
    names: dict[str, None] = {}
    for record in records:
        names.update(dict.fromkeys(record))
        if len(names) > MAX_COLUMNS:
            raise too_many(MAX_COLUMNS, "columns")
    return list(names)


def json_rows(text: str, names: list[str]) -> Rows:
    """Yield each object's values as a row. The first object is row 1."""
    for number, record in _records(text):
        if record:
            yield number, [json_cell(record.get(name)) for name in names]


def json_objects(text: str, start: int) -> Generator[tuple[int, Record], None, int]:
    """Yield each object of the array at `start`, with its number. Return where the array ends."""
    gap, number = _START.match(text, start), 0
    while gap and not text.startswith("]", gap.end()):
        if (number := number + 1) > MAX_ROWS:
            raise too_many(MAX_ROWS, "rows")
        record, end = json_value_at(text, gap.end(), f"Row {number}")
        if not isinstance(record, dict):
            raise Refusal(f"Row {number} should be a JSON object.")
        yield number, record
        gap = _AFTER.match(text, end)
    if not gap:
        raise Refusal(f"The JSON is broken after row {number}.")
    return gap.end() + 1


def json_value_at(text: str, start: int, what: str) -> tuple[Any, int]:
    """The value at `start`, and where it ends. A refusal calls it `what`."""
    # Through a window, so that one vast object is never built.
    for window in (2_000, MAX_ROW_CHARACTERS):
        try:
            value, length = _DECODER.raw_decode(text[start : start + window])
        except (ValueError, RecursionError):
            continue
        return value, start + length
    raise Refusal(f"{what} should be a JSON object of at most {MAX_ROW_CHARACTERS:,} characters.")


def json_cell(value: Any) -> Cell:
    """A JSON value as a cell."""
    if value is None or isinstance(value, float):
        return "" if value is None else value
    text = value if isinstance(value, str) else json.dumps(value)
    return as_typed(text.strip()) if text.isascii() else _SURROGATE.sub("\ufffd", text).strip()


def _records(text: str) -> Iterator[tuple[int, Record]]:
    end = yield from json_objects(text, 0)
    if text[end:].strip():
        raise Refusal("The JSON is broken after its last row.")
