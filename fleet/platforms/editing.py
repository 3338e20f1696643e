"""Writing platforms. Every write goes through here, so that its history and its screening keep up."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import PROTECT, F, ForeignObjectRel, Max, Model
from django.dispatch import Signal
from django.utils import timezone

from fleet.accounts.models import User, author_of, console_user
from fleet.platforms.choices import Status
from fleet.platforms.inserting import insert_all
from fleet.platforms.keys import KEY_TAKEN, is_anothers_key
from fleet.platforms.models import Change, Notice, Platform
from fleet.platforms.notices import tell_of_edits, tell_regulators
from fleet.platforms.regions import settle_region, stranded
from fleet.platforms.status import settle_status, status_by_dates
from reliability.schema import Refusal
from toolkit.conflicts import require_unchanged

RECORD_FIELDS = [
    field.name for field in Platform._meta.concrete_fields if field.editable and not field.primary_key
]
OTHER_KEY = "other_key"
"""Stands in a history's differences for one of a platform's other keys, added or forgotten."""
Differences = dict[str, list[Any]]

platforms_changed = Signal()
"""Sent inside the transaction, with `platforms`, `user`, and `differences` by id for those edited."""

deleting_platform = Signal()
"""Sent with `platform`. A receiver that returns true has records which the platform must outlive."""


def snapshot(record: Model, fields: Iterable[str] = RECORD_FIELDS) -> dict[str, Any]:
    """The record as plain JSON values, with the operator by name and None for whatever is empty."""
    return {name: _plain(getattr(record, name)) for name in fields}


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, int | float):
        return value
    return value.isoformat() if isinstance(value, date) else str(value) or None


def differences(before: dict[str, Any], after: dict[str, Any]) -> Differences:
    """The fields that differ between two snapshots, each as [before, after]."""
    return {name: [before[name], value] for name, value in after.items() if before[name] != value}


@transaction.atomic
def save_platform(platform: Platform, user: User, version: int | None = None) -> Platform:
    """Add or change one validated platform. `version` is the one that the editor saw."""
    platform.key = platform.key or None
    if not user.sees_everything:
        platform.operator = user.organization
    changed: dict[int, Differences] = {}
    stored = _locked(platform, seen=platform.version if version is None else version) if platform.pk else None
    settle_region(platform, stored)
    settle_status(platform, stored)
    if platform.key != (stored and stored.key) and is_anothers_key(platform):
        raise Refusal(KEY_TAKEN, "key")
    if stored:
        if not (fields := differences(snapshot(stored), snapshot(platform))):
            return platform
        changed, platform.version = {platform.pk: fields}, stored.version + 1
    try:
        platform.save()
    except IntegrityError:
        raise Refusal(KEY_TAKEN, "key") from None
    record_changes([platform], changed, user)
    return platform


@transaction.atomic
def add_platforms(platforms: Sequence[Platform], user: User) -> None:
    """Add validated platforms whose keys are free, and have them screened together."""
    for platform in platforms:
        settle_region(platform, None)
        settle_status(platform, None)
        platform.save()
    record_changes(platforms, {}, user)


def record_changes(
    platforms: Sequence[Platform],
    changed: dict[int, Differences],
    user: User,
    source: str = "",
    listed_by: str = "",
) -> None:
    """Write the history and notices of platforms just saved, and have them screened.

    Those not in `changed` are new.
    """
    author, now = author_of(user), timezone.now()
    insert_all(
        [
            Change(
                platform_id=platform.pk,
                author_id=author.pk if author else None,
                action=Change.Action.EDITED if platform.pk in changed else Change.Action.ADDED,
                at=now,
                source=source,
                twin="",
                listed_by=listed_by,
                fields=changed.get(platform.pk),
            )
            for platform in platforms
        ]
    )
    tell_of_edits(platforms, changed, user, source)
    platforms_changed.send(Platform, platforms=platforms, user=user, differences=changed)


def mend_regions() -> None:
    """Move to its right region each platform that 0.1.0 left in that of a position since corrected."""
    for platform in stranded():
        save_platform(platform, console_user())


def mend_statuses() -> None:
    """Correct each status that 0.1.0 left at odds with the platform's dates."""
    for platform in Platform.objects.exclude(status__in=["", Status.REMOVED]):
        if platform.status != status_by_dates(platform.status, platform.installed, platform.removed):
            save_platform(platform, console_user())


