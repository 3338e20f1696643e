"""The reasons for which the gate doubts an assessment, each as a sentence for its author and its reviewer."""

import math
from collections.abc import Iterator
from datetime import datetime

from django.db.models import Exists, OuterRef, Q, QuerySet

from fleet.accounts.models import Role, User
from fleet.inspections.choices import Severity
from fleet.inspections.models import SIGNIFICANT
from screening.assessments.governing import badness, live
from screening.assessments.models import Assessment, Hazard
from screening.assessments.outdating import contradiction
from screening.assessments.reviews.models import Move
from screening.assessments.reviews.rules import is_own
from screening.assessments.reviews.status import outer_steps, steps_of
from screening.assessments.standing_inputs import Judged, StandingInputs
from screening.assessments.suggested_scores import above_the_findings
from toolkit.web.tags import day, number

Review = Assessment.Review
MOST_RSR = {Hazard.STORM.value: 10, Hazard.EARTHQUAKE.value: 20}
"""Published jackets reach about 5 in storms, and 7 in earthquakes (De León and Ortega)."""


def doubts_about(new: Assessment, user: User, seen_at: datetime | None, inputs: StandingInputs) -> list[str]:
    """Every doubt about work that is new, or that leaves its draft. `seen_at` is as for `admit`."""
    return [
        *_impossible(new),
        *_returned(new),
        *_stale(new, user, seen_at, inputs),
        *_crew_forgotten(new, seen_at),
        *_above_the_findings(new),
        *_repeated(new, inputs),
    ]


def is_impossible(assessment: Assessment) -> bool:
    """Whether its RSR is higher than any real platform's."""
    return assessment.rsr > MOST_RSR[assessment.hazard]


def _impossible(new: Assessment) -> Iterator[str]:
    if is_impossible(new):
        yield (
            f"An RSR of {number(new.rsr, 1)} is beyond any real platform’s, which is under "
            f"{MOST_RSR[new.hazard]}. Look for a slip in a unit or a decimal point."
        )


def _others(new: Assessment) -> QuerySet[Assessment]:
    """People's other work on the platform, as the policy in force judges it, newest first."""
    others = Assessment.objects.filter(platform=new.platform_id, provisional=False, replacement=None)
    return others.exclude(pk=new.pk or 0).select_related("author").order_by("-evidence_at", "-id")


def returned_work(new: Assessment, user: User) -> Assessment | None:
    """The returned work that this does again: at its level, or with its RSR at another.

    A return is answered once a regulator has accepted, or made, later work at that level.
    """
    others = _others(new).filter(hazard=new.hazard)
    by_regulator = Q(Exists(outer_steps(Move.ACCEPT))) | Q(author=None) | Q(author__role=Role.REGULATOR)
    answers = others.filter(by_regulator, review=Review.ACCEPTED, level=OuterRef("level"))
    returned = others.filter(Exists(outer_steps(Move.RETURN))).exclude(review=Review.ACCEPTED)
    for old in returned.filter(~Exists(answers.filter(evidence_at__gt=OuterRef("evidence_at")))):
        if is_own(old, user) and (old.level == new.level or math.isclose(old.rsr, new.rsr, rel_tol=0.01)):
            return old
    return None


def _returned(new: Assessment) -> Iterator[str]:
    if new.resubmits and (step := steps_of(new.resubmits).filter(move=Move.RETURN).last()):
        yield f"It redoes work that {step.author} returned on {day(step.at)}."


def _stale(new: Assessment, user: User, seen_at: datetime | None, inputs: StandingInputs) -> Iterator[str]:
    """Doubts about what happened between the opening of a form, or the sending of a job, and its saving."""
    if not seen_at:
        return
    moved = Exists(outer_steps(Move.ACCEPT, Move.APPLY).filter(at__gt=seen_at))
    since = _others(new).filter(Q(evidence_at__gt=seen_at) | moved, review__in=Assessment.COUNTED)
    for other in since:
        # One person's jobs for several levels and hazards are sent together, and end in any order.
        is_theirs = other.author_id != user.pk or (other.level, other.hazard) == (new.level, new.hazard)
        if is_theirs and other.inputs != new.inputs:
            yield (
                f"Since it was begun, {other.author or 'Mudline'} has recorded a {other}: "
                f"{other.verdict}, with an RSR of {other.rsr:.2f}."
            )
            break
    for trigger in inputs.triggers:
        if seen_at < trigger.at <= new.evidence_at:
            yield f"It was begun before this was recorded: {trigger.cause}."
            break


def _crew_forgotten(new: Assessment, seen_at: datetime | None) -> Iterator[str]:
    """The doubt about work that takes as unmanned a platform that was known to be manned."""
    last = _others(new).filter(review=Review.ACCEPTED).first()
    if not last or new.result["consequences"]["life"] != "very_low":
        return
    had_crew = last.result["consequences"]["life"] != "very_low"
    if new.platform.manned and (had_crew or not last.inputs.get("record", {}).get("manned")):
        yield "It rates loss of life very low, but the record says that the platform is manned."
    elif had_crew and not seen_at and last.author_id != new.author_id and new.platform.manned is None:
        yield f"It rates loss of life very low, which reverses the answer of {last.author or 'Mudline'}."


def _above_the_findings(new: Assessment) -> Iterator[str]:
    if new.origin == Assessment.Origin.SCORES:
        too_high = above_the_findings(new.platform, new.policy.policy, new.result["factors"])
        yield from (text for factor, text in too_high.items() if factor not in (new.reasons or {}))


def _repeated(new: Assessment, inputs: StandingInputs) -> Iterator[str]:
    """The doubt about figures that are given again, unchanged, after evidence against them."""
    accepted = [a for a in live(inputs.assessments) if a.review == Review.ACCEPTED and not a.provisional]
    same = [
        a for a in accepted if (a.hazard, a.level) == (new.hazard, new.level) and math.isclose(a.rsr, new.rsr)
    ]
    if not same:
        return
    old = max(same, key=lambda each: each.evidence_at)
    damage = new.platform.findings.open().filter(SIGNIFICANT | Q(severity=Severity.MODERATE))
    said = f"It repeats the RSR of {day(old.evidence_at)}"
    if finding := damage.filter(created_at__gt=old.evidence_at).first():
        yield f"{said}, although finding {finding.pk} ({finding}) was recorded since, and is open."
    elif later := _contradicted_by(old, new, accepted):
        yield f"{said}, although a later Level {later.level} assessment found it worse."


def _contradicted_by(old: Judged, new: Assessment, accepted: list[Judged]) -> Judged | None:
    """The worst of the later work that outdates `old`, but for its author's own at that level."""
    own = set(_others(new).filter(author=new.author_id, level=new.level).values_list("pk", flat=True))
    against = (
        a for a in accepted if a.pk not in own and a.level <= old.level and contradiction(old, a, accepted)
    )
    return max(against, key=badness, default=None)
