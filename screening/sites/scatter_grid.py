"""A scatter diagram laid out as a grid: Hs down the side and Tz along the top."""

import re
from itertools import islice

from reliability.schema import Refusal
from toolkit.tables.columns import Column, Text
from toolkit.tables.headings import remark_in, unit_in
from toolkit.tables.limits import Cell, shown, too_many
from toolkit.tables.numerals import decimal_mark_in, read_number
from toolkit.tables.sheets import Sheet
from toolkit.tables.units import METRES, names_a_unit, squeeze, with_kin

CORNER = Column("corner", Text(), ("Hs / Tz",))
MAX_ROWS = 200
_EDGES = re.compile(r"(?<=\d)\s*(?:-|–|to)\s*")
_TOTALS = {"total", "totals", "sum", "all"}


def is_grid(sheet: Sheet) -> bool:
    """Whether the sheet's corner names Hs and then Tz."""
    return bool(sheet.headings and re.match(r"hs.*tz", squeeze(sheet.headings[0])))


def sea_states(sheet: Sheet, unit: str) -> list[dict[str, float]]:
    """Read each cell of a grid as its `hs_m`, `tz_s` and `occurrences`, leaving out totals.

    `unit` is that of Hs, where the corner names none.
    """
    corner, *tops = sheet.headings
    of_hs = re.split(r"(?i)[\\/|]?\s*tz", corner)[0].strip()
    if not (stated := unit_in(of_hs, METRES)) and names_a_unit(remark_in(of_hs)):
        raise Refusal(
            f"Hs is in {shown(remark_in(of_hs))}, which is not one of: {', '.join(with_kin(METRES))}."
        )
    if not (unit := stated or unit):
        raise Refusal("the unit of Hs is not given.")
    if len(rows := list(islice(sheet.rows(), MAX_ROWS + 1))) > MAX_ROWS:
        raise too_many(MAX_ROWS, "rows")
    mark = _decimal_mark([*tops, *(cell for _, cells in rows for cell in cells)], sheet.delimiter)
    states, number = [], sheet.heading_row
    try:
        periods = [_centre(top, mark) for top in tops]
        for number, (side, *cells) in rows:  # noqa: B007 (a refusal names it)
            if len(cells) > len(periods):
                raise Refusal("Lies outside the grid.")
            if (height := _centre(side, mark)) is not None:
                states += [
                    {
                        "hs_m": height * with_kin(METRES)[unit],
                        "tz_s": period,
                        "occurrences": _count(cell, mark),
                    }
                    for period, cell in zip(periods, cells, strict=False)
                    if period is not None
                ]
    except Refusal as refusal:
        raise Refusal(refusal.problems[0].message, f"row {number}") from None
    return states


def _decimal_mark(cells: list[Cell], delimiter: str) -> str | None:
    """The grid's decimal mark, or None if that is unclear.

    There is one for the whole grid, so that a count of 1.200 beside a bin of 4,5 is not read as 1.2.
    """
    texts = [part for cell in cells if isinstance(cell, str) for part in _EDGES.split(cell)]
    if marks := set(filter(None, map(decimal_mark_in, texts))):
        return marks.pop() if len(marks) == 1 else None
    return None if delimiter in (";", "\t") or any("," in text for text in texts) else "point"


def _centre(cell: Cell, mark: str | None) -> float | None:
    """Read a bin's centre, given as such or by its two edges.

    It is None for the heading of a row or column of totals.
    """
    if isinstance(cell, float):
        return cell
    if isinstance(cell, str) and squeeze(cell) in _TOTALS:
        return None
    if not isinstance(cell, str) or len(edges := _EDGES.split(cell.rstrip("sm "))) > 2:
        raise Refusal(f"{shown(cell)} should be a bin's centre, or its edges as 4–5.")
    return sum(read_number(edge, mark) for edge in edges) / len(edges)


def _count(cell: Cell, mark: str | None) -> float:
    if isinstance(cell, float):
        return cell
    return 0.0 if cell in ("", "-", "–") else read_number(str(cell), mark)
