"""The calibration page's part on the chance of loss: its context, its actions, and a storm's count."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from fleet.accounts.access import SignedIn, require_regulator
from fleet.accounts.models import User
from fleet.jobs.views import progress_context
from fleet.storms.editing import set_losses, stated_losses
from fleet.storms.inputs import Losses
from fleet.storms.models import Storm
from reliability.schema import Refusal
from screening.calibration.loss_fit import adopt_update, latest_update, start_update
from screening.calibration.loss_record import loss_records
from screening.risk.in_force import adoption_in_force
from screening.storms.views import storm_for, with_a_track
from toolkit.schemaforms.form import SchemaForm
from toolkit.web.asking import ask_first
from toolkit.web.stale_forms import one_save_at_a_time


def loss_context(user: User) -> dict[str, Any]:
    """What `calibration/losses.html` needs. The evidence spans every operator, so an operator sees none."""
    context: dict[str, Any] = {"adoption": adoption_in_force()}
    if user.sees_everything:
        update = latest_update(records := loss_records())
        context |= {"records": records, "update": update} | (
            progress_context(update.job, user) if update else {}
        )
    return context


@require_POST
def update(request: SignedIn) -> HttpResponse:
    """Start working out the constants from the site's evidence."""
    try:
        start_update(request.user)
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("calibration")


@require_POST
def adopt(request: SignedIn) -> HttpResponse:
    """Put the constants of the posted update in force."""
    try:
        adopt_update(request.user, request.POST.get("id", ""))
        messages.success(
            request, "The constants are in force. Every platform’s risk has been worked out again."
        )
    except Refusal as refusal:
        messages.error(request, refusal.problems[0].message)
    return redirect("calibration")


@with_a_track
@one_save_at_a_time(Storm)
def loss_count(request: SignedIn, pk: int) -> HttpResponse:
    """Enter, change or delete the count of a storm's losses."""
    storm = storm_for(request, pk)
    require_regulator(request.user)
    if "delete" in request.GET:
        if request.method != "POST":
            kept = "Named losses stay, and so do any constants already adopted."
            return ask_first(
                request, f"Delete the count for {storm}?", kept, "Delete", reverse("calibration")
            )
        set_losses(storm, None, request.user)
        messages.success(request, f"The count for {storm} was deleted.")
        return redirect("calibration")
    form = SchemaForm.of(request, Losses, initial=(stored := stated_losses(storm))).guard("count")
    if form.is_valid():
        set_losses(storm, form.value, request.user)
        messages.success(request, f"{storm}: {form.value}. No chance changes until an update is adopted.")
        return redirect("calibration")
    return render(request, "calibration/loss_count.html", {"storm": storm, "form": form, "stored": stored})
