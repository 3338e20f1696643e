"""The calibration page, and the actions on a finished calibration."""

from collections import Counter

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from fleet.accounts.access import SignedIn, require_editor, require_regulator
from fleet.jobs.models import Status
from reliability.calibration import job as engine
from reliability.schema import Refusal
from screening.analyses.jobs import send_analysis
from screening.analyses.kinds import kinds
from screening.calibration.evidence import evidence_of
from screening.calibration.forms import EvidenceFilter, RunForm
from screening.calibration.inline_observations import calibration_jobs, pairs_in, refuse_repeats
from screening.calibration.loss_views import loss_context
from screening.calibration.models import Calibration
from screening.calibration.policy_bias import adopt_bias
from screening.calibration.runs import has_real_fleet, platforms_of, start_calibration
from toolkit.schemaforms.form import SchemaForm
from toolkit.web.forms import add_refusal
from toolkit.web.paging import page_of

RUNS_SHOWN = 10


def calibration(request: SignedIn) -> HttpResponse:
    """List the evidence and the latest calibrations, and start a new one on a POST.

    It shows the examples if `?examples` asks for them, or if there is no real fleet.
    """
    user = request.user
    is_real, has_examples = has_real_fleet(user), platforms_of(user, examples=True).exists()
    examples = has_examples and ("examples" in request.GET or not is_real)
    evidence = evidence_of(platforms_of(user, examples=examples))
    runs = Calibration.objects.visible_to(user).filter(is_example=examples).brief()
    priors = runs.filter(job__status=Status.DONE)
    form = RunForm(
        request.POST if request.method == "POST" else None, evidence, priors, request.GET.get("prior")
    )
    if form.is_bound:
        require_editor(user)
    if form.is_valid():
        try:
            return redirect(start_calibration(user, examples=examples, **form.cleaned_data))
        except Refusal as refusal:
            add_refusal(form, refusal)
    chosen = EvidenceFilter(request.GET, evidence)
    context = {
        "examples": examples,
        "has_examples": has_examples,
        "has_real_fleet": is_real,
        "total": len(evidence),
        "ready": sum(not each.lacks for each in evidence),
        "lacking": dict(Counter(lack for each in evidence for lack in each.lacks)),
        "form": form,
        "runs": runs[:RUNS_SHOWN],
        "filter": chosen,
        "page": page_of(request, sorted(chosen.apply(evidence), key=lambda each: len(each.lacks))),
    }
    return render(request, "calibration/home.html", context | ({} if examples else loss_context(user)))


def continue_from(request: SignedIn, pk: int) -> HttpResponse:
    """Show and send the form for a job with observations of its own, on an earlier one's posterior."""
    earlier = get_object_or_404(calibration_jobs(request.user), pk=pk, status=Status.DONE)
    require_editor(request.user)
    start = {
        "prior": earlier.result["next_prior"],
        "uncertainty": earlier.payload["job"].get("uncertainty", {}),
    }
    form = SchemaForm.of(request, engine.Job, initial=start)
    if form.is_valid():
        try:
            refuse_repeats(earlier, form.value)
            return redirect("analysis", send_analysis(form.data, request.user, counted=pairs_in(earlier)).pk)
        except Refusal as refusal:
            form.add_refusal(refusal)
    return render(request, "analyses/form.html", {"kind": kinds()["calibration"], "form": form})


@require_POST
def adopt(request: SignedIn, pk: int) -> HttpResponse:
    """Write a calibration's bias into the draft of the posted policy, and go to that draft."""
    job = get_object_or_404(calibration_jobs(request.user), pk=pk)
    require_regulator(request.user)
    try:
        draft = adopt_bias(job, request.POST.get("policy", ""), request.user)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect("analysis", pk)
    messages.success(request, "The bias is in this draft. It takes effect when you adopt the draft.")
    return redirect(draft)
