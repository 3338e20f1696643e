"""A jacket's load for any wave and current: the fitted shear law, shared out as Level 2 shares it."""

import math
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from reliability.failure import shear_fit_job
from reliability.jacket import waves
from reliability.jacket.constants import GRAVITY, KILO, Array, Values
from reliability.jacket.geometry import Geometry
from reliability.jacket.model import Direction
from reliability.jacket.storm import Storm, silhouette
from reliability.schema import Progress, Refusal

EVEN_HEIGHTS = np.linspace(0.25, 1, 7)
# Above the wave that first reaches the deck, as shares of its height: the load turns sharply there.
DECK_HEIGHTS = np.array([1.0, 1.03, 1.08, 1.16])
LEAST_CURRENT_STEP = 0.5


class Sea(NamedTuple):
    """A wave, its current, and factors on each part of its load."""

    wave_height: Values
    current: Values
    drag: Values = 1.0
    growth: Values = 1.0
    inertia: Values = 1.0
    wave_in_deck: Values = 1.0


class WaveLadder:
    """Waves as steep as the reference one, up to `highest`; longer, where they would otherwise break."""

    def __init__(self, geometry: Geometry, storm: Storm, highest: float, progress: Progress) -> None:
        self._storm, self._depth = storm, geometry.jacket.water_depth_m + storm.surge_m
        self.waves: dict[float, waves.Kinematics] = {}
        self._add(np.append(EVEN_HEIGHTS * highest, storm.wave_height_m), progress)
        heights, gap = np.array(sorted(self.waves)), geometry.jacket.deck.underside_m - storm.surge_m
        crests = [self.waves[height].surface[0] for height in heights]
        self.deck_wave_m = None
        if gap < crests[-1]:
            self.deck_wave_m = max(float(np.interp(gap, [0, *crests], [0, *heights])), 0.5)
            extra = np.append(DECK_HEIGHTS, [0.5, 0.75]) * self.deck_wave_m
            self._add(extra[extra < heights[-1]], progress)
        self.heights = np.array(sorted(self.waves))

    def _add(self, heights: Array, progress: Progress) -> None:
        for height in heights.tolist():
            progress(0.0, f"Solving a wave of {height:.1f} m")
            if all(abs(height / known - 1) > 1e-6 for known in self.waves):
                self.waves[height] = waves.kinematics(height, self._period(height), self._depth)

    def _period(self, height: float) -> float:
        period = max(self._storm.wave_period_s * math.sqrt(height / self._storm.wave_height_m), 2.0)
        longest = 1 / (waves.MIN_DEPTH_TO_LENGTH * math.sqrt(GRAVITY / self._depth))
        while period < longest and waves.breaking_height(period, self._depth) < height:
            period *= 1.02
        return min(period, longest)


class LoadModel:
    """One direction.

    At the storm's own current it gives Level 2's load at every wave of the ladder. The fitted law carries
    that to other waves and currents.
    """

    def __init__(self, geometry: Geometry, storm: Storm, ladder: WaveLadder, direction: Direction) -> None:
        self._storm, self._levels, self._ladder = storm, geometry.levels, ladder
        self._shape = silhouette(geometry, storm, direction)
        self._overgrown = silhouette(geometry, storm, direction, growth=2.0)
        self.fit = self._fit()
        parts = np.array([self._parts(ladder.waves[height]) for height in ladder.heights])
        law = self.fit.shear.shear_kn(ladder.heights, storm.current_m_s)
        self._shares = PchipInterpolator(ladder.heights, parts / law[:, None, None])
        self._wind = self._actions(self._shape.forces(storm, ladder.waves[ladder.heights[0]]).wind[0])

    def _actions(self, forces: Array) -> Array:
        return self._shape.loading(forces[None, :], self._levels).actions[0]

    def _parts(self, wave: waves.Kinematics) -> list[Array]:
        """Drag, growth's share of it, and inertia at the peak of the base shear; the deck's at the crest."""
        forces = self._shape.forces(self._storm, wave)
        peak = forces.total.sum(axis=1).argmax()
        growth = self._overgrown.forces(self._storm, wave).drag - forces.drag
        parts = (forces.drag[peak], growth[peak], forces.inertia[peak], forces.deck[0])
        return [self._actions(part) for part in parts]

    def _fit(self) -> shear_fit_job.Result:
        """The law is for wave and current alone."""
        step, rows = max(self._storm.current_m_s, LEAST_CURRENT_STEP), []
        for current in (0.0, step, 2 * step):
            storm = self._storm.model_copy(update={"current_m_s": current, "wind_m_s": 0.0})
            for height in self._ladder.heights.tolist():
                shear = self._shape.forces(storm, self._ladder.waves[height]).total.sum(axis=1).max() / KILO
                rows.append(
                    shear_fit_job.Shear(
                        wave_height_m=height, current_m_s=current, base_shear_kn=max(shear, 1e-3)
                    )
                )
        try:
            return shear_fit_job.run(
                shear_fit_job.Job(shears=rows, deck_wave_height_m=self._ladder.deck_wave_m)
            )
        except Refusal as refusal:
            raise Refusal(f"no base-shear law fits this jacket's loads ({refusal})", "jacket") from None

    def actions(self, sea: Sea) -> Array:
        """The base shear and the moment at each level, along the last axis. Wind speed goes with the wave."""
        heights = self._ladder.heights
        shares = np.moveaxis(self._shares(np.clip(sea.wave_height, heights[0], heights[-1])), -2, 0)
        law = self.fit.shear.shear_kn(sea.wave_height, sea.current)
        factors = (sea.drag, sea.drag * (sea.growth - 1), sea.inertia, sea.wave_in_deck)
        water = sum((law * factor)[..., None] * share for factor, share in zip(factors, shares, strict=True))
        return water + np.square(sea.wave_height / self._storm.wave_height_m)[..., None] * self._wind
