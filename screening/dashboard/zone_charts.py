"""The dashboard's Cf–RSR charts."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from django.urls import reverse

from screening.assessments.models import Verdict
from screening.charts.zones import Point, zone_chart
from screening.dashboard.fleet_rows import NO_SCORE, Rows, labels_of
from screening.dashboard.links import Narrow
from screening.policies.models import PolicyVersion
from toolkit.charts.figure import Figure

_COLUMN = ("policy", "level", "verdict", "provisional", "cf")
"""What the platforms of one point have in common."""
ASSESSED_SPAN = 0.04
PROVISIONAL_SPAN = 0.25
"""RSRs this close share a point. Provisional ones have wider likely ranges, and their counts need room."""
MOST_APART = 500
"""Past this many assessed platforms, they too are gathered that widely, or they would hide each other."""


@dataclass(frozen=True)
class ZonePanel:
    """One Cf–RSR chart, with its title and the number of platforms on it."""

    title: str
    count: int
    figure: Figure


def zone_panels(rows: Rows, narrow: Narrow) -> list[ZonePanel]:
    """One chart for each policy version and level, since each has its own lines. The fullest comes first."""
    groups = list(_gathered(rows.compress((rows["verdict"] != NO_SCORE) & ~rows["destroyed"])))
    versions = PolicyVersion.objects.in_bulk({column[0] for column, _, _ in groups})
    labels, base = labels_of(id for _, id, rsrs in groups if len(rsrs) == 1), reverse("platforms")
    points: dict[tuple[int, int], list[Point]] = defaultdict(list)
    for (policy, level, place, provisional, cf), first, rsrs in groups:
        verdict, count = Verdict.values[place], len(rsrs)
        if count == 1:
            label, link = labels.get(first, ""), f"{base}{first}/"
        else:
            shared = {"policy": versions[policy].name, "level": level, "verdict": verdict}
            span = {"rsr_min": float(rsrs[0]), "rsr_max": float(rsrs[-1]), "cf_min": cf, "cf_max": cf}
            label, link = f"{count:,} platforms", narrow(**shared, provisional=provisional, **span)
        # Points that share a Cf and a verdict have their mean RSR in that verdict's zone.
        points[policy, level].append(
            Point(cf, float(rsrs.sum()) / count, verdict, label, provisional, count, link)
        )
    panels = [
        ZonePanel(
            f"Level {level}, {versions[id].policy.title} policy, version {versions[id].number}",
            sum(point.count for point in own),
            zone_chart(versions[id].policy, level, own),
        )
        for (id, level), own in points.items()
    ]
    return sorted(panels, key=lambda panel: (-panel.count, panel.title))


def _gathered(rows: Rows) -> Iterator[tuple[tuple, int, np.ndarray]]:
    """Yield each point's values of `_COLUMN`, its first platform's id, and its RSRs from the lowest up."""
    rows = rows.take(np.lexsort([rows[name] for name in ("rsr", *_COLUMN[::-1])]))
    is_crowded = np.count_nonzero(~rows["provisional"]) > MOST_APART
    differs = np.any([rows[name][1:] != rows[name][:-1] for name in _COLUMN], axis=0)
    for column in np.split(rows, np.flatnonzero(differs) + 1) if len(rows) else ():
        shared, rsrs, start = tuple(column[name][0].item() for name in _COLUMN), column["rsr"].copy(), 0
        span = PROVISIONAL_SPAN if is_crowded or column["provisional"][0] else ASSESSED_SPAN
        while start < len(rsrs):
            end = max(rsrs.searchsorted(rsrs[start] + span), start + 1)
            yield shared, int(column["id"][start]), rsrs[start:end]
            start = end
