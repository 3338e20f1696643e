"""Which declared column a heading means, and in what unit."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from toolkit.tables.columns import Column, as_text
from toolkit.tables.limits import Cell
from toolkit.tables.units import (
    Units,
    has_factor,
    is_a_unit,
    names_a_unit,
    spellings_of,
    squeeze,
    unit_named,
    with_kin,
)

_REMARK = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LAST_WORD = re.compile(r"(.+?)(?:[\s_,]+(?:in[\s_])?|(?=[%‰]))([^\s_,]+)")
_LONGEST = 200


class Meaning(NamedTuple):
    """The declared column that a heading means, and the unit that it gives."""

    column: Column
    rank: int
    """Where two headings mean one column, the lower rank is used."""
    unit: str | None = None


def heading_text(cell: Cell) -> str:
    """A cell as a heading: on one line, and cut if it is very long."""
    return " ".join(as_text(cell)[:_LONGEST].replace("\0", "").split())


def remark_in(heading: str) -> str:
    """What a heading says in brackets, or else the unit that is its last word."""
    if remarks := _REMARK.findall(heading):
        return " ".join(remarks).strip()
    words = _LAST_WORD.fullmatch(heading)
    return words[2] if words and is_a_unit(words[2]) else ""


def unit_in(heading: str, units: Units) -> str | None:
    """The unit that a heading names in its brackets, as "Depth (m below MSL)", or else in its last word."""
    remark = remark_in(heading).removeprefix("in ") or re.split(r"[\s_,]", heading)[-1]
    words = re.split(r"[\s,]", remark)
    named = {unit_named(word, units) for word in words} - {None}
    named = named or {unit_named(word, with_kin(units)) for word in words if word != "in"} - {None}
    # "1000 ft" is not feet.
    return unit_named(remark, with_kin(units)) or (
        named.pop() if len(named) == 1 and not has_factor(remark) else None
    )


class Vocabulary:
    """Every heading by which some declared columns are known."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self._meanings: dict[str, Meaning] = {}
        for column in columns:
            for spelling, meaning in _spellings(column):
                self._meanings.setdefault(spelling, meaning)
        # Only case tells NDBC's month, MM, from its minute, mm.
        self._exact = {
            alias: Meaning(column, rank)
            for column in columns
            for rank, alias in enumerate(column.aliases)
            if self._meanings[squeeze(alias)].column is not column
        }

    def meaning_of(self, heading: str) -> Meaning | None:
        """What a heading means, with or without its brackets, or None if it is not known."""
        if meaning := self._exact.get(heading) or self._meanings.get(squeeze(heading)):
            return meaning
        bare = _REMARK.sub("", heading).strip()
        if meaning := self._meanings.get(squeeze(bare)):
            stated = unit_in(heading, meaning.column.heading_units)
            # "Depth ft (MSL)" is in feet, but "Depth ft (fathoms)" is in doubt.
            return meaning._replace(
                unit=stated or (None if names_a_unit(remark_in(heading)) else meaning.unit)
            )
        words = _LAST_WORD.fullmatch(bare)
        if words and (meaning := self._meanings.get(squeeze(words[1]))) and not meaning.unit:
            unit = unit_in(bare, meaning.column.heading_units)
            if unit or (meaning.column.units and is_a_unit(words[2])):
                return meaning._replace(unit=unit)
        return None

    def completed(self, heading: str) -> str:
        """A heading that was cut short, in full if only one column's headings start so."""
        if self.meaning_of(heading) or len(start := squeeze(heading)) < 8:
            return heading
        found = {
            column.name: name
            for column in self.columns
            for name in reversed((column.title, *column.aliases))
            if squeeze(name).startswith(start)
        }
        return found.popitem()[1] if len(found) == 1 else heading

    def recognized(self, cells: Sequence[Cell]) -> set[str]:
        """The names of the declared columns that a row would give as headings."""
        meanings = (self.meaning_of(heading_text(cell)) for cell in cells if cell)
        return {meaning.column.name for meaning in meanings if meaning}


def _spellings(column: Column) -> Iterator[tuple[str, Meaning]]:
    for heading, unit in column.implied_units.items():
        yield squeeze(heading), Meaning(column, 0, unit)
    stems = dict.fromkeys(squeeze(name) for name in (_stem(column), column.label, *column.aliases) if name)
    for rank, stem in enumerate(stems):
        yield stem, Meaning(column, rank)
        for unit in column.units:
            for spelling in spellings_of(unit):
                yield stem + spelling, Meaning(column, rank, unit)
                yield f"{stem}in{spelling}", Meaning(column, rank, unit)


def _stem(column: Column) -> str:
    """The column's name, less any unit at its end."""
    words = column.name.split("_")
    ends = (n for n in range(1, len(words)) if unit_named("".join(words[n:]), column.units))
    return "".join(words[: next(ends, None)])
