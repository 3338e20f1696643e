"""A platform's site, and what is read from it at the platform's depth.

Level 2 reads `site_of(platform).conditions.values_at`, and Level 4 `wave_hazard_of`.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from django.db import transaction

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from reliability.failure.hazard import WaveHazard
from reliability.schema import Refusal
from screening.assessments.standing import lock_platforms
from screening.sites.editing import waves_changed
from screening.sites.models import Placement, Site
from screening.sites.outdating import outdate_analyses, outdate_typed_loads
from toolkit.batching import batches


def site_of(platform: Platform) -> Site | None:
    """A platform's site, or None if it has none.

    It is None also where the platform has since passed to an operator who may not use its site.
    """
    return Site.objects.usable_by(platform).filter(placements__platform=platform).first()


def depth_at(site: Site, platform: Platform) -> float | None:
    """The depth in metres at which to read a site: the platform's, or None if that is unknown.

    It is never the site's own depth, which could cap the waves of a platform that stands deeper. An unknown
    depth is refused if the site is adjusted by depth.
    """
    if not platform.water_depth_m and site.conditions.needs_depth:
        raise Refusal(f"“{site}” is adjusted by water depth. Enter the platform’s in its record.")
    return platform.water_depth_m or None


def wave_hazard_of(platform: Platform) -> WaveHazard | None:
    """The wave hazard of a platform's site at its depth, or None if it has no site with waves."""
    site = site_of(platform)
    return site.conditions.hazard(depth_at(site, platform)) if site and site.conditions.has_waves else None


def wave_hazards_of(platforms: Sequence[Platform]) -> dict[int, WaveHazard]:
    """`wave_hazard_of` for many platforms, by id. A site that cannot be read gives none."""
    placed: dict[int, int] = {}
    for batch in batches(platform.pk for platform in platforms):
        placed.update(Placement.objects.filter(platform__in=batch).values_list("platform", "site"))
    sites, found = Site.objects.in_bulk(set(placed.values())), {}
    hazard_at = cache(lambda site, depth_m: site.conditions.hazard(depth_m))
    for platform in (each for each in platforms if each.pk in placed):
        site = sites[placed[platform.pk]]
        if site.organization_id in (None, platform.operator_id) and site.conditions.has_waves:
            with suppress(Refusal):
                found[platform.pk] = hazard_at(site, depth_at(site, platform))
    return found


@transaction.atomic
def place(platform: Platform, site: Site | None, user: User | None = None) -> None:
    """Put a platform on a site, or on none. A site harsher than its loads so far outdates its analyses."""
    lock_platforms([platform.pk])
    if site is None:
        Placement.objects.filter(platform=platform).delete()
    else:
        _move(platform, site, user)
    waves_changed.send(Site, platform_ids=[platform.pk])


def _move(platform: Platform, site: Site, user: User | None) -> None:
    if not Site.objects.usable_by(platform).filter(pk=site.pk).exists():
        raise Refusal("is not one that this platform may use", "site")
    depth_at(site, platform)
    if former := site_of(platform):
        outdate_analyses(Platform.objects.filter(pk=platform.pk), former.conditions, site, user)
    else:
        outdate_typed_loads(platform, site, user)
    Placement.objects.update_or_create(platform=platform, defaults={"site": site})
