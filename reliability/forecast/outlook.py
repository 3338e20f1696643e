"""What the sampled storms mean for each platform, and for groups of them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reliability.forecast.passage import HURRICANE_M_S
from reliability.forecast.sampled import AtSites, SampledStorms
from reliability.hazard.sphere import Array
from reliability.hazard.storm_size import ERROR_WITH_RADII
from reliability.risk.counts import SHIFTS, TAIL, Count, count_from, shifted_chances
from reliability.risk.fragility import Constants
from reliability.risk.storm import StormWaves, chances_in, margins, shared_error, wave_from_hs
from reliability.risk.structures import Structures
from reliability.waves.footprint import MODEL_ERROR, SIZE_SENSITIVITY

HS_ERROR = float(np.hypot(MODEL_ERROR, SIZE_SENSITIVITY * ERROR_WITH_RADII))
"""What stays unknown of a storm's waves once its track and radii are known, as for a best track."""
IN_PATH = 0.05
"""A platform is in the path if it has at least this chance of gales."""
EARLIEST = 0.1
"""Of the storms that bring it gales, this share bring them before the earliest likely time."""
WAVE_RANGE = (0.1, 0.5, 0.9)
BLOCK = 1_000


class Figures(NamedTuple):
    """Every field has the shape (platforms,), with NaN where there is no figure."""

    chance_destroyed: Array
    chance_wave_in_deck: Array
    chance_hurricane_winds: Array
    chance_gales: Array
    gales_h: Array
    """The hours from the advisory to their earliest likely arrival; NaN out of the path."""
    hs_low_m: Array
    hs_m: Array
    hs_high_m: Array


class Outlook(NamedTuple):
    figures: Figures
    destroyed: Count
    destroyed_by_group: list[Count]


def outlook(
    structures: Structures, areas: Sequence[SampledStorms], constants: Constants, groups: NDArray[np.intp]
) -> Outlook:
    """The platforms' figures, from the same storms sampled over each area. `groups` numbers their owners."""
    figures = np.full((len(Figures._fields), len(structures)), np.nan)
    samples = areas[0].layers.shape[1] if areas else 1
    sums = np.zeros((groups.max(initial=-1) + 1, samples, len(SHIFTS)))
    for storms in areas:
        inside = storms.official.area.holds(structures.latitude, structures.longitude)
        left = np.flatnonzero(inside & np.isnan(figures[-1]))
        for rows in (left[start : start + BLOCK] for start in range(0, len(left), BLOCK)):
            part = structures[rows]
            met = storms.at(part.latitude, part.longitude, part.depth_m)
            waves = StormWaves(wave_from_hs(part, met.hs_m), HS_ERROR, met.duration_h)
            figures[:, rows] = _figures(part, met, waves, constants)
            shifted = np.nan_to_num(shifted_chances(*margins(part, waves, constants)))
            np.add.at(sums, groups[rows], shifted.transpose(1, 0, 2))
    chances, error = figures[0], float(shared_error(HS_ERROR, constants))
    by_group = [_count(each, chances[groups == group], error) for group, each in enumerate(sums)]
    return Outlook(Figures(*figures), _count(sums.sum(axis=0), chances, error), by_group)


def _figures(structures: Structures, met: AtSites, waves: StormWaves, constants: Constants) -> Array:
    destroyed, _, in_deck = (each.mean(axis=0) for each in chances_in(structures, waves, constants))
    # The deck of a floater, or of an unknown kind of structure, cannot be guessed from its age.
    in_deck[np.isnan(destroyed) & structures.deck_assumed] = np.nan
    with_gales = np.isfinite(met.gales_h)
    place = (EARLIEST * with_gales.sum(axis=0)).astype(int)
    earliest = np.take_along_axis(np.sort(met.gales_h, axis=0), place[None], axis=0)[0]
    gales, hurricane = with_gales.mean(axis=0), (met.wind_m_s >= HURRICANE_M_S).mean(axis=0)
    winds = hurricane, gales, np.where(gales >= IN_PATH, earliest, np.nan)
    found = np.vstack([destroyed, in_deck, *winds, np.quantile(met.hs_m, WAVE_RANGE, axis=0)])
    return np.where(np.isnan(met.hs_m[0]), np.nan, found)


def _count(sums: Array, chances: Array, error: float) -> Count:
    # The chance of any loss is no more than the expected number, so the whole range is then zero.
    if (expected := float(np.nansum(chances))) < TAIL:
        return Count(expected, 0, 0, 0)
    return count_from(sums, int(np.isfinite(chances).sum()), error)._replace(expected=expected)
