"""Each platform's yearly chance of being destroyed by a storm, and what that puts at stake."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
from scipy.special import ndtr, ndtri

from reliability.failure.hazard import WaveHazard
from reliability.probability.distributions import Floats
from reliability.risk.catalogue import Catalogue
from reliability.risk.climate import RATES, SMOOTHING
from reliability.risk.counts import TAIL
from reliability.risk.fleet import RECORD, STORMS_KEPT
from reliability.risk.fragility import LOAD_POWER, Constants, capacity, log_load
from reliability.risk.history import BLOCK, past_waves, proved
from reliability.risk.site_hazard import HUNDRED_YEARS, SiteHazards, built_for_site, site_hazards
from reliability.risk.storm import StormWaves, margins
from reliability.risk.structures import Structures

WAVE_FORCE_SPREAD = 0.2
"""The standard deviation of the log of one wave's force (ABS 2004, Table 3.1)."""
HAZARD_ERROR = 0.16
"""The standard deviation of the log of a rare load, from the record's shortness. It only widens ranges."""
# The trapezium rule in ln(rate). The last weight also takes all that is rarer.
_WEIGHTS = RATES * (
    np.log(RATES[0] / RATES[1]) * np.r_[0.5, np.ones(len(RATES) - 2), 0.5] + (RATES[-1] == RATES)
)


@dataclass(frozen=True)
class Risks:
    """Some platforms' yearly risk. Arrays have the shape (platforms,), with NaN where there is no figure."""

    structures: Structures
    """With the storms that they survived."""
    hazards: SiteHazards
    annual_chance: Floats
    annual_chance_low: Floats
    """With `annual_chance_high`, the 90% range over what is not known of its strength and its site."""
    annual_chance_high: Floats
    records: np.ndarray
    """What each adds to a fleet's figures, of type `RECORD`."""

    @property
    def hs_100_m(self) -> Floats:
        """The 100-year significant wave height; NaN on an entered site."""
        return self.hazards.hs_m[HUNDRED_YEARS]

    @property
    def wave_100_m(self) -> Floats:
        """The largest wave of the 100-year sea."""
        return self.hazards.wave_m[HUNDRED_YEARS]

    @property
    def expected_loss_million(self) -> Floats:
        """The yearly chance times the cost of failure."""
        return self.annual_chance * self.structures.cost_million

    @property
    def risk_to_life(self) -> Floats:
        """The yearly chance that it is destroyed with people aboard."""
        return self.annual_chance * self.structures.chance_aboard

    def packed(self) -> list[bytes]:
        """Each platform's record as `Tally.of` reads it; empty where it has no figure."""
        known = np.isfinite(self.annual_chance)
        return [record.tobytes() if has else b"" for record, has in zip(self.records, known, strict=True)]


def yearly_risk(
    structures: Structures,
    catalogue: Catalogue | None,
    constants: Constants,
    as_of: date | None = None,
    sites: Mapping[int, WaveHazard] | None = None,
) -> Risks:
    """The risk from the storms before `as_of`. `sites` gives some rows a hazard of their own."""
    hazards = site_hazards(structures, catalogue, as_of, sites)
    structures, records = built_for_site(structures, hazards), np.zeros(len(structures), RECORD)
    if catalogue and len(structures):
        blocks = [slice(start, start + BLOCK) for start in range(0, len(structures), BLOCK)]
        parts = [_replay(structures[rows], catalogue, constants, as_of, records[rows]) for rows in blocks]
        structures = Structures.joined(parts)

    margin, own, passing = _margins(structures, hazards, constants)
    known, shared = np.hypot(own, passing), np.hypot(constants.strength_error, HAZARD_ERROR)
    chance = _over_a_year(margin, np.hypot(known, constants.strength_error))
    reach = -ndtri(TAIL) * np.array([-1, 1])[:, None, None]
    low, high = _over_a_year(margin + reach * np.hypot(own, shared), passing)
    # A fleet's strengths average out, so its range comes only from what they share.
    records["low"], records["high"] = _over_a_year(margin + reach * shared, known)
    records["chance"] = chance
    records["loss_million"] = np.nan_to_num(chance * structures.cost_million)
    records["life"] = np.nan_to_num(chance * structures.chance_aboard)
    return Risks(structures, hazards, chance, np.minimum(low, chance), np.maximum(high, chance), records)


def annual_chances(structures: Structures, hazards: SiteHazards, constants: Constants) -> Floats:
    """The yearly chance alone, shape (platforms,): for the `structures` of some `Risks`, after a change."""
    margin, own, passing = _margins(structures, hazards, constants)
    return _over_a_year(margin, np.hypot(np.hypot(own, passing), constants.strength_error))


def _margins(
    structures: Structures, hazards: SiteHazards, constants: Constants
) -> tuple[Floats, Floats, Floats]:
    """The log of load over capacity, shape (rates, platforms), then the spreads of capacity and load."""
    centre, own = capacity(structures, constants)
    # The curves' smoothing has already put part of the storms' error in them.
    rest = np.sqrt(max((constants.storm_error * hazards.hs_error) ** 2 - SMOOTHING**2, 0))
    in_storms = np.hypot(constants.scatter, LOAD_POWER * rest)
    passing = np.where(hazards.entered, WAVE_FORCE_SPREAD, in_storms)
    # One wave's force has a mean of 1, so its median is a little less.
    load = log_load(structures, hazards.wave_m) - hazards.entered * WAVE_FORCE_SPREAD**2 / 2
    return load - centre, own, passing


def _over_a_year(margin: Floats, spread: Floats) -> Floats:
    """The chance of at least one failure, from the margins at each of `RATES` on the last axis but one."""
    return -np.expm1(-(_WEIGHTS[:, None] * ndtr(margin / spread)).sum(axis=-2))


def _replay(
    structures: Structures,
    catalogue: Catalogue,
    constants: Constants,
    as_of: date | None,
    records: np.ndarray,
) -> Structures:
    """Give the platforms their history, and write the storms that would load each most into `records`."""
    waves, duration = past_waves(structures, catalogue)
    structures = proved(structures, catalogue, waves, as_of)
    waves = waves * catalogue.over_by(as_of)[:, None]
    worst = np.argsort(-waves, axis=0, kind="stable")[:STORMS_KEPT]
    waves, duration = (np.take_along_axis(each, worst, axis=0) for each in (waves, duration))
    margin, spread = margins(structures, StormWaves(waves, 0, duration), constants)
    records["margins"] = -np.inf
    records["margins"][:, : len(worst)] = np.where(waves > 0, margin, -np.inf).T
    records["storms"][:, : len(worst)] = worst.T
    records["spread"] = np.where(waves[0] > 0, spread, 0)
    return structures
