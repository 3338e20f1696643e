"""A fleet's risk as plain data, the riskiest first: what `mudline risk` and `/api/v1/risk/` both give."""

from datetime import date
from typing import Any

import django_filters as filters
from django.db.models import QuerySet

from fleet.platforms.models import Platform
from screening.register.filters import FleetFilter
from screening.risk.figures import FleetFigures, figures_from, ranks_of
from screening.risk.loading import stood_on
from screening.risk.models import NoFigure, PlatformRisk
from screening.risk.totals import MEASURES
from screening.risk.wording import LEFT_OUT, reason_of
from screening.risk.working_out import FIGURES, work_out
from toolkit.web.filters import DayFilter


class RiskFilter(FleetFilter):
    """The dashboard's filters. Here `as_of` takes all that stood then, whether or not it had a verdict."""

    as_of = DayFilter(label="As it stood on", method="stood_then")
    rank_by = filters.ChoiceFilter(choices=list(MEASURES.items()), method=lambda platforms, *_: platforms)
    ordering = None

    def stood_then(self, platforms: QuerySet, name: str, day: date) -> QuerySet[Platform]:
        return stood_on(platforms, day)


def risk_listing(choice: RiskFilter) -> dict[str, Any]:
    """The figures of the platforms that valid filters pick, and a row for each. Those with none come last."""
    day, measure = choice.day, choice.form.cleaned_data["rank_by"] or "annual_chance"
    chosen = choice.qs.select_related("operator").order_by("pk")
    if day:
        platforms = list(chosen)
        risks = work_out(platforms, day)
    else:
        platforms = list(chosen.filter(risk__isnull=False).select_related("risk"))
        risks = [platform.risk for platform in platforms]
    figures, ranks = figures_from(risks), ranks_of([getattr(risk, measure) for risk in risks])
    rows = list(map(platform_row, platforms, risks, ranks, figures.chances_in_first(risks, measure)))
    rows.sort(key=lambda row: row["rank"] or len(ranks) + 1)
    return {**_fleet_row(figures), "as_of": day and day.isoformat(), "ranked_by": measure, "platforms": rows}


def platform_row(
    platform: Platform, risk: PlatformRisk, rank: int | None, chance_in_first: float | None
) -> dict[str, Any]:
    """One platform's risk as plain data."""
    return {
        "id": platform.pk,
        "key": platform.key,
        "label": platform.label,
        "operator": platform.operator.name if platform.operator else None,
        **{name: getattr(risk, name) for name in FIGURES},
        "rank": rank,
        "chance_in_first_50": chance_in_first,
        "level": None if risk.no_figure else (risk.facts or {}).get("level", 0),
        "destroyed": risk.no_figure == NoFigure.DESTROYED,
        "no_figure": str(risk.no_figure) or None,
        "reason": reason_of(risk),
    }


def _fleet_row(figures: FleetFigures) -> dict[str, Any]:
    return {
        "expected_losses_per_year": figures.expected_losses,
        "expected_losses_per_year_low": figures.expected_losses_low,
        "expected_losses_per_year_high": figures.expected_losses_high,
        "expected_loss_million": figures.expected_loss_million,
        "risk_to_life": figures.risk_to_life,
        "standing": figures.standing,
        "with_figure": figures.platforms,
        "without_figure": figures.without_figure,
        "destroyed": figures.destroyed,
        "in_season_curve": figures.in_catalogue,
        "season_curve": [{"losses": losses, "chance": chance} for losses, chance in figures.season_curve],
        "one_in_100": figures.one_in_100,
        "worst_storms": [
            {"code": storm.code, "title": storm.title, **storm.destroyed._asdict()}
            for storm in figures.worst_storms
        ],
        "left_out": LEFT_OUT,
    }
