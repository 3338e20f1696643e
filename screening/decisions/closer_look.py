"""Where a higher level of analysis, or the answer to an open question, is likeliest to change a verdict."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

from django.db.models import QuerySet

from fleet.platforms.models import label_of
from reliability.decisions.learning import chance_at_next_level, chance_on_scoring
from screening.assessments.models import Outcome
from screening.assessments.standing import batches
from screening.policies.models import PolicyVersion

LEAST_CHANCE = 0.005
Way = Literal["level", "question"]
_STANDING = ("verdict", "provisional", "level", "rsr", "rsr_low", "rsr_high", "cf", "policy")


@dataclass(frozen=True)
class Lead:
    platform: int
    label: str
    operator: str | None
    verdict: str
    provisional: bool
    way: Way
    step: str
    chance: float


def leads(platforms: QuerySet, way: str = "") -> list[Lead]:
    """Likeliest first, then most urgent. `platforms` are joined to their standing as `shown`."""
    columns = ("pk", "area", "block", "name", "operator__name", "shown__assessment__outcome")
    scored = platforms.filter(shown__verdict__isnull=False).order_by("-shown__shortfall", "pk")
    rows = list(scored.values_list(*columns, *(f"shown__{name}" for name in _STANDING)))
    questions = _top_questions(sorted({row[5] for row in rows}))
    versions = PolicyVersion.objects.in_bulk()

    @cache
    def higher(
        level: int, rsr: float, low: float | None, high: float, cf: float, version: int
    ) -> tuple[str, float]:
        policy = versions[version].policy
        if low is not None:
            return "Score it at Level 1", chance_on_scoring(policy, rsr, low, high, cf)
        return f"Go on to Level {level + 1}", chance_at_next_level(policy, level, rsr, cf) if level < 4 else 0

    found = []
    for pk, area, block, name, operator, outcome, verdict, provisional, *figures in rows:
        steps: dict[Way, tuple[str, float]] = {
            "level": higher(*figures),
            "question": questions.get(outcome, ("", 0)),
        }
        found += [
            Lead(pk, label_of(area, block, name), operator, verdict, provisional, each, step, chance)
            for each, (step, chance) in steps.items()
            if chance >= LEAST_CHANCE and way in ("", each)
        ]
    return sorted(found, key=lambda lead: -lead.chance)


def _top_questions(outcome_ids: list[int]) -> dict[int, tuple[str, float]]:
    return {
        pk: (assumed["open_questions"][0]["text"], assumed["open_questions"][0]["chance"])
        for ids in batches(outcome_ids)
        for pk, assumed in Outcome.objects.filter(pk__in=ids).values_list("pk", "result__assumed")
        if assumed and assumed["open_questions"]
    }
