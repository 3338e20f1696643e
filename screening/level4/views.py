"""The page from which one platform is sent to Level 4."""

from contextlib import suppress

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from fleet.accounts.access import SignedIn, require_editor
from fleet.jobs.models import Job
from fleet.platforms.models import Platform
from reliability.failure.hazard import WaveHazard
from reliability.schema import Refusal
from screening.analyses.kinds import kinds
from screening.analyses.opening import opened_at
from screening.assessments.models import Standing
from screening.assessments.scope import reason_for_no_score
from screening.level4 import platform_jobs as level4
from screening.policies.catalogue import policy_for
from screening.risk.catalogue_waves import catalogue_hazard
from screening.sites.platform_site import wave_hazard_of
from toolkit.schemaforms.form import SchemaForm
from toolkit.web.kept_typing import not_saved, typing_in
from toolkit.web.query_params import asked_for

EARLIER_RUNS_SHOWN = 5


@require_http_methods(["GET", "HEAD", "POST"])
def platform_level4(request: SignedIn, pk: int) -> HttpResponse:
    """Show a platform's Level 4 form and earlier runs; on POST, send its capacities.

    With no site it offers the storm catalogue's waves, unless its last were typed. `?waves=` chooses.
    """
    platform = get_object_or_404(Platform.objects.visible_to(request.user), pk=pk)
    if request.method == "POST":
        require_editor(request.user)
        if (why_not := reason_for_no_score(platform)) and typing_in(request):
            return not_saved(request, f"This platform cannot be assessed. {why_not}")
    runs = level4.level4_jobs().visible_to(request.user).filter(platform=platform)
    earlier = asked_for(request, "from", runs)
    if not (earlier and earlier.payload["job"].get("platform")):
        earlier = level4.last_with_capacities(platform)
    waves = None
    with suppress(Refusal):  # Sending the form names what is missing.
        waves = wave_hazard_of(platform)
    offered = None if waves else catalogue_hazard(platform)
    usual = (
        "typed"
        if (earlier and "catalogue_waves" not in earlier.payload) or "example" in request.GET
        else "catalogue"
    )
    # A form says which it was drawn with, so that typed waves are never passed over.
    chosen = request.POST.get("waves") if request.method == "POST" else request.GET.get("waves", usual)
    from_catalogue = bool(offered) and chosen == "catalogue"
    form = _form(request, platform, earlier, offered if from_catalogue else waves)
    use_bias, opened = "use_policy_bias" in request.POST, opened_at(request)
    try:
        if form.is_valid():
            inputs = {name: form.data[name] for name in level4.INPUTS}
            if from_catalogue and inputs["platform"]:
                inputs["platform"] = {
                    name: each for name, each in inputs["platform"].items() if name != "hazard"
                }
            job = level4.send_capacities(platform, request.user, inputs, use_bias=use_bias, seen_at=opened)
            return redirect("analysis", job.pk)
    except Refusal as refusal:
        form.add_refusal(refusal)
    context = {
        "platform": platform,
        "why_not": reason_for_no_score(platform),
        "standing": Standing.objects.filter(platform=platform).first(),
        "runs": runs.brief()[:EARLIER_RUNS_SHOWN],
        "earlier": earlier,
        "form": form,
        "site_waves": waves and waves.height_at(100),
        "catalogue_waves": offered and offered.height_at(100),
        "from_catalogue": from_catalogue,
        "opened": opened,
        "bias": policy_for(platform.region, "storm").policy.bias,
        "use_bias": use_bias if request.POST else bool(earlier and "entered" in earlier.payload),
    }
    return render(request, "level4/platform.html", context)


def _form(request: SignedIn, platform: Platform, earlier: Job | None, waves: WaveHazard | None) -> SchemaForm:
    kind = kinds()[level4.KIND]
    blank = {"platform": {"hazard": {"law": "gumbel", "water_depth_m": platform.water_depth_m or None}}}
    start = level4.inputs_of(earlier) if earlier else blank
    if "example" in request.GET and kind.example and platform.is_example:
        start = {name: value for name, value in kind.example.items() if name in level4.INPUTS}
    fixed = {"platform.hazard": waves} if waves else {}
    return SchemaForm.of(request, kind.analysis.job_type, initial=start, only=level4.INPUTS, fixed=fixed)
