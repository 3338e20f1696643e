"""Whose work needs review. Nobody is made to review their own, or to wait for a reviewer who is not there."""

from fleet.accounts.models import Role, User
from fleet.platforms.models import Platform
from screening.assessments.models import Assessment
from screening.policies import review_switch
from screening.policies.catalogue import policy_for

Review = Assessment.Review


def has_reviewer(user: User) -> bool:
    """Whether there is an active regulator other than this user."""
    return User.objects.filter(role=Role.REGULATOR, is_active=True).exclude(pk=user.pk).exists()


def needs_review(user: User, platform: Platform) -> bool:
    """Whether this user's assessments of the platform must be reviewed before they take effect.

    The policy of its region decides, whichever policy judges the hazard.
    """
    if user.is_regulator:
        return False
    return policy_for(platform.region).policy.review.compulsory and has_reviewer(user)


def improves_only_by_review(user: User, platform: Platform) -> bool:
    """Whether a regulator must agree before this user's work, or its withdrawal, improves the standing."""
    if user.is_regulator:
        return False
    return needs_review(user, platform) or (review_switch.holds_improvements() and has_reviewer(user))


def is_own(assessment: Assessment, user: User) -> bool:
    """Whether it is the user's own work. An operator's people share theirs."""
    author = assessment.author
    return author == user or (not user.is_regulator and author is not None and not author.is_regulator)


def may_submit(user: User) -> bool:
    """Whether a user may submit work for review. A regulator may ask a colleague for a second opinion."""
    return not user.is_regulator or has_reviewer(user)


def ways_to_save(user: User, platform: Platform) -> list[tuple[str, str]]:
    """The `review` that a form may ask for, with its button's words. The usual one is first."""
    ways = (
        (Review.ACCEPTED, "Save assessment", not needs_review(user, platform)),
        (Review.SUBMITTED, "Submit for review", may_submit(user)),
        (Review.DRAFT, "Save as a draft", True),
    )
    return [(review.value, words) for review, words, offered in ways if offered]
