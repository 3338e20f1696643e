"""The rows of an xlsx workbook.

Its XML is streamed here, because spreadsheet libraries build a whole sheet or row before a caller can
refuse it: two cells in opposite corners of a sheet would ask for hundreds of gigabytes.
"""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from io import BytesIO
from itertools import islice
from typing import Any
from xml.parsers import expat

from reliability.schema import Refusal
from toolkit.tables import limits
from toolkit.tables.failed_formulas import NOT_CALCULATED, as_typed
from toolkit.tables.limits import Cell, Rows, too_many

DAMAGED = "This is not a readable xlsx workbook. Open it in a spreadsheet, and save it as xlsx or CSV."
EXCEL_EPOCH = datetime(1899, 12, 30)
LIKELY_YEARS = range(1900, 2101)
_FAULTS = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError, RuntimeError)
_BAD_VALUES = (LookupError, ValueError, OverflowError)
_MAX_INDEX_BYTES, _MAX_DEPTH, _CHUNK = 8 * 2**20, 50, 2**16
_CHUNKS_AT_TOP = 3
_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")
_LITERALS = re.compile(r'"[^"]*"|\[[^\[\]]*\]|[\\_*].')
# ECMA-376 part 1, 18.8.30: the built-in number formats that show a date, or a percentage.
_BUILT_IN = {str(n): "d" for n in (*range(14, 18), 22, *range(27, 37), *range(50, 59))} | {
    "9": "%",
    "10": "%",
}
Attributes = dict[str, str]


