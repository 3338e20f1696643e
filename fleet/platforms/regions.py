"""Whether a platform's region follows its position, or is one that a person chose.

A region follows the position if the two agreed when the region was last set. The history says so, also for
platforms that 0.1.0 stored.
"""

from collections.abc import Iterable

from fleet.platforms.choices import region_at
from fleet.platforms.models import Change, Platform
from toolkit.batching import batches

POSITION = ("latitude", "longitude")


def following_regions(ids: Iterable[int]) -> dict[int, str]:
    """Those of the stored platforms whose region follows their position.

    Each id maps to the region that it left when it last moved, or to empty text.
    """
    found = {}
    for batch in batches(ids):
        rows = Platform.objects.filter(pk__in=batch).values("id", "region", *POSITION)
        then, left = {row["id"]: row for row in rows}, {}
        edits = Change.objects.own().filter(platform__in=batch, fields__has_any_keys=["region", *POSITION])
        # Each position is wound back, newest edit first, as far as the one that set the region.
        for id, fields in edits.values_list("platform", "fields"):
            if id not in left and fields:
                earlier = {name: fields[name][0] for name in POSITION if name in fields}
                if "region" in fields:
                    left[id] = (earlier and fields["region"][0]) or ""
                else:
                    then[id] |= earlier
        for id, row in then.items():
            if row["region"] in ("", region_at(row["latitude"], row["longitude"])):
                found[id] = left.get(id, "")
    return found


def settle_region(platform: Platform, stored: Platform | None) -> None:
    """Give a platform that is about to be saved the region of its position, unless a person chose another."""
    here = region_at(platform.latitude, platform.longitude)
    left_alone = stored and platform.region == stored.region
    if not platform.region or (
        here not in ("", platform.region) and left_alone and following_regions([platform.pk])
    ):
        platform.region = here


def stranded() -> list[Platform]:
    """The platforms that still have the region of a position that has since been corrected."""
    moved = Change.objects.filter(fields__has_any_keys=POSITION).values("platform")
    astray = {
        each.pk: each
        for each in Platform.objects.filter(pk__in=moved).exclude(latitude=None)
        if each.region != region_at(each.latitude, each.longitude)
    }
    return [astray[id] for id in following_regions(astray)]