@transaction.atomic
def screen_newly_installed() -> None:
    """Have screened the platforms whose day of installation has come since they were last saved."""
    saved = Platform.objects.in_place().annotate(saved_on=Max("changes__at__date"))
    if arrived := list(saved.filter(installed__gt=F("saved_on"))):
        differences: dict[int, Differences] = {platform.pk: {} for platform in arrived}
        platforms_changed.send(Platform, platforms=arrived, user=console_user(), differences=differences)


@transaction.atomic
def forget_key(platform: Platform, key: str, user: User) -> None:
    """Take one of its other keys from a platform."""
    stored = _locked(platform)
    if stored.other_keys.filter(key=key).delete()[0]:
        record_changes([stored], {stored.pk: {OTHER_KEY: [key, None]}}, user)


def reason_to_keep(platform: Platform, user: User) -> str:
    """Why this user's delete would only retire the platform; empty where it would delete it."""
    relations = [
        each for each in Platform._meta.get_fields(include_hidden=True) if isinstance(each, ForeignObjectRel)
    ]
    records = {
        each: each.related_model._base_manager.filter(**{each.field.name: platform}) for each in relations
    }
    if any(keep for _, keep in deleting_platform.send(Platform, platform=platform)) or any(
        rows.exists() for relation, rows in records.items() if relation.on_delete is PROTECT
    ):
        return "It has assessments, inspections or storm records"
    if user.is_regulator:
        return ""
    if not platform.changes.filter(action=Change.Action.ADDED, author=user).exists():
        return "Someone else added it"
    # Elsewhere an empty author is Mudline itself, but in the history it is whoever ran a command.
    signed = (rows.exclude(author=None) for rows in records.values() if hasattr(rows.model, "author"))
    if any(rows.exclude(author=user).exists() for rows in (platform.changes.all(), *signed)):
        return "Someone else has worked on it"
    return ""


@transaction.atomic
def delete_or_retire(platform: Platform, user: User) -> bool:
    """Delete a platform, or retire one that there is a `reason_to_keep`. True if it was deleted."""
    platform = _locked(platform)
    if reason_to_keep(platform, user):
        set_retired(platform, user, True)
        return False
    key = f" Its key was {platform.key}." if platform.key else ""
    tell_regulators(user, [Notice.of(platform, "deleted it", f"Nobody else had worked on it.{key}")])
    if not platform.is_example:
        platform.notices.update(platform=None, last_operator=platform.operator_id)
    platform.delete()
    return True


@transaction.atomic
def set_retired(platform: Platform, user: User, retired: bool) -> None:
    """Retire or restore a platform, note that in its history, and have it screened."""
    stored = _locked(platform)
    if stored.retired == retired:
        return
    stored.retired, stored.version = retired, stored.version + 1
    stored.save(update_fields=["retired", "version"])
    action = Change.Action.RETIRED if retired else Change.Action.RESTORED
    Change.objects.create(platform=stored, author=author_of(user), action=action)
    tell_of_edits([stored], {stored.pk: {"retired": [not retired, retired]}}, user)
    platforms_changed.send(Platform, platforms=[stored], user=user, differences={stored.pk: {}})
    platform.refresh_from_db()


def _locked(platform: Platform, seen: int | None = None) -> Platform:
    """The stored platform, locked. It must still exist, and be at the version `seen` if one is given."""
    stored = Platform.objects.select_for_update().filter(pk=platform.pk).first()
    now = stored.version if stored else None
    require_unchanged("platform", seen=now if seen is None else seen, stored=now)
    assert stored
    return stored
