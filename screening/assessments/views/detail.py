"""A platform's standing, and each of its assessments."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from fleet.accounts.access import SignedIn, require_editor
from fleet.inspections.attachments import served
from fleet.platforms.views import platform_or_404
from reliability.schema import Refusal
from screening.assessments.damage import AFTER_A_LOSS, loss_sentence, next_step
from screening.assessments.forms import ReportForm
from screening.assessments.models import Assessment, Standing
from screening.assessments.page_context import input_rows, result_context
from screening.assessments.recording import run_again
from screening.assessments.report_files import attach_report, may_attach
from screening.assessments.reviews.status import with_acceptance
from screening.assessments.reviews.views import review_context
from screening.assessments.scope import reason_for_no_guess, reason_for_no_score
from screening.policies.catalogue import REGION_POLICIES
from toolkit.web.paging import page_of


def platform(request: SignedIn, pk: int) -> HttpResponse:
    """Show a platform's standing, the reasons for it, and its assessments."""
    platform = platform_or_404(request, pk)
    assessments = list(with_acceptance(platform.assessments.select_related("author", "policy", "outcome")))
    context: dict[str, Any] = {
        "platform": platform,
        "page": page_of(request, assessments, 20),
        "no_score": reason_for_no_guess(platform),
        "can_assess": request.user.can_edit and not reason_for_no_score(platform),
        "policy_is_a_fallback": platform.region not in REGION_POLICIES,
    }
    if loss := getattr(platform, "loss", None):
        context |= {"loss": loss_sentence(loss), "next_step": AFTER_A_LOSS}
    elif standing := getattr(platform, "standing", None):
        governing = standing.assessment
        context |= result_context(governing.result, governing.policy.policy, _governed_before(standing))
        context |= {
            "standing": standing,
            "assessment": governing,
            "next_step": next_step(standing),
        }
    return render(request, "assessments/platform.html", context)


def _governed_before(standing: Standing) -> Assessment | None:
    periods = standing.platform.periods.exclude(assessment=standing.assessment_id).select_related(
        "assessment"
    )
    last = periods.order_by("id").last()
    return last.assessment if last and not standing.provisional else None


def assessment_or_404(request: SignedIn, pk: int) -> Assessment:
    visible = Assessment.objects.visible_to(request.user)
    return get_object_or_404(visible.select_related("platform", "author", "policy", "outcome"), pk=pk)


def assessment(request: SignedIn, pk: int) -> HttpResponse:
    """Show one assessment, with its inputs and its review. `?again` also runs it again."""
    assessment = assessment_or_404(request, pk)
    context = {
        "assessment": assessment,
        "platform": assessment.platform,
        "rerun": run_again(assessment) if "again" in request.GET else None,
        "report_form": ReportForm(assessment) if may_attach(request.user, assessment) else None,
        **result_context(assessment.result, assessment.policy.policy),
        **input_rows(assessment),
        **review_context(request, assessment),
    }
    return render(request, "assessments/assessment.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def report_file(request: SignedIn, pk: int) -> HttpResponseBase:
    """Download an assessment's report; on POST, attach one."""
    assessment = assessment_or_404(request, pk)
    if request.method != "POST":
        if not assessment.report:
            raise Http404
        return served(assessment.report)
    require_editor(request.user)
    form = ReportForm(assessment, request.POST, request.FILES)
    try:
        if not form.is_valid():
            raise Refusal("Choose the report’s file, and give a name of at most 200 characters.")
        attach_report(
            assessment, request.user, form.cleaned_data["report"], form.cleaned_data.get("engineer", "")
        )
        messages.success(request, "The report is attached.")
    except Refusal as refusal:
        messages.error(request, refusal.problems[0].message)
    return redirect(assessment)


def job_file(request: SignedIn, pk: int) -> HttpResponse:
    """Download the job with which `mudline compute` gives an assessment's result again."""
    headers = {"Content-Disposition": f'attachment; filename="assessment-{pk}.json"'}
    return JsonResponse(assessment_or_404(request, pk).job, headers=headers, json_dumps_params={"indent": 1})
