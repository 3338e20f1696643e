"""The list of storms, and each storm's page, limits and deletion."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRefresh

from fleet.accounts.access import SignedIn, require_regulator
from fleet.jobs.models import Job
from fleet.jobs.queue import obstacle
from fleet.platforms.models import Platform
from fleet.storms.editing import delete_storm, set_limits
from fleet.storms.models import Bathymetry, LossCount, Storm
from reliability.hazard.surveys import SurveyLimits
from reliability.schema import Refusal
from screening.policies.catalogue import policy_name_for
from screening.storms.chart import is_thinned, storm_map
from screening.storms.concentration import concentrations
from screening.storms.exposure_inputs import StormPolicies
from screening.storms.forms import LineFilter, OrderForm, StormFilter
from screening.storms.handlers import WAVES, kind_of
from screening.storms.ranking import StillModelling, platforms_for, rank
from screening.storms.search import find_storms, storms_with_open_surveys
from screening.storms.storm_list import Ranking
from screening.storms.survey_orders import followed_for
from toolkit.schemaforms.form import SchemaForm
from toolkit.units import length_unit
from toolkit.web.asking import ask_first
from toolkit.web.paging import page_of
from toolkit.web.stale_forms import one_save_at_a_time

OPERATORS_SHOWN = 10


def storm_for(request: SignedIn, pk: int) -> Storm:
    """The storm with this id, or a 404 if the user may not see it."""
    return get_object_or_404(Storm.objects.visible_to(request.user), pk=pk)


def with_a_track(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Send a storm that has only forecasts to their page, and show the progress of waves being modelled."""

    @wraps(view)
    def guarded(request: SignedIn, pk: int, **options: Any) -> HttpResponseBase:
        if not Storm.objects.tracked().filter(pk=pk).exists():
            return redirect("storm-forecast", storm_for(request, pk).pk)
        try:
            return view(request, pk=pk, **options)
        except StillModelling as waiting:
            context = {"storm": storm_for(request, pk), "job": waiting.job}
            return render(request, "storms/modelling.html", context)

    return guarded


def ranking_for(request: SignedIn, storm: Storm, *, replay: bool = False) -> Ranking:
    """The list for a page, which waits for a worker to model its waves unless `?now` says not to."""
    return rank(storm, request.user, replay=replay, can_wait="now" not in request.GET)


@require_safe
def storm_list(request: SignedIn) -> HttpResponse:
    """Search the storms, and show those with surveys still open."""
    form = StormFilter(request.GET)
    form.is_valid()
    context = {
        "form": form,
        "page": page_of(request, find_storms(request.user, **form.cleaned_data)),
        "total": Storm.objects.visible_to(request.user).count(),
        "open": storms_with_open_surveys(request.user),
        "grids": Bathymetry.objects.visible_to(request.user).defer("soundings"),
    }
    return render(request, "storms/list.html", context)


@require_safe
@with_a_track
def storm_page(request: SignedIn, pk: int, replay: bool = False) -> HttpResponse:
    """Show a storm's expected losses, map and ranked list. A replay runs it over today's fleet."""
    storm = storm_for(request, pk)
    ranking, form = ranking_for(request, storm, replay=replay), LineFilter(request.GET)
    table, operators = ranking.table, ranking.once(concentrations)
    context = {
        "storm": storm,
        "ranking": ranking,
        "without_figure": len(table) - ranking.with_figure,
        "recorded": None if replay else LossCount.objects.filter(storm=storm).first(),
        "gone": int(((table["level"] > 0) & ~table["in_place"]).sum()),
        "map": ranking.once(storm_map, key=length_unit()),
        "thinned": is_thinned(ranking),
        "operators": operators[:OPERATORS_SHOWN],
        "more_operators": operators[OPERATORS_SHOWN:],
        "form": form,
        "page": page_of(request, form.apply(ranking)),
        "followed": None if replay else followed_for(ranking, request.user),
        "order_form": OrderForm(),
        "has_fleet": bool(ranking.lines) or Platform.objects.fleet_of(request.user).exists(),
    }
    return render(request, "storms/storm.html", context)


@require_safe
def wave_progress(request: SignedIn, pk: int) -> HttpResponse:
    """Answer a poll with the meter of the job that models a storm's waves, or have its page reload."""
    jobs = Job.objects.unfinished().filter(
        handler=WAVES.name, kind__startswith=kind_of(storm_for(request, pk))
    )
    if not (job := jobs.brief().first()) or obstacle():
        return HttpResponseClientRefresh()
    return render(request, "jobs/meter.html", {"job": job})


@with_a_track
@one_save_at_a_time(Storm)
def edit_limits(request: SignedIn, pk: int) -> HttpResponse:
    """Give a storm survey limits of its own, or put it back on the policy's."""
    storm = storm_for(request, pk)
    require_regulator(request.user)
    if "use_policy" in request.GET or "use_policy" in request.POST:
        if request.method != "POST":
            question, lost = f"Put {storm} back on the policy?", "Its own limits are deleted."
            return ask_first(request, question, lost, "Follow the policy again", request.path)
        set_limits(storm, None)
        messages.success(request, "This storm now follows the policy's limits.")
        return redirect(storm)
    form = SchemaForm.of(request, SurveyLimits, initial=_limits_of(storm, request)).guard("storm")
    if form.is_valid():
        set_limits(storm, form.value)
        messages.success(request, "The list now follows these limits. Surveys already ordered still stand.")
        return redirect(storm)
    return render(request, "storms/limits.html", {"storm": storm, "form": form})


def _limits_of(storm: Storm, request: SignedIn) -> SurveyLimits:
    """The storm's own limits, or else those of the policy for most of the platforms near it."""
    box = {"latitude__range": (storm.south, storm.north), "longitude__range": (storm.west, storm.east)}
    regions = (
        platforms_for(storm, request.user).filter(**box).values_list("region").annotate(count=Count("pk"))
    )
    region, _ = regions.order_by("-count", "region").first() or ("", 0)
    return StormPolicies().limits(storm, policy_name_for(region, "storm"))


def delete(request: SignedIn, pk: int) -> HttpResponse:
    """Ask whether to delete a storm, and on a post delete it or say why it must be kept."""
    storm = storm_for(request, pk)
    require_regulator(request.user)
    if request.method != "POST":
        lost = "Its track, advisories, count of losses and own limits are deleted."
        return ask_first(request, f"Delete {storm}?", lost, "Delete", storm.get_absolute_url())
    try:
        delete_storm(storm)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(storm)
    messages.success(request, f"{storm} was deleted. Importing its track brings it back.")
    return redirect("storms")
