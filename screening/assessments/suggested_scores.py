"""How a person's Level 1 scores stand beside those that Mudline suggested."""

import math
from collections.abc import Collection, Mapping

from fleet.platforms.models import Platform
from reliability.screening.factors import TITLES
from reliability.screening.policy import Policy
from screening.assessments.suggestions import from_evidence, from_register

BASES = {"evidenced": "Evidenced", "suggested": "Left as suggested", "entered": "No evidence given"}


def suggested_scores(platform: Platform, policy: Policy) -> dict[str, float]:
    """The score that the Level 1 form suggests for each factor, with S1 both whole and in its parts."""
    suggested = from_register(platform, policy) | from_evidence(platform, policy)
    scores = {factor: suggestion.score for factor, suggestion in suggested.items()}
    return scores | {"s1": scores["s1_wave"] * scores["s1_drag"]}


def basis_of(
    scores: Mapping[str, float], suggested: Mapping[str, float], reasoned: Collection[str]
) -> dict[str, str]:
    """For each score, a key of `BASES`. `reasoned` are the factors that have evidence or a reason."""

    def basis(factor: str) -> str:
        if factor in reasoned:
            return "evidenced"
        return "suggested" if math.isclose(scores[factor], suggested[factor]) else "entered"

    return {factor: basis(factor) for factor in scores}


def above_the_findings(platform: Platform, policy: Policy, scores: Mapping[str, float]) -> dict[str, str]:
    """A sentence, by factor, where the condition is scored better than the faults that were found suggest."""
    found = from_evidence(platform, policy).get("r2")
    if not found or found.score >= policy.condition.good or scores.get("r2", 0) <= found.score:
        return {}
    said = (
        f"{TITLES['r2']} is scored {scores['r2']:g}, above the {found.score:g} that its inspections suggest."
    )
    return {"r2": f"{said} {found.reason}"}
