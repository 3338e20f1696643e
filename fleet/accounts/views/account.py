"""Signing in, and a user's own account."""

from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import SetPasswordForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from fleet.accounts.access import SignedIn
from fleet.accounts.forms import ThrottledPasswordChangeForm, TokenForm, UnitsForm
from fleet.accounts.links import user_of_link
from fleet.accounts.models import ApiToken
from toolkit.web.asking import ask_first

CAME_BY_LINK = "came_by_link"


@login_not_required
@require_GET
def sign_in_by_link(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    """Sign in the user of a one-time link, and let them choose a password without the old one."""
    if not (user := user_of_link(pk, token)):
        messages.warning(
            request, "That link has been used, or has expired. Ask an administrator for another."
        )
        return redirect("sign-in")
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    request.session[CAME_BY_LINK] = True
    return redirect("password" if user.has_usable_password() else "dashboard")


@never_cache
def account(request: SignedIn) -> HttpResponse:
    """Show the user's own account. A post makes an API token, whose secret is shown this once."""
    token_form, secret = TokenForm(request.POST or None), None
    if token_form.is_valid():
        _, secret = ApiToken.issue(request.user, token_form.cleaned_data["name"])
        token_form = TokenForm()
    context = {"units_form": UnitsForm(instance=request.user), "token_form": token_form, "secret": secret}
    return render(request, "accounts/account.html", context)


@require_POST
def choose_units(request: SignedIn) -> HttpResponse:
    """Save the unit in which the user reads lengths."""
    form = UnitsForm(request.POST, instance=request.user)
    if form.is_valid():
        request.user.save(update_fields=["units"])
        messages.success(request, f"Lengths are now shown in {request.user.get_units_display().lower()}.")
    return redirect("account")


def revoke_token(request: SignedIn, pk: int) -> HttpResponse:
    """Ask whether to revoke one of the user's own tokens, and on a post revoke it."""
    token = get_object_or_404(request.user.tokens, pk=pk)
    if request.method != "POST":
        lost = "Any program that uses it stops working at once."
        return ask_first(request, f"Revoke the token “{token}”?", lost, "Revoke", reverse("account"))
    token.revoke()
    messages.success(request, "The token is revoked.")
    return redirect("account")


def password(request: SignedIn) -> HttpResponse:
    """Set the user's password, asking for the old one unless they have none or came by a link."""
    knows_old = request.user.has_usable_password() and not request.session.get(CAME_BY_LINK)
    form = (
        ThrottledPasswordChangeForm(request, request.user)
        if knows_old
        else SetPasswordForm(request.user, request.POST or None)
    )
    form.fields["new_password1"].help_text = "At least 10 characters, and not a common password."
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        request.session.pop(CAME_BY_LINK, None)
        messages.success(request, "Your password is set.")
        return redirect("dashboard")
    return render(
        request, "form_page.html", {"title": "Choose a password", "form": form, "back": reverse("account")}
    )
