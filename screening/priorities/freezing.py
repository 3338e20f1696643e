"""Drawing up a priority list from a ranking and a regulator's overrides, freezing it, and withdrawing it."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from django.db import transaction
from django.utils import timezone

from fleet.accounts.access import require_regulator
from fleet.accounts.models import User
from reliability.schema import Problem, Refusal
from screening.dashboard import answer
from screening.dashboard.ranking import UNRANKED
from screening.dashboard.selection import Selection
from screening.priorities.models import Line, PriorityList

USUAL_LENGTH, MAX_LENGTH, MAX_OVERRIDES, MAX_TEXT = 50, 2_000, 100, 2_000
_OF_STANDING = ("verdict", "provisional", "open_damage", "outdated_by", "self_declared", "rsr", "shortfall")
_OF_RISK = (
    "annual_chance",
    "annual_chance_low",
    "annual_chance_high",
    "expected_loss_million",
    "risk_to_life",
)


class Override(NamedTuple):
    """A regulator's departure from the ranking."""

    platform: int
    place: int | None
    """Where to put it, or None to leave it off."""
    reason: str


def draw_up(selection: Selection, length: int, overrides: Sequence[Override] = ()) -> list[Line]:
    """The unsaved lines of a list: the first `length` of the ranking, overridden, then those left off.

    A tie at the cut is taken whole. An override that adds a platform pushes no other off.
    """
    ranking, kept = selection.ranking, _cut(selection, length)
    found = np.flatnonzero(np.isin(ranking.ids, [each.platform for each in overrides]))
    positions = sorted({*range(kept), *found.tolist()})
    platforms = list(selection.platforms_at(ranking.places(positions)))
    lines, head = {each.pk: _line(each) for each in platforms}, ranking.ids[:kept].tolist()
    _check(overrides, lines, head)
    for override in overrides:
        lines[override.platform].reason = override.reason.strip()
    listed = [lines[id] for id in head if id in lines and not lines[id].reason]
    for place, id in sorted((each.place, each.platform) for each in overrides if each.place):
        listed.insert(place - 1, lines[id])
    _number(listed)
    return listed + [lines[each.platform] for each in overrides if not each.place]


@transaction.atomic
def freeze(selection: Selection, lines: list[Line], title: str, note: str = "") -> PriorityList:
    """Store the lines that `draw_up` gave for a selection, as a list by its user."""
    require_regulator(selection.user)
    standing = f"{answer.platforms(selection.summary.standing)} standing."
    said = [
        standing,
        f"{answer.headline(selection)}.",
        *answer.reasons(selection),
        *answer.caveats(selection),
    ]
    frozen = PriorityList.objects.create(
        title=title,
        note=note,
        rank_by=selection.measure,
        filters="; ".join(selection.filters_in_words()),
        fleet=" ".join(said),
        risk_model=answer.risk_model() if selection.figures else "",
        author=selection.user,
    )
    for line in lines:
        line.priority_list = frozen
    Line.objects.bulk_create(lines)
    return frozen


def withdraw(frozen: PriorityList, user: User, reason: str) -> None:
    """Mark a list as no longer in force. It stays on record, with the reason."""
    require_regulator(user)
    in_force = PriorityList.objects.filter(pk=frozen.pk, withdrawn_at=None)
    if not in_force.update(withdrawn_at=timezone.now(), withdrawn_by=user, withdrawn_because=reason):
        raise Refusal("This list has already been withdrawn.")
    frozen.refresh_from_db()


def _cut(selection: Selection, length: int) -> int:
    """How many of the ranking the list starts from."""
    if selection.checked().day:
        raise Refusal("A priority list is drawn from today’s fleet, not a past day’s.", "as_of")
    ranking = selection.ranking
    if selection.rank_by not in ("", selection.measure):
        raise Refusal("The risk of these platforms is not known. Rank them by shortfall.", "rank_by")
    if not (ranked := len(ranking) - ranking.count(UNRANKED)):
        raise Refusal("No platform that these filters pick has a rank.")
    kept = int(np.searchsorted(ranking.ranks, min(length, ranked), "right"))
    if kept > MAX_LENGTH:
        raise Refusal(
            f"A tie runs on to place {kept:,}, and a list holds at most {MAX_LENGTH:,}. "
            "Shorten it, or rank by another measure.",
            "length",
        )
    return kept


def _check(overrides: Sequence[Override], lines: dict[int, Line], head: list[int]) -> None:
    """Refuse overrides that cannot all be met, naming each by its index."""
    moved = {each.platform for each in overrides}
    last = len(set(head) - moved) + sum(bool(each.place) for each in overrides)
    problems = []
    for n, (id, place, reason) in enumerate(overrides):
        faults = (
            ("platform", id not in lines, "Is not among the standing platforms that the filters pick."),
            ("platform", id in (each.platform for each in overrides[:n]), "Is overridden twice."),
            ("place", not place and id not in head, "It is not on the list, so cannot be left off."),
            ("place", place and place > last, f"The list ends at {last:,}."),
            (
                "place",
                place and place in (each.place for each in overrides[:n]),
                "Is given to two platforms.",
            ),
            ("reason", not reason.strip(), "An override needs a reason."),
        )
        problems += [Problem(f"overrides.{n}.{name}", text) for name, holds, text in faults if holds][:1]
    if problems:
        raise Refusal.of(problems)
    if not last:
        raise Refusal("The overrides leave nothing on the list.")


def _line(platform: Any) -> Line:
    return Line(
        platform_id=platform.pk,
        operator_id=platform.operator_id,
        rank=platform.place.rank,
        label=platform.label,
        key=platform.key or "",
        operator_name=str(platform.operator or ""),
        destroyed=platform.place.destroyed,
        chance_in_first_50=platform.in_first,
        **{name: getattr(platform.shown, name) for name in _OF_STANDING if platform.shown},
        **{name: getattr(platform.yearly, name) for name in _OF_RISK},
    )


def _number(lines: list[Line]) -> None:
    """Give the lines their places. Neighbours that tied in the ranking still tie, unless overridden."""
    place = 1
    for _, run in groupby(lines, lambda line: (line.rank, line.reason and line.platform_id)):
        sharing = list(run)
        for line in sharing:
            line.place, line.tied = place, len(sharing) > 1
        place += len(sharing)
