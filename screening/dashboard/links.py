"""Links from a point or a row of the dashboard to the same page, narrowed to it."""

from collections.abc import Callable
from typing import Any
from urllib.parse import quote_plus, urlencode

from django.http import HttpRequest

Narrow = Callable[..., str]
"""Gives the dashboard's URL with more filters."""


def narrowing(request: HttpRequest) -> Narrow:
    """A function that adds filters to those of this request."""
    asked = {name: urlencode({name: value}) for name, value in request.GET.items() if name != "page"}

    def narrow(**more: Any) -> str:
        parts = asked | {name: f"{name}={_text(value)}" for name, value in more.items()}
        return f"{request.path}?{'&'.join(parts.values())}"

    return narrow


def _text(value: object) -> str:
    # A chart has thousands of links, mostly of numbers, which need no quoting.
    return quote_plus(value) if isinstance(value, str) else str(value).lower()
