"""Outdate the analyses that were made under milder conditions than their platform's site now has."""

from functools import cache

from django.db.models import QuerySet

from fleet.accounts.models import User, author_of
from fleet.platforms.models import Platform
from reliability.schema import Refusal
from screening.analyses.jobs import analyses_behind
from screening.assessments.models import Assessment, Trigger
from screening.assessments.recording import record_trigger, record_triggers
from screening.sites.analysed_loads import milder_than_site
from screening.sites.conditions import Conditions
from screening.sites.models import Site

COMPARED_YEARS = (10, 100, 10_000)
_ROUNDING = 1.001


def outdate_analyses(
    platforms: QuerySet[Platform], before: Conditions, site: Site, user: User | None
) -> None:
    """Record a trigger for each analysed platform at whose depth the site is now harsher than `before`."""
    harsher_at = cache(lambda depth_m: is_harsher(site.conditions, before, depth_m))
    cause = f"Its site, {site}, now has more severe conditions"
    analysed = platforms.filter(assessments__origin=Assessment.Origin.ANALYSIS).distinct()
    record_triggers(
        [
            Trigger(platform_id=id, cause=cause, author=author_of(user))
            for id, depth_m in analysed.values_list("pk", "water_depth_m")
            if harsher_at(depth_m or None)
        ]
    )


def outdate_typed_loads(platform: Platform, site: Site, user: User | None) -> None:
    """Record a trigger if a platform's first site is harsher than the loads typed into its analyses."""
    analysed = platform.assessments.filter(origin=Assessment.Origin.ANALYSIS, review__in=Assessment.COUNTED)
    newest = {(each.level, each.hazard): each for each in analysed.order_by("evidence_at", "id")}
    for assessment in newest.values():
        job = analyses_behind(assessment).defer("result").first()
        if job and (load := milder_than_site(job.payload["job"], site, platform)):
            record_trigger(
                platform, f"Its site, {site}, has more severe {load} than its {assessment} took", user
            )
            return


def is_harsher(now: Conditions, before: Conditions, depth_m: float | None) -> bool:
    """Whether any condition at this depth may load a platform more than before.

    Either a longer or a shorter wave period can raise the load, and what cannot be compared may be worse.
    """
    if now.wave_period_s not in (None, before.wave_period_s) or (now.surge_m or 0) > (before.surge_m or 0):
        return True
    try:
        pairs = [
            (now.values_at(depth_m, years), before.values_at(depth_m, years)) for years in COMPARED_YEARS
        ]
    except Refusal:
        return now != before
    return any(value > _ROUNDING * old.get(name, 0) for new, old in pairs for name, value in new.items())
