"""The page that asks before something is deleted or withdrawn."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def ask_first(request: HttpRequest, question: str, consequence: str, button: str, back: str) -> HttpResponse:
    """A page whose button posts to the address that showed it. `back` is where Cancel leads."""
    context = {"title": question, "lead": consequence, "button": button, "back": back}
    return render(request, "form_page.html", context | {"form": "", "button_style": "danger"})