class Workbook:
    """An xlsx file whose visible `sheets` can be read row by row. A damaged or vast one is refused."""

    def __init__(self, content: bytes) -> None:
        try:
            self._archive = zipfile.ZipFile(BytesIO(content))
            self._check_archive()
            self._read_index()
        except Refusal:
            raise
        except (*_FAULTS, *_BAD_VALUES):
            raise Refusal(DAMAGED) from None

    def top(self, sheet: str) -> Rows:
        """The first rows of a sheet: as much as may be searched for headings.

        That search is made for each sheet and each kind of file.
        """
        return self.rows(sheet, chunks=_CHUNKS_AT_TOP)

    def rows(self, sheet: str, chunks: int | None = None) -> Rows:
        """Yield the number and the cells of each row that holds anything.

        With `chunks`, only that much of the XML is parsed, and dates and percentages stay plain numbers.
        """
        try:
            formats = self._read_formats(self._styles) if self._styles and not chunks else {}
            cells = _SheetReader(self._shared_string, formats, self._epoch, self._uncalculated)
            for _ in islice(
                self._stream(self.sheets[sheet], cells.start, cells.end, cells.characters), chunks
            ):
                yield from cells.finished
                cells.finished.clear()
        except Refusal:
            raise
        except (*_FAULTS, *_BAD_VALUES):
            raise Refusal(DAMAGED) from None

    def _check_archive(self) -> None:
        parts = self._archive.infolist()
        # zipfile reads no further than a part's stated size, so a false size gains nothing.
        if sum(part.file_size for part in parts) > limits.MAX_UNPACKED_BYTES:
            raise Refusal(f"The workbook unpacks to more than {limits.MAX_UNPACKED_BYTES // 2**20} MB.")
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
            raise Refusal(DAMAGED)

    def _read_index(self) -> None:
        links = [link for tag, link in self._elements("xl/_rels/workbook.xml.rels") if tag == "Relationship"]
        paths = {link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:] for link in links}
        parts = {link["Type"].rpartition("/")[2]: paths[link["Id"]] for link in links}
        self.sheets: dict[str, str] = {}
        self._epoch, self._uncalculated = EXCEL_EPOCH, False
        for tag, attributes in self._elements("xl/workbook.xml"):
            if tag == "sheet" and attributes.get("state", "visible") == "visible":
                self.sheets[attributes["name"]] = paths[attributes["id"]]
            elif tag == "workbookPr" and attributes.get("date1904") in ("1", "true"):
                self._epoch = datetime(1904, 1, 1)
            elif tag == "calcPr":
                self._uncalculated = attributes.get("fullCalcOnLoad") in ("1", "true")
        if not self.sheets:
            raise Refusal(DAMAGED)
        self._styles, texts = parts.get("styles"), _TextReader()
        self._strings = texts.strings
        self._more_strings = self._stream(
            parts.get("sharedStrings", ""), texts.start, texts.end, texts.characters
        )

    def _shared_string(self, index: int) -> str:
        """The shared string at `index`. They are read only as far as they are needed."""
        if index < 0:
            _refuse()
        if index >= limits.MAX_ROW_NUMBER:
            raise too_many(limits.MAX_ROW_NUMBER, "different texts")
        while index >= len(self._strings) and next(self._more_strings, "ended") is None:
            pass
        return self._strings[index]

    def _read_formats(self, path: str) -> dict[str, str]:
        """What each cell style shows, by its index: "d" for a date, and "%" for a percentage."""
        kinds, in_cell_styles = dict(_BUILT_IN), False
        styles: list[str] = []
        for tag, attributes in self._elements(path):
            if tag == "numFmt" and not styles:
                code = _LITERALS.sub("", attributes["formatCode"][:255]).lower()
                kinds[attributes["numFmtId"]] = "d" if re.search("[dy]", code) else "%" if "%" in code else ""
            elif tag in ("cellXfs", "cellStyleXfs"):
                in_cell_styles = tag == "cellXfs"
            elif tag == "xf" and in_cell_styles:
                styles.append(kinds.get(attributes.get("numFmtId", ""), ""))
        return {str(index): kind for index, kind in enumerate(styles) if kind}

    def _elements(self, path: str) -> Iterator[tuple[str, Attributes]]:
        if self._archive.getinfo(path).file_size > _MAX_INDEX_BYTES:
            raise Refusal("The workbook has too many styles or names. Copy the table to a new one.")
        found: list[tuple[str, Attributes]] = []
        for _ in self._stream(path, lambda tag, attributes: found.append((tag, attributes))):
            yield from ((_local(tag), {_local(k): v for k, v in given.items()}) for tag, given in found)
            found.clear()

    def _stream(self, path: str, start: Callable, end: Any = None, characters: Any = None) -> Iterator[None]:
        """Parse one part, pausing after each chunk."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, _refuse
        with self._archive.open(path) as part:
            while chunk := part.read(_CHUNK):
                parser.Parse(chunk)
                if part.tell() - parser.CurrentByteIndex > 16 * _CHUNK:  # One endless tag.
                    _refuse()
                yield
        parser.Parse(b"", True)
        yield


def _refuse(*_: object) -> None:
    raise Refusal(DAMAGED)


@lru_cache(maxsize=256)
def _local(name: str) -> str:
    return name.rpartition(":")[2]


@lru_cache(maxsize=1024)
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        _refuse()
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


class _TextReader:
    """Gathers the text of shared strings, less their phonetic guides."""

    def __init__(self) -> None:
        self.strings: list[str] = []
        self.text, self.listening, self.phonetic = "", False, False
        self.depth = self.elements = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = _local(tag)
        self.depth += 1
        self.elements += 1
        if self.depth > _MAX_DEPTH:
            _refuse()
        if self.elements > limits.MAX_CELLS * 2:
            raise too_many(limits.MAX_CELLS, "cells")
        self.phonetic = self.phonetic or tag == "rPh"
        self.listening = tag in ("t", "v") and not self.phonetic
        if not self.listening:
            self.opened(tag, attributes)

    def end(self, tag: str) -> None:
        self.depth -= 1
        if self.listening:
            self.listening = False
        elif (tag := _local(tag)) == "rPh":
            self.phonetic = False
        else:
            self.closed(tag)

    def characters(self, text: str) -> None:
        if self.listening:
            self.text += text
            if len(self.text) > limits.MAX_CELL_CHARACTERS:
                raise too_many(limits.MAX_CELL_CHARACTERS, "characters in a cell")

    def opened(self, tag: str, attributes: Attributes) -> None:
        pass

    def closed(self, tag: str) -> None:
        if tag == "si":
            self.strings.append(self.take_text())

    def take_text(self) -> str:
        text, self.text = self.text, ""
        return (_ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text).strip()


class _SheetReader(_TextReader):
    """Gathers a sheet's rows in `finished` as its XML is parsed."""

    def __init__(
        self, shared: Callable[[int], str], formats: dict[str, str], epoch: datetime, uncalculated: bool
    ) -> None:
        super().__init__()
        self.shared, self.formats, self.epoch = shared, formats, epoch
        # Some programs write 0 for every formula, and ask the spreadsheet to work them out.
        self.no_values = ("", "0") if uncalculated else ("",)
        self.has_formula = False
        self.finished: list[tuple[int, list[Cell]]] = []
        self.cells: list[Cell] = []
        self.row, self.column = 0, -1
        self.attributes: Attributes = {}

    def opened(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            place = attributes.get("r")
            self.column = _column_index(place.rstrip("0123456789")) if place else self.column + 1
            self.attributes, self.text, self.has_formula = attributes, "", False
        elif tag == "f":
            self.has_formula = True
        elif tag == "row":
            row = int(attributes.get("r", self.row + 1))
            if not self.row < row <= limits.MAX_ROW_NUMBER:
                _refuse()
            self.row, self.column, self.cells = row, -1, []

    def closed(self, tag: str) -> None:
        if tag == "c" and (cell := self.value(self.take_text())) != "":
            if self.column >= limits.MAX_COLUMNS:
                raise too_many(limits.MAX_COLUMNS, "columns", self.row)
            self.cells += [""] * (self.column + 1 - len(self.cells))
            self.cells[self.column] = cell
        elif tag == "row" and self.cells:
            self.finished.append((self.row, self.cells))
            self.cells = []

    def value(self, text: str) -> Cell:
        kind = self.attributes.get("t", "n")
        if self.has_formula and kind == "n" and text in self.no_values:
            return NOT_CALCULATED
        if not text:
            return ""
        if kind == "s":
            return as_typed(self.shared(int(text)))
        if kind == "b":
            return "true" if text == "1" else "false"
        if kind != "n":
            return text if kind == "e" else as_typed(text)
        number, shown_as = float(text), self.formats.get(self.attributes.get("s", "0"))
        if shown_as == "d" and abs(number) < 200_000:
            # A year in a date cell shows as the same day of 1905, whichever day the workbook counts from.
            epoch = EXCEL_EPOCH if number.is_integer() and int(number) in LIKELY_YEARS else self.epoch
            return epoch + timedelta(seconds=round(number * 86_400))
        return f"{number * 100:.10f}%" if shown_as == "%" else number
