"""The stored platforms that an import is compared with, and the writing of its result."""

from typing import Any

from django.db import connection

from fleet.accounts.models import Organization, User, fold_name
from fleet.importing.plans import Entry
from fleet.importing.platforms.rows import Record
from fleet.platforms.editing import OTHER_KEY, RECORD_FIELDS, record_changes
from fleet.platforms.inserting import insert_all
from fleet.platforms.models import Listing, OtherKey, Platform
from toolkit.batching import batches

BATCH = 2_000
_EMPTY = {field.name: field.get_default() for field in Platform._meta.concrete_fields}


def stored_records(user: User) -> dict[int, Record]:
    """The record of each real platform that the user may see, by id. In a transaction they are locked."""
    platforms = Platform.objects.visible_to(user).real().order_by("pk")
    if connection.in_atomic_block:
        # The plan is about to be written, so nobody may edit them meanwhile.
        platforms = platforms.select_for_update(no_key=connection.features.has_select_for_no_key_update)
    fields, records = [*RECORD_FIELDS, "retired", "version"], {}
    for id, *values in platforms.values_list("pk", *fields).iterator(BATCH):
        records[id] = {
            name: value for name, value in zip(fields, values, strict=True) if value not in (None, "")
        }
    operators = dict(Organization.objects.visible_to(user).values_list("pk", "name"))
    for record in records.values():
        if "operator" in record:
            record["operator"] = operators[record["operator"]]
    return records


def add(entries: list[Entry], user: User, file: str, source: str) -> None:
    """Save new platforms, with their history and any new operators."""
    operators = _operators(entries)
    for batch in batches(entries, BATCH):
        insert_all(added := [_platform_of(entry.record, operators) for entry in batch])
        _add_other_keys(added, batch)
        record_changes(added, {}, user, file, source)


def change(entries: list[Entry], user: User, file: str, source: str) -> None:
    """Save changed platforms, with their history and any new operators."""
    operators = _operators(entries)
    for batch in batches(entries, BATCH):
        fields = sorted({"version", *(name for entry in batch for name in entry.changes)} - {OTHER_KEY})
        # An upsert, which is many times faster than bulk_update's CASE for every field.
        edited = Platform.objects.bulk_create(
            (_platform_of(entry.record, operators) for entry in batch),
            update_conflicts=True,
            unique_fields=["id"],
            update_fields=fields,
        )
        _add_other_keys(edited, batch)
        record_changes(
            edited, {entry.record["id"]: dict(entry.changes) for entry in batch}, user, file, source
        )


def remember(cells: dict[int, Record], source: str) -> None:
    """Store what a source has now said of each platform, by id."""
    Listing.objects.bulk_create(
        (Listing(platform_id=id, listed_by=source, cells=said) for id, said in cells.items()),
        batch_size=BATCH,
        update_conflicts=True,
        unique_fields=["platform", "listed_by"],
        update_fields=["cells"],
    )


def _add_other_keys(platforms: list[Platform], entries: list[Entry]) -> None:
    pairs = zip(platforms, entries, strict=True)
    OtherKey.objects.bulk_create(
        OtherKey(platform=each, key=entry.record[OTHER_KEY])
        for each, entry in pairs
        if OTHER_KEY in entry.record
    )


def _platform_of(record: Record, operators: dict[str | None, int]) -> Platform:
    """An unsaved platform with the record's fields."""
    fields = _EMPTY | record | {"operator": operators.get(record.get("operator"))}
    # By position, which is several times faster than by name.
    values: Any = map(fields.__getitem__, _EMPTY)
    return Platform(*values)


def _operators(entries: list[Entry]) -> dict[str | None, int]:
    """The id of each operator that the entries name, adding those not yet known."""
    names = dict.fromkeys(entry.record["operator"] for entry in entries if "operator" in entry.record)
    ids: dict[str | None, int] = {}
    for batch in batches(names, BATCH):
        added = (Organization(name=name, folded_name=fold_name(name)) for name in batch)
        Organization.objects.bulk_create(added, ignore_conflicts=True)
        known = Organization.objects.filter(folded_name__in=[fold_name(name) for name in batch])
        # It now has a real platform, so must not go when the examples do.
        known.filter(is_example=True).update(is_example=False)
        by_folded_name = dict(known.values_list("folded_name", "pk"))
        ids |= {name: by_folded_name[fold_name(name)] for name in batch}
    return ids
