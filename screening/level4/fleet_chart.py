"""The histogram of a fleet run's probabilities of failure."""

import math

from django.db.models import Case, Count, QuerySet, Value, When
from django.db.models.functions import Floor, Greatest, Ln

from screening.analyses.models import FleetEntry
from screening.assessments.models import Verdict
from screening.verdicts import PROVISIONAL_COLOUR, VERDICT_COLOURS
from toolkit.charts.figure import Figure, axis, figure
from toolkit.web.tags import probability

PROVISIONAL = "provisional"
BARS_PER_DECADE = 4
LEAST_SHOWN = 1e-8
FEW = 20
"""The count below which Plotly might tick fractions of a platform."""


def spread_chart(solved: QuerySet[FleetEntry]) -> Figure:
    """A chart of how many platforms have each probability of failure, by verdict.

    The database does the counting.
    """
    place = Floor(Ln(Greatest("annual_pf", LEAST_SHOWN)) * (BARS_PER_DECADE / math.log(10)))
    sort = Case(When(provisional=True, then=Value(PROVISIONAL)), default="verdict")
    rows = solved.order_by().annotate(bar=place, sort=sort)
    counts = list(rows.values_list("sort", "bar").annotate(Count("pk")))
    traces = [
        _bars(verdict, [(bar, count) for found, bar, count in counts if found == verdict])
        for verdict in (*Verdict.values, PROVISIONAL)
    ]
    bars = [bar for _, bar, _ in counts] or [0]
    decades = range(math.floor(min(bars) / BARS_PER_DECADE), math.ceil((max(bars) + 1) / BARS_PER_DECADE) + 1)
    x = axis(
        "Probability of failure (per year)",
        tickvals=list(decades),
        ticktext=[probability(10.0**decade) for decade in decades],
        # With no room beyond it, Plotly hides the label of a tick.
        range=[decades[0] - 0.15, decades[-1] + 0.15],
    )
    is_few = sum(count for *_, count in counts) < FEW
    return figure(traces, x, axis("Platforms", dtick=1 if is_few else None), barmode="stack", showlegend=True)


def _bars(verdict: str, counts: list[tuple[float, int]]) -> dict[str, object]:
    return {
        "type": "bar",
        "name": verdict.capitalize(),
        "x": [(bar + 0.5) / BARS_PER_DECADE for bar, _ in counts],
        "y": [count for _, count in counts],
        "width": 0.92 / BARS_PER_DECADE,
        "marker": {"color": VERDICT_COLOURS.get(verdict, PROVISIONAL_COLOUR)},
        "hovertemplate": "%{y:,} " + verdict + "<extra></extra>",
    }
