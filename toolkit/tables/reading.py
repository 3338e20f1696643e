"""A file and declared columns in; typed values, row numbers and problems out."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from reliability.schema import Progress, Refusal, no_progress
from toolkit.tables import limits
from toolkit.tables.columns import Column
from toolkit.tables.conversion import convert, settle
from toolkit.tables.gathering import Gatherer
from toolkit.tables.headings import Meaning, Vocabulary, heading_text, remark_in, unit_in
from toolkit.tables.layouts import Layout
from toolkit.tables.limits import shown, too_many
from toolkit.tables.settings import Options, Settings
from toolkit.tables.sheets import JSON, Sheet, find_sheet
from toolkit.tables.table import Heading, Row, Table, good_rows

IGNORE = "ignore"
OPTIONS = ("file", "encoding", "sheet", "decimal", "dates", "unit", "column", "word")
"""The settings of any table. "unit:NAME" and "column:HEADING" are for one column; "unit" is for all
whose headings give none. "word:NAME:WORD" says what an unknown word means."""
ROWS_AT_A_TIME = 2_000
MAX_JOINED_TABLES = 200
Customs = Callable[[list[str]], Options]
Digest = Callable[[Iterator[Row]], Any]


def read_table(
    content: bytes,
    columns: Sequence[Column],
    options: Options | None = None,
    *,
    customs: Customs = lambda headings: {},
    layouts: Sequence[Layout] = (),
    max_rows: int = limits.MAX_ROWS,
    progress: Progress = no_progress,
    digest: Digest | None = None,
) -> Table:
    """Read a table in any format. Refuses only a file that is no table at all: see `Table.require_clean`.

    `customs` is given the headings, and returns what that file's publisher is known to use, as options.
    They count only where the file shows nothing itself. `layouts` are those of files with no headings.

    With `digest`, the rows are not kept, so that a file of any length takes the same memory. It is given
    the good rows in turn, and what it returns is `Table.digest`. An open question cuts the rows short.
    """
    settings, vocabulary, sheet = _opened(content, columns, options, layouts)
    if sheet.description.startswith(JSON) and not sheet.headings:
        return Table(JSON, [], settings, values={column.name: [] for column in columns})
    table = _headed(sheet, vocabulary, settings)
    gatherer = Gatherer(sheet.rows(), table, vocabulary, sheet.delimiter)
    if digest:
        # Any row may settle how all are written, so the file is read twice.
        scratch = replace(table, problems=[], notes=[])
        first = Gatherer(sheet.rows(), scratch, vocabulary, sheet.delimiter)
        settle(
            table, first.batches(ROWS_AT_A_TIME, max_rows, progress), sheet.delimiter, customs(sheet.headings)
        )
        table.values = {heading.column.name: [] for heading in table.headings if heading.column}
        rows = _passing(gatherer, scratch.row_count, progress)
        table.digest = digest(rows)
        for _ in rows:  # For the problems of any rows that it did not take.
            pass
        table.problems.sort(key=lambda problem: problem.row)
    else:
        _fill(gatherer, sheet, customs, max_rows, progress)
    if gatherer.next_headings:
        raise Refusal(f"Row {gatherer.next_headings[0]} starts another table. Give each table its own file.")
    return table


def read_joined_tables(
    content: bytes, columns: Sequence[Column], options: Options, *, customs: Customs = lambda headings: {}
) -> Iterator[Table]:
    """Read a file that may be several joined end to end: a table for each change of headings."""
    settings, vocabulary, sheet = _opened(content, columns, options, ())
    rows, room = sheet.rows(), limits.MAX_ROWS
    for joined in count(1):
        gatherer = Gatherer(rows, _headed(sheet, vocabulary, settings), vocabulary, sheet.delimiter)
        _fill(gatherer, sheet, customs, limits.MAX_ROWS, no_progress)
        if (room := room - gatherer.table.row_count) < 0:
            raise too_many(limits.MAX_ROWS, "rows")
        yield gatherer.table
        if not gatherer.next_headings:
            return
        if joined == MAX_JOINED_TABLES:
            raise too_many(MAX_JOINED_TABLES, "changes of headings")
        sheet = replace(sheet, headings=list(map(heading_text, gatherer.next_headings[1])))
        settings = Settings(options)


def _opened(
    content: bytes, columns: Sequence[Column], options: Options | None, layouts: Sequence[Layout]
) -> tuple[Settings, Vocabulary, Sheet]:
    settings, vocabulary = Settings(options or {}), Vocabulary(columns)
    _check_unit_options(settings.options, columns)
    return settings, vocabulary, find_sheet(content, vocabulary, settings, layouts=layouts, to_read=True)


def _headed(sheet: Sheet, vocabulary: Vocabulary, settings: Settings) -> Table:
    """A table with no rows yet, whose headings are matched to the declared columns."""
    if not any(map(str.isalnum, "".join(sheet.headings))):
        raise Refusal("The file holds no table. It needs a row of headings near its top, and rows below it.")
    table = Table(sheet.description, _titled(sheet.headings), settings, notes=list(sheet.notes))
    _assign_columns(table, vocabulary)
    if "encoding" in settings and settings["encoding"].value == "cp1252":
        table.notes.append("The file is not in UTF-8, and was read as Western European.")
    return table


def _fill(gatherer: Gatherer, sheet: Sheet, customs: Customs, max_rows: int, progress: Progress) -> None:
    table, (batch,) = gatherer.table, gatherer.batches(None, max_rows, progress)
    progress(0.3, "reading the values")
    settle(table, [batch], sheet.delimiter, customs(sheet.headings))
    table.numbers, table.values = batch.numbers, convert(table, batch)
    table.problems.sort(key=lambda problem: problem.row)


def _passing(gatherer: Gatherer, rows: int, progress: Progress) -> Iterator[Row]:
    table, known = gatherer.table, 0
    for batch in gatherer.batches(ROWS_AT_A_TIME, rows, no_progress):
        progress(table.row_count / max(rows, 1), f"reading row {table.row_count:,} of {rows:,}")
        values = convert(table, batch)
        bad, known = {problem.row for problem in table.problems[known:]}, len(table.problems)
        if not table.settings.questions:
            yield from good_rows(batch.numbers, values, bad)
    table.notes[:] = dict.fromkeys(table.notes)


def _check_unit_options(options: Options, columns: Sequence[Column]) -> None:
    known = [f"unit:{column.name}" for column in columns if column.units]
    for name in options:
        if name.startswith("unit:") and name not in known:
            raise Refusal(
                f"{shown(name)} is not a setting. Those for units are: {', '.join(['unit', *known])}."
            )


def _titled(texts: list[str]) -> list[Heading]:
    counts = Counter(texts)
    return [
        Heading(
            text, text if text and counts[text] == 1 else f"{text} #{place}".strip(), remark=remark_in(text)
        )
        for place, text in enumerate(texts, 1)
    ]


def _assign_columns(table: Table, vocabulary: Vocabulary) -> None:
    by_name = {column.name: column for column in vocabulary.columns}
    choices = {IGNORE: "Not used"} | {name: column.title for name, column in by_name.items()}
    claims: dict[str, list[tuple[Meaning, Heading]]] = {}
    for heading in table.headings:
        meaning = vocabulary.meaning_of(heading.text)
        chosen = table.settings.offer(f"column:{heading.title}", heading.title, choices, IGNORE).chosen
        if chosen in by_name:
            own = meaning.unit if meaning and meaning.column.name == chosen else None
            meaning = Meaning(
                by_name[chosen], -1, own or unit_in(heading.text, by_name[chosen].heading_units)
            )
        if meaning and chosen != IGNORE:
            claims.setdefault(meaning.column.name, []).append((meaning, heading))
    for name in table.settings.options:
        if name.startswith("column:") and name not in table.settings:
            raise Refusal(f"The file has no column headed {shown(name.removeprefix('column:'))}.")
    for rivals in claims.values():
        _award(table, sorted(rivals, key=lambda claim: claim[0].rank))
    for column in vocabulary.columns:
        if column.required and column.name not in claims:
            table.require_column(column.title)


def _award(table: Table, rivals: list[tuple[Meaning, Heading]]) -> None:
    (meaning, heading), *others = rivals
    heading.column, heading.unit = meaning.column, meaning.unit
    table.settings[f"column:{heading.title}"].found = meaning.column.name
    for other, rival in others:
        # The same quantity in two units is no contradiction.
        if other.rank == meaning.rank and (other.unit == meaning.unit or meaning.rank < 0):
            table.settings.ask(
                f"column:{rival.title}",
                f"Both {shown(heading.title)} and {shown(rival.title)} could be "
                f"“{meaning.column.title}”. Ignore one of them.",
            )
