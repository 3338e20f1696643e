"""The files inside a zip or gzip, unpacked as they are read and only up to a limit."""

import gzip
import posixpath
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from io import BytesIO
from typing import IO

from reliability.schema import Refusal
from toolkit.tables import limits

DAMAGED = "This zip, gzip or xlsx file is damaged or cut short. Download or save it again."
ZIP = (b"PK\x03\x04", b"PK\x05\x06")
MAX_PARTS = 2_000
BLOCK = 2**18
_GZIP = b"\x1f\x8b"
_OF_A_DOCUMENT = {"[Content_Types].xml", "xl/workbook.xml", "mimetype"}
_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)


@dataclass(frozen=True)
class File:
    """A file that can be read any number of times, a block at a time. If gzipped, it is read unpacked."""

    name: str
    """Its path in a zip; empty if it is in none."""
    open: Callable[[], IO[bytes]]

    def blocks(self) -> Iterator[bytes]:
        size = 0
        try:
            with self.open() as stream:
                is_packed = stream.read(2) == _GZIP
                stream.seek(0)
                source = gzip.GzipFile(fileobj=stream) if is_packed else stream
                while (block := source.read(BLOCK)) and (
                    size := size + len(block)
                ) <= limits.MAX_UNPACKED_BYTES:
                    yield block
        except _FAULTS:
            raise Refusal(DAMAGED) from None
        if size > limits.MAX_UNPACKED_BYTES:
            raise _too_large(limits.MAX_UNPACKED_BYTES)

    def start(self) -> bytes:
        """The first block."""
        return next(self.blocks(), b"")

    def content(self) -> bytes:
        """The whole file. Since that is held in memory, it may be no larger than an upload."""
        whole = BytesIO()
        for block in self.blocks():
            if whole.tell() + len(block) > limits.MAX_BYTES:
                raise _too_large(limits.MAX_BYTES)
            whole.write(block)
        return whole.getvalue()


def files_in(content: bytes) -> list[File]:
    """The files of a zip, by name; or else the one file that the content is. A workbook is one file."""
    limits.check_size(len(content))
    itself = [File("", partial(BytesIO, content))]
    if not content.startswith(ZIP):
        return itself
    if content.count(b"PK\x01\x02") > MAX_PARTS:
        raise limits.too_many(MAX_PARTS, "parts")
    try:
        archive = zipfile.ZipFile(BytesIO(content))
    except _FAULTS:
        raise Refusal(DAMAGED) from None
    if _OF_A_DOCUMENT & set(archive.namelist()):
        return itself
    parts = sorted(filter(_is_data, archive.infolist()), key=lambda part: part.filename)
    if not parts:
        raise Refusal("The zip holds no file.")
    # zipfile reads no further than a part's stated size, so a false size gains nothing.
    if sum(part.file_size for part in parts) > limits.MAX_UNPACKED_BYTES:
        raise _too_large(limits.MAX_UNPACKED_BYTES)
    # The other methods unpack without bound.
    methods = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
    if any(part.flag_bits & 1 or part.compress_type not in methods for part in parts):
        raise Refusal("The zip has a password, or is packed in an unusual way. Unpack it first.")
    return [File(_printable(part.filename), partial(archive.open, part)) for part in parts]


def contents_of(files: list[File]) -> Iterator[tuple[str, bytes]]:
    """Each file's name and whole content, up to the size of an upload in all."""
    size = 0
    for file in files:
        if (size := size + len(content := file.content())) > limits.MAX_BYTES:
            raise _too_large(limits.MAX_BYTES)
        yield file.name, content


def unpacks_to_more_than(content: bytes, size: int) -> bool:
    """Whether the content, once unpacked, is larger than `size`. It unpacks no more than that."""
    for file in files_in(content):
        for block in file.blocks():
            if (size := size - len(block)) < 0:
                return True
    return False


def is_read_me(file: File) -> bool:
    """Whether the file's name shows it to be a description that came with the data."""
    name = posixpath.basename(file.name).lower()
    return name.startswith(("readme", "read me", "licen")) or name.endswith((".pdf", ".md", ".html", ".xml"))


def _is_data(part: zipfile.ZipInfo) -> bool:
    name = posixpath.basename(part.filename)
    return bool(name) and name[0] != "." and name != "Thumbs.db" and "__MACOSX/" not in part.filename


def _printable(name: str) -> str:
    return "".join(filter(str.isprintable, name))[-200:]


def _too_large(limit: int) -> Refusal:
    return Refusal(f"The file unpacks to more than {limit // 2**20} MB, which is the limit.")
