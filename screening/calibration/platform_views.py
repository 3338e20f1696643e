"""Pages to enter a platform's computed capacities, and what a storm did to it."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from fleet.accounts.access import SignedIn, require_editor
from fleet.platforms.models import Platform
from fleet.storms.inputs import Sighting, Strength
from fleet.storms.models import Capacity, Storm
from fleet.storms.recording import Record, capacity_of, content, delete_record, observation_of, save_records
from fleet.storms.survey_status import follow
from reliability.schema import Refusal
from screening.calibration.forms import StormForm
from toolkit.schemaforms.form import SchemaForm
from toolkit.web.asking import ask_first
from toolkit.web.forms import add_refusal
from toolkit.web.kept_typing import not_saved, typing_in
from toolkit.web.stale_forms import one_save_at_a_time


def _editable_platform(request: SignedIn, pk: int) -> Platform:
    platform = get_object_or_404(Platform.objects.visible_to(request.user), pk=pk)
    require_editor(request.user)
    return platform


def _done(request: SignedIn, platform: Platform, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("platform-storms", platform.pk)


def _asks_to_delete(request: SignedIn) -> bool:
    return "delete" in request.GET or "delete" in request.POST


def _delete(request: SignedIn, platform: Platform, stored: Record | None, what: str) -> HttpResponse:
    """Ask whether to delete a record, and on a post delete it."""
    if stored and request.method != "POST":
        seen = "" if request.user.is_regulator else " Regulators are told."
        kept, back = f"The trail keeps the values.{seen}", reverse("platform-storms", args=[platform.pk])
        return ask_first(request, f"Delete {what}?", kept, "Delete", back)
    if stored:
        delete_record(stored, request.user)
    return _done(request, platform, f"Deleted {what}.")


@one_save_at_a_time(Platform)
def capacities(request: SignedIn, pk: int) -> HttpResponse:
    """Enter, change or delete a platform's computed capacities."""
    platform = _editable_platform(request, pk)
    stored = Capacity.objects.filter(platform=platform).first()
    if _asks_to_delete(request):
        return _delete(request, platform, stored, f"the capacities of {platform}")
    form = SchemaForm.of(request, Strength, initial=stored.strength if stored else None)
    form.guard("platform’s capacities", by=stored and stored.author)
    if form.is_valid():
        save_records([capacity_of(platform, form.value)], request.user)
        return _done(request, platform, "Its capacities were saved.")
    context = {
        "title": "Computed capacities",
        "lead": "Best estimates from a pushover analysis, with no safety factors and no bias applied.",
    }
    return render(request, "calibration/record_form.html", context | _parts(platform, form, stored))


@one_save_at_a_time(Platform)
def observation(request: SignedIn, pk: int) -> HttpResponse:
    """Ask for a storm, then enter, change or delete the outcome stated for the platform in it."""
    platform = _editable_platform(request, pk)
    choice = StormForm(request.GET or None)
    if choice.is_valid():
        try:
            storm = Storm.objects.visible_to(request.user).named(choice.cleaned_data["storm"])
            observation_of(
                platform, storm, Sighting(outcome="survival")
            )  # Refused before the form is filled.
        except Refusal as refusal:
            if typing_in(request):
                return not_saved(request, refusal.problems[0].message)
            add_refusal(choice, refusal)
        else:
            return _observation_form(request, platform, storm)
    return render(request, "calibration/choose_storm.html", {"platform": platform, "form": choice})


def _observation_form(request: SignedIn, platform: Platform, storm: Storm) -> HttpResponse:
    stored = platform.storm_observations.filter(storm=storm).first()
    if _asks_to_delete(request):
        return _delete(request, platform, stored, f"the outcome stated for {platform} in {storm}")
    surveyed = (each.outcome for each in follow(platform.storm_surveys.filter(storm=storm)) if each.outcome)
    initial = content(stored) if stored else {"outcome": next(surveyed, None)}
    form = SchemaForm.of(request, Sighting, initial=initial).guard("outcome", by=stored and stored.author)
    if form.is_valid():
        save_records([observation_of(platform, storm, form.value)], request.user)
        return _done(request, platform, f"The outcome of {storm} was saved.")
    context = {
        "title": f"What {storm} did",
        "lead": "This takes the place of any outcome read from a survey. A failure makes it stand as "
        "destroyed. Damage changes no standing: record it as a finding too.",
    }
    return render(request, "calibration/record_form.html", context | _parts(platform, form, stored))


def _parts(platform: Platform, form: SchemaForm, stored: object) -> dict[str, object]:
    return {"platform": platform, "form": form, "stored": stored}
