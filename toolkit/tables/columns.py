"""What a caller declares: the columns that it wants, and the type of each."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from reliability.schema import Refusal
from toolkit.tables.dates import date_order_in, read_date, read_moment
from toolkit.tables.limits import Cell, shown
from toolkit.tables.numerals import Ambiguous, decimal_mark_in, read_degrees, read_inches, read_number
from toolkit.tables.units import SHARES, Units, is_a_unit, squeeze, unit_named, with_kin

_UNKNOWN = {"-", "--", "–", "—", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null", "unknown", "unk", "tbd"}
_UNIT_AFTER = re.compile(r"(?<=[\d.])\s?([^\d\s.,+-][^\d]{0,20})$")


class Style(NamedTuple):
    """How one column is written, as far as that is known."""

    convention: str | None = None
    """Its decimal mark, or its order of day and month."""
    unit: str | None = None
    remark: str = ""
    """What the file says of its unit: see `Heading.remark`."""


class CellType:
    """How the cells of a column are read."""

    setting: ClassVar[str] = ""
    """The name of the convention that it depends on: "decimal" or "dates"."""

    def clue(self, text: str) -> str | None:
        """The convention that this cell proves, if any."""
        return None

    def is_unknown(self, text: str) -> bool:
        """Whether the text means "not known", as "n/a" does, and so counts as an empty cell."""
        return text.lower() in _UNKNOWN

    def read(self, cell: Cell, style: Style) -> Any:
        """The value of a cell that is not empty. Raises `Refusal`, or `Ambiguous` if it has two readings."""
        raise NotImplementedError


def as_text(cell: Cell) -> str:
    """Any cell as text: a date in ISO form, and a number to 15 digits."""
    if isinstance(cell, datetime):
        return cell.date().isoformat() if cell.time() == time() else cell.isoformat(" ")
    return cell if isinstance(cell, str) else f"{cell:.15g}"


@dataclass(frozen=True)
class Text(CellType):
    """Text of limited length, put on one line unless it is `multiline`."""

    max_length: int = 200
    multiline: bool = False

    def is_unknown(self, text: str) -> bool:
        return False

    def read(self, cell: Cell, style: Style) -> str:
        if len(text := as_text(cell)) > self.max_length:
            raise Refusal(f"{shown(text)} is longer than {self.max_length:,} characters.")
        if text.isascii() and text.isprintable():
            return text
        if "\0" in text:
            raise Refusal(f"{shown(text)} holds a null character.")
        # No-break spaces come with text copied from a web page, and would hide a name from a search.
        text = re.sub("[\xa0\u2007\u202f]", " ", text)
        return text if self.multiline else re.sub(r"[\r\n]+", " ", text)


@dataclass(frozen=True)
class Number(CellType):
    """A number from `low` to `high`.

    With `units`, the file or the user must say which, and values come back in the one worth 1. Without,
    it is a plain number, so one that the file gives in percent is divided by 100.
    """

    low: float = -math.inf
    high: float = math.inf
    units: Units = field(default_factory=dict)
    missing: tuple[float, ...] = ()
    """The codes that the file's format has for "not measured", such as 99."""
    setting = "decimal"

    @cached_property
    def readable(self) -> Units:
        """Every unit that a file may give it in."""
        return with_kin(self.units) or SHARES

    def clue(self, text: str) -> str | None:
        return decimal_mark_in(self._split(text)[0])

    def read(self, cell: Cell, style: Style) -> float | None:
        number, unit = self.as_written(cell, style)
        if number in self.missing:
            return None
        if self.units and not unit:
            stated = f"is in {shown(style.remark)}, which is not one of: {', '.join(self.readable)}"
            raise Ambiguous(f"{shown(cell)} {stated if style.remark else 'has no unit'}.", "unit")
        if unit and self.readable[unit] != 1:
            number = float(f"{number * self.readable[unit]:.12g}")
        if not (math.isfinite(number) and self.low <= number <= self.high):
            raise Refusal(f"{shown(cell)} should be {self._range(unit)}.")
        return number

    def as_written(self, cell: Cell, style: Style) -> tuple[float, str | None]:
        """The cell's number before any conversion, and its unit: the cell's own, or else the column's."""
        if isinstance(cell, float):
            return cell, style.unit
        text = as_text(cell)
        if "in" in self.readable and (inches := read_inches(text)) is not None:
            return inches, "in"
        digits, written = self._split(text)
        unit = unit_named(written, self.readable) if written else style.unit
        if written and not unit:
            if not self.units:
                raise Refusal(f"{shown(text)} is not a number.")
            raise Refusal(
                f"{shown(text)} is in {shown(written)}, which is not one of: {', '.join(self.readable)}."
            )
        return read_number(digits, style.convention), unit

    def _split(self, text: str) -> tuple[str, str]:
        """The text's digits, and any unit after them."""
        match = None if text[-1:].isdigit() else _UNIT_AFTER.search(text)
        return (text[: match.start()], match[1]) if match and is_a_unit(match[1], self.units) else (text, "")

    def _range(self, unit: str | None) -> str:
        low, high = (f"{end / self.readable.get(unit or '', 1):,.8g}" for end in (self.low, self.high))
        if math.isinf(self.high):
            words = "a finite number" if math.isinf(self.low) else f"at least {low}"
        else:
            words = f"at most {high}" if math.isinf(self.low) else f"between {low} and {high}"
        return f"{words} {unit}" if unit else words


