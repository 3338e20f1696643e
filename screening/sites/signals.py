"""The receiver by which a platform's site casts doubt on an analysis."""

from typing import Any

from django.dispatch import receiver

from fleet.platforms.models import Platform
from screening.analyses.doubts import weighing_analysis
from screening.sites.analysed_loads import Inputs, milder_than_site
from screening.sites.platform_site import site_of


@receiver(weighing_analysis)
def doubt_milder_loads(platform: Platform, inputs: Inputs, **_: Any) -> str | None:
    """The doubt about an analysis, such as an old run, with milder loads than its platform's site."""
    site = site_of(platform)
    load = site and milder_than_site(inputs, site, platform)
    return f"Its {load} are milder than those of the platform’s site, {site}." if load else None
