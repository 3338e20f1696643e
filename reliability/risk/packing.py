"""The stored form of catalogues and calibrations: a line of JSON, then binary parts, all compressed."""

import json
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, pairwise
from typing import Any

from reliability.schema import Refusal

FORMAT = 1
MAX_BYTES = 200_000_000
"""The most that may be unpacked. The Gulf's catalogue is about a hundredth of it."""


def pack(kind: str, header: dict[str, Any], parts: Sequence[bytes]) -> bytes:
    """The header and the parts as one block of bytes, which is the same for the same content."""
    line = json.dumps({"kind": kind, "format": FORMAT, "sizes": [len(part) for part in parts], **header})
    return zlib.compress(b"".join([line.encode(), b"\n", *parts]))


@contextmanager
def unpacked(kind: str, data: bytes) -> Iterator[tuple[dict[str, Any], list[bytes]]]:
    """The header and parts that `pack` was given. Failing to read them, in the block too, is a `Refusal`."""
    try:
        stream = zlib.decompressobj()
        line, _, body = stream.decompress(data, MAX_BYTES).partition(b"\n")
        header = json.loads(line)
        if not stream.eof or (header["kind"], header["format"]) != (kind, FORMAT):
            raise ValueError
        yield header, [body[start:end] for start, end in pairwise(accumulate(header["sizes"], initial=0))]
    except (zlib.error, ValueError, LookupError, TypeError, RecursionError):
        raise Refusal(f"This is not a {kind} that this version of Mudline wrote, or it is damaged.") from None
