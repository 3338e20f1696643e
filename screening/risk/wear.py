"""What inspections and storm records say of a platform's state on a day, as the risk model takes it."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date, datetime

from fleet.inspections.choices import Condition, Protection
from fleet.inspections.models import Finding, Inspection
from fleet.storms.models import Observation
from reliability.screening.condition import Evidence, suggest_r2
from reliability.screening.policy import Policy
from screening.assessments.inspected_condition import Inspected


@dataclass
class Wear:
    """One platform's valid records up to `day`. Inspections are newest first. Findings may be repaired."""

    day: date = date.max
    inspections: list[Inspection] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    damaged_in_storms: list[date] = field(default_factory=list)

    @property
    def evidence(self) -> Evidence | None:
        """Its ratings, and the findings that are open."""
        still_open = [each for each in self.findings if not each.repaired_on or each.repaired_on > self.day]
        return Inspected(self.inspections, still_open).evidence

    def evidence_at(self, moment: datetime) -> Evidence | None:
        """The same, as it stood on record at an earlier moment."""
        known = [each for each in self.findings if each.created_at <= moment]
        return Inspected(
            [each for each in self.inspections if each.created_at <= moment],
            [
                each
                for each in known
                if not (each.repaired_on and each.repair and each.repair.created_at <= moment)
            ],
        ).evidence

    @property
    def damaged_on(self) -> date | None:
        """When significant damage was last found, or a storm was said to have done some."""
        found = [each.inspection.inspected_on for each in self.findings if each.is_significant]
        return max(found + self.damaged_in_storms, default=None)

    @property
    def sound_on(self) -> date | None:
        """The last inspection that found nothing wrong.

        Any other also shows that it stood, but bad news would then lower its chance of loss.
        """
        faulty = {each.inspection_id for each in self.findings}
        sound = (
            each.inspected_on
            for each in self.inspections
            if each.pk not in faulty
            and each.condition not in (Condition.FAIR, Condition.POOR)
            and each.cathodic_protection != Protection.INADEQUATE
        )
        return max(sound, default=None)


def load_wear(ids: Collection[int], day: date | None) -> dict[int, Wear]:
    """The wear of those of a batch of platforms that were inspected or harmed by a storm, by id."""
    last = day or date.max
    found: dict[int, Wear] = defaultdict(lambda: Wear(last))
    for inspection in Inspection.objects.filter(platform__in=ids, inspected_on__lte=last).valid():
        found[inspection.platform_id].inspections.append(inspection)
    if found:
        findings = Finding.objects.filter(platform__in=list(found), inspection__inspected_on__lte=last)
        for finding in findings.valid().select_related("inspection", "repair"):
            found[finding.platform_id].findings.append(finding)
    harmed = Observation.objects.filter(platform__in=ids).exclude(outcome=Observation.Outcome.SURVIVAL)
    for id, end in harmed.values_list("platform", "storm__end"):
        found[id].damaged_in_storms += [end.date()] * (end.date() <= last)
    return dict(found)


def share_left(evidence: Evidence | None, policy: Policy, year: int | None) -> float:
    """The share of a sound platform's strength that the evidence leaves, by the policy's condition score."""
    if not evidence:
        return 1.0
    found, sound = (suggest_r2(each, policy.condition, policy.bands, year) for each in (evidence, Evidence()))
    return min(found / sound, 1.0)
