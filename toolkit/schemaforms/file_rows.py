"""Fill a flat list from a file, whose headings are the fields' names or titles."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.template.defaultfilters import pluralize

from reliability.schema import Refusal
from toolkit.schemaforms.shapes import Shape
from toolkit.schemaforms.state import state_of
from toolkit.tables import limits
from toolkit.tables.columns import CellType, Choice, Column, Number, Text, Whole, yes_or_no
from toolkit.tables.reading import read_table
from toolkit.tables.settings import Setting
from toolkit.tables.table import Table
from toolkit.tables.units import KILONEWTONS, METRES, MILLIMETRES, PERCENT, SPEEDS, Units

_KN_IN_KIP, _M_S_IN_KNOT = KILONEWTONS["kip"], SPEEDS["kt"]
_UNITS: dict[str, Units] = {
    "%": PERCENT,
    "m": METRES,
    "mm": MILLIMETRES,
    "ft": {"ft": 1.0, "m": 1 / METRES["ft"]},
    "kN": {"kN": 1.0, "MN": 1000.0, "kip": _KN_IN_KIP},
    "kip": {"kip": 1.0, "kN": 1 / _KN_IN_KIP},
    "m/s": {"m/s": 1.0, "kt": _M_S_IN_KNOT},
    "knots": {"kt": 1.0, "m/s": 1 / _M_S_IN_KNOT},
}
PROBLEMS_SHOWN = 5


@dataclass
class Loaded:
    """What came of a file. With any problem, `rows` is None and the list stays as it was."""

    messages: list[str]
    rows: list[Any] | None = None
    questions: list[Setting] = field(default_factory=list)
    """Settings to choose before the file is given again."""


def load_rows(shape: Shape, upload: UploadedFile, options: Mapping[str, str]) -> Loaded:
    """Read a list's rows from a file. `options` answer the questions of an earlier try."""
    parts = shape.row.parts or (replace(shape.row, name=shape.name),)
    try:
        limits.check_size(upload.size or 0)
        table = _read(upload.read(), shape, parts, options)
    except Refusal as refusal:
        return Loaded([f"Nothing was loaded. {refusal}"])
    problems = [setting.question for setting in table.settings.questions]
    problems += [f"In {problem.as_problem()}" for problem in table.problems[:PROBLEMS_SHOWN]]
    if len(table.problems) > PROBLEMS_SHOWN:
        problems.append(f"And {len(table.problems) - PROBLEMS_SHOWN:,} more.")
    if problems or not table.numbers:
        asked = [s for s in table.settings.values() if s.choices and (s.question or s.chosen)]
        return Loaded(["Nothing was loaded.", *(problems or ["The file has no rows."])], None, asked)

    if shape.row.is_scalar:
        rows = table.values[shape.name]
    else:
        rows = [state_of(shape.row, row.values) for row in table.rows()]
    messages = [f"Loaded {len(rows):,} row{pluralize(len(rows))} from {upload.name}.", *table.notes]
    if unused := [limits.shown(heading.title) for heading in table.headings if not heading.column]:
        messages.append(f"Columns not used: {', '.join(unused)}.")
    return Loaded(messages, rows)


def _read(content: bytes, shape: Shape, parts: tuple[Shape, ...], options: Mapping[str, str]) -> Table:
    columns = [Column(p.name, _cell_type(p), label=p.title, required=p.required) for p in parts]
    most = min(shape.most or limits.MAX_ROWS, limits.MAX_ROWS)
    table = read_table(content, columns, options, max_rows=most)
    if shape.row.is_scalar and not table.values:
        # A list of numbers may come from any column: the only one, or the one that the user then picks.
        titles = [heading.title for heading in table.headings if any(map(str.isalpha, heading.text))]
        table.settings.offer("values", "Take the column", {title: title for title in titles})
        if title := titles[0] if len(titles) == len(table.headings) == 1 else options.get("values"):
            table = read_table(content, columns, {**options, f"column:{title}": shape.name}, max_rows=most)
            table.settings.offer("values", "Take the column", {title: title for title in titles})
        elif titles:
            table.settings.ask("values", "Choose the column to take.")
    return table


def _cell_type(part: Shape) -> CellType:
    if part.kind in ("number", "whole"):
        # Even a unit with no other is declared, so that a heading in another is not taken for it.
        units = _UNITS.get(part.unit) or ({part.unit: 1.0} if any(map(str.isalpha, part.unit)) else {})
        return (Number if part.kind == "number" else Whole)(units=units)
    if part.choices:
        return Choice({code: (words,) for code, words in part.choices})
    return yes_or_no() if part.kind == "flag" else Text(part.most or 200)
