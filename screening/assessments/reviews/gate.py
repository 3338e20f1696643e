"""The one gate through which a person's assessment takes effect, whichever door it came by.

Work that is in doubt, and would make a platform look safer, is saved and held for review.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from fleet.accounts.models import User
from screening.assessments.governing import is_improvement, rule
from screening.assessments.models import Assessment
from screening.assessments.reviews.doubts import doubts_about, is_impossible, returned_work
from screening.assessments.reviews.rules import improves_only_by_review, may_submit, needs_review
from screening.assessments.standing import refresh_standings
from screening.assessments.standing_inputs import Judged, StandingInputs, standing_inputs_of

Review = Assessment.Review
EVERY_IMPROVEMENT = "The regulator reviews every assessment that would improve a standing."


def admit(
    assessment: Assessment,
    user: User,
    asked: str = Review.ACCEPTED,
    *,
    seen_at: datetime | None = None,
    doubts: Sequence[str] = (),
) -> None:
    """Save new work or a draft with the review that it is due, and update the standing.

    The caller holds the platform's lock. `asked` is the review that the user wants, `seen_at` is when they
    last saw the platform, and `doubts` are those that only the door can know of.
    """
    platform, inputs = assessment.platform, standing_inputs_of(assessment.platform_id)
    assessment.resubmits = returned_work(assessment, user)
    found = [*doubts, *doubts_about(assessment, user, seen_at, inputs)]
    if asked == Review.SUBMITTED and not may_submit(user):
        asked = Review.ACCEPTED
    if asked == Review.ACCEPTED:
        if needs_review(user, platform) or is_impossible(assessment):
            asked = Review.SUBMITTED
        elif (found or improves_only_by_review(user, platform)) and would_improve(assessment, asked, inputs):
            asked, found = Review.SUBMITTED, found or [EVERY_IMPROVEMENT]
    assessment.review, assessment.doubts = asked, list(dict.fromkeys(found)) or None
    assessment.save(update_fields=["review", "doubts", "resubmits"] if assessment.pk else None)
    refresh_standings([platform.pk])


def would_improve(assessment: Assessment, review: str, inputs: StandingInputs) -> bool:
    """Whether giving it this review would make the platform look safer, now or later.

    A higher level or the other hazard may hide the gain today, so it is also looked for without them.
    """
    moved = [with_review(assessment, review, inputs), inputs.assessments]
    peers = [
        [a for a in each if a.hazard == assessment.hazard and a.level <= assessment.level] for each in moved
    ]
    return any(
        is_improvement(rule(before, inputs.triggers), rule(after, inputs.triggers))
        for after, before in (moved, peers)
    )


def with_review(assessment: Assessment, review: str, inputs: StandingInputs) -> list[Judged]:
    """The platform's assessments as they would be if this one, saved or not, had that review."""
    others = (each for each in inputs.assessments if each.pk != assessment.pk)
    return [replace(Judged.of(assessment), review=review), *others]
