"""What outdates an assessment: a later trigger, or a later assessment that contradicts it."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from reliability.screening.factors import rsr_of
from screening.assessments.models import Assessment
from screening.assessments.standing_inputs import Judged, Outdating, load_triggers

ROUNDING = 1e-9
STATE_FACTORS = ("r2", "r3", "s2", "s3", "s4")
"""The scores that say what state a platform is in. The rest stand in for what a higher level computes."""


def state_of(scores: Mapping[str, float]) -> float:
    """The share of a Level 1 RSR that comes from condition, modifications, deck, area and weight."""
    return rsr_of({factor: scores[factor] for factor in STATE_FACTORS})


def outdating_cause(assessment: Judged, others: Sequence[Judged], triggers: Sequence[Outdating]) -> str:
    """The latest thing to have outdated it; empty where nothing has."""
    if assessment.provisional:
        return ""
    causes = [(trigger.at, trigger.cause) for trigger in triggers if trigger.at > assessment.evidence_at]
    causes += [(by.evidence_at, cause) for by in others if (cause := contradiction(assessment, by, others))]
    return max(causes, default=(None, ""))[1]


def outdated_since(
    assessment: Judged, others: Sequence[Judged], triggers: Sequence[Outdating]
) -> datetime | None:
    """When its RSR first fell into doubt, which lets the levels below contend; None if it has not.

    Unreviewed work contends by itself, and a doubt about consequences leaves the RSR standing.
    """
    if assessment.provisional:
        return None
    times = [t.at for t in triggers if t.at > assessment.evidence_at and not t.consequences_only]
    accepted = (each for each in others if each.review == Assessment.Review.ACCEPTED)
    return min(
        [*times, *(by.evidence_at for by in accepted if contradiction(assessment, by, others))], default=None
    )


def contradiction(assessment: Judged, other: Judged, history: Sequence[Judged]) -> str:
    """How `other` outdates the assessment; empty where it does not. `history` is the platform's live work.

    A lower level is cautious by design, so its lower RSR counts only where it brings new facts.
    """
    if other.provisional or other.hazard != assessment.hazard or other.evidence_at <= assessment.evidence_at:
        return ""
    if other.rsr < assessment.rsr - ROUNDING and (
        other.level >= assessment.level or _brings_new_facts(other, assessment, history)
    ):
        return f"A later Level {other.level} assessment found a lower RSR"
    return "A later assessment found graver consequences" if other.cf > assessment.cf + ROUNDING else ""


def _brings_new_facts(lower: Judged, higher: Judged, history: Sequence[Judged]) -> bool:
    """Whether it finds the platform worse than the last of its own level did.

    The first of its level is set against what the records showed when the higher one was made.
    """
    forerunners = (
        each
        for each in history
        if (each.hazard, each.level, each.review) == (lower.hazard, lower.level, Assessment.Review.ACCEPTED)
        and not each.provisional
        and each.evidence_at < lower.evidence_at
    )
    if last := max(forerunners, key=lambda each: each.evidence_at, default=None):
        if lower.state_score and last.state_score:
            return lower.state_score < last.state_score - ROUNDING
        return lower.rsr < last.rsr - ROUNDING
    state = lower.state_score or lower.state_on_record or 1
    return state < (higher.state_on_record or 1) - ROUNDING


def trigger_since(assessment: Assessment) -> str:
    """The cause of the latest trigger to have outdated it; empty where none has."""
    triggers = [trigger for _, trigger in load_triggers([assessment.platform_id])]
    return outdating_cause(Judged.of(assessment), (), triggers)
