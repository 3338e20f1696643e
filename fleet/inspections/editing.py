"""Writing inspections, findings and events.

Every write but an import's bulk one comes here, so that its trail and screening keep up.
"""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.dispatch import Signal

from fleet.accounts.models import User, author_of
from fleet.inspections.choices import EventKind
from fleet.inspections.models import Event, Finding, Inspection, Record, Revision
from fleet.platforms.editing import Differences, differences, snapshot
from fleet.platforms.models import Platform
from reliability.schema import Problem, Refusal
from toolkit.conflicts import require_unchanged

R = TypeVar("R", bound=Record)
ALREADY_RECORDED = "This platform already has a survey of that level and date. Give this one a reference."

records_changed = Signal()
"""Sent inside the transaction, with `platform_ids` and `user`, after any of their records has changed."""


def editable_fields(model: type[Record]) -> list[str]:
    """The names of the fields that a user fills in."""
    return [field.name for field in model._meta.concrete_fields if field.editable and not field.primary_key]


def check(record: Record) -> None:
    """Validate a record's editable fields, and raise `Refusal` for any fault.

    It asks the database nothing, so an import can call it for every row.
    """
    fixed = [field.name for field in record._meta.concrete_fields if not field.editable]
    try:
        record.clean_fields(exclude=fixed)
        record.clean()
    except ValidationError as error:
        raise Refusal.of(
            [
                Problem("" if field == NON_FIELD_ERRORS else field, message)
                for field, messages in error.message_dict.items()
                for message in messages
            ]
        ) from None


@transaction.atomic
def save_record(record: R, user: User, *, version: int | None = None, reason: str = "") -> R:
    """Add or correct an inspection, finding or event. `version` is the one that the editor saw."""
    if isinstance(record, Finding):
        record.platform = record.inspection.platform
    _lock(record.platform_id)
    check(record)
    if record.pk:
        _correct(record, user, version, reason)
    else:
        if isinstance(record, Finding) and _stored(record.inspection).withdrawn:
            raise Refusal("Its inspection has been withdrawn.", "inspection")
        record.author = author_of(user)
        _save(record)
    _announce(record, user)
    return record


@transaction.atomic
def add_inspection(inspection: Inspection, findings: Sequence[Finding], user: User) -> Inspection:
    """Save a new inspection with all its findings, or nothing."""
    _lock(inspection.platform_id)
    check(inspection)
    inspection.author = author_of(user)
    _save(inspection)
    for row, finding in enumerate(findings):
        finding.inspection, finding.platform = inspection, inspection.platform
        finding.author = inspection.author
        try:
            check(finding)
        except Refusal as refusal:
            raise refusal.within(f"findings.{row}") from None
    Finding.objects.bulk_create(findings)
    _announce(inspection, user)
    return inspection


def _correct(record: Record, user: User, version: int | None, reason: str) -> None:
    stored, fields = _stored(record), editable_fields(type(record))
    require_unchanged(record.noun, seen=record.version if version is None else version, stored=stored.version)
    if changed := differences(snapshot(stored, fields), snapshot(record, fields)):
        record.version = stored.version + 1
        _save(record, update_fields=[*changed, "version"])
        _check_repair_dates(record)
        revision(record, Revision.Action.CORRECTED, user, reason, changed).save()


@transaction.atomic
def save_repair(
    repair: Event, findings: Iterable[Finding], user: User, *, version: int | None = None, reason: str = ""
) -> Event:
    """Add or correct a repair. It closes exactly these findings; any that it closed before are reopened."""
    _lock(repair.platform_id)
    wanted = {finding.pk for finding in findings}
    closable = set(repairable(repair).values_list("pk", flat=True))
    if repair.kind != EventKind.REPAIR or wanted - closable:
        raise Refusal("A repair can close only open findings of its own platform.", "findings")
    closed = set(repair.findings.valid().values_list("pk", flat=True)) if repair.pk else set()
    _point_to(None, closed - wanted, user, reason)
    save_record(repair, user, version=version, reason=reason)
    _point_to(repair, wanted - closed, user, reason)
    _check_repair_dates(repair)
    _announce(repair, user)
    return repair


def repairable(repair: Event) -> QuerySet[Finding]:
    """The findings that a repair may close: its platform's open ones, and those that it already closes."""
    findings = Finding.objects.filter(platform=repair.platform_id).select_related("inspection")
    return findings.open() | findings.valid().filter(repair=repair) if repair.pk else findings.open()


def _point_to(repair: Event | None, finding_ids: set[int], user: User, reason: str) -> None:
    for finding in Finding.objects.filter(pk__in=finding_ids).select_related("repair"):
        before = snapshot(finding, ["repaired_on"])
        finding.repair, finding.version = repair, finding.version + 1
        finding.save(update_fields=["repair", "version"])
        changed = differences(before, snapshot(finding, ["repaired_on"]))
        revision(finding, Revision.Action.CORRECTED, user, reason, changed).save()


def _check_repair_dates(record: Record) -> None:
    if isinstance(record, Inspection):
        if record.findings.repaired().filter(repair__happened_on__lt=record.inspected_on).exists():
            raise Refusal("Should not be after the repair of one of its findings.", "inspected_on")
    elif isinstance(record, Event) and (
        record.findings.valid().filter(inspection__inspected_on__gt=record.happened_on).exists()
    ):
        raise Refusal("Should not be before the damage was found.", "happened_on")


@transaction.atomic
def set_withdrawn(record: Record, user: User, withdrawn: bool, reason: str) -> None:
    """Withdraw or restore a record, for a reason.

    A withdrawn record stays on view, and counts for nothing.
    """
    if not reason.strip():
        raise Refusal("Say why.", "reason")
    _lock(record.platform_id)
    record.refresh_from_db()
    if record.withdrawn == withdrawn:
        return
    record.withdrawn, record.version = withdrawn, record.version + 1
    _save(record, update_fields=["withdrawn", "version"])
    if not withdrawn:
        _check_repair_dates(record)
    action = Revision.Action.WITHDRAWN if withdrawn else Revision.Action.RESTORED
    revision(record, action, user, reason).save()
    _announce(record, user)


def revision(
    record: Record, action: str, user: User, reason: str = "", fields: Differences | None = None
) -> Revision:
    """An unsaved entry for the record's trail."""
    return Revision(
        platform_id=record.platform_id,
        noun=record.noun,
        record_id=record.pk,
        action=action,
        fields=fields,
        reason=reason[:500],
        author=author_of(user),
    )


def trail_of(record: Record) -> Sequence[Revision]:
    """The record's revisions, newest first."""
    own = Revision.objects.filter(platform=record.platform_id, noun=record.noun, record_id=record.pk)
    return list(own.select_related("author"))


def _save(record: Record, **options: Any) -> None:
    try:
        record.save(**options)
    except IntegrityError:
        raise Refusal(ALREADY_RECORDED, "reference") from None


def _stored(record: R) -> R:
    return type(record)._default_manager.get(pk=record.pk)


def _lock(platform_id: int) -> None:
    if not Platform.objects.filter(pk=platform_id).select_for_update(no_key=True):
        raise Refusal("It has been deleted.", "platform")


def _announce(record: Record, user: User) -> None:
    records_changed.send(type(record), platform_ids=[record.platform_id], user=user)
