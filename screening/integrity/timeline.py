"""Everything that has happened to one platform, in one list."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from typing import NamedTuple

from django.utils import timezone

from fleet.inspections.choices import EventKind
from fleet.platforms.models import Platform
from screening.assessments.models import Assessment, Loss


class Entry(NamedTuple):
    """One thing that happened to a platform, as a line of its timeline."""

    on: date
    kind: str
    """One lower-case word, by which the timeline can be filtered."""
    title: str
    detail: str = ""
    url: str = ""
    at: datetime | None = None
    """Orders the entries of one day."""
    alarming: bool = False
    action: tuple[str, str] | None = None
    """The words and the address of a next step, for those who may edit."""


def timeline_of(platform: Platform) -> list[Entry]:
    """A platform's entries from every one of `SOURCES`, newest first."""
    entries = [entry for source in SOURCES for entry in source(platform)]
    return sorted(entries, key=lambda e: (e.on, e.at.timestamp() if e.at else 0), reverse=True)


def _life(platform: Platform) -> Iterator[Entry]:
    for on, title in ((platform.installed, "Installed"), (platform.removed, "Removed")):
        if on:
            yield Entry(on, "life", title)


def _loss(platform: Platform) -> Iterator[Entry]:
    for loss in Loss.objects.filter(platform=platform):
        yield Entry(loss.on, "life", "Destroyed", f"{loss.cause}.", alarming=True)


def _inspections(platform: Platform) -> Iterator[Entry]:
    for inspection in platform.inspections.valid().prefetch_related("findings"):
        findings = inspection.valid_findings
        significant = sum(finding.is_significant for finding in findings)
        found = f"Findings: {len(findings)}, {significant} significant." if findings else "No findings."
        rated = f"Condition {inspection.condition}. " if inspection.condition else ""
        url, at = inspection.get_absolute_url(), inspection.created_at
        yield Entry(
            inspection.inspected_on, "inspection", str(inspection), rated + found, url, at, significant > 0
        )


def _events(platform: Platform) -> Iterator[Entry]:
    for event in platform.events.valid():
        title = event.get_trigger_display() if event.kind == EventKind.TRIGGER else str(event)
        url = event.get_absolute_url()
        yield Entry(
            event.happened_on,
            event.kind,
            title,
            event.description,
            url,
            event.created_at,
            bool(event.trigger),
        )


def _triggers(platform: Platform) -> Iterator[Entry]:
    """An entry for each trigger, but for one that an event raised: that is already there, as the event."""
    for trigger in platform.triggers.filter(source__event=None):
        on = timezone.localdate(trigger.at)
        yield Entry(on, "trigger", "New assessment called for", trigger.cause, at=trigger.at, alarming=True)


def _assessments(platform: Platform) -> Iterator[Entry]:
    for assessment in platform.assessments.exclude(review=Assessment.Review.DRAFT).defer("inputs"):
        detail = f"{assessment.get_verdict_display()}, RSR {assessment.rsr:.2f}."
        if assessment.replaces_id:
            detail += " Judged again under a new policy."
        if assessment.review != Assessment.Review.ACCEPTED:
            detail += f" {assessment.get_review_display()}."
        at, url = assessment.created_at, assessment.get_absolute_url()
        yield Entry(timezone.localdate(at), "assessment", str(assessment), detail, url, at)


SOURCES: list[Callable[[Platform], Iterable[Entry]]] = [
    _life,
    _loss,
    _inspections,
    _events,
    _triggers,
    _assessments,
]
"""What gives a timeline its entries. Another app adds its own by appending here, in its `ready()`."""
