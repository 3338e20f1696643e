"""The condition score R2 that a platform's inspections suggest, and why."""

from fleet.inspections.models import Finding
from fleet.platforms.models import Platform
from reliability.screening.condition import Evidence, suggest_r2
from reliability.screening.policy import Policy
from screening.assessments.inspected_condition import inspected
from screening.assessments.suggestions import Suggestion
from toolkit.web.tags import day


def suggest_scores(platform: Platform, policy: Policy) -> dict[str, Suggestion]:
    """The scores that inspections suggest to the Level 1 form, by factor: R2, or none."""
    return {"r2": found} if (found := suggested_condition(platform, policy)) else {}


def suggested_condition(platform: Platform, policy: Policy) -> Suggestion | None:
    """The R2 that a platform's inspections and open findings suggest, with the reason.

    None where the records say nothing of its condition.
    """
    records = inspected([platform.pk]).get(platform.pk)
    if not records or not (evidence := records.evidence):
        return None
    rated, unprotected = records.rated, records.unprotected
    year = platform.installed.year if platform.installed else None
    reasons = [
        _of_findings(evidence, records.lost or [f for f in records.findings if f.is_significant]),
        f"Rated {rated.condition} by the {rated} of {day(rated.inspected_on)}." if rated else "",
        f"Cathodic protection was inadequate on {day(unprotected.inspected_on)}." if unprotected else "",
    ]
    return Suggestion(
        suggest_r2(evidence, policy.condition, policy.bands, year), " ".join(filter(None, reasons))
    )


def _of_findings(evidence: Evidence, worst: list[Finding]) -> str:
    example = f" ({worst[0]}{', and more' if evidence.significant > 1 else ''})" if worst else ""
    return f"{evidence.findings_in_words()}{example}."
