"""The order in which platforms must be evacuated."""

from datetime import datetime, timedelta
from typing import NamedTuple

from django.utils import timezone

from screening.forecasts.situation import Line, Situation

WHOM = {"manned": "Manned", "maybe": "Manned or not known", "all": "Every platform"}


class Call(NamedTuple):
    """One platform's place in the order."""

    rank: int
    line: Line
    leave_by: datetime
    is_due: bool
    """Whether that time has come."""
    change: str
    """Since the advisory before, as "6 h sooner"."""


def whom_by_default(situation: Situation) -> str:
    """The manned; but where none in the path is known to be, those that may be."""
    return "manned" if situation.totals.manned else "maybe"


def evacuation_order(situation: Situation, lead_hours: float, whom: str) -> list[Call]:
    """The platforms in the path, by the earliest likely gales and then by the chance of being destroyed."""
    wanted = {"manned": (True,), "maybe": (True, None), "all": (True, None, False)}[whom]
    advisory, before = situation.advisory, situation.before
    now = max(timezone.now(), advisory.issued) if advisory.is_live else advisory.issued
    was = {line.platform.pk: line.gales_from for line in before.in_path} if before else {}
    calls: list[Call] = []
    for line in situation.in_path:
        if line.platform.manned in wanted and line.gales_from and (leave_by := line.leave_by(lead_hours)):
            change = _change(line.gales_from, was.get(line.platform.pk), advisory.issued) if before else ""
            calls.append(Call(len(calls) + 1, line, leave_by, leave_by <= now, change))
    return calls


def _change(arrival: datetime, was: datetime | None, issued: datetime) -> str:
    if not was:
        return "New in the path"
    # Gales that were due before this advisory have not been put off: they are still due at once.
    hours = round((arrival - max(was, issued)) / timedelta(hours=1))
    return f"{abs(hours)} h {'later' if hours > 0 else 'sooner'}" if hours else "The same"
