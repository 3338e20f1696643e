"""Managing users and organizations."""

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from fleet.accounts.access import SignedIn, require_administrator, require_regulator
from fleet.accounts.forms import OrganizationForm, UserForm
from fleet.accounts.links import sign_in_path
from fleet.accounts.models import Organization, User
from toolkit.web.paging import page_of
from toolkit.web.stale_forms import guard, one_save_at_a_time


def users(request: SignedIn) -> HttpResponse:
    """List every user, for an administrator."""
    require_administrator(request.user)
    return render(
        request,
        "accounts/users.html",
        {"page": page_of(request, User.objects.select_related("organization"))},
    )


@one_save_at_a_time(User)
def edit_user(request: SignedIn, pk: int | None = None) -> HttpResponse:
    """Edit a user or, with no `pk`, add one and show their sign-in link."""
    require_administrator(request.user)
    person = get_object_or_404(User, pk=pk) if pk is not None else User()
    title = f"Edit {person.username}" if pk else "Add a user"
    form = guard(UserForm(request.POST or None, instance=person, editor=request.user), "user")
    if not form.is_valid():
        return render(request, "form_page.html", {"title": title, "form": form, "back": reverse("users")})
    if not pk:
        person.set_unusable_password()
        return _show_link(request, form.save())
    messages.success(request, f"Saved {form.save().username}.")
    return redirect("users")


@require_POST
def issue_link(request: SignedIn, pk: int) -> HttpResponse:
    """Show an administrator a new one-time sign-in link for a user."""
    require_administrator(request.user)
    return _show_link(request, get_object_or_404(User, pk=pk))


def _show_link(request: SignedIn, person: User) -> HttpResponse:
    link = request.build_absolute_uri(sign_in_path(person))
    return render(request, "accounts/link.html", {"person": person, "link": link})


def organizations(request: SignedIn) -> HttpResponse:
    """List the organizations that the user may see, each with its count of platforms."""
    counted = Organization.objects.visible_to(request.user).annotate(
        records=Count("platforms", filter=Q(platforms__retired=False))
    )
    return render(
        request,
        "accounts/organizations.html",
        {"page": page_of(request, counted.order_by("folded_name").prefetch_related("former_names"), 100)},
    )


@one_save_at_a_time(Organization)
def edit_organization(request: SignedIn, pk: int | None = None) -> HttpResponse:
    """Rename an organization or, with no `pk`, add one."""
    visible = Organization.objects.visible_to(request.user)
    organization = get_object_or_404(visible, pk=pk) if pk is not None else None
    require_regulator(request.user)
    form = guard(OrganizationForm(request.POST or None, instance=organization), "organization")
    if form.is_valid():
        messages.success(request, f"Saved {form.save().name}.")
        return redirect("organizations")
    title = "Rename the organization" if pk else "Add an organization"
    lead = "Files that give its old name will still mean this organization." if pk else ""
    context = {"title": title, "lead": lead, "form": form, "back": reverse("organizations")}
    return render(request, "form_page.html", context)
