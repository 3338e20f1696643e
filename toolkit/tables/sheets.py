"""Find the table in a file: its format, its sheet or delimiter, and the row of its headings."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice

from reliability.schema import Refusal
from toolkit.tables.archives import ZIP, File, files_in, is_read_me
from toolkit.tables.delimited import DELIMITERS, delimited_rows
from toolkit.tables.geojson import FeatureCollection, is_json_object
from toolkit.tables.headings import Vocabulary, heading_text
from toolkit.tables.json_rows import is_json_array, json_cell, json_names, json_rows
from toolkit.tables.layouts import CutHeadings, FixedWidth, Headless, Layout
from toolkit.tables.limits import Cell, Rows, listed, shown, too_many
from toolkit.tables.settings import Setting, Settings
from toolkit.tables.shapefiles import SIDE_FILES, Shapefile
from toolkit.tables.text import TextFile
from toolkit.tables.workbook import Workbook

ROWS_ABOVE_HEADINGS = 50
MAX_SHEETS = MAX_FILES = 30
JSON = "JSON"
_ROWS_TO_FIT = 5
_OLD_EXCEL, _SHP = b"\xd0\xcf\x11\xe0", b"\0\0\x27\x0a"


@dataclass
class Sheet:
    """A table found in a file, with its headings, before its cells are read."""

    description: str
    delimiter: str
    """Empty where the format has numbers of its own."""
    all_rows: Callable[[], Rows]
    heading_row: int
    """0 where the headings stand in no row."""
    headings: list[str]
    recognized: set[str]
    """The names of the declared columns that it has."""
    regular: bool = True
    """The rows below the headings are about as wide as they are."""
    notes: list[str] = field(default_factory=list)

    def rows(self) -> Rows:
        """The rows below the headings."""
        return (row for row in self.all_rows() if row[0] > self.heading_row)


def find_sheet(
    content: bytes,
    vocabulary: Vocabulary,
    settings: Settings,
    *,
    layouts: Sequence[Layout] = (),
    to_read: bool = False,
) -> Sheet:
    """The file of a zip, the sheet, or the reading of a text, that has the most of the vocabulary's columns.

    It looks only at the top of each. But `to_read` the rows, it checks all of a text's encoding, and finds
    the names in every object of JSON.
    """
    everything = files_in(content)
    search = _Search(everything, vocabulary, layouts, settings, to_read)
    files = {f.name: f for f in everything if not (is_read_me(f) or f.name.lower().endswith(SIDE_FILES))}
    if len(files) < 2:
        return search.in_file(next(iter(files.values()), everything[0]))
    setting = settings.offer("file", "File in the zip", {name: name for name in files})
    if not setting.chosen:
        if len(files) > MAX_FILES:
            raise too_many(MAX_FILES, "files")
        tables = {}
        for name, file in files.items():
            with suppress(Refusal):
                glance = replace(search, settings=Settings(settings.options), to_read=False)
                # Without its rows, which may hold a whole workbook.
                tables[name] = replace(glance.in_file(file), all_rows=lambda: iter(()))
        if not tables:
            raise Refusal(f"No file in the zip is a table: {listed(map(shown, files))}.")
        _choose(tables, setting, settings)
    sheet = search.in_file(files.pop(setting.value or ""))
    sheet.notes.append(f"Other files in the zip were not read: {listed(map(shown, files))}.")
    return sheet


def _choose(sheets: dict[str, Sheet], setting: Setting, settings: Settings) -> Sheet:
    """The best of several sheets or files. Two that are as good are a question."""
    setting.found = max(sheets, key=lambda name: (len(sheets[name].recognized), bool(sheets[name].headings)))
    best = sheets[setting.found]
    alike = [
        name for name, sheet in sheets.items() if sheet.recognized and sheet.recognized == best.recognized
    ]
    if len(alike) > 1:
        settings.ask(
            setting.name, f"The {setting.name}s “{alike[0]}” and “{alike[1]}” both hold such a table."
        )
    return best


@dataclass
class _Search:
    files: list[File]
    vocabulary: Vocabulary
    layouts: Sequence[Layout]
    settings: Settings
    to_read: bool

    def in_file(self, file: File) -> Sheet:
        sheet = self._by_format(file)
        return (
            replace(sheet, description=f"{sheet.description}, from {shown(file.name)}")
            if file.name
            else sheet
        )

    def _by_format(self, file: File) -> Sheet:
        start = file.start()
        if start.startswith(_OLD_EXCEL):
            raise Refusal(
                "This is an old (xls) or password-protected workbook. Save it as plain xlsx or CSV."
            )
        if start.startswith(ZIP):
            if files_in(content := file.content())[0].name:
                raise Refusal("The file holds a zip inside it. Unpack it first.")
            return self._in_workbook(Workbook(content))
        if start.startswith(_SHP):
            if not file.name:
                raise Refusal("A shapefile has several parts. Zip this one together with its .dbf and .prj.")
            shapes = Shapefile(file, self.files, self.vocabulary, self.layouts)
            return replace(self._headed("Shapefile", shapes.headings, shapes.rows), notes=shapes.notes)
        text = TextFile(file, self.settings, check_all=self.to_read)
        objects = None if self.to_read else ROWS_ABOVE_HEADINGS
        if is_json_array(text.start):
            names = json_names(whole := text.whole(), objects)
            return self._headed(JSON, names, partial(json_rows, whole, names))
        if is_json_object(text.start):
            features = FeatureCollection(text.whole(), objects)
            return self._headed("GeoJSON", self._uncut(features.headings), features.rows)
        return self._in_text(text)

    def _uncut(self, names: list[str]) -> list[str]:
        """The names in full, if they are those of a publisher's shapefile that someone has converted."""
        for layout in self.layouts:
            if isinstance(layout, CutHeadings) and 2 * len(layout.in_full.keys() & names) > len(
                layout.in_full
            ):
                return [layout.in_full.get(name, name) for name in names]
        return names

    def _in_workbook(self, workbook: Workbook) -> Sheet:
        setting = self.settings.offer("sheet", "Sheet", {name: name for name in workbook.sheets})
        names = [setting.chosen] if setting.chosen else list(workbook.sheets)[:MAX_SHEETS]
        # By part, so that many names for one vast sheet do not multiply the work.
        sheets = {
            name: self._sheet(
                f"Workbook, sheet “{name}”", "", workbook.top(name), partial(workbook.rows, name)
            )
            for name in {workbook.sheets[name]: name for name in names}.values()
        }
        return _choose(sheets, setting, self.settings)

    def _in_text(self, text: TextFile) -> Sheet:
        sheets, refusals, top = [], [], text.top()
        for layout in self.layouts:
            if isinstance(layout, FixedWidth) and any(
                map(layout.fits, islice(filter(str.strip, top), _ROWS_TO_FIT))
            ):
                return self._headed(layout.name, list(layout.widths), partial(layout.rows, text))
        for delimiter, name in DELIMITERS.items():
            try:
                rows = partial(delimited_rows, text, delimiter)
                sheet = self._sheet(
                    f"Text separated by {name}", delimiter, delimited_rows(top, delimiter), rows
                )
            except Refusal as refusal:
                refusals.append(str(refusal))  # The exception would keep this frame alive.
                continue
            # Any title splits at its spaces, so spaces must prove themselves.
            if delimiter != " " or (sheet.regular and len(sheet.recognized) > 1):
                sheets.append(sheet)
        best = max(sheets, key=lambda sheet: (len(sheet.recognized), len(sheet.headings)), default=None)
        if best is None or (refusals and not best.recognized and len(best.headings) < 2):
            raise Refusal(refusals[0])
        return best

    def _headed(self, description: str, names: Sequence[str], rows: Callable[[], Rows]) -> Sheet:
        """A sheet whose headings stand in no row."""
        headings = [heading_text(json_cell(name)) for name in names]
        return Sheet(description, "", rows, 0, headings, self.vocabulary.recognized(headings))

    def _sheet(self, description: str, delimiter: str, first_rows: Rows, rows: Callable[[], Rows]) -> Sheet:
        """A sheet, with its row of headings found among `first_rows`.

        The headings are the first row that names the most columns or, if none does, the first widest.
        """
        top = _first(first_rows, ROWS_ABOVE_HEADINGS + 1)
        if not top:
            return Sheet(description, delimiter, rows, 0, [], set(), False)
        named = [self.vocabulary.recognized(cells) for _, cells in top]
        widths = [len(cells) for _, cells in top]
        if max(map(len, named)) < 2:
            for layout in self.layouts:
                if isinstance(layout, Headless) and any(
                    layout.fits(cells) for _, cells in top[:_ROWS_TO_FIT]
                ):
                    first = next(
                        number for number, cells in top if 2 * len(cells) > max(widths) or layout.fits(cells)
                    )
                    return replace(self._headed(layout.name, layout.headings, rows), heading_row=first - 1)
        # A title is alone in its row, and may happen to be a column's name.
        merit = [
            (len(names), width > 1 if names else width) for names, width in zip(named, widths, strict=True)
        ]
        index = _first_table(top, named, merit.index(max(merit)))
        number, cells = top[index]
        below = [row for _, row in top[index + 1 :] if not str(row[0]).startswith("#")][:1]
        # An instrument's last column may be empty until some time in the year.
        regular = any(len(row) == len(cells) or len(row) + 1 == len(cells) > 8 for row in below)
        return Sheet(
            description, delimiter, rows, number, list(map(heading_text, cells)), named[index], regular
        )


def _first_table(top: list[tuple[int, list[Cell]]], named: list[set[str]], best: int) -> int:
    """The place of the first headings like the `best`, with figures below them. Such rows are no title."""
    for place in range(best - 1):
        if len(named[place] & named[best]) > max(1, len(named[best]) / 2) and any(
            str(cell)[:1].isdigit() for _, cells in top[place + 1 : best] for cell in cells
        ):
            return place
    return best


def _first(rows: Rows, count: int) -> list[tuple[int, list[Cell]]]:
    """Up to `count` rows from the top.

    A fault below the first row is left to be met, and named, when the table is read.
    """
    top = list(islice(rows, 1))
    with suppress(Refusal):
        for row in islice(rows, count - 1):
            top.append(row)
    return top
