"""Significant findings and triggers that operators took back. That lifts "outdated" with no review."""

from collections import defaultdict
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from fleet.accounts.models import User
from fleet.inspections.choices import EventKind
from fleet.inspections.models import Event, Finding, Revision
from toolkit.days import end_of_day

Action = Revision.Action
_DECISIVE = ("kind", "part", "severity", "trigger")


class Retraction(NamedTuple):
    """A finding or event that was taken back, with the revision that did so and words for how."""

    record: Finding | Event
    """As it was before. Never to be saved."""
    revision: Revision
    how: str


def retractions(user: User) -> list[Retraction]:
    """The retractions that a user may see, newest first. One that counts again has left the list."""
    revisions = Revision.objects.visible_to(user).filter(
        Q(action__in=[Action.WITHDRAWN, Action.RESTORED])
        | Q(fields__has_any_keys=[*_DECISIVE, "happened_on"])
    )
    trails = defaultdict(list)
    for revision in revisions.select_related("author", "seen_by"):
        trails[revision.noun, revision.record_id].append(revision)

    def revised(noun: str) -> QuerySet[Revision, Any]:
        return revisions.filter(noun=noun).values("record_id")

    findings = Finding.objects.filter(Q(pk__in=revised("finding")) | Q(inspection__in=revised("inspection")))
    events = Event.objects.filter(pk__in=revised("event"))
    records: list[Finding | Event] = [
        *findings.select_related("inspection", "repair", "platform__operator"),
        *events.select_related("platform__operator"),
    ]
    found = []
    for record in records:
        above = trails["inspection", record.inspection_id] if isinstance(record, Finding) else []
        trail = sorted([*trails[record.noun, record.pk], *above], key=lambda each: -each.pk)
        last = _backdating(record, trail) if _counts(record) else _rewind(record, trail)
        if last and last.revision.author and not last.revision.author.is_regulator:
            found.append(last)
    return sorted(found, key=lambda each: -each.revision.pk)


def _backdating(record: Finding | Event, trail: list[Revision]) -> Retraction | None:
    """The correction that put a modification before an assessment, which so seems to have answered it."""
    if not isinstance(record, Event) or record.kind == EventKind.TRIGGER:
        return None
    since = record.platform.assessments.filter(
        provisional=False, evidence_at__gte=end_of_day(record.happened_on)
    )
    for revision in trail:
        if dates := (revision.fields or {}).get("happened_on"):
            was = min(end_of_day(date.fromisoformat(dates[0])), revision.at)
            if since.filter(evidence_at__lt=was).exists():
                return Retraction(record, revision, "Dated before an assessment")
    return None


def _rewind(record: Finding | Event, trail: list[Revision]) -> Retraction | None:
    """Undo revisions, in memory, as far as the one that stopped it counting."""
    for revision in trail:
        if revision.action == Action.CORRECTED:
            how = "Downgraded"
            for name, (before, _) in (revision.fields or {}).items():
                if name in _DECISIVE:
                    setattr(record, name, before or "")
        else:
            was_withdrawn = revision.action == Action.RESTORED
            if isinstance(record, Finding) and revision.noun == "inspection":
                how, record.inspection.withdrawn = "Withdrawn with its inspection", was_withdrawn
            else:
                how, record.withdrawn = "Withdrawn", was_withdrawn
        if _counts(record):
            return Retraction(record, revision, how)
    return None


def _counts(record: Finding | Event) -> bool:
    if isinstance(record, Finding):
        return record.is_significant and record.status != "withdrawn"
    return bool(record.trigger) and not record.withdrawn
