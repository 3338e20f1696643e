"""What a finished analysis meant for its platform, as its result page shows it."""

import math
from typing import Any

from fleet.jobs.models import Job
from reliability.screening.acceptance import pf_of
from reliability.screening.policy import Policy
from screening.analyses.kinds import kinds
from screening.analyses.models import Conclusion
from screening.assessments.models import Assessment, Standing
from screening.assessments.standing_inputs import Judged
from screening.charts.zones import Point, zone_chart

DEPTH_TOLERANCE = 0.1


def conclusion_context(job: Job) -> dict[str, Any]:
    """A result page's context: what the analysis meant for its platform, and its point on the chart."""
    conclusion = Conclusion.objects.filter(job=job).select_related("assessment__policy").first()
    if not (conclusion and (found := conclusion.assessment)):
        return {"conclusion": conclusion}
    span = (found.rsr_low, found.rsr_high) if found.rsr_low and found.rsr_high else None
    point = Point(found.cf, found.rsr, found.verdict, str(job.platform), found.provisional, rsr_range=span)
    return {
        "conclusion": conclusion,
        "zones": zone_chart(found.policy.policy, found.level, [point]),
        "other_depth": _depth_unlike_the_register(job),
        "pf_range": pf_range(found, found.policy.policy),
        "standing": Standing.objects.filter(platform=found.platform_id).first(),
    }


def pf_range(source: Assessment | Judged, policy: Policy) -> tuple[float, float] | None:
    """The probabilities at the two ends of a provisional RSR's likely range."""
    if source.rsr_low is None or source.rsr_high is None:
        return None
    return pf_of(policy.relation.beta_at(source.rsr_high)), pf_of(policy.relation.beta_at(source.rsr_low))


def _depth_unlike_the_register(job: Job) -> float | None:
    """The job's water depth, where it is not the register's. Too small a depth caps the waves."""
    depth_used = kinds()[job.kind].depth_used
    if not (depth_used and job.platform and (registered := job.platform.water_depth_m)):
        return None
    used = depth_used(job.payload["job"])
    return used if used and not math.isclose(used, registered, rel_tol=DEPTH_TOLERANCE) else None
