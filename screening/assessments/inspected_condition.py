"""What platforms' inspections and open findings say of their condition, many platforms at a time."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from fleet.inspections.choices import LOST_LOAD_PATH, DamageKind, Part, Protection, Severity
from fleet.inspections.models import Finding, Inspection
from reliability.screening.condition import Evidence

_WHOLE = (DamageKind.LEANING, DamageKind.COLLAPSED)
_WORST_FIRST = ("poor", "fair", "good", "excellent")


@dataclass
class Inspected:
    """One platform's valid inspections, newest first, and its open findings."""

    inspections: list[Inspection] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def rated(self) -> Inspection | None:
        """The worst rating that still stands. A survey overrules only what it saw again, and saw whole."""
        standing = []
        for under_water in (False, True):
            for inspection in self.inspections:
                if inspection.condition and (inspection.level > 1) == under_water:
                    standing.append(inspection)
                    if not inspection.partial:
                        break
        return min(standing, key=lambda inspection: _WORST_FIRST.index(inspection.condition), default=None)

    @property
    def unprotected(self) -> Inspection | None:
        """The last survey of its cathodic protection, if that found it inadequate."""
        last = next((each for each in self.inspections if each.cathodic_protection), None)
        return last if last and last.cathodic_protection == Protection.INADEQUATE else None

    @property
    def lost(self) -> list[Finding]:
        """The findings of primary members that have lost their load path."""
        return [f for f in self.findings if f.kind in LOST_LOAD_PATH and f.part != Part.SECONDARY]

    @property
    def evidence(self) -> Evidence | None:
        """What the condition score is suggested from; None where the records say nothing of it."""
        rated, unprotected = self.rated, self.unprotected
        if not (self.findings or rated or unprotected):
            return None
        counts = Counter(Severity.SIGNIFICANT if f.is_significant else f.severity for f in self.findings)
        return Evidence(
            condition=str(rated.condition) if rated else None,
            seen_under_water=any(i.level > 1 and i.condition and not i.partial for i in self.inspections),
            protection_inadequate=bool(unprotected),
            minor=counts[Severity.MINOR],
            moderate=counts[Severity.MODERATE],
            significant=counts[Severity.SIGNIFICANT],
            member_lost=bool(self.lost),
            leaning_or_collapsed=any(f.kind in _WHOLE for f in self.lost),
        )


def inspected(platform_ids: Collection[int]) -> dict[int, Inspected]:
    """The records of those of a batch of platforms that have been inspected, by id, in two queries."""
    found: dict[int, Inspected] = defaultdict(Inspected)
    for inspection in Inspection.objects.filter(platform__in=platform_ids).valid():
        found[inspection.platform_id].inspections.append(inspection)
    for finding in Finding.objects.filter(platform__in=list(found)).open():
        found[finding.platform_id].findings.append(finding)
    return dict(found)
