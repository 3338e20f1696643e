"""Send a jacket's model to be analysed. Only a model with nothing assumed may change a standing."""

from collections.abc import Collection
from typing import Any

from django.db import transaction
from django.template.defaultfilters import pluralize
from django.utils import timezone

from fleet.accounts.models import User
from fleet.jobs.models import Job
from fleet.jobs.queue import enqueue
from reliability.analyses import analysis_of, parse_job
from reliability.schema import Refusal
from reliability.screening.policy import Hazard
from screening.analyses.jobs import ANALYSIS
from screening.assessments.scope import require_scope
from screening.assessments.standing import lock_platforms
from screening.jackets.assumed_values import sections_of
from screening.jackets.description import Data
from screening.jackets.effective_model import EffectiveModel
from screening.jackets.models import JacketModel
from screening.policies.catalogue import policy_for
from screening.risk.catalogue_waves import FROM_CATALOGUE

STUDY_INPUTS = ("ageing", "chances", "sizes", "most_members")
"""The fields of a `damage_study` job that a person gives."""


def send_level2(model: JacketModel, user: User, leave_out: Collection[int] = ()) -> list[Job]:
    """Queue a Level 2 job for each hazard. `leave_out` names significant findings that may go unmodelled."""
    EffectiveModel.of(model).trials()
    with transaction.atomic():
        effective = _as_evidence(model, leave_out)
        return [_send(effective.job(hazard), effective, model, user) for hazard in effective.hazards]


def send_level4(model: JacketModel, user: User, leave_out: Collection[int] = ()) -> Job:
    """Queue the jacket's reliability in storms. `leave_out` is as for `send_level2`.

    The wave hazard is its site's, or else the typed one, or else the storm catalogue's.
    """
    EffectiveModel.of(model).trials()
    with transaction.atomic():
        effective = _as_evidence(model, leave_out)
        _require_load(effective, "storm")
        policy = policy_for(model.platform.region, "storm").document
        job = effective.job("storm") | {"kind": "jacket_reliability", "hazard": effective.data["hazard"]}
        if not job["hazard"] and (waves := effective.catalogue_hazard):
            job["hazard"] = waves.model_dump(mode="json")
            return _send(job | {"policy": policy}, effective, model, user, FROM_CATALOGUE)
        return _send(job | {"policy": policy}, effective, model, user)


def study_job(effective: EffectiveModel, hazard: Hazard) -> Data:
    """The `damage_study` job that a platform gets where nobody says otherwise."""
    _require_load(effective, hazard)
    platform, year = effective.platform, timezone.localdate().year
    installed = platform.installed.year if platform.installed else None
    return effective.job(hazard) | {
        "kind": "damage_study",
        "policy": policy_for(platform.region, hazard).document,
        "cf": effective.judged(hazard, 1)["cf"],
        "ageing": {"start_year": year, "installed_year": installed and min(installed, year)},
    }


def send_study(model: JacketModel, user: User, hazard: Hazard, inputs: dict[str, Any]) -> Job:
    """Queue a damage study, with `inputs` in place of the usual ones. The model may hold assumed values."""
    require_scope(model.platform)
    effective = EffectiveModel.of(model)
    return _send(study_job(effective, hazard) | inputs, effective, model, user)


def _require_load(effective: EffectiveModel, hazard: Hazard) -> None:
    if hazard not in effective.hazards:
        raise Refusal(f"The model has no {hazard}. Give it one first.")


def _as_evidence(model: JacketModel, leave_out: Collection[int]) -> EffectiveModel:
    """The model as it would run now, refused unless it is fit to change a standing.

    Findings are read under the platform's lock, so that any later one outdates the result.
    """
    lock_platforms([model.platform_id])
    require_scope(model.platform)
    effective = EffectiveModel.of(model)
    if effective.assumed:
        sections = ", ".join(sections_of(effective.assumed).values()).lower()
        raise Refusal(f"The template's values are no evidence. Replace or confirm them first: {sections}.")
    for placed in effective.left_out:
        name = f"Finding {placed.finding.pk} ({placed.finding})"
        if placed.is_collapse:
            raise Refusal(f"{name} is a collapse, which no model of the standing jacket can answer.")
        if placed.finding.is_significant and placed.finding.pk not in leave_out:
            text = "is significant, and has no place in the model. Confirm that it may be left out."
            raise Refusal(f"{name} {text}", "leave_out")
    return effective


def _send(job: Data, effective: EffectiveModel, model: JacketModel, user: User, *said: str) -> Job:
    """Queue a job, under a title that says what the model rests on: it becomes the assessment's note."""
    parse_job(job)
    notes = [*said, *(placed.sentence for placed in effective.findings if placed.note)]
    title = f"{analysis_of(job).title}, model version {model.version}"
    if effective.assumed:
        title += ", on assumed values"
        notes.insert(0, f"{len(effective.assumed)} of the model's values are a template's, and are assumed.")
    if ids := [str(placed.finding.pk) for placed in effective.left_out]:
        title += f", leaving out finding{pluralize(len(ids))} {', '.join(ids)}"
    payload = {"job": job, "notes": notes, "findings_read": True}
    return enqueue(ANALYSIS, payload, user, title=title, kind=job["kind"], platform=model.platform)
