"""The regulators' list of what operators changed with no review: notices, and what they took back."""

from collections.abc import Collection
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from fleet.accounts.models import User
from fleet.inspections.models import Revision
from fleet.platforms.models import Notice
from screening.assessments.reviews.retractions import Retraction, retractions
from toolkit.batching import batches

ID_PATTERN = r"^(notice|retraction)-[0-9]{1,18}$"


class OperatorChange(NamedTuple):
    """One line of the list."""

    id: str
    """As "notice-3", or "retraction-7" after the revision that took something back."""
    at: datetime
    author: User | None
    platform_id: int | None
    """None once the platform is deleted."""
    platform_label: str
    what: str
    detail: str
    source: str
    url: str
    seen_by: User | None
    seen_at: datetime | None


def operator_changes(user: User, seen: bool | None = None) -> list[OperatorChange]:
    """The changes that a user may see, newest first: all of them, or only those `seen` or not."""
    notices = Notice.objects.visible_to(user).prefetch_related("author", "seen_by")
    if seen is not None:
        notices = notices.filter(seen_at__isnull=not seen)
    taken_back = [each for each in _taken_back(user) if seen in (None, bool(each.seen_at))]
    return sorted([*map(_of_notice, notices), *taken_back], key=lambda each: each.at, reverse=True)


def unseen_count(user: User) -> int:
    """How many of the changes that a user may see have not been marked as seen by any regulator."""
    notices = Notice.objects.visible_to(user).filter(seen_at=None).count()
    return notices + sum(not each.seen_at for each in _taken_back(user))


@transaction.atomic
def mark_seen(ids: Collection[str], regulator: User) -> int:
    """Mark the changes with these ids as seen, and return how many were not so already."""
    marked = 0
    for kind, rows in (("notice-", Notice.objects.all()), ("retraction-", Revision.objects.all())):
        for batch in batches(int(id.removeprefix(kind)) for id in ids if id.startswith(kind)):
            unseen = rows.visible_to(regulator).filter(pk__in=batch, seen_at=None)
            marked += unseen.update(seen_by=regulator, seen_at=timezone.now())
    return marked


def _of_notice(notice: Notice) -> OperatorChange:
    return OperatorChange(
        id=f"notice-{notice.pk}",
        at=notice.at,
        author=notice.author,
        platform_id=notice.platform_id,
        platform_label=notice.platform_label,
        what=notice.what,
        detail=notice.detail,
        source=notice.source,
        url=notice.url if notice.platform_id else "",
        seen_by=notice.seen_by,
        seen_at=notice.seen_at,
    )


def _taken_back(user: User) -> list[OperatorChange]:
    """One line for each revision, since withdrawing an inspection takes back all its findings."""
    by_revision = groupby(retractions(user), key=lambda each: each.revision.pk)
    return [_of_retractions(list(together)) for _, together in by_revision]


def _of_retractions(together: list[Retraction]) -> OperatorChange:
    record, revision, how = together[0]
    return OperatorChange(
        id=f"retraction-{revision.pk}",
        at=revision.at,
        author=revision.author,
        platform_id=record.platform_id,
        platform_label=record.platform.label,
        what=f"{how}: {'; '.join(str(each.record) for each in together)}",
        detail=f"It no longer outdates the standing. Reason given: {revision.reason or 'none'}",
        source="",
        url=record.get_absolute_url(),
        seen_by=revision.seen_by,
        seen_at=revision.seen_at,
    )
