"""The pages on which a fleet run is started, read and downloaded."""

from typing import Any

from django.db.models import Count, Q
from django.http import HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import urlencode
from django.views.decorators.http import require_http_methods, require_safe

from fleet.accounts.access import SignedIn, require_editor
from fleet.jobs.models import Job, Status
from fleet.jobs.views import progress_context
from reliability.schema import Refusal
from screening.analyses.models import FleetEntry
from screening.level4.fleet_chart import spread_chart
from screening.level4.fleet_run import FLEET_RUN, send_fleet, summary_of
from screening.level4.fleet_sheet import sheet_of
from screening.policies.catalogue import policies_in_force
from screening.register.filters import PlatformFilter, chosen_platforms
from toolkit.web.paging import page_of

_NOT_TAKEN = ("page", "ordering", "provisional", "destroyed")


@require_http_methods(["GET", "HEAD", "POST"])
def new_run(request: SignedIn) -> HttpResponse:
    """Show what a fleet run would cover; on POST, start it.

    It takes the dashboard's filters from the query string. It leaves out provisional platforms, for which a
    run would only give back the register's guess.
    """
    require_editor(request.user)
    filters = {name: text for name, text in request.GET.dict().items() if text and name not in _NOT_TAKEN}
    context: dict[str, Any] = {"filters": _in_words(filters), "query": urlencode(filters)}
    assessed = filters | {"provisional": "false", "destroyed": "false"}
    try:
        if request.method == "POST":
            run = send_fleet(request.user, assessed, use_bias="use_policy_bias" in request.POST)
            return redirect("fleet-run-result", run.pk)
        context["counts"] = chosen_platforms(request.user, assessed).aggregate(
            all=Count("pk"), at_level_4=Count("pk", filter=Q(shown__level=4))
        )
    except Refusal as refusal:
        context["refusal"] = refusal
    context["has_bias"] = any(version.policy.bias for version in policies_in_force().values())
    return render(request, "level4/fleet_form.html", context)


@require_safe
def run_page(request: SignedIn, pk: int) -> HttpResponse:
    """Show a run's progress, and then its totals and ranking. `?problems` lists the unsolved platforms."""
    run = _visible_run(request, pk)
    context = progress_context(run, request.user) | {"filters": _in_words(run.payload["filters"])}
    if run.is_finished:
        entries = FleetEntry.objects.visible_to(request.user).filter(run=run)
        solved = entries.filter(problem="")
        show_problems = "problems" in request.GET or not solved.exists()
        listed = entries.exclude(problem="") if show_problems else solved
        context |= {
            "summary": (summary := summary_of(entries)),
            "unsolved": summary["platforms"] - summary["solved"],
            "show_problems": show_problems,
            "page": page_of(request, listed.select_related("platform__operator")),
            "spread": spread_chart(solved),
        }
    return render(request, "level4/fleet_run.html", context)


@require_safe
def run_sheet(request: SignedIn, pk: int) -> StreamingHttpResponse:
    """Download a run that is done, as a workbook."""
    run = _visible_run(request, pk, status=Status.DONE)  # A sheet cannot show that it is incomplete.
    return sheet_of(pk, FleetEntry.objects.visible_to(request.user).filter(run=run))


def _visible_run(request: SignedIn, pk: int, **only: str) -> Job:
    return get_object_or_404(Job.objects.visible_to(request.user), handler=FLEET_RUN.name, pk=pk, **only)


def _in_words(filters: dict[str, Any]) -> list[str]:
    worded = []
    for name, value in filters.items():
        if known := PlatformFilter.base_filters.get(name):
            choices = {str(key): label for key, label in getattr(known.field, "choices", ())}
            worded.append(f"{known.label}: {choices.get(str(value), value)}")
    return worded
