"""Significant findings and triggers that operators took back. That lifts "outdated" with no review."""

from collections import defaultdict
from typing import NamedTuple

from django.db.models import Q, QuerySet

from fleet.accounts.models import User
from fleet.inspections.models import Event, Finding, Revision

Action = Revision.Action
_DECISIVE = ("kind", "part", "severity", "trigger")


class Retraction(NamedTuple):
    record: Finding | Event
    """As it was before. Never to be saved."""
    revision: Revision

    @property
    def how(self) -> str:
        if self.revision.action == Action.CORRECTED:
            return "Downgraded"
        return "Withdrawn" if self.revision.noun == self.record.noun else "Withdrawn with its inspection"


def retractions(user: User) -> list[Retraction]:
    """Newest first. One that counts again has left the list."""
    revisions = Revision.objects.visible_to(user).filter(
        Q(action__in=[Action.WITHDRAWN, Action.RESTORED]) | Q(fields__has_any_keys=_DECISIVE)
    )
    trails = defaultdict(list)
    for revision in revisions.select_related("author"):
        trails[revision.noun, revision.record_id].append(revision)

    def revised(noun: str) -> QuerySet:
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
        last = _rewind(record, [*trails[record.noun, record.pk], *above])
        if last and last.author and not last.author.is_regulator:
            found.append(Retraction(record, last))
    return sorted(found, key=lambda each: -each.revision.pk)


def _rewind(record: Finding | Event, trail: list[Revision]) -> Revision | None:
    """Undo revisions, in memory, as far as the one that stopped it counting."""
    if _counts(record):
        return None
    for revision in sorted(trail, key=lambda each: -each.pk):
        if revision.action == Action.CORRECTED:
            for name, (before, _) in (revision.fields or {}).items():
                if name in _DECISIVE:
                    setattr(record, name, before or "")
        else:
            is_above = isinstance(record, Finding) and revision.noun == "inspection"
            target = record.inspection if is_above else record  # type: ignore[union-attr]
            target.withdrawn = revision.action == Action.RESTORED
        if _counts(record):
            return revision
    return None


def _counts(record: Finding | Event) -> bool:
    if isinstance(record, Finding):
        return record.is_significant and record.status != "withdrawn"
    return bool(record.trigger) and not record.withdrawn
