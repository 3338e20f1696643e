"""The forms on which a person assesses a platform."""

from typing import Any, cast

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from fleet.accounts.access import SignedIn, require_editor
from fleet.accounts.models import User
from fleet.platforms.models import Platform
from fleet.platforms.views import platform_or_404
from reliability.schema import Refusal
from reliability.screening.factors import FACTORS, outside_bands
from reliability.screening.policy import Hazard
from screening.assessments import models
from screening.assessments.forms import AssessmentForm, Level1Form, OutsideRsrForm
from screening.assessments.page_context import result_context
from screening.assessments.recording import (
    Inputs,
    judge,
    last_accepted,
    last_consequences,
    record_assessment,
    with_record,
)
from screening.assessments.report_files import stored_report
from screening.assessments.reviews.doubts import returned_work
from screening.assessments.reviews.models import Move, Step
from screening.assessments.reviews.rules import ways_to_save
from screening.assessments.reviews.status import steps_of
from screening.assessments.scope import reason_for_no_score, record_of
from screening.policies.catalogue import policy_for
from screening.policies.models import PolicyVersion
from toolkit.web.forms import add_refusal
from toolkit.web.kept_typing import not_saved

Review = models.Assessment.Review


def _assessing(request: SignedIn, pk: int) -> tuple[Platform, PolicyVersion]:
    platform = platform_or_404(request, pk)
    require_editor(request.user)
    hazard = request.GET.get("hazard")
    return platform, policy_for(
        platform.region, cast(Hazard, hazard) if hazard in models.Hazard.values else None
    )


def level1(request: SignedIn, pk: int) -> HttpResponse:
    """Show the Level 1 form, filled from the last scores or from `?from=`; on POST, record it."""
    platform, version = _assessing(request, pk)
    if request.method == "POST" and (why_not := reason_for_no_score(platform)):
        return not_saved(request, f"This platform cannot be assessed. {why_not}")
    scored = platform.assessments.filter(origin=models.Assessment.Origin.SCORES, hazard=version.policy.hazard)
    reopened = _reopened(request, scored)
    counted = scored.filter(review__in=(*models.Assessment.COUNTED, Review.DRAFT), replacement=None)
    earlier = reopened or counted.order_by("evidence_at", "id").last()
    # Old work that is reopened must not take back an answer that was given since.
    newest = sorted(filter(None, (earlier, last_accepted(platform))), key=lambda each: each.evidence_at)
    answered = newest[-1] if newest else None
    form = Level1Form(
        request.POST or None, platform, version.policy, earlier, answered, request.FILES or None
    )
    if reopened:
        form.initial.update(note=reopened.note, engineer=reopened.engineer)
    if form.is_valid():
        try:
            options = {"hazard": version.policy.hazard, "reasons": form.reasons()}
            assessment = _record(request, platform, form, form.inputs(), **options)
        except Refusal as refusal:
            for problem in refusal.problems:
                name = problem.field.replace("reasons.", "reason_")
                add_refusal(
                    form,
                    Refusal(
                        "A score outside its band needs a reason."
                        if name.startswith("reason_")
                        else problem.message,
                        name,
                    ),
                )
        else:
            return _recorded(request, assessment)
    context = {
        "platform": platform,
        "version": version,
        "form": form,
        "no_score": reason_for_no_score(platform),
        "ways_to_save": ways_to_save(request.user, platform),
        "returned": _last_return(platform, version, request.user),
    }
    return render(request, "assessments/level1.html", context)


def _record(
    request: SignedIn, platform: Platform, form: AssessmentForm, inputs: Inputs, **options: Any
) -> models.Assessment:
    data = form.cleaned_data
    options |= {"note": data["note"], "engineer": data["engineer"], "seen_at": data["opened"]}
    with stored_report(platform, request.user, data["report"]) as report:
        return record_assessment(
            platform, request.user, inputs, review=_review_asked(request), report=report, **options
        )


