"""Sort the rows below a table's headings into units, comments and data, and gather the data by column."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from reliability.schema import Progress
from toolkit.tables import limits
from toolkit.tables.columns import as_text
from toolkit.tables.failed_formulas import NOT_CALCULATED, is_error_value
from toolkit.tables.headings import Vocabulary, heading_text, unit_in
from toolkit.tables.limits import BadRow, Cell, Rows, rows_in_words, shown, too_many
from toolkit.tables.table import RowProblem, Table
from toolkit.tables.units import is_a_unit

_TOTAL = re.compile(r"(grand |sub-?)?(totals?|sum):?", re.IGNORECASE)


class Batch(NamedTuple):
    """Some rows: their numbers, and the cells of each column in use, by its title."""

    numbers: list[int]
    cells: dict[str, list[Cell]]


class Gatherer:
    """Takes one table from `rows`, noting its units and bad rows. It stops at another table's headings."""

    def __init__(self, rows: Rows, table: Table, vocabulary: Vocabulary, delimiter: str) -> None:
        self.table, self.vocabulary = table, vocabulary
        self.next_headings: tuple[int, list[Cell]] | None = None
        self._repeats: list[list[Cell]] = [[heading.text for heading in table.headings]]
        self._rows = self._below_units(rows)
        self._used = {place: heading.column for place, heading in enumerate(table.headings) if heading.column}
        # Where a number or a date belongs, a word may be a heading, and # starts no name such as “#2”.
        figures = [place for place, column in self._used.items() if column.type.setting]
        self._figure = figures[0] if figures else None
        self._has_comments = delimiter == " " or 0 in figures
        self._is_spaced = delimiter == " "

    def batches(self, size: int | None, max_rows: int, progress: Progress) -> Iterator[Batch]:
        """Yield the data, `size` rows at a time or else all at once. There is always one batch."""
        rows = self._data(max_rows, progress)
        width, titles = len(self.table.headings), [self.table.headings[place].title for place in self._used]
        while True:
            numbers: list[int] = []
            # Equal cells share one object, which saves most of the memory.
            used: list[tuple[int, list[Cell], dict[Cell, Cell]]] = [(place, [], {}) for place in self._used]
            for number, cells in islice(rows, size):
                numbers.append(number)
                if len(numbers) * width > limits.MAX_CELLS:
                    raise too_many(limits.MAX_CELLS, "cells")
                for place, column, seen in used:
                    column.append(seen.setdefault(cells[place], cells[place]))
            yield Batch(numbers, {title: column for title, (_, column, _) in zip(titles, used, strict=True)})
            if len(numbers) != size:
                return

    def _below_units(self, rows: Rows) -> Rows:
        """The data, after taking note of a row of units below the headings."""
        first, headings = list(islice(rows, 1)), self.table.headings
        pairs = list(zip(headings, map(heading_text, first[0][1] if first else []), strict=False))
        if pairs and not any(as_text(cell).strip("-=_: ") for cell in first[0][1]):
            return rows  # A rule under the headings.
        stated = [
            (h, h.column.heading_units, text) for h, text in pairs if h.column and h.column.heading_units
        ]
        wordy = not any(text[:1].isdigit() and not text.startswith("1/") for _, text in pairs)
        commented = bool(pairs) and all(
            text[:1] == "#" and text[1:].isalpha() for text in (headings[0].text, pairs[0][1])
        )
        if not (wordy and (commented or any(is_a_unit(text, units) for _, units, text in stated))):
            return chain(first, rows)
        for heading, units, text in stated:
            if text.strip("-–") and not (heading.column and heading.column.type.is_unknown(text)):
                heading.remark = text.strip("()[]")
                heading.unit = unit_in(f"({heading.remark})", units)
        self.table.notes.append(f"Row {first[0][0]} was read as the units of the columns.")
        self._repeats.append(first[0][1])
        return rows

    def _data(self, max_rows: int, progress: Progress) -> Rows:
        table, width = self.table, len(self.table.headings)
        last: tuple[int, list[Cell]] = 0, []
        for number, cells in self._records():
            if table.row_count == max_rows:
                raise too_many(max_rows, "rows")
            table.row_count += 1
            if fault := self._fault_of(cells, width):
                table.note_problems([RowProblem(number, "", fault)])
                if isinstance(cells, BadRow):
                    continue
            cells += [""] * (width - len(cells))
            if table.row_count <= 100:
                for heading, cell in zip(table.headings, cells, strict=False):
                    heading.example = heading.example or as_text(cell)[:60]
            elif table.row_count % 5_000 == 0:
                progress(0, f"reading row {number:,}")
            yield (last := (number, cells))
        self._check_for_totals(*last)

    def _records(self) -> Rows:
        """The rows that are neither headings nor comments."""
        comments = []
        for number, cells in self._rows:
            if cells in self._repeats:
                continue
            if self._are_headings(cells):
                self.next_headings = number, cells
                break
            if self._has_comments and cells and _is_comment(cells[0]):
                comments.append(number)
            else:
                yield number, cells
        if comments:
            self.table.notes.append(f"Comments were passed over, in {rows_in_words(comments)}.")

    def _are_headings(self, cells: list[Cell]) -> bool:
        if self._figure is None or len(cells) < 2:
            return False
        cell = cells[min(self._figure, len(cells) - 1)]
        if not (isinstance(cell, str) and cell.lstrip("#")[:1].isalpha()):
            return False
        if not all(isinstance(cell, str) and not cell[:1].isdigit() for cell in cells):
            return False
        found = self.vocabulary.recognized(cells)
        return len(found) > max(1, len(self._used) / 2, len(cells) / 5)

    def _fault_of(self, cells: list[Cell], width: int) -> str:
        if isinstance(cells, BadRow):
            return cells.fault
        if len(cells) > width:
            return f"{shown(cells[-1])} has no heading above it. Is there a separator too many?"
        if self._is_spaced and len(cells) < width - (width - 1 not in self._used):
            return f"Has {len(cells)} values under {width} headings, and spaces do not show which is missing."
        return ""

    def _check_for_totals(self, number: int, cells: list[Cell]) -> None:
        words = [cell for cell in cells if isinstance(cell, str) and any(map(str.isalpha, cell))]
        if self.table.row_count > 1 and len(words) == 1 and _TOTAL.fullmatch(words[0]):
            self.table.note_problems([RowProblem(number, "", "Looks like a row of totals, not a record.")])


def _is_comment(cell: Cell) -> bool:
    if not (isinstance(cell, str) and cell.startswith("#")):
        return False
    return not (cell[1:2].isdigit() or cell == NOT_CALCULATED or is_error_value(cell))
