"""A suggested condition score R2. Bea (1993) gives only the bands, so the steps within them are policy."""

from typing import Annotated, Literal

from pydantic import Field

from reliability.schema import Model, Number, Whole, about
from reliability.screening.factors import Band, Score, spans_for

Step = Annotated[Number, Field(ge=0, le=1)]
Count = Annotated[Whole, Field(ge=0, le=1_000_000)]


class Evidence(Model):
    """The latest ratings, and counts of open findings."""

    condition: Annotated[Literal["excellent", "good", "fair", "poor"] | None, about("Rated")] = None
    seen_under_water: Annotated[bool, about("Rated under water")] = False
    protection_inadequate: Annotated[bool, about("Cathodic protection is inadequate")] = False
    minor: Annotated[Count, about("Minor findings")] = 0
    moderate: Annotated[Count, about("Moderate findings")] = 0
    significant: Annotated[Count, about("Significant findings")] = 0
    member_lost: Annotated[bool, about("A primary member is lost or buckled")] = False
    leaning_or_collapsed: Annotated[bool, about("Leaning or collapsed")] = False

    def findings_in_words(self) -> str:
        """The counts of open findings, as a sentence with no full stop."""
        counts = {"significant": self.significant, "moderate": self.moderate, "minor": self.minor}
        listed = ", ".join(f"{count} {severity}" for severity, count in counts.items() if count)
        return f"Open findings: {listed}" if listed else "No open findings"

    def in_words(self) -> str:
        """All the evidence, as a sentence with no full stop."""
        lost = "it leans or has collapsed" if self.leaning_or_collapsed else "a primary member is lost"
        parts = (
            self.findings_in_words(),
            lost if self.member_lost or self.leaning_or_collapsed else "",
            f"rated {self.condition}" if self.condition else "",
            "cathodic protection is inadequate" if self.protection_inadequate else "",
        )
        return "; ".join(filter(None, parts))


class ConditionRules(Model):
    """Start from the overall condition, take the lowest ceiling that applies, then subtract."""

    excellent: Annotated[Score, about("Rated excellent under water, with no open finding")] = 1.1
    good: Annotated[Score, about("Rated good, or not rated")] = 0.9
    fair: Annotated[Score, about("Rated fair")] = 0.8
    poor: Annotated[Score, about("Rated poor")] = 0.6
    significant_ceiling: Annotated[Score, about("At most, with significant damage")] = 0.8
    member_lost_ceiling: Annotated[Score, about("At most, with a primary member lost or buckled")] = 0.65
    leaning_ceiling: Annotated[Score, about("At most, where leaning or collapsed")] = 0.3
    per_significant: Annotated[Step, about("Less, for each significant finding")] = 0.1
    per_moderate: Annotated[Step, about("Less, for each moderate finding")] = 0.03
    per_minor: Annotated[Step, about("Less, for each minor finding")] = 0.01
    most_for_minor: Annotated[Step, about("Less, at most, for all minor findings")] = 0.1
    for_protection: Annotated[Step, about("Less, where cathodic protection is inadequate")] = 0.05


def suggest_r2(evidence: Evidence, rules: ConditionRules, bands: list[Band], year: int | None) -> float:
    """The condition score R2 that the evidence suggests, kept within the policy's bands."""
    faultless = not (evidence.minor or evidence.moderate or evidence.significant)
    rated = {"fair": rules.fair, "poor": rules.poor}
    if evidence.seen_under_water and faultless:
        rated["excellent"] = rules.excellent
    ceilings = (
        (True, rated.get(evidence.condition or "", rules.good)),
        (evidence.significant, rules.significant_ceiling),
        (evidence.member_lost, rules.member_lost_ceiling),
        (evidence.leaning_or_collapsed, rules.leaning_ceiling),
    )
    less = (
        evidence.significant * rules.per_significant
        + evidence.moderate * rules.per_moderate
        + min(evidence.minor * rules.per_minor, rules.most_for_minor)
        + evidence.protection_inadequate * rules.for_protection
    )
    score = round(min(ceiling for applies, ceiling in ceilings if applies) - less, 2)
    return _within(score, spans_for(bands, "r2", year))


def _within(score: float, spans: list[tuple[float, float]]) -> float:
    """Move a score down into the nearest band, or up to the lowest score that any band allows."""
    below = [min(score, high) for low, high in spans if low <= score]
    return max(below) if below else min(low for low, _ in spans)
