"""A table once it has been read."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from reliability.schema import Problem, Refusal
from toolkit.tables.columns import Column
from toolkit.tables.limits import MAX_PROBLEMS, shown
from toolkit.tables.settings import Settings


class RowProblem(NamedTuple):
    """A fault in one row, or in one of its cells."""

    row: int
    column: str
    """The heading as the file has it; empty for the row as a whole."""
    message: str

    def as_problem(self) -> Problem:
        return Problem(f"row {self.row}, {self.column}" if self.column else f"row {self.row}", self.message)


class Row(NamedTuple):
    """One row's number and its values."""

    number: int
    values: dict[str, Any]
    """By column name. An empty cell has no entry."""


@dataclass
class Heading:
    """One column of the file, and how it was read."""

    text: str
    title: str
    """Its text, made unique."""
    column: Column | None = None
    unit: str | None = None
    convention: str | None = None
    example: str = ""
    remark: str = ""
    """What the file says of its unit, known or not: in brackets, in a last word or in a row of units."""


@dataclass
class Table:
    """A file's values by column, with its problems and the settings by which it was read."""

    description: str
    headings: list[Heading]
    settings: Settings
    numbers: list[int] = field(default_factory=list)
    """The number of each row, as a spreadsheet shows it."""
    values: dict[str, list[Any]] = field(default_factory=dict)
    """Each column that the file has, in step with `numbers`. None is an empty or a bad cell."""
    problems: list[RowProblem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    row_count: int = 0
    digest: Any = None
    """What a caller made of the rows as they passed. `numbers` and the lists in `values` are then empty."""

    def rows(self) -> Iterator[Row]:
        """The rows that have no problem."""
        return good_rows(self.numbers, self.values, {problem.row for problem in self.problems})

    def note_problems(self, problems: Iterable[RowProblem]) -> None:
        """Add problems, and refuse the file once there are too many to keep."""
        self.problems += problems
        if len(self.problems) > MAX_PROBLEMS:
            first = self.problems[0].as_problem()
            raise Refusal(f"More than {MAX_PROBLEMS:,} cells cannot be read. The first is in {first}")

    def heading_of(self, name: str) -> str:
        """What the file calls a declared column, if it has it."""
        return next((h.title for h in self.headings if h.column and h.column.name == name), "")

    def require_column(self, title: str) -> None:
        """Ask for a column that the file lacks."""
        found = ", ".join(shown(heading.title) for heading in self.headings[:12])
        self.settings.offer("column", "Columns", {})
        self.settings.ask("column", f"No column is headed “{title}”. The headings are {found}.")

    def require_clean(self) -> "Table":
        """Return the table, or refuse it for any open question or bad row.

        It is for callers with no preview.
        """
        questions = [Problem("", setting.question) for setting in self.settings.questions]
        if problems := questions + [problem.as_problem() for problem in self.problems]:
            raise Refusal.of(problems)
        return self


def good_rows(numbers: list[int], values: dict[str, list[Any]], bad: set[int]) -> Iterator[Row]:
    """Columns of values as rows, less those whose numbers are `bad`."""
    for number, *row in zip(numbers, *values.values(), strict=True):
        if number not in bad:
            yield Row(
                number, {name: value for name, value in zip(values, row, strict=True) if value is not None}
            )
