"""Links from a point or a row of the dashboard to the same page, narrowed to it."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest

Narrow = Callable[..., str]
"""Gives the dashboard's URL with more filters."""


def narrowing(request: HttpRequest) -> Narrow:
    """A function that adds filters to those of this request."""
    asked = {name: value for name, value in request.GET.items() if name != "page"}

    def narrow(**more: Any) -> str:
        added = {
            name: str(value).lower() if isinstance(value, bool) else value for name, value in more.items()
        }
        return f"{request.path}?{urlencode(asked | added)}"

    return narrow
