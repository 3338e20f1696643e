"""One platform's site, and what the site gives at its depth."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from fleet.accounts.access import SignedIn, require_editor
from fleet.platforms.models import Platform
from fleet.platforms.views import platform_or_404
from reliability.schema import Refusal
from screening.sites.charts import readings
from screening.sites.forms import PlacementForm
from screening.sites.platform_site import depth_at, place, site_of
from toolkit.web.forms import add_refusal
from toolkit.web.stale_forms import guard, one_save_at_a_time


@require_http_methods(["GET", "HEAD", "POST"])
@one_save_at_a_time(Platform)
def platform_site(request: SignedIn, pk: int) -> HttpResponse:
    """Show what a platform's site gives at its depth, and change its site on a POST."""
    platform = platform_or_404(request, pk)
    site = site_of(platform)
    form = guard(PlacementForm(request.POST or None, request.user, platform, site), "choice of site")
    if request.method == "POST":
        require_editor(request.user)
    if form.is_valid():
        try:
            place(platform, form.cleaned_data["site"], request.user)
            return redirect("platform-site", pk)
        except Refusal as refusal:
            add_refusal(form, refusal)
    context: dict[str, Any] = {"platform": platform, "site": site, "form": form}
    try:
        context |= readings(site.conditions, depth_at(site, platform)) if site else {}
    except Refusal as refusal:
        context["warnings"] = [str(refusal)]
    return render(request, "sites/platform.html", context)
