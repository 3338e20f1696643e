"""A cache for the figures that read every platform of a filter, kept until the fleet changes."""

from collections.abc import Callable
from hashlib import sha256
from typing import TypeVar, cast

from django.core.cache import caches
from django.http import HttpRequest

from fleet.accounts.models import Organization, User
from screening.dashboard.fleet_rows import marks_now

T = TypeVar("T")


def cached_by(key: object, work: Callable[[], T]) -> T:
    """What `work` returns, cached. `key` must hold all that it depends on, and be read before it runs."""
    return cast(T, caches["figures"].get_or_set(sha256(repr(key).encode()).hexdigest(), work))


def cached_figures(request: HttpRequest, work: Callable[[], T]) -> T:
    """What `work` returns, cached for this user and query. Any change to the fleet gives another key."""
    names = list(Organization.objects.order_by("pk").values_list("pk", "name"))
    members = list(User.objects.order_by("pk").values_list("pk", "organization"))
    return cached_by(
        (request.user.pk, request.path, sorted(request.GET.lists()), marks_now(), names, members), work
    )
