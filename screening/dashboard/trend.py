"""How the count of each verdict has moved."""

from collections import Counter, defaultdict
from datetime import date
from typing import Any

from django.db.models import Count, DateField, QuerySet
from django.db.models.functions import Cast

from fleet.platforms.models import Platform
from screening.assessments.models import Verdict
from screening.verdicts import PROVISIONAL_COLOUR, VERDICT_COLOURS, verdict_words
from toolkit.charts.figure import Figure, Trace, axis, figure


def trend(
    platforms: QuerySet[Platform], provisional: tuple[bool, ...] = (True, False)
) -> list[dict[str, Any]]:
    """The number with each verdict at the end of every day on which that changed."""
    # On SQLite a cast is native, where TruncDate calls into Python for every row. Both give UTC days.
    ends = [Cast(f"periods__{end}", DateField()) for end in ("since", "until")]
    periods = platforms.order_by().filter(periods__provisional__in=provisional)
    spans = periods.values_list("periods__verdict", *ends).annotate(count=Count("*"))
    changes: dict[date, Counter[str]] = defaultdict(Counter)
    for verdict, since, until, count in spans:
        changes[since][verdict] += count
        if until:
            changes[until][verdict] -= count
    running: Counter[str] = Counter()
    days = []
    for day in sorted(changes):
        running.update(changes[day])
        days.append({"day": day, **{verdict: running[verdict] for verdict in Verdict.values}})
    return days


def trend_chart(platforms: QuerySet[Platform], today: date) -> Figure:
    """A chart of the count of each assessed verdict, and of the provisionally unacceptable, up to today."""
    assessed, guessed = trend(platforms, (False,)), trend(platforms, (True,))
    lines = [_line(assessed, verdict, False, today) for verdict in Verdict.values if assessed]
    lines += [_line(guessed, "unacceptable", True, today)] if guessed else []
    dates = axis("Date", type="date", tickformat="%e %b %Y")
    if all(len(line["x"]) == 1 for line in lines):
        dates["tickvals"] = [today]
    return figure(lines, dates, axis("Platforms", rangemode="tozero"), showlegend=True)


def _line(days: list[dict[str, Any]], verdict: str, provisional: bool, today: date) -> Trace:
    days = days if days[-1]["day"] == today else [*days, days[-1] | {"day": today}]
    look = (
        {"color": PROVISIONAL_COLOUR, "dash": "dot"} if provisional else {"color": VERDICT_COLOURS[verdict]}
    )
    return {
        "name": verdict_words(verdict, provisional),
        "x": [day["day"] for day in days],
        "y": [day[verdict] for day in days],
        "mode": "lines+markers",
        "line": {"shape": "hv", **look},
        "marker": {"size": 5},
    }
