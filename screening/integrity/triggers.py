"""Keep each platform's triggers equal to what its findings and events imply."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db.models import Min
from django.utils import timezone

from fleet.accounts.models import User, author_of
from fleet.inspections.choices import EventKind
from fleet.inspections.models import Event, Finding
from screening.assessments.models import Assessment, Trigger
from screening.assessments.recording import record_triggers
from screening.assessments.standing import refresh_standings
from screening.integrity.models import TriggerSource
from toolkit.batching import batches
from toolkit.days import end_of_day
from toolkit.web.tags import day

_MEASURED = ("kind", "part", "bay", "face", "member_number", "size_mm", "size_percent", "lean_degrees")
_REPAIRED = "repaired"
_HISTORY = "history"
_ENTERED_TOGETHER = timedelta(minutes=5)
_MAX_CAUSE = 300


class Wanted(NamedTuple):
    """A trigger that a finding or an event calls for. `basis` is as in `TriggerSource`."""

    platform_id: int
    finding_id: int | None
    event_id: int | None
    cause: str
    basis: str
    at: datetime


def follow_records(platform_ids: Sequence[int], user: User) -> None:
    """Raise, reword and delete triggers to match these platforms' records, and update the standings."""
    for ids in batches(sorted(set(platform_ids))):
        sources = TriggerSource.objects.filter(trigger__platform__in=ids).select_related("trigger")
        unclaimed = {(source.finding_id, source.event_id): source for source in sources}
        fresh = []
        raised = {source.finding_id for source in sources if not source.basis.startswith(_HISTORY)}
        for wanted in [*_from_findings(ids, raised), *_from_events(ids)]:
            source = unclaimed.get(key := (wanted.finding_id, wanted.event_id))
            # A repair does not lift a trigger: only a new assessment answers it.
            if source and wanted.basis in (source.basis, _REPAIRED):
                _reword(unclaimed.pop(key), wanted)
            else:
                fresh.append(wanted)
        for mistaken in batches([source.trigger_id for source in unclaimed.values()]):
            Trigger.objects.filter(pk__in=mistaken).delete()
        _raise(fresh, user)
        refresh_standings(set(ids) - {wanted.platform_id for wanted in fresh})


def _from_findings(ids: Sequence[int], raised: Collection[int | None]) -> Iterator[Wanted]:
    """The triggers of significant findings. `raised` are the findings that have been entered as open."""
    by_people = Assessment.objects.filter(platform__in=ids, provisional=False).order_by()
    first_assessed = dict(by_people.values_list("platform").annotate(Min("evidence_at")))
    findings = Finding.objects.filter(platform__in=ids).valid().significant()
    for finding in findings.select_related("inspection", "repair"):
        found = finding.inspection.inspected_on
        basis, at = repr([getattr(finding, name) for name in _MEASURED]), timezone.now()
        if finding.pk not in raised and _came_mended(finding):
            # History, mended before it was entered: news only to an assessment older than the damage.
            basis, at = f"{_HISTORY} {found}", end_of_day(found)
            if first_assessed.get(finding.platform_id, at) >= at:
                continue
        elif finding.repaired_on:
            basis = _REPAIRED
        cause = f"Significant damage found on {day(found)} ({finding})"
        yield Wanted(finding.platform_id, finding.pk, None, cause, basis, at)


def _came_mended(finding: Finding) -> bool:
    """Whether it was entered together with its earlier repair, as an import of old surveys does."""
    repair = finding.repair if finding.repaired_on else None
    if not repair or repair.happened_on >= timezone.localdate(finding.created_at):
        return False
    return abs(repair.created_at - finding.created_at) < _ENTERED_TOGETHER


def _from_events(ids: Sequence[int]) -> Iterator[Wanted]:
    for event in Event.objects.filter(platform__in=ids).valid().exclude(trigger=""):
        # Whoever records a trigger means it now. An old modification is history, like an old repair.
        at = timezone.now() if event.kind == EventKind.TRIGGER else end_of_day(event.happened_on)
        cause = (
            f"{event.get_trigger_display()}, {day(event.happened_on)}: {' '.join(event.description.split())}"
        )
        shortened = cause if len(cause) <= _MAX_CAUSE else cause[: _MAX_CAUSE - 1] + "…"
        yield Wanted(event.platform_id, None, event.pk, shortened, f"{event.trigger} {event.happened_on}", at)


def _reword(source: TriggerSource, wanted: Wanted) -> None:
    if source.basis != wanted.basis:
        TriggerSource.objects.filter(pk=source.pk).update(basis=wanted.basis)
    if source.trigger.cause != wanted.cause:
        Trigger.objects.filter(pk=source.trigger_id).update(cause=wanted.cause)


def _raise(fresh: list[Wanted], user: User) -> None:
    triggers = [
        Trigger(platform_id=w.platform_id, cause=w.cause, at=w.at, author=author_of(user)) for w in fresh
    ]
    record_triggers(triggers)
    TriggerSource.objects.bulk_create(
        TriggerSource(trigger=trigger, finding_id=w.finding_id, event_id=w.event_id, basis=w.basis)
        for trigger, w in zip(triggers, fresh, strict=True)
    )
