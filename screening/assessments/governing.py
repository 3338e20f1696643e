"""Which of a platform's assessments gives its standing. Only evidence ever improves a standing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from reliability.screening.acceptance import VERDICTS
from reliability.screening.job import MIN_RSR
from screening.assessments.models import JUDGMENT_COLUMNS, Assessment, Hazard, Verdict
from screening.assessments.outdating import ROUNDING, contradiction, outdated_since, outdating_cause
from screening.assessments.standing_inputs import Judged, Outdating, StandingInputs

Review = Assessment.Review


@dataclass(frozen=True)
class Ruling:
    """The assessment that governs a platform, and all else that its standing shows."""

    assessment: Judged
    outdated_by: str
    awaiting_review: bool
    destroyed: bool = False
    open_damage: int = 0

    @property
    def verdict(self) -> str:
        return Verdict.UNACCEPTABLE.value if self.destroyed else self.assessment.verdict

    def columns(self) -> dict[str, Any]:
        """The values of its `Standing`. A destroyed platform has no strength left, whatever was assessed."""
        governing = self.assessment
        row = {name: getattr(governing, name) for name in (*JUDGMENT_COLUMNS, "platform_id")}
        if self.destroyed:
            row |= {"rsr": MIN_RSR, "rsr_low": None, "rsr_high": None, "provisional": False}
            row |= {"shortfall": 1 - MIN_RSR / governing.required_rsr, "annual_pf": 1.0}
        entered = governing.origin == Assessment.Origin.ENTERED
        return row | {
            "verdict": self.verdict,
            "assessment_id": governing.pk,
            "outdated_by": self.outdated_by,
            "awaiting_review": self.awaiting_review,
            "destroyed": self.destroyed,
            "open_damage": self.open_damage,
            "self_declared": entered and governing.report_id is None and not self.destroyed,
        }


def ruling_of(inputs: StandingInputs) -> Ruling | None:
    """A platform's standing, from all that is known of it; None where it has no assessment to give one."""
    ruling = rule(inputs.assessments, inputs.triggers)
    return ruling and replace(ruling, destroyed=bool(inputs.loss), open_damage=inputs.open_damage)


def is_improvement(before: Ruling | None, after: Ruling | None) -> bool:
    """Whether `after` looks safer: by its verdict or, with the same verdict, in any one respect."""
    if not (before and after):
        return bool(after and after.assessment.verdict != Verdict.UNACCEPTABLE)
    was, now = before.assessment, after.assessment
    if now.verdict != was.verdict:
        return badness(now) < badness(was)
    return (
        now.shortfall < was.shortfall - ROUNDING
        or (now.hazard == was.hazard and now.rsr > was.rsr + ROUNDING)
        or (now.hazard == was.hazard and now.cf < was.cf - ROUNDING)
        or bool(before.outdated_by and not after.outdated_by)
    )


def live(assessments: Iterable[Judged]) -> list[Judged]:
    """The assessments that count: not a draft, returned, withdrawn, or judged again under a later policy."""
    assessments = list(assessments)
    replaced = {assessment.replaces_id for assessment in assessments if assessment.replaces_id}
    return [a for a in assessments if a.pk not in replaced and a.review in Assessment.COUNTED]


def rule(assessments: Iterable[Judged], triggers: Sequence[Outdating]) -> Ruling | None:
    """Choose the assessment that governs a platform; None where there is none to give it a standing.

    It is the worst of each hazard's governing assessment, of those outdated above it, and of unreviewed work.
    """
    counted = live(assessments)
    found = contenders(counted, triggers)
    earlier = [assessment for assessment, _ in found]
    holders = [(each, outdated_since(each, counted, triggers)) for each in earlier]
    eligible = [c for n, c in enumerate(found) if not any(_flatters(c[0], *holder) for holder in holders[:n])]
    if not eligible:
        return None
    worst, cause = max(eligible, key=lambda contender: badness(contender[0]))
    if worst.verdict == Verdict.ACCEPTABLE and all(a.review == Review.SUBMITTED for a in earlier):
        return None
    if not cause and (worst.provisional or worst.review == Review.SUBMITTED):
        cause = _unanswered_cause(found, triggers)
    return Ruling(worst, cause, any(a.review == Review.SUBMITTED for a in counted))


