"""The loads that a platform's site gives its jacket model. They take the place of what was typed."""

from collections.abc import Iterable
from copy import deepcopy
from typing import Any

from fleet.platforms.models import Platform
from reliability.screening.policy import Hazard
from screening.jackets.description import Data
from screening.policies.catalogue import policy_for
from screening.sites.models import Site

SITE_WORDS = {
    "storm.wave_height_m": "wave height",
    "storm.wave_period_s": "wave period",
    "storm.current_m_s": "current",
    "storm.wind_m_s": "wind",
    "storm.surge_m": "surge",
    "earthquake.spectrum": "spectral acceleration",
    "hazard": "wave hazard",
}


def given_by(site: Site | None, platform: Platform, depth_m: float) -> dict[str, Any]:
    """The site's loads at a depth, by path in a `Description`, each at its policy's return period."""
    if not site:
        return {}
    conditions = site.conditions
    storm = conditions.values_at(depth_m, return_period(platform, "storm"))
    shaking = conditions.values_at(depth_m, return_period(platform, "earthquake"))
    hazard = conditions.hazard(depth_m)
    offered = {
        "storm.wave_height_m": storm.get("wave"),
        "storm.wave_period_s": conditions.wave_period_s,
        "storm.current_m_s": storm.get("current"),
        "storm.wind_m_s": storm.get("wind"),
        "storm.surge_m": conditions.surge_m,
        "hazard": hazard and hazard.model_dump(mode="json"),
    }
    given: dict[str, Any] = {path: value for path, value in offered.items() if value is not None}
    if acceleration := shaking.get("spectral_acceleration"):
        given["earthquake.ground_acceleration_g"] = None
        given["earthquake.spectrum"] = [{"period_s": 0.0, "acceleration_g": acceleration}]
    return given


def return_period(platform: Platform, hazard: Hazard) -> float:
    """The return period, in years, of the reference load in the platform's policy for a hazard."""
    return policy_for(platform.region, hazard).policy.relation.return_period_years


def laid_over(data: Data, given: dict[str, Any]) -> Data:
    """A copy of a description, with the `given` values at their paths.

    A load that is switched off stays off.
    """
    data = deepcopy(data)
    for path, value in given.items():
        group, _, name = path.partition(".")
        if not name:
            data[group] = value
        elif data.get(group) is not None:
            data[group][name] = value
    return data


def values_under(typed: Data, paths: Iterable[str]) -> dict[str, Any]:
    """A description's own values at these paths, for `laid_over` to put back."""
    found = {}
    for path in paths:
        group, _, name = path.partition(".")
        if not name:
            found[path] = typed.get(group)
        elif typed.get(group):
            found[path] = typed[group].get(name)
    return found
