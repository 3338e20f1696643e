"""The Levels tab: each level's result, the jacket model as it stands, and what has been recorded of it."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from fleet.accounts.access import SignedIn
from fleet.jobs.models import Job, JobQuerySet
from fleet.jobs.views import progress_context
from fleet.platforms.views import platform_or_404
from reliability.schema import Refusal
from screening.analyses.jobs import analyses_visible_to
from screening.analyses.kinds import kinds
from screening.assessments.explanations import verdict_sentence
from screening.assessments.models import Assessment
from screening.assessments.outdating import trigger_since
from screening.assessments.scope import reason_for_no_score
from screening.jackets.assumed_values import sections_of
from screening.jackets.description import Description
from screening.jackets.editing import model_of
from screening.jackets.effective_model import KINDS, EffectiveModel, Trial
from screening.jackets.ladder import ladder_of
from screening.jackets.views.edit import template_form
from toolkit.presentation import Presentation
from toolkit.schemaforms.describe import described
from toolkit.schemaforms.form import SchemaForm

RUNS_SHOWN = 8
DEPTH_MISMATCH = 0.05


@dataclass(frozen=True)
class Outcome:
    """One hazard's trial as the tab shows it, and whether that same result is on record."""

    trial: Trial
    shown: Presentation
    sentence: str
    last: Assessment | None
    """The last that was recorded for this hazard from a Level 2 analysis."""
    is_recorded: bool


@require_safe
def levels(request: SignedIn, pk: int) -> HttpResponse:
    """Show a platform's levels, what its jacket model would give now, and its latest analyses."""
    platform = platform_or_404(request, pk)
    runs = analyses_visible_to(request.user).filter(platform=platform)
    why_not, model = reason_for_no_score(platform), model_of(platform)
    context: dict[str, Any] = {
        "platform": platform,
        "steps": ladder_of(platform),
        "model": model,
        "why_not": why_not,
        "can_assess": request.user.can_edit and not why_not,
        "runs": runs.brief()[:RUNS_SHOWN],
        "template_form": template_form(platform),
    }
    if waiting := runs.filter(kind__in=KINDS.values()).unfinished().brief().first():
        context |= progress_context(waiting, request.user)
    if model:
        try:
            context |= _as_it_stands(EffectiveModel.of(model), runs)
        except Refusal as refusal:
            context["problems"] = SchemaForm(Description, initial=model.description).in_words(refusal)
    return render(request, "jackets/levels.html", context)


def _as_it_stands(effective: EffectiveModel, runs: JobQuerySet) -> dict[str, Any]:
    outcomes = [_outcome(trial, runs) for trial in effective.trials()]
    depth, on_record = effective.description.jacket.water_depth_m, effective.platform.water_depth_m
    return {
        "effective": effective,
        "outcomes": outcomes,
        "all_recorded": all(outcome.is_recorded for outcome in outcomes),
        "assumed_sections": sections_of(effective.assumed).values(),
        "needing_consent": [placed for placed in effective.left_out if placed.finding.is_significant],
        "has_collapsed": any(placed.is_collapse for placed in effective.left_out),
        "depths_differ": on_record and abs(depth - on_record) > DEPTH_MISMATCH * on_record,
        "inputs": described(SchemaForm(Description, hidden=["jacket.name"]).shape, effective.data),
    }


def _outcome(trial: Trial, runs: JobQuerySet) -> Outcome:
    kind = kinds()[KINDS[trial.hazard]]
    recorded = runs.filter(kind=kind.name, conclusion__recorded=True, conclusion__assessment__isnull=False)
    job = recorded.select_related("conclusion__assessment").defer("result").first()
    return Outcome(
        trial,
        kind.present(*kind.read(trial.result, trial.job)),
        verdict_sentence(trial.judged),
        job.conclusion.assessment if job else None,
        bool(job and _still_holds(job, trial)),
    )


def _still_holds(job: Job, trial: Trial) -> bool:
    """Whether a recorded job is this very trial, and its assessment still counts and is not outdated."""
    last = job.conclusion.assessment
    assert last
    same = job.payload["job"] == trial.job and (last.verdict, last.cf) == (
        trial.judged["verdict"],
        trial.judged["cf"],
    )
    return same and not trigger_since(last) and last.review in Assessment.COUNTED