def contenders(assessments: Iterable[Judged], triggers: Sequence[Outdating]) -> list[tuple[Judged, str]]:
    """The assessments that bear on the standing, each with what outdates it.

    A trigger or a submission only adds to them.
    """
    counted = live(assessments)
    accepted = [
        c for hazard in Hazard for c in _contenders([a for a in counted if a.hazard == hazard], triggers)
    ]
    submitted = sorted((a for a in counted if a.review == Review.SUBMITTED), key=lambda a: a.evidence_at)
    floors = {assessment.hazard: assessment for assessment, _ in accepted}
    bearing = [a for a in submitted if _would_contend(a, floors.get(a.hazard), counted)]
    return accepted + [(a, outdating_cause(a, counted, triggers)) for a in bearing]


def _would_contend(submitted: Judged, floor: Judged | None, history: Sequence[Judged]) -> bool:
    """Whether work would bear on the standing once accepted. `floor` is the lowest level that does."""
    return not floor or submitted.level >= floor.level or bool(contradiction(floor, submitted, history))


def _flatters(challenger: Judged, holder: Judged, outdated_at: datetime | None) -> bool:
    """Whether it would raise the RSR on show, with neither a graver verdict nor newer evidence.

    A lower level must meet a higher requirement, so it can fall further short with a higher RSR.
    `outdated_at` is when the holder was first outdated.
    """
    if challenger.review == Review.SUBMITTED:
        is_news = challenger.cf > holder.cf + ROUNDING
    else:
        is_news = not challenger.provisional and bool(outdated_at and challenger.evidence_at >= outdated_at)
    return (
        challenger.hazard == holder.hazard
        and challenger.verdict == holder.verdict
        and challenger.rsr > holder.rsr + ROUNDING
        and not is_news
    )


def badness(assessment: Judged) -> tuple[int, float]:
    """A key by which the worst assessment sorts last: its verdict, then its shortfall."""
    return list[str](VERDICTS).index(assessment.verdict), assessment.shortfall


def newest_by_level(assessments: Iterable[Judged]) -> list[Judged]:
    """Of one hazard's live assessments, the newest accepted at each level, from the top down."""
    newest = {}
    for assessment in sorted(assessments, key=lambda a: (a.evidence_at, a.pk or 0)):
        if assessment.review == Review.ACCEPTED:
            newest[0 if assessment.provisional else assessment.level] = assessment
    return [newest[level] for level in sorted(newest, reverse=True)]


def _contenders(assessments: list[Judged], triggers: Sequence[Outdating]) -> list[tuple[Judged, str]]:
    """One hazard's contenders: the newest at each level, down to the first that is up to date.

    An outdated assessment stays in contention until one of its own level or higher replaces it. Otherwise
    damage could let a hopeful Level 1 displace a failed Level 4, and make the platform look safer.
    """
    found = []
    for assessment in newest_by_level(assessments):
        found.append((assessment, outdating_cause(assessment, assessments, triggers)))
        if not outdated_since(assessment, assessments, triggers):
            break
    return found


def _unanswered_cause(found: list[tuple[Judged, str]], triggers: Sequence[Outdating]) -> str:
    """The cause of outdating that no accepted evidence has answered; empty where there is none.

    Neither assumptions nor unreviewed work answer a trigger.
    """
    accepted = [cause for a, cause in found if not a.provisional and a.review == Review.ACCEPTED]
    if accepted:
        return next(filter(None, accepted), "")
    return max(triggers, key=lambda trigger: trigger.at).cause if triggers else ""
