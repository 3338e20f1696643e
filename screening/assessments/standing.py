"""Keep each platform's stored standing equal to what its evidence implies."""

from collections.abc import Iterable

from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone

from fleet.platforms.models import Platform
from screening.assessments.governing import Ruling, ruling_of
from screening.assessments.models import Loss, Standing, StandingPeriod
from screening.assessments.scope import reason_for_no_score
from screening.assessments.standing_inputs import load_standing_inputs
from toolkit.batching import batches

standings_refreshed = Signal()
"""Sent inside the transaction, with a batch of locked `platforms`, whether or not their standings moved."""


def lock_platforms(ids: Iterable[int]) -> list[Platform]:
    """Lock these platforms' rows until the transaction ends, and return the platforms.

    Whoever records or rules on a platform holds its row. Locking in order of id avoids deadlock.
    """
    return list(Platform.objects.filter(pk__in=ids).order_by("pk").select_for_update(no_key=True))


@transaction.atomic
def refresh_standings(platform_ids: Iterable[int]) -> None:
    """Rule on these platforms again, store the standings that moved, and send `standings_refreshed`."""
    for ids in batches(sorted(set(platform_ids))):
        platforms = lock_platforms(ids)
        inputs = load_standing_inputs([each.pk for each in platforms])
        scored = (each.pk for each in platforms if not reason_for_no_score(each))
        rulings = {id: ruling for id in scored if (ruling := ruling_of(inputs[id]))}
        was = {row["platform_id"]: row for row in Standing.objects.filter(platform__in=ids).values()}
        now = {id: ruling.columns() for id, ruling in rulings.items()}
        _end_standings([id for id in was if was[id] != now.get(id)])
        begin_standings([rulings[id] for id in sorted(rulings) if was.get(id) != now[id]])
        Loss.objects.filter(platform__in=ids).delete()
        Loss.objects.bulk_create(each.loss for each in inputs.values() if each.loss)
        standings_refreshed.send(Standing, platforms=platforms)


def _end_standings(ids: list[int]) -> None:
    Standing.objects.filter(platform__in=ids).delete()
    StandingPeriod.objects.filter(platform__in=ids, until=None).update(until=timezone.now())


def begin_standings(rulings: list[Ruling]) -> None:
    """Store a standing, and open its period, for each ruling. Their platforms must have no standing."""
    rows = [ruling.columns() for ruling in rulings]
    now = timezone.now()
    Standing.objects.bulk_create(Standing(**row) for row in rows)
    StandingPeriod.objects.bulk_create(StandingPeriod(**row, since=now) for row in rows)
