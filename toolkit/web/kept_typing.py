"""The page that gives back what someone typed, when the record that it was meant for has gone."""

import re

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst

from toolkit.units import length_unit

_NEVER_SHOWN = re.compile(r"password|csrfmiddlewaretoken")
_BOOKKEEPING = re.compile(r"~|^(length_unit|opened_with|version|revision)$")


def typing_in(request: HttpRequest) -> list[tuple[str, str]]:
    """Each value in a posted form, after a label made from its name. Passwords are left out."""
    return [
        (_label(name), "Yes" if text == "on" else text)
        for name, text in _posted(request)
        if text.strip() and not _BOOKKEEPING.search(name)
    ]


def not_saved(request: HttpRequest, why: str, status: int = 409) -> HttpResponse:
    """A page that says why a form was not saved, lists what it held, and can send it again."""
    context = {"why": why, "typed": typing_in(request), "posted": _posted(request), "files": request.FILES}
    return render(request, "parts/not_saved.html", context, status=status)


def _posted(request: HttpRequest) -> list[tuple[str, str]]:
    lists = request.POST.lists()
    return [(name, text) for name, texts in lists if not _NEVER_SHOWN.search(name) for text in texts]


def _label(name: str) -> str:
    steps = (f"row {int(step) + 1}" if re.fullmatch("[0-9]{1,9}", step) else step for step in name.split("."))
    return capfirst(re.sub(r"_m$", f" ({length_unit()})", ", ".join(steps)).replace("_", " "))
