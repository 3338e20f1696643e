"""The ways an assessment or a trigger comes to exist. Pages, the API and jobs all come through here."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any

from django.db import transaction

from fleet.accounts.models import User, author_of
from fleet.platforms.models import Platform
from reliability.analyses import compute
from reliability.schema import Problem, Refusal
from reliability.screening.job import MAX_RSR, MIN_RSR
from reliability.screening.policy import Hazard
from screening.assessments.models import Assessment, Outcome, Trigger
from screening.assessments.outdating import state_of
from screening.assessments.rating_sources import stand_ins
from screening.assessments.reviews.gate import admit
from screening.assessments.scope import reason_for_no_score, record_of
from screening.assessments.standing import lock_platforms, refresh_standings
from screening.assessments.suggested_scores import basis_of, suggested_scores
from screening.policies.catalogue import policy_for
from screening.policies.models import PolicyVersion

Inputs = dict[str, Any]
"""The fields of a `screening` job, less `kind` and `policy`."""
CONSEQUENCE_INPUTS = (
    "answers",
    "consequences",
    "combination",
    "exposure_category",
    "assume_missing",
    "stand_ins",
)


def judge(inputs: Inputs, version: PolicyVersion) -> dict[str, Any]:
    """The result of screening `inputs` by one version of a policy. Nothing is stored."""
    return compute({**inputs, "kind": "screening", "policy": version.policy})


def run_again(assessment: Assessment) -> dict[str, Any]:
    """Compute a stored assessment afresh: its `result`, and whether that is the `same` as was recorded."""
    result = compute(assessment.job)
    figures = ("rsr", "cf", "shortfall")
    close = all(math.isclose(result[name], getattr(assessment, name), abs_tol=1e-9) for name in figures)
    return {"same": close and result["verdict"] == assessment.verdict, "result": result}


def with_record(platform: Platform, inputs: Inputs) -> Inputs:
    """A copy of `inputs`, with the register's facts about the platform as its `record`."""
    return {**inputs, "record": record_of(platform).model_dump(exclude_none=True)}


def figures_of(result: Mapping[str, Any]) -> dict[str, Any]:
    """The `Judgment` columns that a result fills."""
    low, high = result["assumed"]["rsr_range"] if result["provisional"] else (None, None)
    same = ("hazard", "level", "provisional", "verdict", "rsr", "cf", "shortfall", "annual_pf")
    required = result["required_rsr"]["acceptable"]
    return {name: result[name] for name in same} | {
        "rsr_low": low,
        "rsr_high": high,
        "required_rsr": required,
    }


@transaction.atomic
def record_assessment(
    platform: Platform,
    user: User,
    inputs: Inputs,
    *,
    hazard: Hazard | None = None,
    reasons: Mapping[str, str] | None = None,
    note: str = "",
    review: str = Assessment.Review.ACCEPTED,
    seen_at: datetime | None = None,
    doubts: Sequence[str] = (),
    **fields: Any,
) -> Assessment:
    """Judge a person's inputs by the policy in force, and send the assessment through the gate.

    `review` may ask for a draft or for review. It, `seen_at` and `doubts` are as for `admit`. `fields` may
    set `origin`, `engineer`, `report`, and `evidence_at` where the inputs were given earlier than now.
    """
    platform = _locked_for_assessment(platform)
    version, inputs = policy_for(platform.region, hazard), with_record(platform, inputs)
    result = judge(inputs, version)
    scores, suggested = result["factors"] or {}, suggested_scores(platform, version.policy)
    given = {factor: reason for factor in scores if (reason := (reasons or {}).get(factor, "").strip())}
    if unexplained := [
        Problem(f"reasons.{factor}", f"{fault} Give a reason.")
        for factor, fault in result["outside_bands"].items()
        if factor not in given
    ]:
        raise Refusal.of(unexplained)
    fields.setdefault("origin", Assessment.Origin.SCORES if scores else Assessment.Origin.ENTERED)
    assessment = Assessment(
        platform=platform,
        policy=version,
        inputs=inputs,
        outcome=Outcome.objects.create(result=result),
        reasons=given or None,
        score_basis=basis_of(scores, suggested, given) or None,
        state_score=state_of(scores) if scores else None,
        state_on_record=state_of(suggested),
        note=note,
        author=author_of(user),
        **figures_of(result),
        **fields,
    )
    admit(assessment, user, review, seen_at=seen_at, doubts=doubts)
    return assessment


