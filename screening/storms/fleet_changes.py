"""Which platforms have changed since a storm's list was made, so that no request need read the whole fleet.

A reader keeps every entry that it has seen, not the last: on PostgreSQL an earlier one can commit later.
"""

import secrets
from collections.abc import Iterable
from datetime import timedelta

from django.utils import timezone

from screening.storms.models import FleetChange
from toolkit.batching import IDS_IN_ONE_QUERY

Seen = frozenset[int]


def note_change(platform_ids: Iterable[int]) -> None:
    """Log that these platforms have changed, in the transaction that changes them."""
    if ids := list(platform_ids):
        FleetChange.objects.create(token=secrets.randbits(63), platform_ids=ids)


def changes_so_far() -> Seen:
    """The entries in the log. Read it before the platforms, so that a list is never older than it claims."""
    return frozenset(FleetChange.objects.values_list("token", flat=True))


def changed_between(then: Seen, now: Seen) -> set[int] | None:
    """The ids of the platforms that changed; None if the log cannot tell, or they are too many."""
    if not then <= now or len(new := now - then) > IDS_IN_ONE_QUERY:
        return None
    ids = set().union(*FleetChange.objects.filter(token__in=new).values_list("platform_ids", flat=True))
    return ids if len(ids) <= IDS_IN_ONE_QUERY else None


def forget_old_changes() -> None:
    """Delete the entries from before yesterday. No list is kept past its day."""
    if (old := FleetChange.objects.filter(on__lt=timezone.localdate() - timedelta(days=1))).exists():
        old.delete()
