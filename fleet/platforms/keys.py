"""A platform's keys: its own, which is unique on the site, and those that other sources know it by."""

import re
from collections import defaultdict

from django.db.models import QuerySet

from fleet.platforms.models import OtherKey, Platform

KEY_TAKEN = "This key cannot be used. Choose another, or ask a regulator."
_PUBLISHED = re.compile(r"(?P<bsee>\d+-\d+)|(?P<sodir>sodir-\d+)")


def publisher_of(key: str) -> str | None:
    """The publisher whose keys have this form, as "bsee" for 21560-1. Any other key is an operator's own."""
    match = _PUBLISHED.fullmatch(key)
    return match.lastgroup if match else None


def qualified(key: str, operator: str) -> str:
    """An operator's own id, as a key that no other operator's can equal: "Tern Oil:1"."""
    return f"{operator[: max(99 - len(key), 20)]}:{key}"[:100]


def other_keys_of(platforms: QuerySet[Platform]) -> defaultdict[int, list[str]]:
    """The other keys of those of the platforms that have any, by id."""
    found = defaultdict(list)
    for id, key in OtherKey.objects.filter(platform__in=platforms.values("pk")).values_list(
        "platform", "key"
    ):
        found[id].append(key)
    return found


def keys_of(platforms: QuerySet[Platform]) -> dict[int, list[str]]:
    """All of each platform's keys, its own first, by id."""
    others = other_keys_of(platforms)
    return {id: [key, *others[id]] if key else others[id] for id, key in platforms.values_list("pk", "key")}


def is_anothers_key(platform: Platform) -> bool:
    """Whether its key is among the other keys of a platform with which it could then be confused."""
    if not platform.key:
        return False
    holders = OtherKey.objects.filter(key=platform.key).exclude(platform=platform.pk)
    return (
        holders if publisher_of(platform.key) else holders.filter(platform__operator=platform.operator)
    ).exists()
