"""What the formats share: lines of cells, and the tracks and bad lines that come of them."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import islice
from typing import NamedTuple

from fleet.storms.readers.courses import stray_fixes
from fleet.storms.readers.winds import with_estimated_winds
from reliability.hazard.track import Fix, Track
from reliability.schema import Problem, Refusal
from toolkit.tables.settings import Settings
from toolkit.tables.table import RowProblem

MAX_CHARACTERS = 30_000_000
MAX_LINES = 250_000
MAX_LINE_LENGTH = 2_000
MAX_NAME_LENGTH = 40
MISSING = (-99, -999)
UNNAMED = "UNNAMED"

_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]*)?")
_POSITION = re.compile(r"(-?[0-9]+(?:\.[0-9]*)?) ?([NSEW])")
_JOINED_POSITION = re.compile(r"(?<=[0-9][NS]) +(?=[0-9.]+[EW],)")


class LineProblem(RowProblem):
    """A fault in one line of a track file. Its `column` is the file's name in a zip of several."""

    def as_problem(self) -> Problem:
        return Problem(f"{self.column}, line {self.row}".removeprefix(", "), self.message)


@dataclass
class Reading:
    """The tracks that a file's good lines give, and what is wrong with the others."""

    tracks: list[Track] = field(default_factory=list)
    problems: list[RowProblem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    settings: Settings = field(default_factory=lambda: Settings({}))

    def refuse(self, number: int, message: str) -> None:
        self.problems.append(LineProblem(number, "", message))

    @contextmanager
    def trying(self, line: "Line") -> Iterator[None]:
        """Make a refusal within the block a problem of that line alone."""
        try:
            yield
        except Refusal as refusal:
            self.refuse(line.number, refusal.problems[0].message)

    def course_of(self, numbered: list[tuple[int, Fix]]) -> tuple[Fix, ...]:
        """The fixes that a storm could follow, from each with its line's number. The others are problems."""
        strays = stray_fixes([fix for _, fix in numbered])
        for place, why in strays.items():
            self.refuse(numbered[place][0], why)
        return tuple(fix for place, (_, fix) in enumerate(numbered) if place not in strays)

    def add(self, track: Track, number: int) -> None:
        """Add a track that starts at this line, unless it has no fix, or none with a strength."""
        if not track.fixes:
            return
        if not any(fix.wind_kt or fix.pressure_hpa for fix in track.fixes):
            self.refuse(number, f"{track.id} has neither a wind nor a pressure, so it would seem harmless")
        elif track.id.startswith("AL") and all(fix.longitude > 70 for fix in track.fixes):
            self.refuse(number, f"{track.id} is an Atlantic storm, but lies in Asia. Should E be W?")
        else:
            self.tracks.append(with_estimated_winds(track))


class Line(NamedTuple):
    """One line of a track file: its number, and its cells."""

    number: int
    cells: list[str]

    def refusal(self, message: str) -> Refusal:
        """A refusal that names this line, for the caller to raise."""
        return Refusal(message, f"line {self.number}")

    def cell(self, index: int) -> str:
        """The cell's text, which is empty beyond the end of the line."""
        return self.cells[index] if index < len(self.cells) else ""

    def unreadable(self, index: int, what: str, expected: str) -> Refusal:
        """A refusal that says what a cell should be and quotes it, for the caller to raise."""
        return self.refusal(f"the {what} should be {expected}, not {self.cell(index)[:30]!r}")

    def quantity(self, index: int, what: str, most: float, least: float = 0) -> float | None:
        """The cell's number, from `least` to `most`, or None where it is empty or marked as missing."""
        text = self.cell(index)
        if text in ("", "-999"):
            return None
        if _NUMBER.fullmatch(text):
            value = float(text)
            if value in MISSING:
                return None
            if least <= value <= most:
                return value
        raise self.unreadable(index, what, f"a number from {least:g} to {most:g}")

    def pressure(self, index: int) -> float | None:
        """The central pressure in hPa. Files give 0 or 9999, as well as −999, where it is not known."""
        return (
            None if self.cell(index) in ("0", "9999") else self.quantity(index, "pressure", 1100, least=800)
        )

    def position(self, index: int, *, tenths: bool) -> tuple[float, float]:
        """Latitude and longitude from this cell and the next, with longitude from −180 to 180."""
        latitude = self._degrees(index, "latitude", "NS", 90, tenths)
        longitude = self._degrees(index + 1, "longitude", "EW", 360, tenths)
        return latitude, round((longitude + 180) % 360 - 180, 6)

    def _degrees(self, index: int, what: str, letters: str, most: int, tenths: bool) -> float:
        match = _POSITION.fullmatch(self.cell(index).upper())
        if match and match[2] in letters and not (tenths and "." in match[1]):
            degrees = float(match[1]) / (10 if tenths else 1)
            if abs(degrees) <= most:
                return degrees if match[2] == letters[0] else -degrees
        example = f"{'281' if tenths else '28.1'}{letters[0]}"
        raise self.unreadable(index, what, f"like {example}, and at most {most} degrees")

    def time(self, digits: str, expected: str, shown: str) -> datetime:
        """The time in UTC that `digits` give as YYYYMMDDhhmm. A refusal quotes `expected` and `shown`."""
        if re.fullmatch(r"(1[6-9]|2[01])[0-9]{10}", digits):
            with suppress(ValueError):
                month, day, hour, minute = (int(digits[start : start + 2]) for start in (4, 6, 8, 10))
                return datetime(int(digits[:4]), month, day, hour, minute, tzinfo=UTC)
        advice = ". A spreadsheet has rounded it: use the original file" if "E+" in shown.upper() else ""
        raise self.refusal(f"the date and time should be like {expected}, not {shown[:30]!r}{advice}")

    def name(self, index: int) -> str:
        """The storm's name in the cell, in capitals."""
        name = self.cell(index).upper()
        if len(name) > MAX_NAME_LENGTH or not name.isprintable():
            raise self.unreadable(
                index, "storm's name", f"plain text of at most {MAX_NAME_LENGTH} characters"
            )
        return name


def first_lines(text: str) -> Iterator[Line]:
    """The first five lines that hold anything, from the start of the text alone."""
    lines = (Line(number, _cells(line)) for number, line in _numbered(text[: 2 * MAX_LINE_LENGTH]))
    return islice((line for line in lines if line.cells), 5)


def split_lines(text: str) -> Iterator[Line]:
    """The lines that hold anything, without padding, quotes or empty last cells."""
    for number, line in _numbered(text):
        if number > MAX_LINES:
            raise Refusal(f"the file has more than the limit of {MAX_LINES:,} lines", f"line {number}")
        if len(line) > MAX_LINE_LENGTH:
            raise Refusal(f"is longer than the limit of {MAX_LINE_LENGTH:,} characters", f"line {number}")
        if cells := _cells(line):
            yield Line(number, cells)


def _numbered(text: str) -> Iterator[tuple[int, str]]:
    return enumerate(io.StringIO(text, newline=None), start=1)


def _cells(line: str) -> list[str]:
    if line.lstrip().startswith("#"):
        return []
    # NOAA has published a line with no comma between latitude and longitude.
    line = _JOINED_POSITION.sub(", ", line) if "N " in line or "S " in line else line
    separator = "," if "," in line else ";" if ";" in line else "\t"
    cells = [cell.strip(" \t\n\"'\ufeff\xa0\x1a") for cell in line.split(separator)]
    while cells and not cells[-1]:
        cells.pop()
    return cells
