"""What the platform, assessment and preview pages draw from a screening result."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fleet.platforms.models import Platform
from reliability.screening.consequences import CATEGORY_TITLES
from reliability.screening.factors import FACTORS, TITLES
from reliability.screening.policy import Policy
from screening.assessments import explanations
from screening.assessments.governing import live, newest_by_level
from screening.assessments.models import Assessment, Hazard
from screening.assessments.outdating import outdating_cause
from screening.assessments.standing_inputs import (
    standing_inputs_of,
)
from screening.assessments.suggested_scores import BASES
from screening.charts.zones import Point, arrow, zone_chart
from toolkit.charts.figure import Figure

Result = Mapping[str, Any]


def result_context(result: Result, policy: Policy, earlier: Assessment | None = None) -> dict[str, Any]:
    """The sentences, ratings and charts that show a result. The chart shows the move from `earlier`."""
    return {
        "result": result,
        "sentence": explanations.verdict_sentence(result),
        "drivers": explanations.drivers(result),
        "second_opinion": explanations.second_opinion(result),
        "ratings": [(title, result["consequences"][category]) for category, title in CATEGORY_TITLES.items()],
        "charts": _charts(result, policy, earlier),
    }


def _charts(result: Result, policy: Policy, earlier: Assessment | None) -> list[tuple[str, Figure]]:
    level, assumed = result["level"], result["assumed"] or {}
    rsr_range = assumed["rsr_range"] if result["provisional"] else None

    def point(label: str, judged: Result, cf_range: list[float] | None = None) -> Point:
        place = judged["cf"], result["rsr"], judged["verdict"], label
        return Point(*place, provisional=result["provisional"], rsr_range=rsr_range, cf_range=cf_range)

    if separate := result["separate"]:
        titles = CATEGORY_TITLES.items()
        return [(title, zone_chart(policy, level, [point(title, separate[name])])) for name, title in titles]
    now = point("This platform", result, assumed.get("cf_range"))
    # Another level or policy has other lines, among which the earlier point could sit in the wrong zone.
    if not earlier or (earlier.policy.policy, earlier.level) != (policy, level):
        return [("", zone_chart(policy, level, [now]))]
    before = Point(
        earlier.cf, earlier.rsr, earlier.verdict, "Before", provisional=earlier.provisional, faded=True
    )
    chart = zone_chart(policy, level, [before, now])
    chart["layout"]["annotations"] += arrow(before, now)
    return [("", chart)]


def input_rows(assessment: Assessment) -> dict[str, Any]:
    """Each score and answer, with its reason, its basis, or its mark as an assumption."""
    result, questions = assessment.result, assessment.policy.policy.questions.by_id()
    assumed = result["assumed"] or {"factors": {}, "answers": {}}
    answers = (assessment.inputs.get("answers") or {}) | assumed["answers"]
    scores, order = result["factors"] or {}, [*FACTORS[:5], "s1", *FACTORS[5:]]
    return {
        "scores": [
            (
                TITLES[factor],
                scores[factor],
                assumed["factors"].get(factor),
                (assessment.reasons or {}).get(factor),
                BASES.get((assessment.score_basis or {}).get(factor, "")),
            )
            for factor in order
            if factor in scores
        ],
        "answers": [
            (q.text, answers[id], id in assumed["answers"]) for id, q in questions.items() if id in answers
        ],
    }


@dataclass(frozen=True)
class Rung:
    """One step of a platform's ladder: the newest assessment at a level, and what outdates it."""

    assessment: Assessment
    outdated_by: str


def ladder(platform: Platform) -> list[Rung]:
    """For each hazard, the newest assessment at each level, from the lowest up."""
    inputs = standing_inputs_of(platform.pk)
    counted = live(inputs.assessments)
    newest = [
        judged
        for hazard in Hazard
        for judged in reversed(newest_by_level(a for a in counted if a.hazard == hazard))
    ]
    whole = Assessment.objects.select_related("author", "policy", "outcome").in_bulk([a.pk for a in newest])
    return [Rung(whole[a.pk], outdating_cause(a, counted, inputs.triggers)) for a in newest]
