"""The chart of a platform's hazard curve."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from reliability.risk.site_hazard import HazardPoint
from toolkit.charts.figure import SERIES_COLOURS, SOFT, Figure, Trace, axis, figure
from toolkit.units import from_metres, length_unit

TICKED_YEARS = (10, 100, 1_000, 10_000)


def hazard_chart(curve: Sequence[HazardPoint], facts: Mapping[str, Any]) -> Figure:
    """Wave heights against their return period, with the wave that has an even chance of destroying it."""
    years = [point.return_years for point in curve]

    def line(name: str, heights_m: Sequence[float], **style: object) -> Trace:
        return {
            "name": name,
            "x": years,
            "y": [round(from_metres(height), 2) for height in heights_m],
            "mode": "lines",
            "line": style,
            "hovertemplate": f"%{{x:,}} years: %{{y:.1f}} {length_unit()}<extra></extra>",
        }

    traces = [line("Largest wave", [point.wave_m for point in curve], color=SERIES_COLOURS[0], width=2.5)]
    if curve[0].hs_m is not None:
        traces.append(line("Significant wave", [point.hs_m or 0 for point in curve], color=SERIES_COLOURS[4]))
    if failing := facts.get("failing_wave_m"):
        traces.append(line("Even chance of loss", [failing] * len(years), color=SOFT, dash="dash", width=1.5))
    ticks = {"tickvals": TICKED_YEARS, "ticktext": [f"{each:,}" for each in TICKED_YEARS]}
    x = axis(
        "Return period (years)", log=True, range=[math.log10(years[0]), math.log10(1.5 * years[-1])], **ticks
    )
    return figure(traces, x, axis(f"Wave height ({length_unit()})", rangemode="tozero"), showlegend=True)
