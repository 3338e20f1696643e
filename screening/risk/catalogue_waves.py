"""The waves that a storm catalogue offers to Levels 2 to 4, where a platform's site gives none."""

import math
from typing import Any

from fleet.platforms.models import Platform
from reliability.failure.hazard import WaveHazard
from reliability.jacket.storm import Storm
from reliability.jacket.waves import breaking_height
from reliability.risk.site_hazard import site_hazards
from reliability.risk.structures import Structure, Structures
from screening.policies.catalogue import policy_for
from screening.risk.in_force import catalogue_at

FROM_CATALOGUE = "The waves are the storm catalogue’s, modelled from past storms, since none were entered."
NEAR_BREAKING = 0.9
"""The share of the breaking height up to which Level 2's wave theories can be solved."""


def catalogue_hazard(platform: Platform, depth_m: float | None = None) -> WaveHazard | None:
    """The hazard curve at a platform, for its own depth or the one given; None outside every catalogue."""
    if not (catalogue := catalogue_at(platform.latitude, platform.longitude)):
        return None
    place = Structure(platform.latitude, platform.longitude, depth_m or platform.water_depth_m)
    return site_hazards(Structures.of([place]), catalogue).wave_hazard(0)


def catalogue_wave_m(platform: Platform, depth_m: float, storm: Storm) -> float | None:
    """The catalogue's wave at the policy's return period, or the highest that this storm's period allows."""
    if not (hazard := catalogue_hazard(platform, depth_m)):
        return None
    years = policy_for(platform.region, "storm").policy.relation.return_period_years
    highest = NEAR_BREAKING * breaking_height(storm.wave_period_s, depth_m + storm.surge_m)
    return max(min(round(hazard.height_at(years), 1), math.floor(10 * highest) / 10, 45), 0.1)


def take_catalogue_wave(platform: Platform, data: dict[str, Any]) -> set[str]:
    """Put the catalogue's wave into a jacket template's description, and return the paths that it gave."""
    wave = catalogue_wave_m(platform, data["jacket"]["water_depth_m"], Storm(**data["storm"]))
    if wave is None:
        return set()
    data["storm"]["wave_height_m"] = wave
    return {"storm.wave_height_m"}
