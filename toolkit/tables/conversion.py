"""Cells to values, with each column's decimal mark, date order and unit settled by its evidence."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from reliability.schema import Refusal
from toolkit.tables.columns import Column, Style, UnknownWord
from toolkit.tables.dates import DATE_ORDERS, has_short_year, years_shown_as_days
from toolkit.tables.failed_formulas import NOT_CALCULATED, is_error_value
from toolkit.tables.gathering import Batch
from toolkit.tables.limits import Cell, rows_in_words, shown
from toolkit.tables.numerals import DECIMAL_MARKS, Ambiguous
from toolkit.tables.settings import Options
from toolkit.tables.table import Heading, RowProblem, Table
from toolkit.tables.units import has_factor, names_a_unit, unit_named
from toolkit.tables.words import mapped_word

_CONVENTIONS = {"decimal": ("Decimal mark", DECIMAL_MARKS), "dates": ("Order of dates", DATE_ORDERS)}
_ORDER_IN_HEADING = {"dmy": re.compile(r"\bdd?\W?mm?\W?y"), "mdy": re.compile(r"\bmm?\W?dd?\W?y")}


@dataclass
class _Evidence:
    """What one column shows of how it is written."""

    clues: set[str] = field(default_factory=set)
    commas: bool = False
    points: bool = False
    short_years: bool = False

    def add(self, column: Column, cells: list[Cell]) -> None:
        texts = [cell for cell in set(cells) if isinstance(cell, str)]
        self.clues.update(filter(None, map(column.type.clue, texts)))
        self.commas = self.commas or any("," in text for text in texts)
        self.points = self.points or any("." in text for text in texts)
        if column.type.setting == "dates":
            self.short_years = self.short_years or any(map(has_short_year, texts))


def settle(table: Table, batches: Iterable[Batch], delimiter: str, customs: Options) -> None:
    """Settle how each column in use is written, from its heading and all of its cells."""
    used = [
        (heading, heading.column)
        for heading in table.headings
        if heading.column and heading.column.type.setting
    ]
    evidence: dict[str, _Evidence] = defaultdict(_Evidence)
    for batch in batches:
        for heading, column in used:
            evidence[heading.title].add(column, batch.cells[heading.title])
    for heading, column in used:
        if column.type.setting == "dates":
            stated = (order for order, form in _ORDER_IN_HEADING.items() if form.search(heading.text.lower()))
            evidence[heading.title].clues.update(stated)
    for heading, column in used:
        name, own = column.type.setting, evidence[heading.title]
        others = set().union(
            *(evidence[h.title].clues for h, c in used if c.type.setting == name and h is not heading)
        )
        found = _convention(own.clues, others, customs.get(name))
        if name == "decimal":
            found = _safe_mark(found, own, others, delimiter)
        setting = table.settings.offer(name, *_CONVENTIONS[name])
        setting.found = setting.found or found
        heading.convention = setting.chosen or found
        _settle_unit(table, heading, column, customs)
        if own.short_years:
            table.notes.append(f"Two-digit years in {shown(heading.title)} were read as in the past.")


def convert(table: Table, batch: Batch) -> dict[str, list[Any]]:
    """Empty a batch into values by column, noting its problems and questions in the table."""
    return {
        heading.column.name: _values(
            table, heading, heading.column, batch.numbers, batch.cells.pop(heading.title)
        )
        for heading in table.headings
        if heading.column
    }


def _convention(own: set[str], others: set[str], custom: str | None) -> str | None:
    """The convention that a column's own evidence shows, else its neighbours', else the publisher's.

    Evidence for both ways settles nothing.
    """
    if evidence := own or others:
        return next(iter(evidence)) if len(evidence) == 1 else None
    return custom


def _safe_mark(found: str | None, own: _Evidence, others: set[str], delimiter: str) -> str | None:
    if not (found or own.clues or others):
        # Where commas are decimal, spreadsheets separate by semicolons or tabs.
        return None if own.commas or delimiter in (";", "\t") else "point"
    # One stray "1,5" must not turn 28.125 into 28125 when the other columns use points.
    return None if own.commas and own.points and others - own.clues and own.clues else found


def _settle_unit(table: Table, heading: Heading, column: Column, customs: Options) -> None:
    if not column.units:
        if column.heading_units and not heading.unit and has_factor(heading.remark):
            question = (
                f"{shown(heading.title)} scales its numbers by {shown(heading.remark)}. Write them in full."
            )
            table.settings.ask(f"column:{heading.title}", question)
        elif column.heading_units and heading.unit:
            table.notes.append(f"{shown(heading.title)} was read in {heading.unit}.")
        return
    name, found = f"unit:{column.name}", heading.unit
    # The unit for all columns is for those that name none, not for one that names an unknown unit.
    if not (found or names_a_unit(heading.remark)):
        found = unit_named(table.settings.options.get("unit", ""), column.units)
    if not (found or heading.remark):
        found = next(iter(column.units)) if len(column.units) == 1 else customs.get(name)
    choices = {unit: unit for unit in (*column.units, found) if unit}
    heading.unit = table.settings.offer(name, f"Unit of {shown(heading.title)}", choices, found).value


def _values(
    table: Table, heading: Heading, column: Column, numbers: list[int], cells: list[Cell]
) -> list[Any]:
    """The values of a column's cells, with faults noted in the table. Each different cell is read once."""
    style = Style(heading.convention, heading.unit, heading.remark)
    read: dict[Cell, Any] = {}
    faults: dict[Cell, str] = {}
    for cell in dict.fromkeys(cells):
        try:
            try:
                read[cell] = _value(column, cell, style)
            except UnknownWord as fault:
                read[cell] = mapped_word(table.settings, heading, cell, fault)
        except Ambiguous as doubt:
            name = f"unit:{column.name}" if doubt.setting == "unit" else doubt.setting
            if not table.settings[name].question:
                row = numbers[cells.index(cell)]
                table.settings.ask(name, f"In row {row}, column {shown(heading.title)}, {doubt}")
        except Refusal as refusal:
            faults[cell] = str(refusal)
    if faults:
        bad = ((number, cell) for number, cell in zip(numbers, cells, strict=True) if cell in faults)
        table.note_problems(RowProblem(number, heading.title, faults[cell]) for number, cell in bad)
    if NOT_CALCULATED in read:
        rows = rows_in_words(
            [number for number, cell in zip(numbers, cells, strict=True) if cell == NOT_CALCULATED]
        )
        table.notes.append(
            f"{shown(heading.title)} has formulas with no saved value, which were read as empty: {rows}. "
            "To use them, open the workbook in a spreadsheet and save it."
        )
    if column.type.setting == "dates" and (years := years_shown_as_days(read)):
        read |= years
        table.notes.append(
            f"Days of 1905 in {shown(heading.title)} were read as years, "
            "since a spreadsheet shows 1985 as 7 June 1905."
        )
    return list(map(read.get, cells))


def _value(column: Column, cell: Cell, style: Style) -> Any:
    value = None
    if cell == NOT_CALCULATED:
        if column.required:
            raise Refusal(
                "Is a formula with no saved value. Open the workbook in a spreadsheet, and save it."
            )
    elif not (isinstance(cell, str) and (not cell or column.type.is_unknown(cell))):
        if isinstance(cell, str) and is_error_value(cell):
            raise Refusal(f"{shown(cell)} is a spreadsheet's error, not a value.")
        value = column.type.read(cell, style)
    if column.required and value is None:
        raise Refusal("Is required.")
    return value