class Whole(Number):
    """A whole number."""

    def read(self, cell: Cell, style: Style) -> int | None:
        if (number := super().read(cell, style)) is None:
            return None
        if not number.is_integer():
            raise Refusal(f"{shown(cell)} should be a whole number.")
        return int(number)


@dataclass(frozen=True)
class Degrees(CellType):
    """A latitude or a longitude, in decimal degrees or with minutes and seconds."""

    hemispheres: str
    """"NS" or "EW"."""
    setting = "decimal"

    def clue(self, text: str) -> str | None:
        # No angle runs to thousands, so even 28,123 shows its mark.
        return "comma" if "," in text else "point" if "." in text else None

    def read(self, cell: Cell, style: Style) -> float:
        degrees = cell if isinstance(cell, float) else read_degrees(as_text(cell), self.hemispheres)
        if not abs(degrees) <= (limit := 90 if self.hemispheres == "NS" else 180):
            raise Refusal(f"{shown(cell)} should be between −{limit} and {limit}.")
        counted_back = style.remark and re.search(r"\b(w|west|s|south)$", style.remark.lower())
        if counted_back and "/" not in style.remark and not as_text(cell)[-1].isalpha():
            return -abs(degrees)
        return degrees


class Date(CellType):
    setting = "dates"

    def clue(self, text: str) -> str | None:
        return date_order_in(text)

    def read(self, cell: Cell, style: Style) -> date:
        return read_date(cell, style.convention)


class Moment(Date):
    """A date and time, in UTC."""

    def read(self, cell: Cell, style: Style) -> datetime:
        return read_moment(cell, style.convention)


class UnknownWord(Refusal):
    """Raised for a word that a `Choice` does not know, and that its user may map to one that it does."""


@dataclass(frozen=True)
class Choice(CellType):
    """One of a fixed set of values.

    `spellings` gives, for each value, the words that mean it besides the value itself.
    """

    spellings: Mapping[Any, tuple[str, ...]]
    labels: Mapping[Any, str] = field(default_factory=dict)
    """How to show those values that are not their own words."""

    @cached_property
    def offered(self) -> dict[str, str]:
        """Each value's label, by a text that reads as it."""
        return {
            str(value).lower(): self.labels.get(value) or in_words(str(value)) for value in self.spellings
        }

    @cached_property
    def _meanings(self) -> dict[str, Any]:
        return {
            squeeze(str(word)): value
            for value, words in self.spellings.items()
            for word in (value, self.labels.get(value, value), *words)
        }

    def is_unknown(self, text: str) -> bool:
        return super().is_unknown(text) and squeeze(text) not in self._meanings

    def read(self, cell: Cell, style: Style) -> Any:
        if (word := squeeze(as_text(cell)[:200])) not in self._meanings or as_text(cell).startswith("-"):
            raise UnknownWord(f"{shown(cell)} should be one of: {', '.join(self.offered.values()).lower()}.")
        return self._meanings[word]


def in_words(code: str) -> str:
    """A code such as `in_service` as "In service"."""
    return code[:1].upper() + code[1:].replace("_", " ")


def yes_or_no(yes: tuple[str, ...] = (), no: tuple[str, ...] = ()) -> Choice:
    """A choice of True or False, by the usual words and any further ones given."""
    spellings = {True: ("yes", "y", "t", "1", "1.0", *yes), False: ("no", "n", "f", "0", "0.0", *no)}
    return Choice(spellings, {True: "Yes", False: "No"})


@dataclass(frozen=True)
class Parsed(CellType):
    """Text that the caller's own function reads, or refuses."""

    parse: Callable[[str], Any]

    def read(self, cell: Cell, style: Style) -> Any:
        return self.parse(Text().read(cell, style))


@dataclass(frozen=True)
class Column:
    """A column that a caller wants, with its type and the headings by which it is known."""

    name: str
    """The key of its values. A unit at its end, as in `depth_m`, lets "Depth (ft)" match too."""
    type: CellType = field(default_factory=Text)
    aliases: tuple[str, ...] = ()
    """Other headings, best first. Case, spacing and punctuation do not matter."""
    label: str = ""
    required: bool = False
    """The file must have it, and a row without it is a bad row."""
    implied_units: Mapping[str, str] = field(default_factory=dict)
    """Further headings, each always in one unit."""

    @property
    def title(self) -> str:
        return self.label or self.name.replace("_", " ").capitalize()

    @property
    def units(self) -> Units:
        return self.type.units if isinstance(self.type, Number) else {}

    @property
    def heading_units(self) -> Units:
        """The units that its heading may name: its own, or percent and the like for a plain number."""
        return self.units or (
            SHARES if isinstance(self.type, Number) and not isinstance(self.type, Whole) else {}
        )
