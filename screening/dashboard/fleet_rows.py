"""The fleet as one array, a row for each platform, from which it is counted, ranked, charted and mapped.

Reading every row takes time in proportion to the fleet. So each process keeps the whole site's array, and
reads again only the platforms that have changed. Which rows a user gets is asked of the database each time.
"""

import math
from collections.abc import Iterable
from datetime import UTC, date, datetime
from typing import Any, NamedTuple

import numpy as np
from django.core.cache import caches
from django.db.models import Case, Max, Q, QuerySet, Sum, When
from numpy.typing import NDArray

from fleet.accounts.models import User
from fleet.platforms.models import Change, Platform, label_of
from screening.assessments.models import Loss, Standing, StandingPeriod, Verdict
from screening.assessments.reviews.models import Step
from screening.register.filters import ERAS, with_review, with_standing
from screening.risk.models import PlatformRisk
from toolkit.batching import IDS_IN_ONE_QUERY, batches

Rows = NDArray[np.void]
"""Of type `ROW`, in order of id. An unknown float is NaN, and an unknown id is 0."""
NO_SCORE = len(Verdict.values)
"""A row's `verdict` is its place in `Verdict.values`, or this."""
RISK_COLUMNS = ("annual_chance", "expected_loss_million", "risk_to_life")


def _place_among(conditions: Iterable[Q]) -> Case:
    cases = [When(condition, then=place) for place, condition in enumerate(conditions)]
    return Case(*cases, default=len(cases))


def _holds(**condition: Any) -> Case:
    return Case(When(then=1, **condition), default=0)


_COLUMNS: dict[str, tuple[Any, str]] = {
    "id": ("pk", "i8"),
    "operator": ("operator", "i8"),
    "era": (_place_among(condition for _, condition in ERAS.values()), "i1"),
    "verdict": (_place_among(Q(shown__verdict=verdict) for verdict in Verdict.values), "i1"),
    "outdated": (_holds(shown__outdated_by__gt=""), "?"),
    "review": (_place_among(Q(reviewed=status) for status in ("accepted", "unreviewed")), "i1"),
    "policy": ("shown__policy", "i4"),
    "level": ("shown__level", "i1"),
    **{name: (name, "f8") for name in ("latitude", "longitude")},
    **{name: (f"shown__{name}", "f8") for name in ("cf", "rsr", "shortfall")},
    **{
        name: (f"shown__{name}", "?")
        for name in ("provisional", "awaiting_review", "destroyed", "open_damage", "self_declared")
    },
    **{name: (f"risk__{name}", "f8") for name in RISK_COLUMNS},
}
ROW = np.dtype([(name, kind) for name, (_, kind) in _COLUMNS.items()])
ACCEPTED, UNREVIEWED = 0, 1
"""Values of a row's `review`."""

_TRAILS: dict[Any, str] = {Change: "platform", StandingPeriod: "platform", Step: "assessment__platform"}
"""Every write to a platform, a standing or a review adds a row to one of these."""
_LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


class Marks(NamedTuple):
    """How far the site's records had got. Any change that the dashboard could show gives other marks."""

    trails: list[tuple[int, int]]
    """The last id and the number of rows of each of `_TRAILS`."""
    risk_changed_at: datetime
    scored: int
    expected_loss: float
    roles: list[tuple[int, str]]
    """Whether work needs review depends on its author's role."""


def marks_now() -> Marks:
    """The marks as they are, from the tables' indexes alone."""
    risks = PlatformRisk.objects
    return Marks(
        [(t.objects.aggregate(last=Max("pk", default=0))["last"], t.objects.count()) for t in _TRAILS],
        risks.aggregate(last=Max("changed_at"))["last"] or _LONG_AGO,
        Standing.objects.count(),
        risks.aggregate(total=Sum("expected_loss_million", default=0))["total"],
        list(User.objects.order_by("pk").values_list("pk", "role")),
    )


def rows_of(platforms: QuerySet[Platform], day: date | None = None) -> Rows:
    """The rows of platforms that are already scoped, and joined to their standing on `day` as `shown`.

    Only today's risk is stored, so a past day's rows have none.
    """
    if day:
        rows = _read(platforms)
        for name in RISK_COLUMNS:
            rows[name] = np.nan
        return rows
    ids = np.fromiter(platforms.order_by().values_list("pk", flat=True), int)
    every = _every_row()
    rows = every.compress(np.isin(every["id"], ids))
    # One with no score can be destroyed too, and has no standing to say so.
    rows["destroyed"] = np.isin(rows["id"], list(Loss.objects.values_list("pk", flat=True)))
    return rows


def labels_of(ids: Iterable[int]) -> dict[int, str]:
    """The labels of some rows' platforms, by id."""
    found = (Platform.objects.filter(pk__in=batch) for batch in batches(ids))
    names = (row for batch in found for row in batch.values_list("pk", "area", "block", "name"))
    return {id: label_of(*name) for id, *name in names}


def _every_row() -> Rows:
    # The marks are read first, so the rows are never older than they say.
    now, kept = marks_now(), caches["figures"].get("fleet-rows")
    if kept and kept[0] == now:
        return kept[1]
    rows = _brought_up_to_date(kept[0], kept[1], now) if kept else None
    if rows is None:
        rows = _read(with_standing(Platform.objects.all()))
    caches["figures"].set("fleet-rows", (now, rows))
    return rows


def _brought_up_to_date(then: Marks, rows: Rows, now: Marks) -> Rows | None:
    """The rows with the changed platforms read again; None unless that accounts for all that has changed.

    It does not after a deletion, or where PostgreSQL has committed an earlier row after a later one.
    """
    risks = PlatformRisk.objects.filter(changed_at__gt=then.risk_changed_at)
    changed = set(risks.values_list("pk", flat=True))
    for (trail, path), (last, count), (last_now, count_now) in zip(
        _TRAILS.items(), then.trails, now.trails, strict=True
    ):
        added = trail.objects.filter(pk__gt=last, pk__lte=last_now).values_list(path, flat=True)
        if count + len(added) != count_now:
            return None
        changed.update(added)
    if then.roles != now.roles or len(changed) > IDS_IN_ONE_QUERY:
        return None
    fresh = _read(with_standing(Platform.objects.filter(pk__in=changed)))
    rows = rows.compress(~np.isin(rows["id"], list(changed)))
    rows = np.insert(rows, np.searchsorted(rows["id"], fresh["id"]), fresh)
    adds_up = math.isclose(np.nansum(rows["expected_loss_million"]), now.expected_loss, rel_tol=1e-11)
    return rows if adds_up and np.count_nonzero(rows["verdict"] != NO_SCORE) == now.scored else None


def _read(platforms: QuerySet[Platform]) -> Rows:
    found = with_review(platforms).order_by("pk").values_list(*(source for source, _ in _COLUMNS.values()))
    table = np.array(list(found), float).reshape(-1, len(_COLUMNS))
    rows = np.empty(len(table), ROW)
    for name, column in zip(_COLUMNS, table.T, strict=True):
        rows[name] = column if ROW[name].kind == "f" else np.nan_to_num(column)
    return rows
