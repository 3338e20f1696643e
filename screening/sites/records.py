"""Files of timed measurements, as the record of an `extremes` job."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from django.core.files.uploadedfile import UploadedFile

from fleet.accounts.models import User
from fleet.jobs.models import Job
from reliability.schema import Problem, Refusal
from reliability.site.extremes_input import MAX_ROWS
from reliability.site.quantities import QUANTITIES
from screening.analyses.jobs import send_analysis
from screening.sites.record_tables import HEADINGS, Measurement, RecordFile
from toolkit.tables import limits
from toolkit.tables.archives import contents_of, files_in, is_read_me

MAX_FILES = 100
MAX_NOTES = 12
RECORD_FIELDS = ("start", "hours", "values", "periods_s", "notes")
UNITS = list(dict.fromkeys(unit for units, _ in HEADINGS.values() for unit in units))
NO_VALUE, REPEATED = "no value, or a code for none", "the time of another row, whose value is no lower"


class Record(NamedTuple):
    """Measurements read from files, ready for an `extremes` job, and named after those files."""

    fields: dict[str, Any]
    """The job's `RECORD_FIELDS`. Its notes say how the files were read, and what was left out."""
    name: str
    left_out: Sequence[dict[str, Any]] = ()
    """Every row that was not used: for each `file` and `reason`, the `count` and the `rows` in words."""
    needs_height: bool = False
    """It is of winds that were not measured at the standard height, or may not have been."""


def content_of(file: UploadedFile) -> bytes:
    """Read an uploaded file, unless it is too large."""
    limits.check_size(file.size or 0)
    return file.read()


def in_file(name: str | None, refusal: Refusal) -> Refusal:
    """The same refusal, with the file's name before each problem."""
    return Refusal.of([Problem("", f"In {limits.shown(name)}, {each}") for each in refusal.problems])


def read_record(files: Sequence[UploadedFile], quantity: str, unit: str = "") -> Record:
    """Merge files of timed measurements of one quantity into a record.

    The files may be packed, come in any order, and overlap. `unit` is for those that name none.
    """
    if quantity not in HEADINGS:
        raise Refusal(f"should be one of {', '.join(HEADINGS)}", "quantity")
    kept: dict[datetime, tuple[Measurement, str]] = {}
    dropped: dict[tuple[str, str], list[int]] = defaultdict(list)
    notes: list[str] = []
    needs_height = False
    for name, content in _unpacked(files):
        try:
            for new in (file := RecordFile(content, quantity, unit)).measurements():
                if new.value is None:
                    dropped[name, NO_VALUE].append(new.row)
                elif (old := kept.setdefault(new.time, (new, name)))[0] is not new:
                    _require_one_place(old[0], new)
                    (lower, its_file), kept[new.time] = sorted(
                        [(new, name), old], key=lambda each: each[0][2:4]
                    )
                    dropped[its_file, REPEATED].append(lower.row)
        except Refusal as refusal:
            raise in_file(name, refusal) from None
        if len(kept) > MAX_ROWS:
            raise limits.too_many(MAX_ROWS, "rows")
        notes, needs_height = notes + file.notes, needs_height or file.needs_height
    if len(kept) < 2:
        raise Refusal(f"The files hold fewer than two values of {QUANTITIES[quantity].title}.")
    left_out = [
        {"file": name, "reason": reason, "count": len(rows), "rows": limits.rows_in_words(sorted(rows), None)}
        for (name, reason), rows in dropped.items()
    ]
    fields = _fields([each for each, _ in kept.values()])
    fields["notes"] = [*_counted(dropped), *dict.fromkeys(notes)][:MAX_NOTES]
    return Record(
        fields, " ".join(", ".join(sorted(f.name or "" for f in files)).split()), left_out, needs_height
    )


def send_fit(record: Record, settings: dict[str, Any], user: User, site: int | None = None) -> Job:
    """Queue an `extremes` analysis of a record. `site` is the id of the site that the fit is meant for."""
    if record.needs_height and not settings.get("wind_height_m"):
        raise Refusal(
            "is needed, since these winds may not be at the standard height. For a buoy, NDBC gives the "
            "anemometer’s height on the station’s page",
            "wind_height_m",
        )
    job = {**settings, **record.fields, "kind": "extremes"}
    sent = send_analysis(job, user, left_out=record.left_out, record=record.name, site=site)
    Job.objects.filter(pk=sent.pk).update(title=f"Extremes from {record.name}"[:300])
    sent.refresh_from_db(fields=["title"])
    return sent


def _unpacked(files: Sequence[UploadedFile]) -> Iterator[tuple[str, bytes]]:
    """The name and content of each file, and of each in a zip."""
    if not 1 <= len(files) <= MAX_FILES:
        raise Refusal(f"Choose the record's files: at least one, and at most {MAX_FILES}.")
    if sum(file.size or 0 for file in files) > limits.MAX_BYTES:
        raise Refusal(f"The files are together larger than {limits.MAX_BYTES // 2**20} MB.")
    size = count = 0
    for file in files:
        try:
            for name, content in contents_of([f for f in files_in(content_of(file)) if not is_read_me(f)]):
                if (size := size + len(content)) > limits.MAX_BYTES or (count := count + 1) > MAX_FILES:
                    raise Refusal(f"the record passes {MAX_FILES} files or {limits.MAX_BYTES // 2**20} MB.")
                yield name or file.name or "", content
        except Refusal as refusal:
            raise in_file(file.name, refusal) from None


def _require_one_place(old: Measurement, new: Measurement) -> None:
    if old.place and new.place and old.place != new.place:
        raise Refusal(
            "Gives another place for a time already given. A record is of one place.", f"row {new.row}"
        )


def _counted(dropped: dict[tuple[str, str], list[int]]) -> Iterator[str]:
    for reason in (NO_VALUE, REPEATED):
        if files := {name: sorted(rows) for (name, why), rows in dropped.items() if why == reason}:
            count = sum(map(len, files.values()))
            (name, rows), *others = files.items()
            where = (
                f"in {len(files)} files"
                if others
                else f"{limits.rows_in_words(rows, 4)} of {limits.shown(name)}"
            )
            yield f"Left out {count:,} row{'s' * (count > 1)} with {reason}: {where}."


def _fields(measurements: list[Measurement]) -> dict[str, Any]:
    _, times, values, periods, _ = zip(*sorted(measurements, key=lambda each: each.time), strict=True)
    return {
        "start": times[0].isoformat(),
        "hours": [round((time - times[0]).total_seconds() / 3600, 5) for time in times],
        "values": list(values),
        "periods_s": list(periods) if any(periods) else [],
    }
