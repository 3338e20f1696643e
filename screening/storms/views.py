"""The list of storms, and each storm's page, limits and deletion."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from fleet.accounts.access import SignedIn, require_regulator
from fleet.platforms.models import Platform
from fleet.storms.editing import delete_storm, set_limits
from fleet.storms.models import Storm
from fleet.storms.survey_progress import progress_of
from reliability.hazard.surveys import SurveyLimits
from reliability.schema import Refusal
from screening.storms.chart import is_thinned, storm_map
from screening.storms.concentration import concentrations
from screening.storms.forms import LineFilter, OrderForm, StormFilter
from screening.storms.ranking import rank
from screening.storms.search import find_storms, storms_with_open_surveys
from screening.storms.survey_orders import pending_orders, surveys_of
from toolkit.schemaforms.form import SchemaForm
from toolkit.web.asking import ask_first
from toolkit.web.paging import page_of
from toolkit.web.stale_forms import one_save_at_a_time

OPERATORS_SHOWN = 10


def storm_for(request: SignedIn, pk: int) -> Storm:
    """The storm with this id, or a 404 if the user may not see it."""
    return get_object_or_404(Storm.objects.visible_to(request.user), pk=pk)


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
    }
    return render(request, "storms/list.html", context)


@require_safe
def storm_page(request: SignedIn, pk: int, replay: bool = False) -> HttpResponse:
    """Show a storm's map, counts and ranked list. A replay runs it over today's fleet."""
    storm = storm_for(request, pk)
    ranking, form = rank(storm, request.user, replay=replay), LineFilter(request.GET)
    counts, operators = ranking.counts, ranking.once(concentrations)
    surveys = [] if replay else progress_of(surveys_of(storm, request.user))
    to_survey = ranking.to_survey
    context = {
        "storm": storm,
        "ranking": ranking,
        "levels": [counts[level] for level in range(4)],
        "to_survey": len(to_survey),
        "decks_unknown": to_survey and all(site.deck_height_m is None for site in to_survey),
        "underwater": counts[2] + counts[3],
        "gone": sum(not site.in_place for site in to_survey),
        "map": ranking.once(storm_map),
        "thinned": is_thinned(ranking),
        "operators": operators[:OPERATORS_SHOWN],
        "more_operators": operators[OPERATORS_SHOWN:],
        "form": form,
        "page": page_of(request, form.apply(ranking.lines)),
        "ordered": len(surveys),
        "closed": sum(not each.is_open for each in surveys),
        "pending": None if replay else pending_orders(ranking, surveys),
        "order_form": OrderForm(),
        "has_fleet": bool(ranking.lines) or Platform.objects.fleet_of(request.user).exists(),
    }
    return render(request, "storms/storm.html", context)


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
    form = SchemaForm.of(request, SurveyLimits, initial=rank(storm, request.user).limits).guard("storm")
    if form.is_valid():
        set_limits(storm, form.value)
        messages.success(request, "The list now follows these limits. Surveys already ordered still stand.")
        return redirect(storm)
    return render(request, "storms/limits.html", {"storm": storm, "form": form})


def delete(request: SignedIn, pk: int) -> HttpResponse:
    """Ask whether to delete a storm, and on a post delete it or say why it must be kept."""
    storm = storm_for(request, pk)
    require_regulator(request.user)
    if request.method != "POST":
        lost = "Its track and any limits of its own are deleted. Importing the track brings the storm back."
        return ask_first(request, f"Delete {storm}?", lost, "Delete", reverse("storm-limits", args=[pk]))
    try:
        delete_storm(storm)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(storm)
    messages.success(request, f"{storm} was deleted. Importing its track brings it back.")
    return redirect("storms")
