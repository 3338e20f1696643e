"""The moves of review. An assessment's `review` changes nowhere else."""

from dataclasses import replace

from django.db import transaction

from fleet.accounts.access import require_editor, require_regulator
from fleet.accounts.models import User, author_of
from fleet.platforms.models import Notice
from fleet.platforms.notices import tell_regulators
from reliability.schema import Refusal
from screening.assessments.governing import Ruling, is_improvement, ruling_of
from screening.assessments.models import Assessment
from screening.assessments.reviews.gate import admit, with_review, would_improve
from screening.assessments.reviews.models import Move, Step
from screening.assessments.reviews.rules import (
    has_reviewer,
    improves_only_by_review,
    is_own,
    may_submit,
    needs_review,
)
from screening.assessments.reviews.status import STATUSES, status_of
from screening.assessments.standing import lock_platforms, refresh_standings
from screening.assessments.standing_inputs import standing_inputs_of

Review = Assessment.Review
_LEADS_TO = {
    Move.SUBMIT: Review.SUBMITTED,
    Move.APPLY: Review.ACCEPTED,
    Move.ACCEPT: Review.ACCEPTED,
    Move.RETURN: Review.RETURNED,
    Move.WITHDRAW: Review.WITHDRAWN,
}
_COMMENT_NEEDED = {Move.RETURN: "Say what should be changed.", Move.WITHDRAW: "Say why it is withdrawn."}


def moves_open_to(user: User, assessment: Assessment) -> list[Move]:
    """The moves that a user may now make on an assessment.

    There is no way back from submitted to draft: only a withdrawal, in the open, takes bad news back.
    """
    status = status_of(assessment)
    if not user.can_edit or status == "automatic" or Assessment.objects.filter(replaces=assessment).exists():
        return []
    own = is_own(assessment, user)
    reviews = user.is_regulator and not own
    need_not_wait = user.is_regulator or not has_reviewer(user)
    free = not needs_review(user, assessment.platform)
    allowed = {
        Move.ACCEPT: reviews and status in ("submitted", "unreviewed", "withdrawn"),
        Move.SUBMIT: own and status in ("draft", "returned") and may_submit(user),
        Move.APPLY: own and ((status == "draft" and free) or (status == "submitted" and need_not_wait)),
        Move.RETURN: reviews and status in ("submitted", "unreviewed", "accepted"),
        Move.WITHDRAW: status != "withdrawn"
        and (user.is_regulator or (own and _may_take_back(user, assessment))),
    }
    return [move for move, is_open in allowed.items() if is_open]


def _may_take_back(operator: User, assessment: Assessment) -> bool:
    """Whether an operator can withdraw its work unasked: not what a regulator accepted, or must agree to."""
    if status_of(assessment) == "accepted":
        return False
    return not improves_only_by_review(operator, assessment.platform) or not would_improve(
        assessment, Review.WITHDRAWN, standing_inputs_of(assessment.platform_id)
    )


def standing_after(assessment: Assessment, move: Move) -> tuple[Ruling | None, bool]:
    """The standing that the move would give its platform, and whether that is an improvement."""
    inputs = standing_inputs_of(assessment.platform_id)
    after = ruling_of(replace(inputs, assessments=with_review(assessment, _LEADS_TO[move], inputs)))
    return after, not inputs.loss and is_improvement(ruling_of(inputs), after)


@transaction.atomic
def make_move(assessment: Assessment, user: User, move: Move, comment: str = "") -> Step:
    """Move an assessment through review, update the standing, and return the step recorded.

    A draft leaves by the gate, which may hold it: the step then says that it was submitted. Raises
    `PermissionDenied` for the wrong role, and `Refusal` for a move that is not open or lacks its comment.
    """
    (require_regulator if move in (Move.ACCEPT, Move.RETURN) else require_editor)(user)
    lock_platforms([assessment.platform_id])
    assessment.refresh_from_db()
    if move not in moves_open_to(user, assessment):
        raise _refusal(assessment, move)
    if move in _COMMENT_NEEDED and not comment.strip():
        raise Refusal(_COMMENT_NEEDED[move], "comment")
    had_counted = assessment.review in Assessment.COUNTED
    if assessment.review == Review.DRAFT and move != Move.WITHDRAW:
        admit(
            assessment, user, _LEADS_TO[move], seen_at=assessment.evidence_at, doubts=assessment.doubts or ()
        )
        move = Move.SUBMIT if assessment.review == Review.SUBMITTED else Move.APPLY
    else:
        assessment.review = _LEADS_TO[move]
        assessment.save(update_fields=["review"])
        refresh_standings([assessment.platform_id])
    if move == Move.WITHDRAW and had_counted:
        what = f"withdrew a {assessment}: {assessment.verdict}, with an RSR of {assessment.rsr:.2f}"
        tell_regulators(
            user, [Notice.of(assessment.platform, what, comment, url=assessment.get_absolute_url())]
        )
    return Step.objects.create(
        assessment=assessment, move=move, comment=comment.strip(), author=author_of(user)
    )


def _refusal(assessment: Assessment, move: Move) -> Refusal:
    if newer := Assessment.objects.filter(replaces=assessment).first():
        return Refusal(f"A new policy has judged this again, as assessment {newer.pk}. Review that one.")
    status = STATUSES[status_of(assessment)].lower()
    return Refusal(f"It cannot be {move.label.lower()} by you while its status is “{status}”.")
