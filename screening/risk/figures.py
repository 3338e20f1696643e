"""The yearly figures of a fleet, a filter or an operator, and each platform's place among them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import numpy as np
from django.db.models import QuerySet

from fleet.accounts.models import Organization, User, fold_name
from fleet.platforms.models import Platform
from reliability.probability.distributions import Floats
from reliability.risk.catalogue import PastStorm
from reliability.risk.counts import Count
from reliability.risk.fleet import WORST_STORMS, fleet_risk
from reliability.risk.ranks import FIRST
from screening.register.filters import PlatformFilter
from screening.risk.in_force import calibration_in_force, catalogues_in_force
from screening.risk.loading import stood_on
from screening.risk.models import NoFigure, PlatformRisk, RiskTotal
from screening.risk.totals import BARS, MEASURES, SUMMED_COLUMNS, Sums, chances_above, stored_sums, sums_of
from screening.risk.working_out import storm_title, work_out

_ADDED = (
    "platforms",
    "expected_losses",
    "expected_losses_low",
    "expected_losses_high",
    "expected_loss_million",
    "risk_to_life",
)


class WorstStorm(NamedTuple):
    code: str
    title: str
    start: date
    destroyed: Count
    """How many of the platforms it would destroy."""


@dataclass(frozen=True)
class FleetFigures:
    """What some standing platforms may expect in a year. It is small, and can be cached."""

    standing: int
    """All of them: `platforms`, `destroyed` and `without_figure` together."""
    destroyed: int
    platforms: int
    """Those with a figure, which the rest is about."""
    expected_losses: float
    expected_losses_low: float
    """With `expected_losses_high`, the 90% range of that mean, not of one year's losses."""
    expected_losses_high: float
    expected_loss_million: float
    risk_to_life: float
    in_catalogue: int
    """How many the season's curve is about: those of the one catalogue that bears most of the risk."""
    season_curve: list[tuple[int, float]]
    """Numbers of losses, each with the chance that a season brings that many or more."""
    one_in_100: int | None
    worst_storms: list[WorstStorm]
    bars: dict[str, float]
    """For each of `MEASURES`, the risk that 50 of them are expected to exceed."""

    @property
    def without_figure(self) -> int:
        return self.standing - self.destroyed - self.platforms

    def chances_in_first(
        self, risks: Sequence[PlatformRisk], measure: str = "annual_chance"
    ) -> list[float | None]:
        """Each row's chance of truly belonging in the first 50 by one of `MEASURES`; None with no figure."""
        known = [risk for risk in risks if not risk.no_figure]
        chances = iter(chances_above(known, measure, self.bars[measure]).tolist())
        return [None if risk.no_figure else next(chances) for risk in risks]


def figures_of(choice: PlatformFilter) -> FleetFigures:
    """The figures of the standing platforms that a user's filters pick.

    For their whole fleet or one operator's, today, no platform is read.
    """
    asked: dict[str, Any] = choice.form.cleaned_data if choice.is_valid() else {"invalid": True}
    narrowed = {name for name, value in asked.items() if value not in (None, "")} - {"ordering", "operator"}
    if not narrowed and choice.user and (kept := _kept_figures(choice.user, asked.get("operator"))):
        return kept
    return fleet_figures(choice.qs, choice.day)


def users_figures(user: User) -> FleetFigures:
    """The figures of all that a user's counts cover."""
    return _kept_figures(user) or fleet_figures(Platform.objects.fleet_of(user))


def users_bars(user: User) -> tuple[int, dict[str, float]]:
    """The `platforms` and `bars` of `users_figures`, without the season's curve, which takes far longer."""
    scope = RiskTotal.EVERYONE if user.sees_everything else user.organization_id
    kept = [Sums.of(flat) for flat in stored_sums(scope).values()] if scope else []
    if count := round(sum(each.tally.sums[0] for each in kept)):
        return count, _bars(kept)
    return (figures := users_figures(user)).platforms, figures.bars


def fleet_figures(platforms: QuerySet[Platform], day: date | None = None) -> FleetFigures:
    """The figures of those of these scoped platforms that stand, or that stood on a past day."""
    if day:
        return figures_from(work_out(stood_on(platforms, day), day))
    rows = PlatformRisk.objects.filter(platform__in=platforms.order_by().values("pk"))
    return figures_from(rows.exclude(no_figure=NoFigure.GONE).values_list(*SUMMED_COLUMNS, named=True))


def figures_from(risks: Iterable[PlatformRisk]) -> FleetFigures:
    """The figures of rows that are at hand."""
    return _figures(sums_of(risks, catalogues_in_force()))


def ranks_of(values: Sequence[float | None]) -> list[int | None]:
    """Each value's place, the highest first. Equal values share a place, as in 1, 2, 2, 4."""
    ordered = np.sort([-value for value in values if value is not None])
    places = np.searchsorted(ordered, [-(value or 0) for value in values]).tolist()
    return [None if value is None else place + 1 for value, place in zip(values, places, strict=True)]


def _kept_figures(user: User, operator: str | None = None) -> FleetFigures | None:
    """From the running totals; None where they hold no platform, so that examples may count."""
    scope = RiskTotal.EVERYONE if user.sees_everything else user.organization_id
    if operator:
        named = Organization.objects.visible_to(user).filter(folded_name=fold_name(operator))
        scope = named.values_list("pk", flat=True).first()
    figures = _figures(stored_sums(scope)) if scope and user.is_active else None
    return figures if figures and figures.standing else None


def _figures(by_catalogue: Mapping[str, Floats]) -> FleetFigures:
    catalogues, constants = {c.version: c for c in catalogues_in_force()}, calibration_in_force().constants
    sums = {version: Sums.of(flat) for version, flat in by_catalogue.items()}
    parts = [fleet_risk(each.tally, catalogues.get(version), constants) for version, each in sums.items()]
    chief = max((part for part in parts if part.in_catalogue), key=lambda p: p.expected_losses, default=None)
    worst = sorted((each for part in parts for each in part.worst_storms), key=lambda each: -each[1].expected)
    return FleetFigures(
        standing=sum(each.platforms for each in sums.values()),
        destroyed=sum(each.destroyed for each in sums.values()),
        **{name: sum(getattr(part, name) for part in parts) for name in _ADDED},
        in_catalogue=chief.in_catalogue if chief else 0,
        season_curve=chief.season_curve if chief else [],
        one_in_100=chief.one_in_100 if chief else None,
        worst_storms=[_worst(*each) for each in worst[:WORST_STORMS]],
        bars=_bars(sums.values()),
    )


def _worst(storm: PastStorm, destroyed: Count) -> WorstStorm:
    return WorstStorm(storm.code, storm_title(storm.name, storm.start), storm.start, destroyed)


def _bars(sums: Iterable[Sums]) -> dict[str, float]:
    above = sum((each.above for each in sums), np.zeros(BARS.shape))
    return dict(zip(MEASURES, map(_bar, above, BARS), strict=True))


def _bar(above: Floats, bars: Floats) -> float:
    """The risk that 50 platforms are expected to exceed; 0 where no more than that have any."""
    if above[0] <= FIRST + 1e-6:
        return 0.0
    return float(np.exp(np.interp(-np.log(FIRST), -np.log(np.maximum(above, 1e-6)), np.log(bars))))