def _locked_for_assessment(platform: Platform) -> Platform:
    stored = lock_platforms([platform.pk])
    if why_not := reason_for_no_score(stored[0]) if stored else "It has been deleted.":
        raise Refusal(f"This platform cannot be assessed. {why_not}", "platform")
    return stored[0]


def record_analysis(
    platform: Platform,
    user: User,
    *,
    level: int,
    rsr: float | None = None,
    annual_pf: float | None = None,
    hazard: Hazard = "storm",
    **fields: Any,
) -> Assessment:
    """Record the RSR or Pf from an analysis of the platform's own capacities, with its last consequences.

    Pass the time at which the job was sent as `evidence_at`, so that damage found meanwhile outdates it.
    A model built from an RSR alone is no evidence, and is not to be recorded.
    """
    # A collapsed frame gives an RSR of 0, and a far tail a Pf of 0; the lognormal relation has neither.
    strength = (
        {"rsr": min(max(rsr, MIN_RSR), MAX_RSR)}
        if rsr is not None
        else {"annual_pf": annual_pf if annual_pf is None else min(max(annual_pf, 1e-15), 1 - 1e-9)}
    )
    inputs = {"level": level, **strength, **last_consequences(platform, hazard)}
    return record_assessment(
        platform, user, inputs, hazard=hazard, origin=Assessment.Origin.ANALYSIS, **fields
    )


def last_accepted(platform: Platform) -> Assessment | None:
    """The newest of people's assessments that is in effect, whatever its level and hazard."""
    accepted = platform.assessments.filter(
        provisional=False, review=Assessment.Review.ACCEPTED, replacement=None
    )
    return accepted.select_related("outcome", "author").order_by("-evidence_at", "-id").first()


def last_consequences(platform: Platform, hazard: Hazard | None = None) -> Inputs:
    """The consequence inputs last accepted for a platform. The policy's assumptions fill what nobody gave."""
    if last := last_accepted(platform):
        if platform.manned and last.result["consequences"]["life"] == "very_low":
            # A crew has come aboard since, so the last word on loss of life no longer holds.
            rated = {} if last.result["assumed"] else last.result["consequences"] | {"life": None}
            return {"consequences": rated, "assume_missing": True} | _standing_in(last, rated)
        inputs = {name: last.inputs[name] for name in CONSEQUENCE_INPUTS if name in last.inputs}
        inputs |= _standing_in(last, inputs.get("consequences") or {})
        with suppress(Refusal):
            judge({"rsr": 1, **inputs}, policy_for(platform.region, hazard))
            return inputs
        # The question trees have changed since, but the ratings still mean the same.
        return {
            "consequences": last.result["consequences"],
            "combination": last.result["combination"],
        } | _standing_in(last, last.result["consequences"])
    return {"assume_missing": True}


def _standing_in(last: Assessment, ratings: Mapping[str, str | None]) -> Inputs:
    """The job's mark on those of these ratings that nobody gave, if there are any."""
    return (
        {"stand_ins": marked} if (marked := [name for name in stand_ins(last) if ratings.get(name)]) else {}
    )


def record_trigger(platform: Platform, cause: str, user: User | None) -> Trigger:
    """Outdate a platform's assessments from now, for this cause, and update its standing."""
    return record_triggers([Trigger(platform=platform, cause=cause[:300], author=author_of(user))])[0]


@transaction.atomic
def record_triggers(triggers: list[Trigger]) -> list[Trigger]:
    """Save new triggers, and update their platforms' standings."""
    lock_platforms(ids := {trigger.platform_id for trigger in triggers})
    Trigger.objects.bulk_create(triggers)
    refresh_standings(ids)
    return triggers
