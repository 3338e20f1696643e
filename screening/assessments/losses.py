"""Which platforms the records show to be destroyed: when, and by what."""

from collections.abc import Collection
from datetime import UTC, datetime

from django.db.models import QuerySet

from fleet.inspections.choices import Part
from fleet.inspections.models import Finding
from fleet.platforms.models import Platform
from fleet.storms.models import Observation
from fleet.storms.outcomes import is_collapse
from reliability.hazard.passage import closest_approach
from reliability.hazard.sphere import unit_vectors
from screening.assessments.models import Loss

FAILURES = (Observation.Outcome.FAILURE_1, Observation.Outcome.FAILURE_2)


def find_losses(platforms: Collection[int] | QuerySet[Platform], any_damage: bool = True) -> list[Loss]:
    """An unsaved loss for each platform that failed in a storm, or has an open finding of its collapse.

    Where several records say so, the earliest gives the date and the cause. Without `any_damage` open, no
    collapse is looked for.
    """
    failures = Observation.objects.filter(platform__in=platforms, outcome__in=FAILURES)
    losses = [*map(_in_a_storm, failures.select_related("storm", "platform"))]
    if any_damage:
        whole = Finding.objects.filter(platform__in=platforms, part=Part.STRUCTURE).open()
        losses += map(_as_found, filter(is_collapse, whole.select_related("inspection")))
    latest_first = sorted(losses, key=lambda loss: loss.on, reverse=True)
    return list({loss.platform_id: loss for loss in latest_first}.values())


def _in_a_storm(observation: Observation) -> Loss:
    storm, platform = observation.storm, observation.platform
    on = storm.end.date()
    if platform.latitude is not None and platform.longitude is not None:
        passage = closest_approach(storm.track, unit_vectors([platform.latitude], [platform.longitude]))
        on = datetime.fromtimestamp(passage.seconds[0], UTC).date()
    return Loss(platform_id=platform.pk, on=on, cause=f"It failed in {storm}"[:300])


def _as_found(finding: Finding) -> Loss:
    cause = f"A {finding.inspection} found it {finding.get_kind_display().lower()}"
    if said := " ".join(finding.description.split()).rstrip("."):
        cause += f": {said}"
    return Loss(platform_id=finding.platform_id, on=finding.inspection.inspected_on, cause=cause[:300])
