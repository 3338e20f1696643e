"""Why a platform has the risk that it has: the facts from which a sentence can be made."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reliability.probability.distributions import Floats
from reliability.risk.catalogue import Catalogue, PastStorm
from reliability.risk.climate import RATES
from reliability.risk.fragility import Constants, capacity, crest_m, log_load
from reliability.risk.yearly import Risks, annual_chances
from reliability.wave_laws import BREAKING_RATIO

WAVES_M = np.geomspace(0.5, 60, 60)
ABOVE_ANY_CREST_M = 100


class Reason(NamedTuple):
    wave_100_m: float
    failing_wave_m: float | None
    """The wave with an even chance of destroying it; None where the water is too shallow for that."""
    deck_m: float
    deck_return_years: float | None
    """How often a crest reaches the deck; None for less than once in ten million years."""
    deck_share: float
    """The share of its chance that a deck above every crest would take away."""
    findings_share: float
    """The share that repairing its open findings would take away."""
    survival_share: float
    """The share of its chance that surviving past storms has already taken away."""
    deck_assumed: bool
    level: int
    """Of the assessment behind its strength; 0 for a provisional one."""
    worst_storm: PastStorm | None
    """The worst that it is taken to have survived."""
    worst_wave_m: float | None


def reasons(risks: Risks, catalogue: Catalogue | None, constants: Constants) -> list[Reason | None]:
    """A reason for each platform; None where it has no figure."""
    structures, hazards, chance = risks.structures, risks.hazards, np.maximum(risks.annual_chance, 1e-300)
    unproved = replace(structures, survived_credit=0 * structures.survived_credit)
    high, repaired, unproved_chance = (
        annual_chances(each, hazards, constants)
        for each in (
            structures.changed(deck_rise_m=ABOVE_ANY_CREST_M),
            structures.changed(repaired=True),
            unproved,
        )
    )
    loads = log_load(structures, WAVES_M[:, None] + np.zeros(len(structures)))
    failing = np.exp(_crossing(loads, capacity(structures, constants).centre, np.log(WAVES_M)))
    failing[failing > BREAKING_RATIO * structures.depth_m] = np.nan
    deck_years = np.exp(_crossing(crest_m(structures, hazards.wave_m), structures.deck_m, -np.log(RATES)))
    shares = 1 - np.clip(
        [high / chance, repaired / chance, chance / np.maximum(unproved_chance, 1e-300)], 0, 1
    )

    found: list[Reason | None] = [None] * len(structures)
    figures = np.column_stack([risks.wave_100_m, failing, structures.deck_m, deck_years, *shares]).tolist()
    for row in np.flatnonzero(np.isfinite(risks.annual_chance)):
        wave, fails, deck, years, by_deck, by_findings, by_survival = figures[row]
        survived = structures.survived_m[row].max(initial=0)
        storm = catalogue.storms[structures.survived_storm[row, 0]] if catalogue and survived else None
        found[row] = Reason(
            wave_100_m=wave,
            failing_wave_m=None if math.isnan(fails) else fails,
            deck_m=deck,
            deck_return_years=None if math.isnan(years) else years,
            deck_share=by_deck,
            findings_share=by_findings,
            survival_share=by_survival,
            deck_assumed=bool(structures.deck_assumed[row]),
            level=int(structures.level[row]),
            worst_storm=storm,
            worst_wave_m=float(survived) if storm else None,
        )
    return found


def _crossing(rising: Floats, target: Floats, axis: Floats) -> Floats:
    """Where along `axis` each column of `rising` reaches its target; NaN where it never does."""
    after = np.clip((rising < target).sum(axis=0), 1, len(axis) - 1)
    low, high = np.take_along_axis(rising, np.stack([after - 1, after]), axis=0)
    share = np.clip((target - low) / np.maximum(high - low, 1e-12), 0, 1)
    return np.where(high >= target, axis[after - 1] + share * np.diff(axis)[after - 1], np.nan)
