"""The pages on which a regulator merges twins, or organizations. Each asks first."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from fleet.accounts.access import SignedIn, require_regulator
from fleet.accounts.models import Organization
from fleet.platforms.display import shown_field, title_of_cell
from fleet.platforms.editing import snapshot
from fleet.platforms.merging.organizations import merge_organizations
from fleet.platforms.merging.platforms import CHOOSABLE, merge_platforms, usual_choice
from fleet.platforms.models import Platform
from fleet.platforms.twins import MOST_SHOWN, possible_twins
from fleet.platforms.views.record import platform_or_404
from reliability.schema import Refusal
from toolkit.web.asking import ask_first
from toolkit.web.forms import offer


@require_http_methods(["GET", "HEAD", "POST"])
def merge_twins(request: SignedIn, pk: int) -> HttpResponse:
    """List a platform's possible twins. With `?twin=`, show what a merger would do, and on a post do it."""
    platform = platform_or_404(request, pk)
    require_regulator(request.user)
    others = Platform.objects.visible_to(request.user).real().exclude(pk=pk).select_related("operator")
    asked, words = request.GET.get("twin", ""), request.GET.get("q", "").replace("\0", "")[:200]
    if not (twin := others.filter(pk=asked).first() if asked.isdecimal() and len(asked) < 18 else None):
        found = _search(others, words) if words.strip() else possible_twins(platform, others)
        return render(request, "platforms/twins.html", {"platform": platform, "twins": found, "q": words})
    versions = f"{platform.version} {twin.version}"
    take = usual_choice(platform, twin)
    if request.method == "POST":
        take = [name for name in CHOOSABLE if request.POST.get(name) == "twin"]
        try:
            if request.POST.get("versions") != versions:
                raise Refusal("One of them has changed since you opened this page. Look again.")
            merge_platforms(platform, twin, request.user, take)
        except (Refusal, ValidationError) as fault:
            why = " ".join(fault.messages) if isinstance(fault, ValidationError) else str(fault)
            messages.error(request, f"Nothing was merged. {why}")
        else:
            messages.success(request, f"Merged {twin.label} into this platform.")
            return redirect("platform-record", pk)
    context = {"platform": platform, "twin": twin, "versions": versions}
    return render(request, "platforms/merge.html", context | {"rows": _differing(platform, twin, take)})


def _search(platforms: Any, words: str) -> list[Platform]:
    named = platforms
    for word in words.split()[:10]:
        named = named.filter(Q(name__icontains=word) | Q(area__iexact=word) | Q(block__iexact=word))
    return list((platforms.keyed(words.strip()) or named.order_by("removed", "pk"))[: 3 * MOST_SHOWN])


def _differing(kept: Platform, twin: Platform, take: list[str]) -> list[dict[str, Any]]:
    ours, theirs = snapshot(kept), snapshot(twin)
    rows = [
        {
            "name": name,
            "title": title_of_cell(name),
            "ours": shown_field(name, ours),
            "theirs": shown_field(name, theirs),
            "taken": name in take,
        }
        for name in CHOOSABLE
    ]
    return [row for row in rows if row["ours"] != row["theirs"]]


class IntoForm(forms.Form):
    into = forms.ModelChoiceField(Organization.objects.none(), label="Merge it into", empty_label="Choose…")


@require_http_methods(["GET", "HEAD", "POST"])
def merge_organization(request: SignedIn, pk: int) -> HttpResponse:
    """Choose the organization that takes this one over. With `?into=`, ask first, and on a post merge."""
    visible = Organization.objects.visible_to(request.user)
    gone = get_object_or_404(visible, pk=pk)
    require_regulator(request.user)
    form = IntoForm(request.GET or None)
    offer(form.fields["into"], visible.filter(is_example=False).exclude(pk=pk))
    if not form.is_valid():
        return render(request, "platforms/merge_organization.html", {"organization": gone, "form": form})
    kept = form.cleaned_data["into"]
    if request.method != "POST":
        consequence = (
            f"Its platforms ({gone.platforms.count():,}), users ({gone.members.count():,}) and sites go to "
            f"{kept}. The users of each will then see the platforms of both. "
            f"Files that name {gone} will mean {kept}. This cannot be undone."
        )
        return ask_first(
            request, f"Merge {gone} into {kept}?", consequence, "Merge", reverse("organizations")
        )
    try:
        merge_organizations(gone, kept, request.user)
    except Refusal as refusal:
        messages.error(request, refusal.problems[0].message)
    else:
        messages.success(request, f"Merged {gone} into {kept}.")
    return redirect("organizations")
