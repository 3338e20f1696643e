"""Each platform's hazard curve: from a catalogue, or from a site that a user entered."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from reliability.failure.hazard import SEARCHED_HEIGHTS_M, HazardRow, WaveHazard
from reliability.hazard.waves import LARGEST_WAVE_RATIO
from reliability.probability.distributions import Floats
from reliability.risk.catalogue import Catalogue
from reliability.risk.climate import RATES, climate_of
from reliability.risk.fragility import crest_m
from reliability.risk.storm import wave_from_hs
from reliability.risk.structures import REQUIRED_DECK_M, Structures
from reliability.site.largest_wave import largest_wave_heights
from reliability.wave_laws import FORRISTALL_SCALE, FORRISTALL_SHAPE
from reliability.waves.area import Area

GULF = Area(south=25.5, north=31, west=-98, east=-81)
"""Where platforms were built to the Gulf's design wave and deck heights."""
AIR_GAP_M = 1.5
HUNDRED_YEARS = int(np.abs(RATES - 0.01).argmin())
RETURN_YEARS = (5, 10, 25, 50, 100, 200, 500, 1_000, 2_000, 5_000, 10_000)
WAVES_PER_STORM = np.log(2) * np.exp((LARGEST_WAVE_RATIO / FORRISTALL_SCALE) ** FORRISTALL_SHAPE)
"""As many waves at the peak Hs as give the usual largest wave."""


class HazardPoint(NamedTuple):
    return_years: float
    hs_m: float | None
    """None on an entered site, whose curve is of single waves."""
    wave_m: float


@dataclass(frozen=True)
class SiteHazards:
    """The heights in metres that are passed at each of `RATES`, shape (rates, platforms); NaN for unknown."""

    hs_m: Floats
    wave_m: Floats
    """From a catalogue, the usual largest wave of that sea; on an entered site, the single wave itself."""
    entered: Any
    """Whether each curve is that of an entered site, shape (platforms,)."""
    depth_m: Floats
    hs_error: float
    """The usual standard deviation of ln(Hs) in the catalogue's severe storms."""

    def __getitem__(self, rows: Any) -> "SiteHazards":
        """The curves of the platforms that a mask, a slice or a list of rows picks."""
        heights = self.hs_m[:, rows], self.wave_m[:, rows]
        return SiteHazards(*heights, self.entered[rows], self.depth_m[rows], self.hs_error)

    def curve(self, row: int) -> list[HazardPoint]:
        """One platform's curve at the usual return periods; empty where it has none."""
        if np.isnan(self.wave_m[0, row]):
            return []
        hs, wave = (
            _at(1 / np.array(RETURN_YEARS), each[:, row]).tolist() for each in (self.hs_m, self.wave_m)
        )
        return list(map(HazardPoint, RETURN_YEARS, [None] * len(hs) if self.entered[row] else hs, wave))

    def wave_hazard(self, row: int) -> WaveHazard | None:
        """A catalogue's curve as the single waves that Levels 2 to 4 take; None where it has none."""
        hs = self.hs_m[:, row]
        if not hs[HUNDRED_YEARS] > 0:
            return None
        rates = RATES[(hs > 0) & (RATES <= 1)]
        heights = largest_wave_heights(lambda each: _at(each, hs), RATES[0], WAVES_PER_STORM, rates)
        heights, first = np.unique(heights.round(2), return_index=True)
        rows = zip(heights.tolist(), rates[first].tolist(), strict=True)
        table = [HazardRow(wave_height_m=height, annual_exceedance_rate=rate) for height, rate in rows]
        depth = float(np.clip(self.depth_m[row], 0.5, 5_000))
        return WaveHazard(law="table", table=table, water_depth_m=depth if depth > 0 else None)


def site_hazards(
    structures: Structures,
    catalogue: Catalogue | None,
    as_of: date | None = None,
    sites: Mapping[int, WaveHazard] | None = None,
) -> SiteHazards:
    """Each platform's curve, from the storms before `as_of`. `sites` gives some rows their own."""
    hs = np.full((len(RATES), len(structures)), np.nan)
    ended = catalogue is None or as_of is None or as_of.year > catalogue.last_season + 1
    if climate := catalogue and climate_of(catalogue, None if ended else as_of):
        hs, _ = climate.maps.at(structures.latitude, structures.longitude, structures.depth_m)
    wave, entered = wave_from_hs(structures, hs), np.zeros(len(structures), bool)
    curves = {id(hazard): hazard for hazard in (sites or {}).values()}
    heights = {key: _heights_of(hazard) for key, hazard in curves.items()}
    for row, hazard in (sites or {}).items():
        hs[:, row], wave[:, row], entered[row] = np.nan, heights[id(hazard)], True
    return SiteHazards(hs, wave, entered, structures.depth_m, climate.hs_error if climate else 0.0)


def built_for_site(structures: Structures, hazards: SiteHazards) -> Structures:
    """Outside the Gulf, set each RSR's reference wave and each unknown deck by the site's 100-year wave."""
    wave, given = hazards.wave_m[HUNDRED_YEARS], structures.reference_wave_m
    elsewhere = ~GULF.holds(structures.latitude, structures.longitude) & (wave > 0) & ~structures.site_built
    required = crest_m(structures, wave) + AIR_GAP_M
    scale = np.where(elsewhere & structures.deck_assumed, required / REQUIRED_DECK_M, 1)
    return replace(
        structures,
        reference_wave_m=np.where(elsewhere & np.isnan(given), wave, given),
        deck_m=scale * structures.deck_m,
        assessed_deck_m=scale * structures.assessed_deck_m,
        site_built=structures.site_built | elsewhere,
    )


def _heights_of(hazard: WaveHazard) -> Floats:
    """The height that is passed at each of `RATES`."""
    heights = np.geomspace(SEARCHED_HEIGHTS_M[0], min(hazard.limit_m, 200), 1_000)
    return np.interp(-np.log(RATES), -np.log(np.maximum(hazard.rate_above(heights), 1e-300)), heights)


def _at(rates: Floats, heights: Floats) -> Floats:
    return np.interp(-np.log(rates), -np.log(RATES), heights)
