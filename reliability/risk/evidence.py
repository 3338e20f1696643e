"""Bayesian updating of the constants, by what storms did to platforms."""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from reliability.probability.distributions import Floats
from reliability.risk.calibration import Calibration
from reliability.risk.fragility import Constants
from reliability.risk.likelihood import StormLikelihood
from reliability.risk.storm import StormWaves
from reliability.risk.structures import Structures
from reliability.schema import Refusal

PASSES = 3
"""What survival proves depends on the constants, so the fit is repeated with the last ones."""


class Fate(IntEnum):
    """What a survey found."""

    UNKNOWN = 0
    INTACT = 1
    DAMAGED = 2
    DESTROYED = 3


class Evidence(NamedTuple):
    """What is known of one storm's losses. Arrays have the shape (platforms,)."""

    code: str
    structures: Structures
    """Every platform that stood, as it was before the storm."""
    waves: StormWaves
    fates: Any = None
    """Each one's `Fate`. Give it only where it was chosen for a survey before its fate was known."""
    destroyed: int | None = None
    """How many of these platforms were destroyed."""
    damaged: int | None = None
    """How many more were heavily damaged. It is used only with a whole count of the destroyed."""
    listed: Any = None
    """Whether a list of losses names each as destroyed."""
    whole: bool = False
    """Whether the count or the list is complete. If not, it is only the least number lost."""


def updated(calibration: Calibration, evidence: Sequence[Evidence]) -> tuple[Calibration, list[str]]:
    """The calibration after this evidence, and a sentence on how each storm was used."""
    if len({each.code for each in evidence}) < len(evidence):
        raise Refusal("should hold each storm once", "evidence")
    readings = [_Reading(each, calibration) for each in evidence]
    storms = (*calibration.storms, *(each.code for each in readings if each.use and not each.counted))
    located = (*calibration.located, *(each.code for each in readings if each.use in ("list", "surveys")))
    result = calibration
    for _ in range(PASSES):
        density = calibration.log_density + sum(each.log_likelihood(result.constants) for each in readings)
        result = Calibration(density - density.max(), storms, located)
    return result, [each.note for each in readings]


class _Reading:
    """How one storm's evidence is used, and its likelihood."""

    def __init__(self, evidence: Evidence, calibration: Calibration) -> None:
        self.code, self.evidence, size = evidence.code, evidence, len(evidence.structures)
        self.usable = np.isfinite(evidence.structures.log_strength + evidence.waves.wave_m)
        fates = np.zeros(size, int) if evidence.fates is None else np.asarray(evidence.fates)
        listed = np.zeros(size, bool) if evidence.listed is None else np.asarray(evidence.listed)
        self.fates = np.where(listed & (fates > 0), Fate.DESTROYED, fates) * self.usable
        self.lost = (listed | (fates == Fate.DESTROYED)) & self.usable
        self.least = max(evidence.destroyed or 0, int(self.lost.sum()))
        if not 0 <= (evidence.destroyed or 0) <= size - (evidence.damaged or 0) <= size:
            raise Refusal(f"should be from 0 to the {size} platforms that stood in {self.code}", "destroyed")
        self.counted = self.code in calibration.storms
        self.use, self.note = self._choose(self.code in calibration.located)

    def _choose(self, located: bool) -> tuple[str, str]:
        evidence, surveyed = self.evidence, int((self.fates > 0).sum())
        is_whole = evidence.whole and self.usable.any()
        if is_whole and evidence.listed is not None and self.least == self.lost.sum():
            use, what = "list", f"a whole list of {self.least} destroyed"
        elif is_whole and evidence.destroyed is not None:
            use, what = "count", f"a whole count of {self.least} destroyed"
        # Reports of nothing but harm were picked by their outcome, whatever they are called.
        elif (self.fates == Fate.INTACT).any():
            use, what = "surveys", f"the outcomes of {surveyed} surveys"
        elif self.least and self.usable.any():
            use, what = "least", f"at least {self.least} destroyed, since the list may not be whole"
        else:
            return "", f"{self.code}: not used. It shows no loss, and no platform known to be intact."
        if located or (self.counted and use in ("count", "least")):
            return "", f"{self.code}: not used, since its losses are in the fit already."
        again = " Its count is in the fit already, so only which platforms were lost is new." * self.counted
        return use, f"{self.code}: used as {what}.{again}"

    def log_likelihood(self, constants: Constants) -> Floats:
        """With an axis for each constant, of length 1 where it has no bearing."""
        if not self.use:
            return np.zeros((1, 1, 1, 1))
        storm = StormLikelihood(self.evidence.structures, self.evidence.waves, constants)
        if self.use == "least":
            return storm.averaged(storm.of_at_least(self.usable, self.least))
        if self.use == "count":
            return storm.averaged(storm.of_counts(self.usable, self.least, self.evidence.damaged))
        if self.use == "list":
            pattern = storm.of_list(self.lost, self.usable & ~self.lost)
            counts = storm.of_counts(self.usable, self.least)
        else:
            intact, damaged, destroyed = (self.fates == fate for fate in list(Fate)[1:])
            pattern = storm.of_surveys(destroyed, damaged, intact)
            counts = storm.of_survey_counts(self.fates > 0, destroyed.sum(), damaged.sum())
        # Given the count that the fit already holds, all that is left to learn is which were lost.
        return storm.averaged(pattern) - (storm.averaged(counts) if self.counted else 0)
