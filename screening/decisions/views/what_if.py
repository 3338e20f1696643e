"""A platform's alternatives and economics."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from fleet.accounts.access import SignedIn, require_editor
from fleet.jobs.models import Job
from fleet.jobs.views import progress_context
from fleet.platforms.models import Platform
from fleet.platforms.views import platform_or_404
from reliability.decisions.measures import RISE_M, title_of
from reliability.schema import Refusal
from screening.assessments.scope import reason_for_no_guess
from screening.assessments.standing import lock_platforms
from screening.decisions import economic_figures
from screening.decisions.alternatives import delete_alternative, save_alternative
from screening.decisions.charts import arrows_chart, lettered
from screening.decisions.forms import AlternativeForm
from screening.decisions.models import Alternative
from screening.decisions.presenters import present_economics
from screening.decisions.what_if import BASES, DESTROYED, NO_STANDING, STUDY, WhatIf
from screening.decisions.wording import search_sentences
from toolkit.schemaforms.form import SchemaForm
from toolkit.web.asking import ask_first
from toolkit.web.kept_typing import not_saved, typing_in
from toolkit.web.stale_forms import guard, one_save_at_a_time

takes_a_form = require_http_methods(["GET", "HEAD", "POST"])


@require_safe
def what_if(request: SignedIn, pk: int) -> HttpResponse:
    """Show a platform's alternatives side by side, and its economics."""
    platform = platform_or_404(request, pk)
    context: dict[str, Any] = {"platform": platform, "no_score": reason_for_no_guess(platform)}
    if not (case := WhatIf.of(platform)) or case.standing.destroyed:
        return render(request, "decisions/what_if.html", context | {"destroyed": case and DESTROYED})
    assessment, given = case.standing.assessment, economic_figures.given_figures(platform)
    job, result = case.economics_job, case.economics()
    context |= {
        "case": case,
        "assessment": assessment,
        "usual_rise_m": RISE_M,
        "basis": BASES[case.subject.basis.name],
        "economics": result and present_economics(result, job, "Chance of loss in storms"),
        "placeholders": economic_figures.placeholders_used(job, given),
    }
    if study := case.study():
        context |= {
            "study": study,
            "sentences": search_sentences(study),
            "columns": lettered(study),
            "chart": arrows_chart(study, assessment.policy.policy, assessment.provisional),
        }
    elif waiting := case.job:
        context |= progress_context(waiting, request.user)
    return render(request, "decisions/what_if.html", context)


@require_POST
def work_out(request: SignedIn, pk: int) -> HttpResponse:
    """Queue the study of a Level 4 model, and go back to the platform's alternatives."""
    platform = platform_or_404(request, pk)
    require_editor(request.user)
    return _back(request, platform)


@require_safe
def study_job(request: SignedIn, pk: int) -> HttpResponse:
    """Go from a study's job to the page of the platform that it is about."""
    job = get_object_or_404(Job.objects.visible_to(request.user), handler=STUDY.name, pk=pk)
    return redirect("platform-what-if", job.platform_id)


@takes_a_form
def add(request: SignedIn, pk: int) -> HttpResponse:
    """Add an alternative to platform `pk`."""
    return _edit(request, Alternative(platform=platform_or_404(request, pk)))


@takes_a_form
def edit(request: SignedIn, pk: int) -> HttpResponse:
    """Change alternative `pk`."""
    alternative = _alternative_or_404(request, pk)
    if request.method != "POST":
        return _edit(request, alternative)
    with transaction.atomic():
        # The platform's lock, which every writer of its alternatives takes.
        lock_platforms([alternative.platform_id])
        return _edit(request, _alternative_or_404(request, pk))


@require_POST
def keep(request: SignedIn, pk: int) -> HttpResponse:
    """Store what the search found as an alternative, so that it can be priced and planned for."""
    platform = platform_or_404(request, pk)
    require_editor(request.user)
    study = case.study() if (case := WhatIf.of(platform)) else None
    ways = {way.name: way for way in study.finds} if study else {}
    try:
        if not (way := ways.get(request.POST.get("name", ""))):
            raise Refusal("The search now finds something else. Look again.")
        save_alternative(Alternative(platform=platform, name=way.name[:100]), request.user, way.measures)
    except Refusal as refusal:
        messages.warning(request, refusal.problems[0].message)
    return _back(request, platform)


@takes_a_form
def delete(request: SignedIn, pk: int) -> HttpResponse:
    """Ask whether to delete alternative `pk`, and on a post delete it."""
    alternative = _alternative_or_404(request, pk)
    require_editor(request.user)
    if request.method != "POST":
        question, lost = f"Delete “{alternative}”?", "Its measures, costs and note are deleted for good."
        return ask_first(request, question, lost, "Delete", reverse("alternative", args=[pk]))
    delete_alternative(alternative)
    messages.success(request, f"Deleted “{alternative.name}”.")
    return _back(request, alternative.platform)


@takes_a_form
@one_save_at_a_time(Platform)
def figures(request: SignedIn, pk: int) -> HttpResponse:
    """Edit a platform's economic figures, beside the placeholders now in use."""
    platform = platform_or_404(request, pk)
    require_editor(request.user)
    given = economic_figures.given_figures(platform)
    form = SchemaForm.of(request, economic_figures.Figures, initial=given)
    form.guard("platform’s economics", by=platform.valuation.author if given else None)
    if form.is_valid():
        economic_figures.save_figures(platform, request.user, form.data)
        return _back(request, platform)
    context = {"platform": platform, "form": form}
    if case := WhatIf.of(platform):
        context |= {
            "case": case,
            "placeholders": economic_figures.placeholders_used(case.economics_job, given),
        }
    return render(request, "decisions/figures.html", context)


def _alternative_or_404(request: SignedIn, pk: int) -> Alternative:
    return get_object_or_404(Alternative.objects.visible_to(request.user).select_related("platform"), pk=pk)


def _edit(request: SignedIn, alternative: Alternative) -> HttpResponse:
    require_editor(request.user)
    platform = alternative.platform
    if not (case := WhatIf.of(platform)) or case.standing.destroyed:
        why = DESTROYED if case else NO_STANDING
        if typing_in(request):
            return not_saved(request, why)
        messages.warning(request, why)
        return redirect("platform-what-if", platform.pk)
    form = AlternativeForm(request.POST if request.method == "POST" else None, alternative, case.subject)
    guard(form, "alternative", alternative.author)
    if form.is_valid():
        alternative.name = form.cleaned_data["name"] or title_of(form.ticked)[:100]
        alternative.note = form.cleaned_data["note"]
        try:
            save_alternative(alternative, request.user, form.measures())
            return _back(request, platform)
        except Refusal as refusal:
            form.refuse(refusal)
    basis = BASES[case.subject.basis.name]
    context = {"platform": platform, "alternative": alternative, "form": form, "basis": basis}
    return render(request, "decisions/alternative.html", context)


def _back(request: SignedIn, platform: Platform) -> HttpResponse:
    """Redirect to the platform's alternatives, first queueing the study if it is of a Level 4 model.

    Such a model takes too long for a page.
    """
    if (case := WhatIf.of(platform)) and case.needs_job:
        try:
            case.send(request.user)
        except Refusal as refusal:
            messages.warning(request, str(refusal))
    return redirect("platform-what-if", platform.pk)
