"""The dashboard's figures. The database groups the platforms, so that a figure stays small."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from django.db.models import Count, F, Max, Min, QuerySet, Sum
from django.db.models.functions import Floor
from django.urls import reverse

from fleet.platforms.models import label_of
from screening.assessments.models import Verdict
from screening.charts.figure import SOFT, VERDICT_COLOURS, Figure, Trace, axis, figure, plain
from screening.charts.map import map_chart
from screening.charts.zones import Point, zone_chart
from screening.policies.models import PolicyVersion

Narrow = Callable[..., str]
"""Gives the dashboard's URL with more filters."""
MAX_MAP_POINTS = 2_000
MAP_CELLS_ACROSS = 50
RSR_STEP = 0.04
PROVISIONAL_SPAN = 0.25
"""Provisional RSRs this close share a point: their likely ranges are wider, and their counts need room."""


@dataclass(frozen=True)
class ZonePanel:
    title: str
    count: int
    figure: Figure


def zone_panels(platforms: QuerySet, narrow: Narrow) -> list[ZonePanel]:
    """One chart for each policy version and level, since each has its own lines. The fullest comes first."""
    points: dict[tuple[int, int], list[Point]] = defaultdict(list)
    groups = _gathered(platforms)
    versions = PolicyVersion.objects.in_bulk({group["policy"] for group in groups})
    for group in groups:
        shared = {name: group[name] for name in ("level", "verdict", "provisional")}
        span = {
            "rsr_min": group["least"],
            "rsr_max": group["most"],
            "cf_min": group["cf"],
            "cf_max": group["cf"],
        }
        label, link = _target(group, partial(narrow, policy=versions[group["policy"]].name, **shared, **span))
        # Points that share a Cf and a verdict have their mean RSR in that verdict's zone.
        point = Point(
            group["cf"], group["rsr"], group["verdict"], label, group["provisional"], group["count"], link
        )
        points[group["policy"], group["level"]].append(point)
    panels = [
        ZonePanel(
            f"Level {level}, {versions[id].policy.title} policy, version {versions[id].number}",
            sum(point.count for point in own),
            zone_chart(versions[id].policy, level, own),
        )
        for (id, level), own in points.items()
    ]
    return sorted(panels, key=lambda panel: (-panel.count, panel.title))


def _gathered(platforms: QuerySet) -> list[dict[str, Any]]:
    same = {name: F(f"shown__{name}") for name in ("policy", "level", "verdict", "provisional", "cf")}
    steps = (
        platforms.filter(shown__verdict__isnull=False)
        .values(**same, step=Floor(F("shown__rsr") / RSR_STEP))
        .annotate(total=Sum("shown__rsr"), least=Min("shown__rsr"), most=Max("shown__rsr"), **_WHO)
        .order_by(*same, "step")
    )
    groups: list[dict[str, Any]] = []
    for step in steps:
        last = groups[-1] if groups and step["provisional"] else None
        if (
            last
            and all(last[name] == step[name] for name in same)
            and step["most"] - last["least"] < PROVISIONAL_SPAN
        ):
            last |= {
                "most": step["most"],
                "count": last["count"] + step["count"],
                "total": last["total"] + step["total"],
            }
        else:
            groups.append(step)
    return [group | {"rsr": group["total"] / group["count"]} for group in groups]


_WHO = {
    "count": Count("pk"),
    "one": Min("pk"),
    "its_area": Min("area"),
    "its_block": Min("block"),
    "its_name": Min("name"),
}


def _target(group: dict[str, Any], narrowed: Callable[[], str]) -> tuple[str, str]:
    """A lone platform opens its page. Several narrow the dashboard to themselves."""
    if group["count"] > 1:
        return f"{group['count']:,} platforms", narrowed()
    return label_of(
        group["its_area"], group["its_block"], group["its_name"]
    ), f"{reverse('platforms')}{group['one']}/"


def fleet_map(platforms: QuerySet, narrow: Narrow) -> Figure | None:
    placed = platforms.exclude(latitude=None).order_by()
    box = {
        "south": Min("latitude"),
        "north": Max("latitude"),
        "west": Min("longitude"),
        "east": Max("longitude"),
    }
    extent = placed.aggregate(count=Count("pk"), **box)
    if not extent["count"]:
        return None
    marks: dict[tuple[str | None, bool], list[tuple[float, float, str, str]]] = defaultdict(list)
    if extent["count"] <= MAX_MAP_POINTS:
        base = reverse("platforms")
        columns = (
            "shown__verdict",
            "shown__provisional",
            "longitude",
            "latitude",
            "pk",
            "area",
            "block",
            "name",
        )
        for verdict, provisional, x, y, pk, *names in placed.values_list(*columns):
            marks[verdict, bool(provisional)].append((x, y, label_of(*names), f"{base}{pk}/"))
    else:
        cell = (
            max(extent["north"] - extent["south"], extent["east"] - extent["west"], 0.01) / MAP_CELLS_ACROSS
        )
        cells = placed.values(
            "shown__verdict",
            "shown__provisional",
            row=Floor(F("latitude") / cell),
            column=Floor(F("longitude") / cell),
        ).annotate(**box, **_WHO)
        for group in cells:
            edges = {side: group[side] for side in box}
            label, link = _target(group, partial(narrow, **edges))
            x, y = (edges["west"] + edges["east"]) / 2, (edges["south"] + edges["north"]) / 2
            marks[group["shown__verdict"], bool(group["shown__provisional"])].append((x, y, label, link))
    # The gravest are drawn last, on top.
    order = [
        (verdict, provisional) for verdict in (None, *Verdict.values[::-1]) for provisional in (True, False)
    ]
    traces = [_marks(*kind, marks[kind]) for kind in order if marks[kind]]
    return map_chart(traces, [extent["south"], extent["north"]], [extent["west"], extent["east"]])


def _marks(verdict: str | None, provisional: bool, marks: list[tuple[float, float, str, str]]) -> Trace:
    name = f"Provisionally {verdict}" if provisional else (verdict or "no score").capitalize()
    xs, ys, labels, links = zip(*marks, strict=True)
    symbol, size = ("circle-open", 5) if provisional else ("diamond", 9) if verdict else ("x-thin-open", 5)
    return {
        "name": name,
        "x": [round(x, 4) for x in xs],
        "y": [round(y, 4) for y in ys],
        "mode": "markers",
        "marker": {
            "color": VERDICT_COLOURS.get(verdict or "", SOFT),
            "symbol": symbol,
            "size": size,
            "line": {"width": 1.3},
        },
        "hovertext": [plain(label) for label in labels],
        "hovertemplate": f"<b>%{{hovertext}}</b><br>{name}<extra></extra>",
        "customdata": links,
    }


def trend_chart(days: list[dict[str, Any]], today: date) -> Figure:
    days = days if days[-1]["day"] == today else [*days, days[-1] | {"day": today}]
    lines = [
        {
            "name": verdict.capitalize(),
            "x": [day["day"] for day in days],
            "y": [day[verdict] for day in days],
            "mode": "lines+markers",
            "line": {"shape": "hv", "color": VERDICT_COLOURS[verdict]},
            "marker": {"size": 5},
        }
        for verdict in Verdict.values
    ]
    return figure(
        lines, axis("Date", type="date", tickformat="%e %b %Y"), axis("Platforms", rangemode="tozero")
    )
