"""A platform's Storms tab."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from fleet.accounts.access import SignedIn, require_regulator
from fleet.platforms.models import Platform
from fleet.storms.models import Capacity, Hindcast, Storm
from fleet.storms.recording import delete_record
from fleet.storms.survey_status import follow
from fleet.storms.trail import changes_in_words
from screening.storms.history import encounters
from toolkit.web.asking import ask_first
from toolkit.web.paging import page_of


@require_safe
def platform_storms(request: SignedIn, pk: int) -> HttpResponse:
    """Show the storms that a platform has met, with its surveys, its storm records and their trail."""
    platform = get_object_or_404(Platform.objects.visible_to(request.user), pk=pk)
    met = encounters(platform)
    page = page_of(request, platform.storm_amendments.select_related("author"), 10)
    context = {
        "platform": platform,
        "encounters": met,
        "worst": max(met, key=lambda each: each.line.exposure.max_wave_m or 0, default=None),
        "has_storms": Storm.objects.filter(is_example=platform.is_example).exists(),
        "surveys": follow(platform.storm_surveys.select_related("storm").order_by("-passed_on")),
        "hindcasts": platform.storm_hindcasts.select_related("storm"),
        "capacity": Capacity.objects.filter(platform=platform).first(),
        "page": page,
        "trail": [(each, changes_in_words(each)) for each in page],
    }
    return render(request, "storms/platform.html", context)


def delete_hindcast(request: SignedIn, pk: int) -> HttpResponse:
    """Ask whether to delete a hindcast, and on a post delete it."""
    hindcast = get_object_or_404(Hindcast.objects.visible_to(request.user), pk=pk)
    require_regulator(request.user)
    if request.method != "POST":
        lost, back = (
            "Its waves will be estimated from the track.",
            reverse("platform-storms", args=[hindcast.platform_id]),
        )
        return ask_first(request, f"Delete the hindcast for {hindcast}?", lost, "Delete", back)
    delete_record(hindcast, request.user)
    messages.success(request, f"The hindcast of {hindcast.storm} was deleted, so its waves are estimated.")
    return redirect("platform-storms", hindcast.platform_id)
