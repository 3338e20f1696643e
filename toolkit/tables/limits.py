"""How large a table may be, and what any reader of one yields."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from reliability.schema import Refusal

MAX_BYTES = 64 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 500_000
MAX_ROW_NUMBER = 2**20
"""The last row of a spreadsheet. Empty rows count towards this, but not towards MAX_ROWS."""
MAX_COLUMNS = 256
MAX_CELLS = 6_000_000
MAX_CELL_CHARACTERS = 32_767
MAX_ROW_CHARACTERS = 100_000
MAX_PROBLEMS = 200_000

Cell = str | float | datetime
"""One cell as it is read. Text has no space around it, and an empty cell is empty text."""
Rows = Iterator[tuple[int, list[Cell]]]
"""Each row that holds anything, with its number as a spreadsheet shows it."""


class BadRow(list[Cell]):
    """A row that its format could not split into cells, and why."""

    def __init__(self, fault: str) -> None:
        super().__init__()
        self.fault = fault


def check_size(size: int) -> None:
    """Refuse a file of more than `MAX_BYTES`."""
    if size > MAX_BYTES:
        raise Refusal(f"The file is larger than {MAX_BYTES // 2**20} MB.")


def too_many(limit: int, things: str, row: int | None = None) -> Refusal:
    """A refusal of a file, or of one row, that is over a limit, for the caller to raise."""
    message = f"has more than {limit:,} {things}, which is the limit."
    return Refusal(f"The file {message}") if row is None else Refusal(f"Row {row} {message}")


def shown(cell: object) -> str:
    """A cell as a message quotes it."""
    text = f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    text = "".join(character if character.isprintable() else " " for character in text[:61])
    return f"“{text if len(text) <= 60 else text[:59] + '…'}”"


def listed(texts: Iterable[str], most: int | None = 8) -> str:
    """The first of some texts, as a message lists them."""
    every = list(texts)
    more = len(every) - len(first := every[:most])
    return ", ".join(first) + (f" and {more:,} more" if more else "")


def rows_in_words(numbers: Sequence[int], most: int | None = 8) -> str:
    """Rising row numbers as "rows 3–9, 14", cut short after `most` runs."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][1] + 1 == number:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    more = sum(last - first + 1 for first, last in runs[len(runs[:most]) :])
    words = ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs[:most])
    return f"row{'s' * (len(numbers) > 1)} {words}{f' and {more:,} more' if more else ''}"
