"""Where a higher level of analysis, or the answer to an open question, is likeliest to change a verdict."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

from django.db.models import Count, QuerySet

from fleet.platforms.models import Platform
from reliability.decisions.value_of_information import chance_at_next_level, chance_on_scoring
from reliability.screening.policy import Policy
from screening.assessments.models import Outcome
from screening.policies.models import PolicyVersion
from toolkit.batching import batches

LEAST_CHANCE = 0.005
WAYS = ("level", "question")
_OUTCOME = "shown__assessment__outcome"
_FIGURES = [f"shown__{name}" for name in ("shortfall", "policy", "level", "rsr", "rsr_low", "rsr_high", "cf")]


class Step(NamedTuple):
    """A closer look and its chance of changing the verdict, for all the platforms that share an outcome."""

    way: str
    words: str
    chance: float
    shortfall: float
    outcome: int
    platforms: int


@dataclass(frozen=True)
class Lead:
    """One platform, a step that could be taken for it, and the chance that this changes its verdict."""

    platform: Platform
    """With its standing, as `shown`."""
    way: str
    step: str
    chance: float


class Leads:
    """A fleet's leads as a sequence, likeliest first, then most urgent.

    It is for a paginator: only the platforms of a slice are fetched.
    """

    def __init__(self, platforms: QuerySet, way: str = "") -> None:
        """Rank the steps of one `way`, or of both. `platforms` are joined to their standing as `shown`."""
        self.platforms = platforms.filter(shown__destroyed=False).order_by()
        steps = [s for s in _steps(self.platforms) if s.chance >= LEAST_CHANCE and way in ("", s.way)]
        self.steps = sorted(steps, key=lambda step: (-step.chance, -step.shortfall, step.outcome))
        self.starts = [*accumulate((step.platforms for step in self.steps), initial=0)]

    def __len__(self) -> int:
        return self.starts[-1]

    def __getitem__(self, rows: slice) -> list[Lead]:
        start, stop, _ = rows.indices(len(self))
        first = bisect_right(self.starts, start) - 1
        steps, members = self.steps[first : bisect_left(self.starts, stop)], defaultdict(list)
        sharing = self.platforms.filter(**{f"{_OUTCOME}__in": {step.outcome for step in steps}})
        for pk, outcome in sharing.order_by("pk").values_list("pk", _OUTCOME):
            members[outcome].append(pk)
        pairs = [(pk, step) for step in steps for pk in members[step.outcome]]
        pairs = pairs[start - self.starts[first] : stop - self.starts[first]]
        found: dict[int, Platform] = self.platforms.select_related("operator", "shown").in_bulk(dict(pairs))
        return [Lead(found[pk], step.way, step.words, step.chance) for pk, step in pairs if pk in found]


def _steps(platforms: QuerySet) -> Iterator[Step]:
    groups = list(platforms.values_list(_OUTCOME, *_FIGURES).annotate(Count("pk")))
    questions, versions = _top_questions([group[0] for group in groups]), PolicyVersion.objects.in_bulk()
    for outcome, shortfall, version, *figures, count in groups:
        yield Step("level", *_higher_level(versions[version].policy, *figures), shortfall, outcome, count)
        if question := questions.get(outcome):
            yield Step("question", question["text"], question["chance"], shortfall, outcome, count)


def _higher_level(
    policy: Policy, level: int, rsr: float, low: float | None, high: float | None, cf: float
) -> tuple[str, float]:
    if low and high:
        return "Score it at Level 1", chance_on_scoring(policy, rsr, low, high, cf)
    return f"Go on to Level {level + 1}", chance_at_next_level(policy, level, rsr, cf) if level < 4 else 0


def _top_questions(outcome_ids: list[int]) -> dict[int, dict[str, Any] | None]:
    top = "result__assumed__open_questions__0"
    return {
        pk: question
        for ids in batches(outcome_ids)
        for pk, question in Outcome.objects.filter(pk__in=ids).values_list("pk", top)
    }
