"""Files with no usable headings, which are known by the look of their lines: fixed-width or delimited."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate

from toolkit.tables import limits
from toolkit.tables.columns import as_text
from toolkit.tables.limits import BadRow, Cell, Rows, too_many


@dataclass(frozen=True)
class FixedWidth:
    """A publisher's file in which each field has its own columns of characters."""

    name: str
    widths: Mapping[str, int]
    """By heading, in order."""
    pattern: str
    """What each line starts with. It should fail on a line that has slipped sideways."""

    def fits(self, line: str) -> bool:
        line, width = line.rstrip(), sum(self.widths.values())
        return len(line) <= width and bool(re.match(self.pattern, line.ljust(width)))

    def rows(self, lines: Iterable[str]) -> Rows:
        """Yield the cells of each line, below any title."""
        ends, started = list(accumulate(self.widths.values())), False
        spans = list(zip([0, *ends], ends, strict=False))
        for number, line in enumerate(lines, 1):
            if number > limits.MAX_ROW_NUMBER:
                raise too_many(limits.MAX_ROW_NUMBER, "lines")
            if not line.strip():
                continue
            if self.fits(line):
                started = True
                yield number, [line[start:end].strip() for start, end in spans]
            elif started or len(line) > ends[-1] / 2:
                yield number, BadRow(f"Does not fit the columns of {self.name}.")


@dataclass(frozen=True)
class Headless:
    """A publisher's delimited file that has no row of headings."""

    name: str
    headings: tuple[str, ...]
    pattern: str
    """What a row starts with, once its cells are joined by bars."""

    def fits(self, cells: list[Cell]) -> bool:
        joined = "|".join(map(as_text, cells))
        return len(cells) <= len(self.headings) and bool(re.match(self.pattern, joined))


@dataclass(frozen=True)
class CutHeadings:
    """A publisher's shapefile, whose headings were cut to ten letters and can no longer be told apart."""

    in_full: Mapping[str, str]


Layout = FixedWidth | Headless | CutHeadings
