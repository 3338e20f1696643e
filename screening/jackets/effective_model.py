"""A jacket's model as it would be run now: with its site's loads, and its open findings."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from fleet.platforms.models import Platform
from reliability.analyses import solve
from reliability.failure.hazard import WaveHazard
from reliability.schema import parse
from reliability.screening.acceptance import VERDICTS
from reliability.screening.job import MAX_RSR, MIN_RSR
from reliability.screening.policy import Hazard
from screening.assessments.recording import judge, last_consequences
from screening.assessments.scope import record_of
from screening.jackets.assumed_values import Guesses, assumed_in
from screening.jackets.description import Data, Description
from screening.jackets.findings import Placed, place_findings
from screening.jackets.models import JacketModel
from screening.jackets.site_loads import SITE_WORDS, given_by, laid_over
from screening.policies.catalogue import policy_for
from screening.risk.catalogue_waves import catalogue_hazard, catalogue_wave_m
from screening.sites.models import Site
from screening.sites.platform_site import site_of

KINDS: dict[Hazard, str] = {"storm": "jacket", "earthquake": "jacket_seismic"}


@dataclass(frozen=True)
class Trial:
    """A Level 2 result that is shown, and not recorded."""

    hazard: Hazard
    job: Data
    result: Data
    judged: Data
    """The screening result that its RSR would get."""
    warnings: list[str]
    """The result's, before JSON fixed their lengths in metres."""

    @property
    def badness(self) -> tuple[int, float]:
        """A key that sorts the worse trial higher: by verdict, then by shortfall."""
        return VERDICTS.index(self.judged["verdict"]), self.judged["shortfall"]


@dataclass
class EffectiveModel:
    """The description as typed, with the site's loads laid over it and the open findings placed in it.

    Any of its properties may raise `Refusal`, since a site or a finding can change under a model.
    """

    platform: Platform
    typed: Data
    guesses: Guesses

    @classmethod
    def of(cls, model: JacketModel) -> Self:
        return cls(model.platform, model.description, model.guesses)

    @cached_property
    def site(self) -> Site | None:
        return site_of(self.platform)

    @cached_property
    def from_site(self) -> dict[str, Any]:
        """The values that the site gives, by their paths in a `Description`."""
        return given_by(self.site, self.platform, self.typed["jacket"]["water_depth_m"])

    @property
    def site_gives(self) -> list[str]:
        """The names, in words, of the site's values that this model uses."""
        used = (path for path in self.from_site if self.data[path.partition(".")[0]])
        return [SITE_WORDS[path] for path in used if path in SITE_WORDS]

    @cached_property
    def catalogue_hazard(self) -> WaveHazard | None:
        """The storm catalogue's curve at the model's depth, which serves Level 4 where it has no other."""
        return catalogue_hazard(self.platform, self.description.jacket.water_depth_m)

    @cached_property
    def catalogue_wave_m(self) -> float | None:
        """The storm catalogue's reference wave, to set beside the model's; None where its site gives one."""
        if not (storm := self.description.storm) or "storm.wave_height_m" in self.from_site:
            return None
        return catalogue_wave_m(self.platform, self.description.jacket.water_depth_m, storm)

    @cached_property
    def description(self) -> Description:
        """The description, checked, with the site's values in place."""
        return parse(Description, laid_over(self.typed, self.from_site))

    @cached_property
    def data(self) -> Data:
        """`description` as JSON data."""
        return self.description.model_dump(mode="json")

    @cached_property
    def assumed(self) -> list[str]:
        """The paths whose values are still the template's, and that the site does not replace."""
        paths = assumed_in(laid_over(self.typed, self.from_site), self.guesses)
        return [path for path in paths if path not in self.from_site]

    @cached_property
    def findings(self) -> list[Placed]:
        """Each open finding, with its place in the model."""
        return place_findings(self.platform, self.description.jacket)

    @property
    def left_out(self) -> list[Placed]:
        """The open findings that have no place in the model."""
        return [placed for placed in self.findings if not placed.rows]

    @property
    def hazards(self) -> list[Hazard]:
        """The hazards that the model has a load for."""
        return [hazard for hazard in KINDS if self.typed.get(hazard)]

    def job(self, hazard: Hazard) -> Data:
        """The Level 2 job for one hazard, with the open findings as its damage."""
        return {
            "kind": KINDS[hazard],
            "jacket": self.data["jacket"],
            hazard: self.data[hazard],
            "damage": [row for placed in self.findings for row in placed.rows],
            "bound": self.data["bound"],
        }

    def trials(self) -> list[Trial]:
        """Run Level 2 for each hazard, recording nothing. The worse comes first."""
        return sorted(map(self._trial, self.hazards), key=lambda trial: trial.badness, reverse=True)

    def judged(self, hazard: Hazard, rsr: float) -> Data:
        """The screening result that this RSR would get at Level 2, with the consequences last given."""
        inputs = {
            "level": 2,
            "rsr": min(max(rsr, MIN_RSR), MAX_RSR),
            "record": record_of(self.platform),
            **last_consequences(self.platform, hazard),
        }
        return judge(inputs, policy_for(self.platform.region, hazard))

    def _trial(self, hazard: Hazard) -> Trial:
        job = self.job(hazard)
        result = solve(job)
        return Trial(
            hazard, job, result.model_dump(mode="json"), self.judged(hazard, result.rsr), result.warnings
        )
