"""The condition score R2 that a platform's inspections suggest, and why."""

from collections import Counter

from fleet.inspections.choices import LOST_LOAD_PATH, DamageKind, Part, Protection, Severity
from fleet.inspections.models import Finding, Inspection
from fleet.platforms.models import Platform
from reliability.screening.condition import Evidence, suggest_r2
from reliability.screening.policy import Policy
from screening.assessments.suggestions import Suggestion
from toolkit.web.tags import day

_WHOLE = (DamageKind.LEANING, DamageKind.COLLAPSED)
_WORST_FIRST = ("poor", "fair", "good", "excellent")


def suggest_scores(platform: Platform, policy: Policy) -> dict[str, Suggestion]:
    """The scores that inspections suggest to the Level 1 form, by factor: R2, or none."""
    return {"r2": found} if (found := suggested_condition(platform, policy)) else {}


def suggested_condition(platform: Platform, policy: Policy) -> Suggestion | None:
    """The R2 that a platform's inspections and open findings suggest, with the reason.

    None where the records say nothing of its condition.
    """
    inspections = list(platform.inspections.valid())
    findings = list(platform.findings.open())
    rated = _rating(inspections)
    protection = next((i for i in inspections if i.cathodic_protection), None)
    unprotected = (
        protection if protection and protection.cathodic_protection == Protection.INADEQUATE else None
    )
    if not (findings or rated or unprotected):
        return None
    counts = Counter(Severity.SIGNIFICANT if f.is_significant else f.severity for f in findings)
    lost = [f for f in findings if f.kind in LOST_LOAD_PATH and f.part != Part.SECONDARY]
    evidence = Evidence(
        condition=rated.condition if rated else None,
        seen_under_water=any(i.level > 1 and i.condition and not i.partial for i in inspections),
        protection_inadequate=bool(unprotected),
        minor=counts[Severity.MINOR],
        moderate=counts[Severity.MODERATE],
        significant=counts[Severity.SIGNIFICANT],
        member_lost=bool(lost),
        leaning_or_collapsed=any(f.kind in _WHOLE for f in lost),
    )
    year = platform.installed.year if platform.installed else None
    reasons = [
        _of_findings(counts, lost or [f for f in findings if f.is_significant]),
        f"Rated {rated.condition} by the {rated} of {day(rated.inspected_on)}." if rated else "",
        f"Cathodic protection was inadequate on {day(unprotected.inspected_on)}." if unprotected else "",
    ]
    return Suggestion(
        suggest_r2(evidence, policy.condition, policy.bands, year), " ".join(filter(None, reasons))
    )


def _rating(newest_first: list[Inspection]) -> Inspection | None:
    """The worst rating that still stands. A survey overrules only what it saw again, and saw whole."""
    standing = []
    for under_water in (False, True):
        for inspection in newest_first:
            if inspection.condition and (inspection.level > 1) == under_water:
                standing.append(inspection)
                if not inspection.partial:
                    break
    return min(standing, key=lambda inspection: _WORST_FIRST.index(inspection.condition), default=None)


def _of_findings(counts: Counter[str], worst: list[Finding]) -> str:
    if not counts:
        return "No open findings."
    listed = ", ".join(
        f"{counts[severity]} {severity}" for severity in reversed(Severity) if counts[severity]
    )
    example = f" ({worst[0]}{', and more' if counts[Severity.SIGNIFICANT] > 1 else ''})" if worst else ""
    return f"Open findings: {listed}{example}."
