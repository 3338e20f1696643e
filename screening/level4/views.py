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
from screening.assessments.models import Standing
from screening.assessments.scope import reason_for_no_score
from screening.level4 import platform_jobs as level4
from screening.policies.catalogue import policy_for
from screening.sites.platform_site import wave_hazard_of
from toolkit.schemaforms.form import SchemaForm
from toolkit.web.query_params import asked_for

EARLIER_RUNS_SHOWN = 5


@require_http_methods(["GET", "HEAD", "POST"])
def platform_level4(request: SignedIn, pk: int) -> HttpResponse:
    """Show a platform's Level 4 form and earlier runs; on POST, send its capacities or its RSR."""
    platform = get_object_or_404(Platform.objects.visible_to(request.user), pk=pk)
    if request.method == "POST":
        require_editor(request.user)
    runs = level4.level4_jobs().visible_to(request.user).filter(platform=platform)
    earlier = asked_for(request, "from", runs)
    if not (earlier and earlier.payload["job"].get("platform")):
        earlier = level4.last_with_capacities(platform)
    waves = None
    with suppress(Refusal):  # Sending the form names what is missing.
        waves = wave_hazard_of(platform)
    form = _form(request, platform, earlier, waves)
    use_bias = "use_policy_bias" in request.POST
    try:
        if "from_rsr" in request.POST:
            return redirect("analysis", level4.send_rsr(platform, request.user).pk)
        if form.is_valid():
            inputs = {name: form.data[name] for name in level4.INPUTS}
            return redirect(
                "analysis", level4.send_capacities(platform, request.user, inputs, use_bias=use_bias).pk
            )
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
