"""The pages on which an analysis is chosen, sent, read and downloaded."""

from typing import Any

from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_safe

from fleet.accounts.access import SignedIn, require_editor
from fleet.jobs.models import Job, Status
from fleet.jobs.queue import obstacle
from fleet.jobs.views import progress_context
from fleet.platforms.models import Platform
from reliability.schema import Refusal
from screening.analyses.conclusions import conclusion_context
from screening.analyses.jobs import ANALYSIS, BATCH, FLEET_RUN_HANDLER, analyses_visible_to, send_analysis
from screening.analyses.kinds import Group, kinds, present_plainly
from screening.assessments.reviews.views import review_context
from toolkit.presentation import Presentation
from toolkit.schemaforms.form import SchemaForm
from toolkit.web.paging import page_of
from toolkit.web.query_params import asked_for, asked_number

RECENT_JOBS = 5


@require_safe
def index(request: SignedIn) -> HttpResponse:
    """List the kinds of analysis, with the latest analyses and fleet runs."""
    groups = {group.value: [kind for kind in kinds().values() if kind.group is group] for group in Group}
    recent = (
        Job.objects.visible_to(request.user).filter(handler__in=[ANALYSIS.name, FLEET_RUN_HANDLER]).brief()
    )
    context = {"groups": groups, "recent": recent[:RECENT_JOBS], "obstacle": obstacle()}
    return render(request, "analyses/index.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def new_analysis(request: SignedIn, kind: str) -> HttpResponse:
    """Show the form for one kind of analysis; on POST, queue it.

    `?example=1` or `?from=<analysis>` fills the form, and `?platform=<id>` names what it is for. An example
    is never for a real platform.
    """
    if not (chosen := kinds().get(kind)):
        raise Http404
    platform = asked_for(request, "platform", Platform.objects.visible_to(request.user))
    earlier = asked_for(request, "from", analyses_visible_to(request.user).filter(kind=kind))
    require_editor(request.user)
    if "example" in request.GET and platform and not platform.is_example:
        platform = None
    initial = earlier.payload["job"] if earlier else chosen.example if "example" in request.GET else None
    form = SchemaForm.of(request, chosen.analysis.job_type, initial=initial)
    if form.is_valid():
        try:
            return redirect("analysis", send_analysis(form.data, request.user, platform).pk)
        except Refusal as refusal:
            form.add_refusal(refusal)
    return render(request, "analyses/form.html", {"kind": chosen, "form": form, "platform": platform})


@require_safe
def analysis_page(request: SignedIn, pk: int) -> HttpResponse:
    """Show an analysis's progress or result. A batch is listed, and `?item=<n>` opens one of its jobs."""
    job = get_object_or_404(analyses_visible_to(request.user), pk=pk)
    context = progress_context(job, request.user) | {"edit_url": _edit_url(job)}
    if job.status != Status.DONE:
        return render(request, "analyses/result.html", context)
    result, given = job.result, job.payload["job"]
    if job.kind == BATCH:
        if (place := asked_number(request, "item")) not in range(1, len(result) + 1):
            return render(request, "analyses/batch.html", context | _batch_context(request, result, given))
        result, given, context["item"] = result[place - 1], given[place - 1], place
    context |= {"result": result, "shown": _presented(result, given), **conclusion_context(job)}
    conclusion: Any = context["conclusion"]
    if conclusion and conclusion.recorded and (found := conclusion.assessment) and found.review != "accepted":
        context |= {"assessment": found, **review_context(request, found)}
    return render(request, "analyses/result.html", context)


@require_safe
def download(request: SignedIn, pk: int, part: str) -> HttpResponse:
    """Download an analysis's job or its result, as JSON."""
    job = get_object_or_404(analyses_visible_to(request.user), pk=pk)
    if (content := job.result if part == "result" else job.payload["job"]) is None:
        raise Http404
    saved_as = {"Content-Disposition": f'attachment; filename="analysis-{job.pk}-{part}.json"'}
    return JsonResponse(content, safe=False, json_dumps_params={"indent": 1}, headers=saved_as)


def _presented(result: dict[str, Any], given: dict[str, Any]) -> Presentation:
    kind = kinds()[given["kind"]]
    try:
        typed = kind.read(result, given)
    except Refusal:
        return present_plainly(result, given)
    return kind.present(*typed)


def _batch_context(request: SignedIn, results: list[Any], jobs: list[Any]) -> dict[str, Any]:
    page = page_of(request, range(len(results)))
    rows = [
        {
            "place": n + 1,
            "title": jobs[n].get("name") or kinds()[jobs[n]["kind"]].analysis.title,
            "result": results[n],
            "shown": _presented(results[n], jobs[n]),
        }
        for n in page
    ]
    return {"page": page, "rows": rows, "doubtful": sum(r.get("converged") is False for r in results)}


def _edit_url(job: Job) -> str:
    if not (kind := kinds().get(job.kind)):
        return ""
    if job.platform_id and kind.platform_route:
        return reverse(kind.platform_route, args=[job.platform_id]) + f"?from={job.pk}"
    return f"{kind.form_url}?from={job.pk}" + (f"&platform={job.platform_id}" if job.platform_id else "")