def _last_return(platform: Platform, version: PolicyVersion, user: User) -> Step | None:
    """The regulator's return that a new Level 1 by this user would answer."""
    blank = models.Assessment(platform=platform, hazard=version.policy.hazard, level=1, rsr=0)
    returned = returned_work(blank, user)
    return steps_of(returned).filter(move=Move.RETURN).last() if returned else None


def _reopened(request: SignedIn, scored: QuerySet[models.Assessment]) -> models.Assessment | None:
    """The earlier scores that `?from=` names, such as a draft or returned work; None without it."""
    if not (id := request.GET.get("from")):
        return None
    return get_object_or_404(scored, pk=id if id.isdecimal() and len(id) < 19 else 0)


@require_POST
def level1_preview(request: SignedIn, pk: int) -> HttpResponse:
    """Show the Level 1 form's result so far.

    The policy's assumptions stand in for questions not yet answered.
    """
    platform, version = _assessing(request, pk)
    form = Level1Form(request.POST, platform, version.policy)
    form.full_clean()
    outside = outside_bands(form.scores(), version.policy.bands, record_of(platform).installed_year)
    outside = form.above_the_findings() | outside
    faults = {
        factor: " ".join(map(str, form.errors.get(factor, ()))) or outside.get(factor, "")
        for factor in FACTORS
    }
    context: dict[str, Any] = {"faults": faults, "outside": outside}
    if len(form.scores()) == len(FACTORS):
        result = judge(with_record(platform, form.inputs() | {"assume_missing": True}), version)
        standing = getattr(platform, "standing", None)
        context |= result_context(result, version.policy, standing and standing.assessment)
    return render(request, "assessments/level1_preview.html", context)


def outside_rsr(request: SignedIn, pk: int) -> HttpResponse:
    """Show the form for an RSR from an analysis made elsewhere; on POST, record it."""
    platform, version = _assessing(request, pk)
    form = OutsideRsrForm(
        request.POST or None, request.FILES or None, initial={"hazard": version.policy.hazard}
    )
    if form.is_valid():
        data = form.cleaned_data
        inputs = {"level": data["level"], "rsr": data["rsr"], **last_consequences(platform, data["hazard"])}
        try:
            assessment = _record(request, platform, form, inputs, hazard=data["hazard"])
        except Refusal as refusal:
            add_refusal(form, refusal)
        else:
            return _recorded(request, assessment)
    context = {
        "title": f"Enter an RSR for {platform.label}",
        "lead": "For an analysis made elsewhere. It is judged against the consequences last given. "
        "With no report attached, it is shown as self-declared.",
        "form": form,
        "platform": platform,
        "back": platform.get_absolute_url(),
        "ways_to_save": ways_to_save(request.user, platform),
    }
    return render(request, "assessments/outside_rsr.html", context)


def _review_asked(request: SignedIn) -> str:
    asked = request.POST.get("review", "")
    return asked if asked in (Review.DRAFT, Review.SUBMITTED) else Review.ACCEPTED


def _recorded(request: SignedIn, assessment: models.Assessment) -> HttpResponse:
    if assessment.held_because:
        messages.warning(request, "Saved, and held for review. It does not improve the standing yet.")
        return redirect(assessment)
    if assessment.review != Review.ACCEPTED:
        done = "Saved as a draft" if assessment.review == Review.DRAFT else "Submitted for review"
        messages.success(request, f"{done}.")
        return redirect(assessment)
    standing = models.Standing.objects.filter(platform=assessment.platform_id).first()
    effect = ""
    if standing and standing.assessment_id != assessment.pk:
        effect = " Another assessment still governs the standing."
        if (
            standing.level > assessment.level
            and standing.hazard == assessment.hazard
            and standing.rsr > assessment.rsr
        ):
            effect += " A lower level is cautious by design: if the platform has changed, record a trigger."
    messages.success(request, f"Saved the {assessment}: {assessment.verdict}.{effect}")
    return redirect(assessment.platform)
