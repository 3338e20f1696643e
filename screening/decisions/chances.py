"""Platforms' yearly chance of loss in storms, as measures or more strength would leave it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fleet.platforms.models import Platform
from reliability.decisions.economics_job import RsrAt
from reliability.decisions.prospects import Prospect
from reliability.risk.fragility import Constants
from reliability.risk.yearly import Risks, annual_chances
from screening.assessments.models import Assessment
from screening.risk.in_force import calibration_in_force
from screening.risk.loading import Source, load_platforms

GAINS = np.geomspace(0.01, 100, 185)


@dataclass(frozen=True)
class Chance:
    """One platform's chance of loss, and what it rests on."""

    risks: Risks
    row: int
    source: Source
    constants: Constants

    @property
    def now(self) -> float:
        return float(self.risks.annual_chance[self.row])

    def rests_on(self, assessment: Assessment) -> bool:
        """Whether its strength is this assessment's."""
        own = self.source.assessment
        return own.pk == assessment.pk if own else assessment.origin == Assessment.Origin.REGISTER

    def after(self, prospects: Sequence[Prospect], assessment: Assessment) -> list[float]:
        """The chance after each prospect, whose gain was found from this assessment."""
        # A provisional screening holds every finding, though the guess behind the chance holds none.
        holds_all = self.rests_on(assessment) and not self.source.assessment
        mended = 1 if holds_all else 1 / self.source.unassessed
        gains = [each.gain * (mended if each.repaired else 1) for each in prospects]
        return self._changed(gains, [each.deck_rise_m for each in prospects])

    def rsr_at(self, assessment: Assessment, pf: float) -> RsrAt:
        """The RSR that would give it each chance, where `pf` stands for its chance now."""
        shown = self.rests_on(assessment) and assessment.provisional
        rarity = -np.log(np.maximum(self._changed(GAINS.tolist(), [0] * len(GAINS)), 1e-300))

        def gain(chance: float) -> float:
            return float(np.exp(np.interp(-np.log(chance), rarity, np.log(GAINS))))

        return lambda chance: (assessment.rsr if shown else self.source.rsr) * (gain(chance) / gain(pf))

    def _changed(self, gains: Sequence[float], rises_m: Sequence[float]) -> list[float]:
        rows = [self.row] * len(gains)
        structures = self.risks.structures[rows].changed(gain=gains, deck_rise_m=rises_m)
        return annual_chances(structures, self.risks.hazards[rows], self.constants).tolist()


def chances_of(platforms: Sequence[Platform]) -> Iterator[tuple[int, Chance]]:
    """Yield the id and the chance of each of these platforms that has a figure."""
    loaded, constants = load_platforms(platforms), calibration_in_force().constants
    for _, rows, risks in loaded.risks():
        for place in np.flatnonzero(np.isfinite(risks.annual_chance)).tolist():
            yield platforms[rows[place]].pk, Chance(risks, place, loaded.sources[rows[place]], constants)
