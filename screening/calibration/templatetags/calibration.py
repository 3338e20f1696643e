"""Tags that give calibration's facts to a result page and to a platform's timeline."""

from typing import Any

from django import template

from fleet.accounts.models import User
from fleet.jobs.models import Job
from fleet.platforms.models import Platform
from fleet.storms.models import Capacity
from screening.calibration.evidence import evidence_of
from screening.calibration.models import Calibration
from screening.calibration.policy_bias import reason_not_to_adopt, storm_policies
from screening.calibration.runs import changed_since

register = template.Library()


@register.simple_tag
def calibration_steps(job: Job, user: User) -> dict[str, Any]:
    """The context for a result's next steps: its run, what has changed, and whether it can be adopted.

    Only the stored job knows these, so the presenter cannot give them.
    """
    run = Calibration.objects.filter(job=job).first()
    return {
        "run": run,
        "changed": changed_since(run, user) if run else 0,
        "why_not": reason_not_to_adopt(job, user),
        "policies": storm_policies(),
    }


@register.inclusion_tag("calibration/storm_records.html")
def storm_records(platform: Platform, user: User) -> dict[str, Any]:
    """The card on a platform's timeline with its outcomes, hindcasts and capacities, and their forms."""
    return {
        "platform": platform,
        "user": user,
        "evidence": evidence_of(Platform.objects.filter(pk=platform.pk)),
        "hindcasts": platform.storm_hindcasts.select_related("storm"),
        "capacity": Capacity.objects.filter(platform=platform).first(),
    }
