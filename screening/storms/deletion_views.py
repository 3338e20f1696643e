"""Deleting a platform's hindcast, and an imported grid of the seabed."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from fleet.accounts.access import SignedIn, require_regulator
from fleet.storms.editing import delete_soundings
from fleet.storms.models import Bathymetry, Hindcast
from fleet.storms.recording import delete_record
from toolkit.web.asking import ask_first


def delete_hindcast(request: SignedIn, pk: int) -> HttpResponse:
    """Ask whether to delete a hindcast, and on a post delete it."""
    hindcast = get_object_or_404(Hindcast.objects.visible_to(request.user), pk=pk)
    require_regulator(request.user)
    back = reverse("platform-storms", args=[hindcast.platform_id])
    if request.method != "POST":
        lost = "Its waves will be estimated from the track."
        return ask_first(request, f"Delete the hindcast for {hindcast}?", lost, "Delete", back)
    delete_record(hindcast, request.user)
    messages.success(request, f"The hindcast of {hindcast.storm} was deleted, so its waves are estimated.")
    return redirect(back)


def delete_bathymetry(request: SignedIn, pk: int) -> HttpResponse:
    """Ask whether to delete an imported grid of the seabed, and on a post delete it."""
    grid = get_object_or_404(Bathymetry.objects.visible_to(request.user).defer("soundings"), pk=pk)
    require_regulator(request.user)
    if request.method != "POST":
        lost = "Waves that were modelled on them will be modelled again, on the register’s depths."
        return ask_first(request, f"Delete the depths from {grid.source}?", lost, "Delete", reverse("storms"))
    delete_soundings(grid)
    messages.success(request, f"The depths from {grid.source} were deleted.")
    return redirect("storms")
