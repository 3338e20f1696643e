"""What is known of the four free constants: their joint distribution on a grid."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.special import softmax

from reliability.probability.distributions import Floats
from reliability.risk.counts import TAIL
from reliability.risk.fragility import Constants
from reliability.risk.packing import pack, unpacked

STEP = 0.04
"""The grid's step in the log of a load."""
STRENGTHS = STEP * np.arange(-20, 46)
SCATTERS = np.linspace(0.15, 0.55, 6)
STORM_ERRORS = np.linspace(0.3, 1.7, 8)
DAMAGES = STEP * np.arange(2, 18, 2)
AXES = STRENGTHS, SCATTERS, STORM_ERRORS, DAMAGES
PRIORS = (0.3, 0.5), (0.3, 0.08), (0.8, 0.3), (0.25, 0.12)
"""The mean and standard deviation of each constant's normal prior. docs/methods/risk.md gives the reasons."""
TITLES = (
    "True over scored strength",
    "Scatter of the load between platforms",
    "Error that a storm's platforms share, over that stated for its waves",
    "Load that destroys over load that damages",
)


class Estimate(NamedTuple):
    """One constant as a ratio or a spread, with its 90% range."""

    title: str
    value: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Calibration:
    """The constants' distribution, and the storms that it has learnt from."""

    log_density: Floats
    """To within a constant, with an axis for each of `AXES`."""
    storms: tuple[str, ...] = ()
    """The codes of the storms whose number of losses is in it."""
    located: tuple[str, ...] = ()
    """The codes of those for which it also holds which platforms were lost."""

    @classmethod
    def prior(cls) -> Self:
        """What is believed before any storm's losses."""
        terms = (-(((axis - mean) / sd) ** 2) / 2 for axis, (mean, sd) in zip(AXES, PRIORS, strict=True))
        return cls(np.sum(np.meshgrid(*terms, indexing="ij"), axis=0))

    @cached_property
    def constants(self) -> Constants:
        """The constants' means; for the spreads, their root mean squares."""
        strength, scatter, error, damage = self._marginals
        mean = float(strength @ STRENGTHS)
        return Constants(
            strength=mean,
            scatter=float(np.sqrt(scatter @ SCATTERS**2)),
            storm_error=float(np.sqrt(error @ STORM_ERRORS**2)),
            damage=float(damage @ DAMAGES),
            strength_error=float(np.sqrt(strength @ (STRENGTHS - mean) ** 2)),
        )

    @cached_property
    def version(self) -> str:
        """A short text that differs between any two calibrations, for keys of stored results."""
        return hashlib.sha256(np.round(self.constants, 5).tobytes()).hexdigest()[:16]

    def summary(self) -> list[Estimate]:
        """Each constant with its range. The strength and the damage are given as ratios."""
        found = []
        for place, (axis, chances) in enumerate(zip(AXES, self._marginals, strict=True)):
            ends = np.interp([TAIL, 1 - TAIL], chances.cumsum() - chances / 2, axis)
            values = np.array([self.constants[place], *ends])
            found.append(Estimate(TITLES[place], *(np.exp(values) if place in (0, 3) else values).tolist()))
        return found

    def to_bytes(self) -> bytes:
        """The calibration as `from_bytes` reads it."""
        header = {"storms": self.storms, "located": self.located}
        return pack("calibration", header, [self.log_density.astype("<f4").tobytes()])

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Read what `to_bytes` gave, or raise a `Refusal`."""
        with unpacked("calibration", data) as (header, parts):
            density = np.frombuffer(parts[0], "<f4").reshape([len(axis) for axis in AXES])
            return cls(density.astype(float), tuple(header["storms"]), tuple(header["located"]))

    @cached_property
    def _marginals(self) -> list[Floats]:
        joint = softmax(self.log_density)
        return [np.moveaxis(joint, place, 0).reshape(len(axis), -1).sum(1) for place, axis in enumerate(AXES)]
