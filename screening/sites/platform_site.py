"""A platform's site, and what is read from it at the platform's depth.

Level 2 reads `site_of(platform).conditions.values_at`, and Level 4 `wave_hazard_of`.
"""

from django.db import transaction

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from reliability.failure.hazard import WaveHazard
from reliability.schema import Refusal
from screening.sites.models import Placement, Site
from screening.sites.outdating import outdate_analyses, outdate_typed_loads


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


@transaction.atomic
def place(platform: Platform, site: Site | None, user: User | None = None) -> None:
    """Put a platform on a site, or on none. A site harsher than its loads so far outdates its analyses."""
    if site is None:
        Placement.objects.filter(platform=platform).delete()
        return
    if not Site.objects.usable_by(platform).filter(pk=site.pk).exists():
        raise Refusal("is not one that this platform may use", "site")
    depth_at(site, platform)
    if former := site_of(platform):
        outdate_analyses(Platform.objects.filter(pk=platform.pk), former.conditions, site, user)
    else:
        outdate_typed_loads(platform, site, user)
    Placement.objects.update_or_create(platform=platform, defaults={"site": site})
