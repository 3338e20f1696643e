"""The actions of the Levels tab. Each queues a job."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from fleet.accounts.access import SignedIn, require_editor
from fleet.platforms.views import platform_or_404
from reliability.jacket import damage_job
from reliability.schema import MAX_PROBLEMS_SHOWN, Refusal
from screening.analyses.jobs import analyses_visible_to
from screening.analyses.opening import opened_at
from screening.assessments.models import Assessment
from screening.jackets.editing import model_of, require_version
from screening.jackets.effective_model import EffectiveModel
from screening.jackets.forms import UploadForm
from screening.jackets.jobs import STUDY_INPUTS, send_level2, send_level4, send_study, study_job
from screening.jackets.models import JacketModel
from screening.jackets.uploads import UPLOADS, Unclear, send_table
from screening.jackets.views.edit import FORM_METHODS
from toolkit.schemaforms.form import OPTION, SchemaForm
from toolkit.units import in_readers_lengths
from toolkit.web.forms import add_refusal


def _model_to_run(request: SignedIn, pk: int) -> JacketModel:
    model = model_of(platform_or_404(request, pk))
    require_editor(request.user)
    if not model:
        raise Http404
    return model


def _back_with(request: SignedIn, pk: int, refusal: Refusal) -> HttpResponse:
    messages.error(request, " ".join(in_readers_lengths(problem.message) for problem in refusal.problems))
    return redirect("platform-levels", pk)


def _numbers(request: SignedIn, name: str) -> list[int]:
    return [int(text) for text in request.POST.getlist(name) if text.isdecimal() and len(text) < 19]


@require_POST
def assess(request: SignedIn, pk: int) -> HttpResponse:
    """Queue the model's assessment: at Level 2, or at Level 4 if the form says so."""
    model, leave_out = _model_to_run(request, pk), _numbers(request, "leave_out")
    try:
        require_version(model, max(_numbers(request, "version"), default=0))
        if request.POST.get("level") == "4":
            return redirect("analysis", send_level4(model, request.user, leave_out).pk)
        send_level2(model, request.user, leave_out)
    except Refusal as refusal:
        return _back_with(request, pk, refusal)
    return redirect("platform-levels", pk)


@require_http_methods(FORM_METHODS)
def study(request: SignedIn, pk: int) -> HttpResponse:
    """Show and send the form for a damage study.

    `?hazard=` picks the load. The form keeps the chances and fatigue lives of the last study.
    """
    model = _model_to_run(request, pk)
    effective = EffectiveModel.of(model)
    hazard = next((h for h in effective.hazards if h == request.GET.get("hazard")), effective.hazards[0])
    try:
        start = study_job(effective, hazard)
    except Refusal as refusal:
        return _back_with(request, pk, refusal)
    studies = analyses_visible_to(request.user).filter(platform=model.platform, kind="damage_study")
    if last := studies.defer("result").first():
        start |= {
            name: last.payload["job"][name] for name in ("ageing", "chances") if name in last.payload["job"]
        }
    form = SchemaForm.of(request, damage_job.Job, initial=start, only=STUDY_INPUTS)
    if form.is_valid():
        try:
            inputs = {name: form.data[name] for name in STUDY_INPUTS}
            return redirect("analysis", send_study(model, request.user, hazard, inputs).pk)
        except Refusal as refusal:
            form.add_refusal(refusal)
    context = {
        "platform": model.platform,
        "form": form,
        "hazard": hazard,
        "effective": effective,
        "last": last,
    }
    return render(request, "jackets/study.html", context)


@require_http_methods(FORM_METHODS)
def upload(request: SignedIn, pk: int, kind: str) -> HttpResponse:
    """Take a file of unity checks or a pushover curve, as `kind` says, and queue its analysis.

    The result is a draft, so that its sender sees what it would record before it does.
    """
    platform, chosen = platform_or_404(request, pk), UPLOADS[kind]
    require_editor(request.user)
    form = UploadForm(chosen, request.POST or None, request.FILES or None)
    context = {"platform": platform, "upload": chosen, "form": form, "open": platform.findings.open().count()}
    context["opened"] = opened = opened_at(request)
    if form.is_valid():
        options = {
            name.removeprefix(OPTION): text
            for name, text in request.POST.dict().items()
            if name.startswith(OPTION)
        }
        try:
            sent = chosen, form.cleaned_data["file"], form.inputs, options, platform, request.user
            job = send_table(*sent, review=Assessment.Review.DRAFT, seen_at=opened)
            return redirect("analysis", job.pk)
        except Refusal as refusal:
            add_refusal(form, Refusal.of(list(refusal.problems[:MAX_PROBLEMS_SHOWN])))
            context["questions"] = refusal.settings if isinstance(refusal, Unclear) else []
    return render(request, "jackets/upload.html", context)
