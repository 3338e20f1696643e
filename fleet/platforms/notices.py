"""Telling regulators of what an operator did that takes a platform out of view, or changes its rules."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any

from django.dispatch import Signal

from fleet.accounts.models import Role, User
from fleet.platforms.choices import Region, Status, StructureType, region_at
from fleet.platforms.deep_water import taken_for_steel
from fleet.platforms.models import Notice, Platform, is_to_come

left_the_fleet = Signal()
"""Sent with the `platform_ids` that an operator has just retired or marked as not in place.

A receiver returns, by platform id, a sentence on each duty that this has closed.
"""


def tell_regulators(user: User, notices: Iterable[Notice]) -> None:
    """Put the notices in the regulators' queue under the user's name, if the user is an operator."""
    if user.role != Role.OPERATOR:
        return
    notices = list(notices)
    for notice in notices:
        notice.author = user
    Notice.objects.bulk_create(notices, batch_size=500)


def tell_of_edits(
    platforms: Sequence[Platform], changed: dict[int, dict[str, list[Any]]], user: User, source: str = ""
) -> None:
    """Tell regulators of those of an operator's edits, just saved, that bear on how a platform is screened.

    `changed` holds each edited platform's fields as [before, after]. `retired` may be one of them.
    """
    if user.role != Role.OPERATOR:
        return
    edited = [(platform, changed[platform.pk]) for platform in platforms if platform.pk in changed]
    left = [platform.pk for platform, fields in edited if _has_left(platform, fields)]
    closed: dict[int, list[str]] = defaultdict(list)
    answers: Any = left_the_fleet.send(Platform, platform_ids=left)
    for _, by_platform in answers:
        for id, sentences in by_platform.items():
            closed[id] += sentences
    notices = [
        Notice.of(platform, "; ".join(acts), " ".join(closed[platform.pk]), source)
        for platform, fields in edited
        if (acts := list(_acts(platform, fields)))
    ]
    tell_regulators(user, notices)


def _has_left(platform: Platform, fields: dict[str, list[Any]]) -> bool:
    was = _as_it_was(platform, fields)
    return was.in_place and not was.retired and (platform.retired or not platform.in_place)


def _as_it_was(platform: Platform, fields: dict[str, list[Any]]) -> Platform:
    """An unsaved platform with the earlier values of the fields that decide whether it is screened."""
    names = ("status", "installed", "removed", "retired", "type", "water_depth_m", "latitude", "longitude")
    was = {name: fields.get(name, [getattr(platform, name)])[0] for name in names}
    if isinstance(was["installed"], str):
        was["installed"] = date.fromisoformat(was["installed"])
    return Platform(**was)


def _acts(platform: Platform, fields: dict[str, list[Any]]) -> Iterator[str]:
    if "retired" in fields:
        yield "retired it" if platform.retired else "restored it to the fleet"
    if "removed" in fields and platform.removed:
        yield f"marked it as removed on {platform.removed}"
    elif "status" in fields and platform.status in (Status.REMOVED, Status.PLANNED):
        yield f"marked it as {platform.get_status_display().lower()}"
    elif "installed" in fields and is_to_come(platform.installed):
        yield f"marked it as not installed until {platform.installed}"
    if not taken_for_steel(platform) and taken_for_steel(_as_it_was(platform, fields)):
        if platform.type:
            yield f"changed its type to “{StructureType(platform.type).label}”, which is not scored"
        else:
            yield "left it with no type in deep water, so that it is not scored"
    elif fields.keys() & {"type", "installed"} and not (platform.type or platform.installed):
        yield "left it with neither a type nor a year, so that it is not screened"
    if "latitude" in fields and platform.latitude is None:
        yield "erased its position, so that no storm lists it"
    before, after = fields.get("region", (None, None))
    if before or (after and after != region_at(platform.latitude, platform.longitude)):
        yield f"changed its region from {_region(before)} to {_region(after)}"


def _region(code: str | None) -> str:
    return f"“{Region(code).label}”" if code else "none"
