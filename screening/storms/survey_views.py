"""Pages to follow, order and withdraw a storm's surveys."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from fleet.accounts.access import SignedIn, require_regulator
from fleet.storms.models import Survey
from fleet.storms.survey_status import follow
from reliability.schema import Refusal
from screening.storms.forms import OrderForm, SurveyFilter
from screening.storms.survey_orders import Orders, followed_for, order_surveys, surveys_of, withdraw_order
from screening.storms.views import ranking_for, storm_for, with_a_track
from toolkit.web.asking import ask_first
from toolkit.web.forms import add_refusal
from toolkit.web.paging import page_of


@require_safe
@with_a_track
def survey_list(request: SignedIn, pk: int) -> HttpResponse:
    """Show the progress of a storm's surveys, and what is still to order."""
    storm, form = storm_for(request, pk), SurveyFilter(request.GET)
    ordered, followed = (
        surveys_of(storm, request.user),
        followed_for(ranking_for(request, storm), request.user),
    )
    page = page_of(request, form.apply(ordered, followed.surveys))
    context = {
        "storm": storm,
        "followed": followed,
        "order_form": OrderForm(),
        "form": form,
        "page": page,
        "shown": follow(ordered.filter(pk__in=[each.id for each in page])),
    }
    return render(request, "storms/surveys.html", context)


@require_POST
def order(request: SignedIn, pk: int) -> HttpResponse:
    """Order the surveys that a storm's list calls for."""
    storm, form = storm_for(request, pk), OrderForm(request.POST)
    require_regulator(request.user)
    if form.is_valid():
        try:
            messages.success(request, _told(order_surveys(storm, request.user, **form.cleaned_data)))
            return redirect("storm-surveys", pk)
        except Refusal as refusal:
            add_refusal(form, refusal)
    context = {"title": f"Order the surveys for {storm}", "button": "Order the surveys"}
    return render(request, "form_page.html", context | {"form": form, "back": storm.get_absolute_url()})


def _told(orders: Orders) -> str:
    parts = {"ordered": orders.added, "raised to a higher level": orders.raised, "redated": orders.redated}
    told = [f"{len(surveys):,} {what}" for what, surveys in parts.items() if surveys]
    return f"Surveys: {', '.join(told)}." if told else "There was nothing more to order."


def withdraw(request: SignedIn, pk: int) -> HttpResponse:
    """Ask whether to withdraw the order for survey `pk`, and on a post withdraw it."""
    survey = get_object_or_404(Survey.objects.visible_to(request.user), pk=pk)
    require_regulator(request.user)
    if request.method != "POST":
        question = f"Withdraw the order for a {survey.level_name} survey of {survey.platform}?"
        lost = f"It will no longer be due after {survey.storm}. Any inspection made under it stays."
        return ask_first(
            request, question, lost, "Withdraw", reverse("storm-surveys", args=[survey.storm_id])
        )
    withdraw_order(survey)
    messages.success(request, f"The order for {survey.platform} was withdrawn.")
    return redirect("storm-surveys", survey.storm_id)
