"""Bytes to text, for every reader of text files."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from reliability.schema import Refusal
from toolkit.tables.archives import File, files_in, is_read_me
from toolkit.tables.limits import MAX_ROW_CHARACTERS, listed, shown
from toolkit.tables.settings import Settings

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16",
    "utf-16-be": "UTF-16, big-endian",
    "utf-32-le": "UTF-32",
    "utf-32-be": "UTF-32, big-endian",
    "cp1252": "Windows, Western European",
    "cp1250": "Windows, Central European",
    "cp1251": "Windows, Cyrillic",
    "cp850": "DOS, Western European",
    "mac-roman": "Macintosh",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean",
    "gb18030": "Chinese (GB 18030)",
}
# UTF-32's mark starts with UTF-16's, so it goes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_UTF8_LETTER = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
# Western words seldom have three accented letters in a row. Other alphabets, misread, have little else.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f\xa0]{3,20}")
_LINE = re.compile(r"[^\r\n]+(?:\r*\n|\r)?|\r\n?|\n")
_LINES_AT_TOP = 1_000


def decode(content: bytes, settings: Settings | None = None) -> str:
    """A file's bytes as text, unpacked if it is gzipped or alone in a zip.

    A doubt about the encoding is a question in `settings` or, without them, a refusal.
    """
    everything = files_in(content)
    if len(files := [file for file in everything if not is_read_me(file)] or everything) > 1:
        raise Refusal(f"The zip should hold one file, but has {listed(shown(file.name) for file in files)}.")
    return TextFile(files[0], settings).whole()


class TextFile:
    """A file's text, which is never held whole unless that is asked for. Iterating gives its lines.

    Unless it is to `check_all` of the file, it judges the encoding by the start alone.
    """

    def __init__(self, file: File, settings: Settings | None = None, *, check_all: bool = True) -> None:
        self._file, first = file, file.start()
        found = _marked_encoding(first) or _unmarked_encoding(file, check_all)
        chosen = None if settings is None else settings.offer("encoding", "Encoding", ENCODINGS, found).chosen
        self._encoding = chosen or found
        self.start = next(self._decoded([first]), "")
        """As much as may be searched for a format or for headings."""
        if check_all and (doubt := self._doubt(guessed=not chosen)):
            if settings is None:
                raise Refusal(f"{doubt} Save the file as UTF-8.")
            settings.ask("encoding", f"{doubt} Save the file as UTF-8, or choose its encoding.")

    def top(self) -> list[str]:
        """The first lines. They are searched for each delimiter and each kind of file, so they are few."""
        return [line[0] for line in islice(_LINE.finditer(self.start), _LINES_AT_TOP)]

    def whole(self) -> str:
        return "".join(self._decoded([self._file.content()]))

    def __iter__(self) -> Iterator[str]:
        rest = ""
        for text in self._decoded(self._file.blocks()):
            text = rest + text
            # A return at the very end may yet be followed by its line feed.
            end = max(text.rfind("\n"), text.rstrip("\r").rfind("\r")) + 1
            if len(text) - end > MAX_ROW_CHARACTERS:
                end = len(text)
            yield from (line[0] for line in _LINE.finditer(text, 0, end))
            rest = text[end:]
        yield from _LINE.findall(rest)

    def _decoded(self, blocks: Iterable[bytes]) -> Iterator[str]:
        decoder, started, padded = codecs.getincrementaldecoder(self._encoding)("replace"), False, False
        for block in blocks:
            text = decoder.decode(block) if started else decoder.decode(block).lstrip("\ufeff")
            # Old programs end a file with Ctrl-Z, or pad it with zeros.
            if body := text.rstrip("\x1a\0"):
                if padded or "\0" in body:
                    raise _not_text()
                yield body
            started, padded = True, padded or "\0" in text

    def _doubt(self, guessed: bool) -> str:
        if line := _first_bad_line(self._file, self._encoding):
            return f"Line {line} is not text in the encoding {ENCODINGS[self._encoding]}."
        if guessed and self._encoding == "cp1252":
            for line, text in enumerate(self, 1):
                if not text.isascii() and (odd := _NOT_WESTERN.search(text)):
                    return (
                        f"The file does not name its encoding, and line {line} reads {shown(odd[0])} "
                        "as Western text."
                    )
        return ""


def _marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark or zero bytes show."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[:2000:2].count(0), start[1:2000:2].count(0)
    if max(even, odd) > len(start[:2000]) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _unmarked_encoding(file: File, check_all: bool) -> str:
    """UTF-8 if that fits, and otherwise Windows' own."""
    blocks = None if check_all else 1
    if not _first_bad_line(file, "utf-8", blocks):
        return "utf-8"
    # Read as cp1252, a file that is mostly UTF-8 would be garbled in silence.
    return "utf-8" if any(map(_UTF8_LETTER.search, islice(file.blocks(), blocks))) else "cp1252"


def _first_bad_line(file: File, encoding: str, blocks: int | None = None) -> int | None:
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    try:
        for block in islice(file.blocks(), blocks):
            decoder.decode(block)
            line += block.count(b"\n")
        decoder.decode(b"", final=blocks is None)
    except UnicodeDecodeError as error:
        return line + error.object.count(b"\n", 0, error.start)
    return None


def _not_text() -> Refusal:
    return Refusal("This is not a text file. Save it as CSV or xlsx.")
