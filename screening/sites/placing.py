"""A platform's site. Level 2 reads `site_of(platform).conditions.values_at`, and Level 4 `.hazard`."""

from fleet.platforms.models import Platform
from reliability.schema import Refusal
from screening.sites.models import Placement, Site


def site_of(platform: Platform) -> Site | None:
    """None also where the platform has since passed to an operator who may not use its site."""
    return Site.objects.usable_by(platform).filter(placements__platform=platform).first()


def place(platform: Platform, site: Site | None) -> None:
    if site is None:
        Placement.objects.filter(platform=platform).delete()
    elif Site.objects.usable_by(platform).filter(pk=site.pk).exists():
        Placement.objects.update_or_create(platform=platform, defaults={"site": site})
    else:
        raise Refusal("is not one that this platform may use", "site")
