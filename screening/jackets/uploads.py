"""The tables that SACS, USFOS or OpenSees give: unity checks for Level 3, and a pushover for Level 4."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from fleet.accounts.models import User
from fleet.jobs.models import Job
from fleet.jobs.queue import enqueue
from fleet.platforms.models import Platform
from reliability.analyses import ANALYSES, compute
from reliability.schema import Problem, Refusal
from screening.analyses.jobs import ANALYSIS
from screening.assessments.scope import require_scope
from toolkit.tables import limits
from toolkit.tables.columns import Column, Number, Parsed, yes_or_no
from toolkit.tables.reading import read_table
from toolkit.tables.settings import Options, Setting
from toolkit.tables.table import Table
from toolkit.tables.units import KILONEWTONS, METRES

MAX_ROWS = 50_000
_SWAY = {**METRES, "cm": 0.01, "mm": 0.001, "in": 0.0254}


@dataclass(frozen=True)
class Upload:
    """One kind of table: the analysis that takes it, its columns, and the words on its page."""

    kind: str
    rows: str
    """The job's field that the file fills."""
    columns: tuple[Column, ...]
    title: str
    headings: str


_NAME = Parsed(lambda name: " ".join(name.split()))
_UNITY_HEADINGS = ("UC", "max UC", "max unity check", "maximum unity check", "combined UC", "utilization")
_UNITY_CHECKS = (
    Column(
        "member",
        _NAME,
        ("member name", "member id", "element", "name"),
        required=True,
    ),
    Column(
        "unity_check",
        Number(0, 1000),
        (*_UNITY_HEADINGS, "utilisation", "utilization ratio", "utilisation ratio"),
        required=True,
    ),
    Column("primary", yes_or_no(("primary",), ("secondary",)), ("primary member",)),
    Column("safety_factor", Number(1, 3), ("factor of safety", "FS", "SF")),
)
_PUSHOVER = (
    Column(
        "displacement_m",
        Number(-100, 100, _SWAY),
        ("deck displacement", "global displacement", "disp", "deflection"),
        "Displacement",
        required=True,
    ),
    Column(
        "load_kn",
        Number(-1e8, 1e8, KILONEWTONS),
        ("base force", "load", "force", "lateral load"),
        "Base shear",
    ),
    Column("load_factor", Number(-1e8, 1e8), ("load level", "lambda")),
    Column("case", _NAME, ("load comb", "load combination", "combination", "output case", "LC"), "Load case"),
    Column("direction", _NAME, ("wave direction", "heading", "wave heading")),
)
UPLOADS = {
    upload.kind: upload
    for upload in (
        Upload(
            "unity_checks",
            "members",
            _UNITY_CHECKS,
            "Level 3 from unity checks",
            "Head the columns “Member” and “Unity check” (or “UC”). “Primary” (yes or no) and "
            "“Safety factor” may follow. A member counts as primary unless it says no.",
        ),
        Upload(
            "pushover",
            "curve",
            _PUSHOVER,
            "Level 4 from a pushover curve",
            "Head the columns “Displacement (m)”, and “Base shear (kN)” or “Load factor”. "
            "Other units work too: ft, in, cm, mm, N, MN and kip. "
            "With a “Load case” or “Direction” column, the weakest case gives the RSR.",
        ),
    )
}


class Unclear(Refusal):
    """The refusal of an ambiguous file, which can be read once its user has chosen these `settings`."""

    def __init__(self, table: Table) -> None:
        super().__init__(" ".join(setting.question for setting in table.settings.questions), "file")
        settings = table.settings.values()
        self.settings: list[Setting] = [s for s in settings if s.choices and (s.question or s.chosen)]


def send_table(
    upload: Upload,
    file: UploadedFile,
    inputs: Mapping[str, Any],
    options: Options,
    platform: Platform,
    user: User,
    **kept: Any,
) -> Job:
    """Read an uploaded table, check that it can be analysed, and queue its analysis for the platform.

    `inputs` are the job's other fields, and `options` settle an ambiguous file. `kept` is stored beside the
    job in the payload.
    """
    require_scope(platform)
    table = _read(upload, file, options)
    job = {**inputs, "kind": upload.kind, upload.rows: _rows(table)}
    try:
        compute(job)
    except Refusal as refusal:
        raise Refusal.of([_in_file(problem, upload, table) for problem in refusal.problems]) from None
    notes = list(table.notes)
    if unused := [limits.shown(heading.title) for heading in table.headings if not heading.column]:
        notes.append(f"Columns of the file that were not used: {', '.join(unused)}.")
    title = f"{ANALYSES[upload.kind].title} from {limits.shown(file.name)}"
    return enqueue(
        ANALYSIS, {"job": job, "notes": notes, **kept}, user, title=title, kind=upload.kind, platform=platform
    )


def _read(upload: Upload, file: UploadedFile, options: Options) -> Table:
    try:
        limits.check_size(file.size or 0)
        table = read_table(file.read(), upload.columns, options, max_rows=MAX_ROWS)
        if upload.kind == "pushover" and not {"load_kn", "load_factor"} & table.values.keys():
            table.require_column("Base shear")
        if not table.settings.questions:
            return table.require_clean()
    except Refusal as refusal:
        raise Refusal.of([Problem("file", str(problem)) for problem in refusal.problems]) from None
    raise Unclear(table)


def _rows(table: Table) -> list[dict[str, Any]]:
    """The job's rows. A case and a direction, each of which holds until the next, make one name."""
    rows, named = [row.values for row in table.rows()], {"case": "", "direction": ""}
    for row in rows:
        named = {column: row.pop(column, above) for column, above in named.items()}
        if name := ", ".join(filter(None, named.values())):
            row["case"] = name[:200]
    return rows


def _in_file(problem: Problem, upload: Upload, table: Table) -> Problem:
    """Restate a fault in the job's rows by the row and heading of the file."""
    if found := re.fullmatch(rf"{upload.rows}\.(\d+)\.?(.*)", problem.field):
        where = ", ".join(filter(None, (f"row {table.numbers[int(found[1])]}", table.heading_of(found[2]))))
        return Problem("file", f"{where}: {problem.message}")
    if problem.field == upload.rows:
        message = (
            problem.message.removeprefix("List ").replace("item", "row").replace(" after validation", "")
        )
        return Problem("file", f"The table {message}.")
    return problem
