"""Where a person's assessment stands in review, and what waits for whom."""

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, Value, When

from fleet.accounts.models import Role, User
from fleet.platforms.models import BelongsToPlatform
from screening.assessments.models import SAME_WORK, Assessment
from screening.assessments.reviews.models import Move, Step

Review = Assessment.Review
STATUSES = {
    "draft": "Draft",
    "submitted": "Awaiting review",
    "returned": "Returned",
    "withdrawn": "Withdrawn",
    "unreviewed": "In effect, not reviewed",
    "accepted": "Accepted by a regulator",
    "regulator": "A regulator’s own",
    "automatic": "Screened automatically",
}
QUEUES = ("submitted", "returned", "draft", "unreviewed", "withdrawn")
_BY_OPERATOR = Q(author__role__in=[Role.OPERATOR, Role.VIEWER])


def steps_of(assessment: Assessment) -> QuerySet[Step]:
    """The steps of an assessment's review, with those of its copies under other versions of the policy."""
    return Step.objects.filter(assessment.same_work("assessment")).select_related("author")


def outer_steps(*moves: str) -> QuerySet[Step]:
    """A subquery of these steps in the review of an outer query's assessment, and of its copies."""
    return Step.objects.filter(move__in=moves, **{f"assessment__{n}": OuterRef(n) for n in SAME_WORK})


def with_acceptance(assessments: QuerySet[Assessment]) -> QuerySet[Assessment]:
    """Annotate assessments with `was_accepted`, so that `status_of` needs no query of its own."""
    return assessments.annotate(was_accepted=Exists(outer_steps(Move.ACCEPT)))


def status_of(assessment: Assessment) -> str:
    """Where an assessment stands in review, as a key of `STATUSES`."""
    if assessment.origin == Assessment.Origin.REGISTER:
        return "automatic"
    if assessment.review != Review.ACCEPTED:
        return assessment.review
    accepted = getattr(assessment, "was_accepted", None)
    if steps_of(assessment).filter(move=Move.ACCEPT).exists() if accepted is None else accepted:
        return "accepted"
    return "unreviewed" if assessment.author and not assessment.author.is_regulator else "regulator"


def status_words(assessment: Assessment, status: str) -> str:
    """The words for an assessment's status, which tell held work from what its author submitted."""
    return "Held for review" if assessment.held_because else STATUSES[status]


def unreviewed() -> BelongsToPlatform[Assessment]:
    """Operators' work that is in effect, and that no regulator has accepted. Not scoped."""
    return Assessment.objects.filter(_BY_OPERATOR, ~Exists(outer_steps(Move.ACCEPT)), review=Review.ACCEPTED)


def acceptance_of(standing: str) -> Case:
    """An expression for whether a regulator has accepted the work behind a platform's standing.

    In a query of platforms it gives "accepted", "unreviewed" or None, for the standing of that name.
    """
    status = Case(
        When(Exists(outer_steps(Move.ACCEPT)), Value("accepted")), When(_BY_OPERATOR, Value("unreviewed"))
    )
    governing = Assessment.objects.filter(pk=OuterRef(f"{standing}__assessment"), review=Review.ACCEPTED)
    # Most standings are provisional, and need no look-up.
    return Case(
        When(Q((f"{standing}__provisional", False)), Subquery(governing.order_by().values_list(status)))
    )


def own_queues(user: User) -> tuple[str, ...]:
    """The statuses of the queues that wait for this user, the main one first."""
    return ("submitted",) if user.sees_everything else ("returned", "draft")


def queue(user: User, status: str) -> QuerySet[Assessment]:
    """The assessments in one queue that a user may see, the oldest first but for those withdrawn.

    Work that has been done again, or that no longer governs, has left the queue.
    """
    if status == "unreviewed":
        rows = unreviewed().filter(platform__standing__assessment=F("pk"))
    else:
        rows = Assessment.objects.filter(review=status, replacement=None, platform__retired=False)
    if status in (Review.DRAFT, Review.RETURNED):
        later = Assessment.objects.exclude(origin=Assessment.Origin.REGISTER).filter(
            evidence_at__gt=OuterRef("evidence_at"),
            **{name: OuterRef(name) for name in ("platform", "level", "hazard")},
        )
        void = [Review.WITHDRAWN] if status == Review.DRAFT else [Review.WITHDRAWN, Review.DRAFT]
        rows = rows.filter(~Exists(later.exclude(review__in=void)))
    if status == Review.DRAFT:
        rows = rows.filter(~_BY_OPERATOR if user.is_regulator else _BY_OPERATOR)
    comment = Subquery(outer_steps(Move.RETURN, Move.WITHDRAW).order_by("-id").values("comment")[:1])
    return (
        rows.visible_to(user)
        .annotate(comment=comment)
        .select_related("platform__operator", "platform__standing", "author")
        .order_by("-evidence_at" if status == Review.WITHDRAWN else "evidence_at", "pk")
    )
