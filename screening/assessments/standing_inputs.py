"""The one loader of what the rules of standing read: assessments, triggers, open damage and losses."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field, fields
from datetime import datetime
from typing import Any, NamedTuple, Self

from django.db.models import Count, QuerySet

from fleet.inspections.models import Finding
from fleet.platforms.models import Platform
from screening.assessments.losses import find_losses
from screening.assessments.models import Assessment, Loss, Trigger
from screening.assessments.scope import too_little_known


@dataclass(slots=True)
class Judged:
    """As much of an assessment as a standing needs. It is quick to load, and compares by value."""

    pk: int
    platform_id: int
    replaces_id: int | None
    outcome_id: int
    origin: str
    review: str
    evidence_at: datetime
    policy_id: int
    hazard: str
    level: int
    provisional: bool
    verdict: str
    rsr: float
    rsr_low: float | None
    rsr_high: float | None
    cf: float
    required_rsr: float
    shortfall: float
    annual_pf: float
    report_id: int | None
    state_score: float | None
    state_on_record: float | None
    inputs: Any = None
    """The screening job, where it was asked for."""

    @classmethod
    def of(cls, assessment: Assessment) -> Self:
        return cls(*(getattr(assessment, name) for name in _COLUMNS))


_COLUMNS = [each.name for each in fields(Judged) if each.name != "inputs"]


class Outdating(NamedTuple):
    """A trigger: it outdates every assessment whose evidence is older."""

    at: datetime
    cause: str
    consequences_only: bool = False


@dataclass(slots=True)
class StandingInputs:
    """What is known of one platform. Lists are newest first, and it is for the rules to leave drafts out."""

    assessments: list[Judged] = field(default_factory=list)
    triggers: list[Outdating] = field(default_factory=list)
    open_damage: int = 0
    """The count of its open, significant findings."""
    loss: Loss | None = None
    """Unsaved."""


def load_standing_inputs(
    platforms: Collection[int] | QuerySet[Platform], *, with_jobs: bool = False, provisional: bool = True
) -> defaultdict[int, StandingInputs]:
    """The inputs of a batch of ids, or of a query of platforms, by id, in at most five queries.

    A provisional screening is left out once the register knows too little to make it again.
    `with_jobs` loads each assessment's `inputs`. Without `provisional`, only people's evidence is loaded.
    """
    loaded: defaultdict[int, StandingInputs] = defaultdict(StandingInputs)
    assessments = Assessment.objects.filter(platform__in=platforms)
    if provisional:
        assessments = assessments.exclude(too_little_known("platform__"), provisional=True)
    else:
        assessments = assessments.filter(provisional=False)
    for row in assessments.values_list(*_COLUMNS, *["inputs"] * with_jobs):
        judged = Judged(*row)
        loaded[judged.platform_id].assessments.append(judged)
    for id, trigger in load_triggers(platforms):
        loaded[id].triggers.append(trigger)
    damage = Finding.objects.filter(platform__in=platforms).open().significant().order_by()
    for id, count in damage.values_list("platform").annotate(Count("pk")):
        loaded[id].open_damage = count
    for loss in find_losses(platforms, any(each.open_damage for each in loaded.values())):
        loaded[loss.platform_id].loss = loss
    return loaded


def load_triggers(platforms: Collection[int] | QuerySet[Platform]) -> list[tuple[int, Outdating]]:
    """The platforms' triggers, newest first, each with its platform's id."""
    rows = Trigger.objects.filter(platform__in=platforms).values_list("platform", *Outdating._fields)
    return [(id, Outdating(*trigger)) for id, *trigger in rows]


def standing_inputs_of(platform_id: int) -> StandingInputs:
    """The inputs of one platform."""
    return load_standing_inputs([platform_id])[platform_id]
