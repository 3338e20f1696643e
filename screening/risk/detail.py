"""One platform's risk in full, for its page, its report and its REST route."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from reliability.risk.history import storms_met
from reliability.risk.ranks import FIRST
from reliability.risk.site_hazard import HazardPoint
from screening.risk.charts import hazard_chart
from screening.risk.figures import users_bars
from screening.risk.in_force import named_catalogues
from screening.risk.loading import load_platforms
from screening.risk.models import NoFigure, PlatformRisk
from screening.risk.totals import chances_above
from screening.risk.wording import LEFT_OUT, dollars, one_in, reason_of
from screening.risk.working_out import storm_title
from toolkit.charts.figure import Figure
from toolkit.units import format_length

STORMS_SHOWN = 5


class Survived(NamedTuple):
    """A storm that a platform stood in, with the waves that the model gives there."""

    title: str
    hs_m: float
    wave_m: float
    credit: float
    """How far it counts as survived: from 0, where damage was found since, to 1."""
    code: str
    start: date


@dataclass
class RiskDetail:
    """A platform's stored risk, with its hazard curve, its storms and its place in the reader's fleet."""

    risk: PlatformRisk
    waves_from: str = ""
    """Where its hazard curve comes from, in words."""
    hazard_curve: list[HazardPoint] = field(default_factory=list)
    storms: list[Survived] = field(default_factory=list)
    """The worst few, worst first."""
    rank: int | None = None
    """By its chance of loss, `among` so many, and shared with `ties` others."""
    among: int = 0
    ties: int = 0
    chance_in_first: float | None = None
    left_out: str = LEFT_OUT

    @property
    def reason(self) -> str:
        return reason_of(self.risk)

    @property
    def chart(self) -> Figure | None:
        return hazard_chart(self.hazard_curve, self.risk.facts or {}) if self.hazard_curve else None

    @property
    def facts(self) -> dict[str, str]:
        """Its figures as text, by title; none where it has no figure."""
        risk = self.risk
        if risk.annual_chance is None:
            return {}
        cost = (risk.expected_loss_million or 0) / risk.annual_chance if risk.annual_chance else None
        life = f"{one_in(risk.risk_to_life)} a year, of a loss with people aboard"
        facts = {
            "Chance of loss": f"{one_in(risk.annual_chance)} a year",
            "Its 90% range": f"{one_in(risk.annual_chance_low)} to {one_in(risk.annual_chance_high)}",
            "Expected loss": f"{dollars(risk.expected_loss_million)} a year",
            "Cost of a loss, by its Cf": dollars(cost),
            "Risk to life": life if risk.risk_to_life else "None, as nobody is taken to be aboard",
        }
        if self.rank and self.among > 1:
            tie = f", tied with {self.ties:,} other{'s' * (self.ties > 1)}" * bool(self.ties)
            facts["Rank by chance of loss"] = f"{self.rank:,} of {self.among:,}{tie}"
        if self.chance_in_first is not None and self.among > FIRST:
            share = min(max(self.chance_in_first, 0.01), 0.99)
            bound = "Under " * (self.chance_in_first < 0.01) + "Over " * (self.chance_in_first > 0.99)
            facts[f"Belongs in the first {FIRST}"] = f"{bound}{share:.0%} likely"
        if risk.hs_100_m is not None:
            facts["100-year significant wave"] = format_length(risk.hs_100_m, 1)
        return facts


def stored_risk(platform: Platform) -> PlatformRisk:
    """A platform's risk as it is stored now. One that never stood gets an unsaved row that says so."""
    stored = PlatformRisk.objects.filter(platform=platform).first()
    return stored or PlatformRisk(platform_id=platform.pk, no_figure=NoFigure.GONE)


def risk_detail(platform: Platform, user: User) -> RiskDetail:
    """All that is shown of the risk of a platform that the user may see."""
    detail = RiskDetail(risk := stored_risk(platform))
    if risk.no_figure:
        return detail
    catalogue, _, risks = next(load_platforms([platform]).risks())
    detail.hazard_curve, detail.waves_from = risks.hazards.curve(0), "its site"
    if catalogue:
        name = next(each.name for each in named_catalogues() if each.catalogue.version == catalogue.version)
        seasons = f"{catalogue.first_season} to {catalogue.last_season}"
        detail.waves_from = f"the storm catalogue “{name}”, {seasons}"
        detail.storms = [
            Survived(storm_title(storm.name, storm.start), hs_m, wave_m, credit, storm.code, storm.start)
            for storm, hs_m, wave_m, credit in storms_met(risks.structures, catalogue)[:STORMS_SHOWN]
        ]
    if not platform.is_example:
        peers = PlatformRisk.objects.visible_to(user).exclude(scope=None)
        detail.rank = peers.filter(annual_chance__gt=risk.annual_chance).count() + 1
        detail.ties = peers.filter(annual_chance=risk.annual_chance).count() - 1
        detail.among, bars = users_bars(user)
        detail.chance_in_first = float(chances_above([risk], "annual_chance", bars["annual_chance"])[0])
    return detail
