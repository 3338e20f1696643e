"""The chart of a fleet's losses in one season."""

from screening.risk.figures import FleetFigures
from screening.risk.wording import one_in
from toolkit.charts.figure import INK, Figure, axis, figure

_YEARS = (2, 5, 10, 25, 50, 100, 250, 500, 1000)
_COUNTED_IN_STEPS = 20
SEASON_TITLE = "Losses in one season"


def season_chart(figures: FleetFigures) -> Figure | None:
    """How many platforms a season takes, against how rare it is; None where there is no curve to draw."""
    points = [(1 / chance, losses) for losses, chance in figures.season_curve if chance > 0]
    if len(points) < 2:
        return None
    years, losses = zip(*points, strict=True)
    line = {
        "x": years,
        "y": losses,
        "mode": "lines",
        "line": {"width": 2.5, "shape": "hv" if losses[-1] <= _COUNTED_IN_STEPS else "linear"},
        "hovertext": [f"{n:,} or more: {one_in(1 / rarity)} seasons" for rarity, n in points],
        "hoverinfo": "text",
    }
    marks = [
        {
            "x": [100],
            "y": [figures.one_in_100],
            "mode": "markers+text",
            "text": [f"1 in 100: {figures.one_in_100:,} or more"],
            "textposition": "top left",
            "textfont": {"size": 13, "color": INK},
            "marker": {"size": 10, "color": INK},
            "hoverinfo": "skip",
            "cliponaxis": False,
        }
    ]
    return figure(
        [line, *(marks if figures.one_in_100 else ())],
        axis("How rare: one season in", log=True, tickvals=_YEARS, ticktext=[f"{n:,}" for n in _YEARS]),
        axis("Platforms destroyed", rangemode="tozero"),
        showlegend=False,
    )
