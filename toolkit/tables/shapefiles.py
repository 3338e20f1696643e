"""The rows of a shapefile of points, from the parts that its zip holds."""

import codecs
import posixpath
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from io import BytesIO
from itertools import islice

import shapefile

from reliability.schema import Refusal
from toolkit.tables.archives import File
from toolkit.tables.features import feature_headings, feature_row, on_datum, on_system
from toolkit.tables.headings import Vocabulary
from toolkit.tables.layouts import CutHeadings, Layout
from toolkit.tables.limits import MAX_COLUMNS, BadRow, Rows, shown, too_many

SIDE_FILES = (".dbf", ".shx", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qmd", ".shp.xml")
HEADING_LENGTH = 10
_POINTS = (shapefile.NULL, shapefile.POINT, shapefile.POINTZ, shapefile.POINTM)
_MULTIPOINTS = (shapefile.MULTIPOINT, shapefile.MULTIPOINTZ, shapefile.MULTIPOINTM)
_BATCH = 1_000


class Shapefile:
    """A .shp among the `files` of a zip, with its attributes (.dbf), grid (.prj) and encoding (.cpg)."""

    def __init__(
        self, shp: File, files: list[File], vocabulary: Vocabulary, layouts: Sequence[Layout]
    ) -> None:
        stem = posixpath.splitext(shp.name)[0].lower()
        parts = {file.name.lower().removeprefix(stem): file for file in files}
        if ".dbf" not in parts:
            raise Refusal(f"{shown(shp.name)} needs its .dbf file beside it in the zip.")
        self._shp, self._dbf = shp.content(), parts[".dbf"].content()
        self._system, code_page = (
            parts[ending].start()[:10_000].decode("utf-8-sig", "replace").strip() if ending in parts else ""
            for ending in (".prj", ".cpg")
        )
        self._encoding = _encoding(code_page)
        self.notes = [] if self._system else ["The shapefile has no .prj, so it does not name its datum."]
        with _as_refusal():
            reader = self._reader()
            if reader.shapeType not in (*_POINTS, *_MULTIPOINTS):
                raise Refusal(
                    f"The shapefile holds {reader.shapeTypeName.lower()}s. Only points can be read."
                )
            names = [self._text(field[0]) for field in reader.fields[1:]]
        if len(names) > MAX_COLUMNS:
            raise too_many(MAX_COLUMNS, "columns")
        known = (each.in_full for each in layouts if isinstance(each, CutHeadings))
        in_full = next((each for each in known if each.keys() <= set(names)), {})
        self._names = [
            in_full.get(name) or (vocabulary.completed(name) if len(name) == HEADING_LENGTH else name)
            for name in names
        ]
        self.headings = feature_headings(self._names)

    def rows(self) -> Rows:
        """Yield the cells of each feature, the first of which is row 1."""
        locate = on_system(self._system) if self._system else on_datum("")
        with _as_refusal():
            reader = self._reader()
            features = enumerate(
                zip(reader.iterShapes(), reader.iterRecords(deleted_as_None=True), strict=True), 1
            )
        while True:
            with _as_refusal():
                batch = list(islice(features, _BATCH))
            if not batch:
                return
            for number, (shape, record) in batch:
                if record is None:
                    continue
                if shape is None or len(shape.points) > 1:
                    yield number, BadRow("Its shape is not a single point.")
                    continue
                attributes = dict(zip(self._names, map(self._value, record), strict=False))
                yield (
                    number,
                    feature_row(
                        attributes, shape.points[0][:2] if shape.points else None, self.headings, locate
                    ),
                )

    def _reader(self) -> shapefile.Reader:
        # Latin-1 keeps every byte, for `_text` to decode.
        return shapefile.Reader(shp=BytesIO(self._shp), dbf=BytesIO(self._dbf), encoding="latin-1")

    def _value(self, value: object) -> object:
        if isinstance(value, date):
            return value.isoformat()
        if isinstance(value, int) and not isinstance(value, bool):
            return float(value) if abs(value) < 1e15 else str(value)
        return self._text(value) if isinstance(value, str) else value

    def _text(self, text: str) -> str:
        with suppress(UnicodeDecodeError):
            return text.encode("latin-1").decode(self._encoding or "utf-8")
        return text.encode("latin-1").decode(self._encoding or "cp1252", "replace")


def _encoding(code_page: str) -> str:
    """The encoding that a .cpg names, as "UTF-8", "1252" or "ANSI 1251"; empty if none."""
    name = code_page.removeprefix("ANSI ").replace("8859", "iso8859_", code_page.startswith("8859"))
    with suppress(LookupError, ValueError):
        if (found := codecs.lookup(name).name).startswith(
            ("utf-8", "cp", "iso", "gb", "big5", "shift", "euc")
        ):
            return found
    return ""


@contextmanager
def _as_refusal() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Refusal:
        raise
    except Exception:  # pyshp lets out whatever a damaged file happens to cause.
        raise Refusal("The shapefile is damaged, or its parts do not belong together.") from None
