"""Read BSEE's platform master, which has a row for each complex."""

import re
from collections.abc import Iterable, Iterator
from datetime import date

from django.utils import timezone

from fleet.importing.plans import Plan
from fleet.wells.records import ComplexRecord
from reliability.schema import Refusal
from toolkit.tables.columns import Column, Date, Whole, yes_or_no
from toolkit.tables.table import Row

MAX_COMPLEXES = 100_000
FIELDS = ("manned", "beds", "stores_crude")
"""The fields of a platform that its complex gives."""
COLUMNS = (
    Column("complex", Whole(1, 99_999_999), ("complex id num", "complex id"), "Complex number", True),
    Column("manned_24_hr_fl", yes_or_no(), ("manned 24 hr flag",), "Manned 24 hours"),
    Column("bed_count", Whole(0, 1_000), (), "Beds"),
    Column("store_tank_flag", yes_or_no(), (), "Storage tank"),
    Column("last_rev_date", Date(), (), "Last revised"),
)
Listed = dict[int, tuple[int, ComplexRecord]]
"""Each complex with its row, by its number."""


def gather(rows: Iterator[Row]) -> Listed:
    """Each complex, by its latest row."""
    listed: Listed = {}
    today = timezone.localdate()
    for number, values in rows:
        record = ComplexRecord._make(values.get(column.name) for column in COLUMNS)
        if record.revised and record.revised > today:
            record = record._replace(revised=None)
        if record.number not in listed or not _is_older(record, listed[record.number][1]):
            listed[record.number] = number, record
        if len(listed) > MAX_COMPLEXES:
            raise Refusal(f"The file names more than {MAX_COMPLEXES:,} complexes. Split it.")
    return listed


def news(listed: Listed, stored: dict[int, ComplexRecord], plan: Plan) -> list[ComplexRecord]:
    """The complexes to store. A row that was revised before the stored one changes nothing."""
    changed = [record for _, record in listed.values() if record != stored.get(record.number)]
    later = [each for each in changed if not _is_older(each, stored.get(each.number, each))]
    if kept := len(changed) - len(later):
        plan.notes.append(f"Rows that are older than the records, and change nothing: {kept:,}.")
    return later


def _is_older(one: ComplexRecord, other: ComplexRecord) -> bool:
    return (one.revised or date.max) < (other.revised or date.min)


def complex_among(keys: Iterable[str]) -> int | None:
    """The complex number in the first of these keys that has BSEE's form, as 21560-1."""
    return next((int(match[1]) for key in keys if (match := re.fullmatch(r"(\d{1,8})-\d{1,3}", key))), None)
