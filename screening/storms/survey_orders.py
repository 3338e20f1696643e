"""Order the surveys that a storm's list calls for. An order is added to or raised, and never lowered."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import numpy as np
from django.db import transaction
from django.db.models import Count, Max, QuerySet, Sum
from django.utils import timezone

from fleet.accounts.models import User, author_of
from fleet.storms.models import Storm, Survey
from fleet.storms.survey_progress import Progress, progress_of
from reliability.hazard.reasons import ROMAN
from reliability.schema import Refusal
from screening.storms.lines import Line
from screening.storms.ranking import rank
from screening.storms.storm_list import Ranking


class Order(NamedTuple):
    """A survey to order, or to change, for one line of a storm's list."""

    line: Line
    level: int
    due: date | None = None
    reason: str = ""
    """Empty for the line's own, which is written only if the order is made."""


@dataclass
class Orders:
    """What ordering would change now."""

    added: list[Order] = field(default_factory=list)
    raised: list[Order] = field(default_factory=list)
    redated: list[Order] = field(default_factory=list)
    """Where a newer track has moved the day on which the storm passed."""

    @property
    def surveys(self) -> list[Order]:
        return self.added + self.raised + self.redated


def surveys_of(storm: Storm, user: User) -> QuerySet[Survey]:
    """The surveys ordered after a storm that the user may see."""
    return Survey.objects.visible_to(user).filter(storm=storm)


def pending_orders(ranking: Ranking, ordered: list[Progress], least_level: int = 1) -> Orders:
    """What ordering from `least_level` up would add to, raise in or redate in the surveys `ordered`.

    Only platforms in place count. A survey that found significant damage is raised whatever `least_level` is.
    """
    by_platform = {each.platform_id: each for each in ordered}
    orders, table = Orders(), ranking.table
    concerned = (table["level"] >= least_level) | np.isin(table["id"], list(by_platform))
    for line in ranking.where(table["in_place"] & concerned):
        level, survey = line.exposure.survey_level, by_platform.get(line.platform_id)
        if survey is None:
            orders.added.append(Order(line, level))
            continue
        closer = survey.level_called_for
        if closer > max(level, survey.level):
            orders.raised.append(Order(line, closer, survey.due, damage_calls_for(closer)))
        elif level > survey.level and level >= least_level:
            orders.raised.append(Order(line, level, survey.due))
        elif survey.passed_on != _passed_on(ranking.storm, line):
            orders.redated.append(Order(line, survey.level, survey.due, survey.reason))
    return orders


def damage_calls_for(level: int) -> str:
    """The reason of an order that was raised to this level by what the one below found."""
    return f"Level {ROMAN[level]}: the Level {ROMAN[level - 1]} survey found significant damage."


class Followed(NamedTuple):
    """How far a storm's ordered surveys have got, and what is still to order."""

    surveys: list[Progress]
    statuses: dict[str, int]
    open: int
    damaged: int
    pending: Orders

    @property
    def closed(self) -> int:
        return len(self.surveys) - self.open


def followed_for(ranking: Ranking, user: User) -> Followed:
    """The state of the user's surveys. It is kept with their list, which any inspection renews."""
    ordered = surveys_of(ranking.storm, user)
    return ranking.once(_followed, ordered, key=stamp_of(ordered))


def stamp_of(surveys: QuerySet[Survey]) -> tuple[object, ...]:
    """Values that change whenever one of these surveys is ordered, raised, redated or withdrawn."""
    return tuple(surveys.aggregate(Count("pk"), Sum("pk"), Sum("level"), Max("saved_at")).values())


def _followed(ranking: Ranking, ordered: QuerySet[Survey]) -> Followed:
    surveys = progress_of(ordered)
    statuses = Counter(each.status for each in surveys)
    still_open = sum(count for status, count in statuses.items() if status.is_open)
    by_name, damaged = (
        {status.value: n for status, n in statuses.items()},
        sum(each.damage_found for each in surveys),
    )
    return Followed(surveys, by_name, still_open, damaged, pending_orders(ranking, surveys))


def _survey(storm: Storm, order: Order, author: User | None, due: date | None = None) -> Survey:
    return Survey(
        storm_id=storm.pk,
        platform_id=order.line.platform_id,
        author=author,
        level=order.level,
        rank=order.line.rank,
        passed_on=_passed_on(storm, order.line),
        due=due or order.due,
        reason=order.reason or order.line.reason,
    )


def _passed_on(storm: Storm, line: Line) -> date:
    return (line.exposure.peak_at or storm.end).date()


def order_surveys(storm: Storm, user: User, *, least_level: int = 1, due: date | None = None) -> Orders:
    """Make the pending orders, and return them. `due` applies to the surveys added or raised."""
    if due and due < timezone.localdate():
        raise Refusal("Should not be in the past.", "due")
    rank(storm, user)  # Computed now, so that the lock below is held only briefly.
    with transaction.atomic():
        storm = Storm.objects.select_for_update(no_key=True).get(pk=storm.pk)
        orders = pending_orders(rank(storm, user), progress_of(surveys_of(storm, user)), least_level)
        author = author_of(user)
        surveys = [_survey(storm, order, author, due) for order in orders.added + orders.raised]
        Survey.objects.bulk_create(
            surveys + [_survey(storm, order, author) for order in orders.redated],
            update_conflicts=True,
            unique_fields=["storm", "platform"],
            update_fields=["level", "rank", "passed_on", "due", "reason", "author", "saved_at"],
            batch_size=500,
        )
    return orders


def withdraw_order(survey: Survey) -> None:
    """Take back the order for a survey. Any inspection made under it stays."""
    survey.delete()
