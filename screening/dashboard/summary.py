"""Counts of a filtered fleet. Each function takes platforms joined to their standing as `shown`."""

from collections import Counter
from dataclasses import dataclass, field

from django.db.models import Case, Q, QuerySet, Value, When

from fleet.accounts.models import Organization
from fleet.platforms.models import Platform
from screening.assessments.models import Verdict
from screening.register.filters import ERAS, with_review


@dataclass
class Tally:
    """The count of each verdict in a group of platforms.

    Assessed ones are always counted apart from provisional ones.
    """

    name: str | None = None
    assessed: dict[str, int] = field(default_factory=lambda: dict.fromkeys(Verdict.values, 0))
    provisional: dict[str, int] = field(default_factory=lambda: dict.fromkeys(Verdict.values, 0))
    no_score: int = 0

    def add(self, verdict: str | None, provisional: bool | None, count: int) -> None:
        """Count more platforms with this verdict, or with no score where it is None."""
        if verdict is None:
            self.no_score += count
        else:
            (self.provisional if provisional else self.assessed)[verdict] += count

    @property
    def by_verdict(self) -> dict[str, int]:
        """The count of each verdict, assessed and provisional together."""
        return {verdict: self.assessed[verdict] + self.provisional[verdict] for verdict in Verdict.values}

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """The assessed and the provisional count, for each verdict."""
        return [(self.assessed[verdict], self.provisional[verdict]) for verdict in Verdict.values]

    @property
    def scored(self) -> int:
        return sum(self.by_verdict.values())

    @property
    def total(self) -> int:
        return self.scored + self.no_score


@dataclass
class Summary:
    """A fleet's tallies, whole and by group, with counts of what is outdated and of how review stands."""

    fleet: Tally
    by_operator: list[Tally]
    by_era: list[Tally]
    outdated: int
    awaiting_review: int
    accepted: int = 0
    unreviewed: int = 0
    destroyed: int = 0
    open_damage: int = 0
    self_declared: int = 0


def summarize(platforms: QuerySet[Platform]) -> Summary:
    """Tally the platforms: all together, by operator with the worst first, and by era."""
    era = Case(*(When(condition, then=Value(name)) for name, (_, condition) in ERAS.items()))
    is_outdated = Case(When(shown__outdated_by__gt="", then=1), default=0)
    is_awaiting = Case(When(shown__awaiting_review=True, then=1), default=0)
    columns = ("operator", era, "shown__verdict", "shown__provisional", "reviewed", is_outdated, is_awaiting)
    # SQLite groups by sorting, which takes twice as long as counting here.
    groups = Counter(with_review(platforms.order_by()).values_list(*columns))
    names = dict(Organization.objects.values_list("pk", "name"))
    summary = Summary(Tally(), [], [], 0, 0)
    operators = {id: Tally(names.get(id)) for id in {group[0] for group in groups}}
    eras = {name: Tally(name) for name in ERAS}
    for (operator, era_name, verdict, provisional, reviewed, outdated, awaiting), count in groups.items():
        for tally in (summary.fleet, operators[operator], eras[era_name]):
            tally.add(verdict, provisional, count)
        summary.outdated += count * outdated
        summary.awaiting_review += count * awaiting
        summary.accepted += count if reviewed == "accepted" else 0
        summary.unreviewed += count if reviewed == "unreviewed" else 0
    marked = platforms.order_by().filter(
        Q(shown__destroyed=True) | Q(shown__open_damage__gt=0) | Q(shown__self_declared=True)
    )
    for destroyed, damage, declared in marked.values_list(
        "shown__destroyed", "shown__open_damage", "shown__self_declared"
    ):
        summary.destroyed += destroyed
        summary.open_damage += bool(damage) and not destroyed
        summary.self_declared += declared
    summary.by_operator = sorted(
        operators.values(), key=lambda t: ([-n for n in t.by_verdict.values()], t.name or "")
    )
    summary.by_era = [tally for tally in eras.values() if tally.total]
    return summary
