"""Platforms' strength in storms: the register's guess, and the assessments that bear on it."""

import json
from collections.abc import Collection, Hashable
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from fleet.jobs.models import Job
from fleet.platforms.models import Platform
from reliability.decisions.risk import CHANCE_ABOARD, failure_cost_million
from reliability.decisions.strength import level_2_rsr_of
from reliability.failure.platform import Platform as Capacities
from reliability.schema import Refusal, parse
from reliability.screening.condition import Evidence
from reliability.screening.job import MIN_RSR
from reliability.screening.policy import Policy
from reliability.screening.provisional import likeness_under
from screening.analyses.jobs import ANALYSIS
from screening.assessments.governing import contenders
from screening.assessments.models import Assessment, Hazard
from screening.assessments.provisional import provisional_inputs
from screening.assessments.recording import judge
from screening.assessments.scope import records_of
from screening.assessments.standing_inputs import load_standing_inputs
from screening.policies.models import PolicyVersion
from toolkit.days import end_of_day

_LEVELS = {"jacket": 2, "jacket_reliability": 4, "platform_reliability": 4}


class Strength(NamedTuple):
    """One account of a platform's strength, and of what its loss would mean."""

    fields: dict[str, Any]
    """Of its `Structure`."""
    cost_million: float
    chance_aboard: float
    assessment: Assessment | None = None
    """None for the register's guess, which is of a sound platform with the deck of its era."""

    @property
    def evidence_on_record(self) -> Evidence | None:
        """The ratings and open findings that its assessment was recorded with."""
        stored = self.assessment and self.assessment.inputs.get("record", {}).get("condition")
        return parse(Evidence, stored) if stored else None


class Guesser:
    """The register's guesses under one policy, made once for platforms that it cannot tell apart."""

    def __init__(self, version: PolicyVersion) -> None:
        self.version, self.likeness = version, likeness_under(version.policy)
        self.made: dict[Hashable, Strength] = {}

    def guess(self, platform: Platform) -> Strength:
        # The risk model takes the deck and the findings apart, so they must not be in the RSR too.
        record = records_of([platform], are_new=True)[0]
        if record.deck_height_m is not None:
            record = record.model_copy(update={"deck_height_m": None})
        if (key := self.likeness(record)) not in self.made:
            self.made[key] = _of_result(judge(provisional_inputs(record), self.version), self.version.policy)
        return self.made[key]


def guesser_for(version: PolicyVersion) -> Guesser:
    """The guesser for a policy. It is kept, since a fleet's guesses take most of a second."""
    return _guesser(json.dumps(version.document))


@lru_cache(maxsize=8)
def _guesser(document: str) -> Guesser:
    return Guesser(PolicyVersion(document=json.loads(document)))


class Assessed(NamedTuple):
    """What people's work says of one platform."""

    strengths: list[Strength]
    """From each storm assessment that bears on its standing: outdating and unreviewed work only add."""
    answered: bool
    """Whether accepted work is up to date, so that the register's guess has no say."""
    accepted: bool
    """Whether any of them is accepted. Unreviewed work alone gives no figure."""
    in_earthquakes: bool


def load_assessed(ids: Collection[int], day: date | None) -> dict[int, Assessed]:
    """People's work on those of a batch of platforms that have any, by id. None is later than `day`."""
    by_people = Assessment.objects.filter(platform__in=ids).exclude(origin=Assessment.Origin.REGISTER)
    if not (assessed := set(by_people.order_by().values_list("platform", flat=True))):
        return {}
    end, bearing = day and end_of_day(day), {}
    for id, inputs in load_standing_inputs(assessed).items():
        known = [a for a in inputs.assessments if not end or a.evidence_at <= end or _is_guess(a)]
        triggers = [each for each in inputs.triggers if not end or each.at <= end]
        bearing[id] = [each for each, _ in contenders(known, triggers)]
    wanted = [
        a.pk for each in bearing.values() for a in each if a.hazard == Hazard.STORM and not _is_guess(a)
    ]
    whole = Assessment.objects.select_related("outcome").prefetch_related("policy").in_bulk(wanted)
    analyses = _analyses(assessed)
    loaded = {}
    for id, found in bearing.items():
        in_storms = [whole[a.pk] for a in found if a.pk in whole]
        accepted = any(a.review == Assessment.Review.ACCEPTED for a in in_storms)
        loaded[id] = Assessed(
            strengths=[_of_assessment(each, analyses) for each in in_storms],
            answered=accepted and not any(map(_is_guess, found)),
            accepted=accepted,
            in_earthquakes=any(a.hazard == Hazard.EARTHQUAKE for a in found),
        )
    return loaded


def _is_guess(assessment: Any) -> bool:
    return bool(assessment.origin == Assessment.Origin.REGISTER)


def _analyses(ids: Collection[int]) -> dict[Hashable, int]:
    """The ids of the platforms' analyses that know more than an RSR, by what their assessments keep of them.

    An assessment is dated from its job's sending. Its `Conclusion` would not do: that is written afterwards.
    """
    jobs = Job.objects.filter(platform__in=ids, handler=ANALYSIS.name, kind__in=_LEVELS)
    rows = jobs.values_list("pk", "platform", "created_at", "kind")
    return {(platform, sent, _LEVELS[kind]): pk for pk, platform, sent, kind in rows}


def _of_result(result: dict[str, Any], policy: Policy) -> Strength:
    fields = {
        "rsr": result["rsr"],
        "level": 0 if result["provisional"] else result["level"],
        "deck_score": (result["factors"] or {}).get("s2", 1.0),
    }
    life = result["consequences"]["life"]
    return Strength(fields, failure_cost_million(policy, result["cf"]), CHANCE_ABOARD[life])


def _of_assessment(assessment: Assessment, analyses: dict[Hashable, int]) -> Strength:
    strength = _of_result(assessment.result, assessment.policy.policy)._replace(assessment=assessment)
    if job := analyses.get((assessment.platform_id, assessment.evidence_at, assessment.level)):
        # A later version may refuse a stored job, and its RSR then has to do.
        with suppress(Refusal, LookupError, TypeError):
            strength.fields.update(_of_analysis(job))
    return strength


def _of_analysis(job_id: int) -> dict[str, Any]:
    """What an analysis knew beyond its RSR: its capacities, or the wave and the deck that it took."""
    analysis = Job.objects.defer("result").get(pk=job_id)
    job = analysis.payload["job"]
    if job["kind"] == "platform_reliability":
        return {"own": parse(Capacities, job["platform"])}
    fields = {
        "reference_wave_m": job["storm"]["wave_height_m"],
        "assessed_deck_m": job["jacket"]["deck"]["underside_m"],
    }
    if job["kind"] == "jacket_reliability":
        # Its own RSR is only the notional one for its probability. The strength in it is Level 2's.
        rsr = analysis.result["level_2_rsr"] if analysis.result else level_2_rsr_of(job)
        fields |= {"rsr": max(rsr, MIN_RSR), "level": 2}
    return fields
