"""A platform's own record: read it, add one, edit, delete or retire."""

import json
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from fleet.accounts.access import SignedIn, require_editor
from fleet.platforms import editing
from fleet.platforms.choices import Region, region_at
from fleet.platforms.display import shown, shown_differences, title_of
from fleet.platforms.forms import PlatformForm, record_sections
from fleet.platforms.models import Merger, Platform, Transfer
from fleet.platforms.twins import possible_twins
from reliability.schema import Refusal
from toolkit.web.forms import add_refusal
from toolkit.web.paging import page_of
from toolkit.web.stale_forms import guard, one_save_at_a_time, version_posted

ADD = "Add a platform"


def platform_or_404(request: SignedIn, pk: int) -> Platform:
    """The platform with this id, or a 404 if there is none that the user may see."""
    return get_object_or_404(Platform.objects.visible_to(request.user).select_related("operator"), pk=pk)


def show(request: SignedIn, pk: int) -> HttpResponse:
    """Show a platform's fields and its history."""
    platform = platform_or_404(request, pk)
    values = editing.snapshot(platform) | {"status": platform.status_in_words or None}
    sections = {
        title: [(title_of(name), shown(name, values[name])) for name in names]
        for title, names in record_sections().items()
    }
    page = page_of(request, platform.changes.select_related("author"), 25)
    history = [(change, shown_differences(change.fields)) for change in page]
    context = {"platform": platform, "sections": sections, "page": page, "history": history}
    sale = Transfer.objects.visible_to(request.user).filter(platform=platform, seller=platform.operator_id)
    context |= {
        "other_keys": list(platform.other_keys.all()),
        "mergers": [_merger_in_words(merger) for merger in platform.mergers.select_related("author")],
        "sale": sale.select_related("author", "decided_by").first() if platform.operator_id else None,
    }
    if (here := region_at(platform.latitude, platform.longitude)) not in ("", platform.region):
        context["region_of_position"] = Region(here).label
    return render(request, "platforms/record.html", context)


def _merger_in_words(merger: Merger) -> dict[str, Any]:
    facts = [
        (title_of(name), shown(name, value))
        for name, value in merger.twin_record.items()
        if value is not None
    ]
    set_aside = [
        (row["what"], json.dumps(row["fields"], ensure_ascii=False))
        for row in merger.set_aside
        if row["what"]
    ]
    return {"merger": merger, "facts": facts, "set_aside": set_aside}


@one_save_at_a_time(Platform)
def edit(request: SignedIn, pk: int | None = None) -> HttpResponse:
    """Edit a platform or, with no `pk`, add one. If someone else saved it meanwhile, offer a merge."""
    try:
        platform = platform_or_404(request, pk) if pk is not None else Platform()
    except Http404:
        if not (request.POST and request.user.can_edit):
            raise
        form = PlatformForm(request.POST, user=request.user)
        return render(request, "platforms/edit.html", {"title": ADD, "form": form, "gone": True}, status=404)
    require_editor(request.user)
    title = f"Edit {platform.label}" if pk else ADD
    form = PlatformForm(request.POST or None, instance=platform, user=request.user)
    if pk:
        last = platform.changes.select_related("author").first()
        guard(form, "platform", last and last.author)
    twins: list[Platform] = []
    if form.is_valid() and not pk and "add_anyway" not in request.POST:
        twins = possible_twins(platform, Platform.objects.visible_to(request.user))
    if form.is_valid() and not twins:
        try:
            editing.save_platform(platform, request.user, version_posted(form, "version"))
        except Refusal as refusal:
            add_refusal(form, refusal)
        else:
            moved = pk and platform.region != form.cleaned_data.get("region", platform.region)
            region = f" Its position puts it in this region: {platform.get_region_display()}."
            overruled = platform.status != form.cleaned_data.get("status", platform.status)
            status = f" By its dates, its status is: {platform.get_status_display().lower() or 'not known'}."
            messages.success(request, f"Saved {platform.label}.{region if moved else ''}{status * overruled}")
            return redirect(platform)
    return render(request, "platforms/edit.html", {"title": title, "form": form, "twins": twins})


def delete(request: SignedIn, pk: int) -> HttpResponse:
    """Ask whether to delete a platform, and on a post delete or retire it."""
    platform = platform_or_404(request, pk)
    require_editor(request.user)
    if request.method != "POST":
        context = {"platform": platform, "kept_because": editing.reason_to_keep(platform, request.user)}
        return render(request, "platforms/delete.html", context)
    if "retire" in request.POST:
        # The page promised a retirement, whatever has changed since.
        editing.set_retired(platform, request.user, True)
    elif editing.delete_or_retire(platform, request.user):
        messages.success(request, f"Deleted {platform.label}.")
        return redirect("platforms")
    messages.success(request, f"{platform.label} is retired. Its records are kept, and it can be restored.")
    return redirect("platform-record", pk)


@require_POST
def restore(request: SignedIn, pk: int) -> HttpResponse:
    """Bring a retired platform back into the fleet."""
    platform = platform_or_404(request, pk)
    require_editor(request.user)
    editing.set_retired(platform, request.user, False)
    messages.success(request, f"{platform.label} is back in the fleet.")
    return redirect(platform)


@require_POST
def forget_key(request: SignedIn, pk: int) -> HttpResponse:
    """Take one of its other keys from a platform."""
    platform = platform_or_404(request, pk)
    require_editor(request.user)
    editing.forget_key(platform, request.POST.get("key", "").replace("\0", ""), request.user)
    return redirect("platform-record", pk)
