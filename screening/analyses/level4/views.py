from contextlib import suppress
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from fleet.accounts.access import SignedIn, require_editor
from fleet.jobs.models import Job
from fleet.platforms.models import Platform
from reliability.failure.hazard import WaveHazard
from reliability.schema import Refusal
from screening.analyses.addresses import asked_for
from screening.analyses.kinds import kinds
from screening.analyses.level4 import platform as level4
from screening.analyses.models import Conclusion
from screening.assessments.models import Standing
from screening.assessments.scope import reason_for_no_score
from screening.charts.zones import Point, zone_chart
from screening.policies.catalogue import policy_for
from screening.schemaforms.form import SchemaForm
from screening.sites.placing import wave_hazard_of

EARLIER_RUNS_SHOWN = 5


@require_http_methods(["GET", "HEAD", "POST"])
def platform_level4(request: SignedIn, pk: int) -> HttpResponse:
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
    return render(request, "analyses/level4.html", context)


def _form(request: SignedIn, platform: Platform, earlier: Job | None, waves: WaveHazard | None) -> SchemaForm:
    kind = kinds()[level4.KIND]
    blank = {"platform": {"hazard": {"law": "gumbel", "water_depth_m": platform.water_depth_m or None}}}
    start = level4.inputs_of(earlier) if earlier else blank
    if "example" in request.GET and kind.example:
        start = {name: value for name, value in kind.example.items() if name in level4.INPUTS}
    fixed = {"platform.hazard": waves} if waves else {}
    return SchemaForm.of(request, kind.analysis.job_type, initial=start, only=level4.INPUTS, fixed=fixed)


def conclusion_context(job: Job) -> dict[str, Any]:
    """For a result page: what the analysis meant for its platform, and its point on the chart."""
    conclusion = Conclusion.objects.filter(job=job).select_related("assessment__policy").first()
    if not (conclusion and (found := conclusion.assessment)):
        return {"conclusion": conclusion}
    span = (found.rsr_low, found.rsr_high) if found.rsr_low and found.rsr_high else None
    point = Point(found.cf, found.rsr, found.verdict, str(job.platform), found.provisional, rsr_range=span)
    return {
        "conclusion": conclusion,
        "zones": zone_chart(found.policy.policy, found.level, [point]),
        "other_depth": level4.depth_unlike_the_register(job),
        "pf_range": level4.pf_range(found, found.policy.policy),
        "standing": Standing.objects.filter(platform=found.platform_id).first(),
    }
