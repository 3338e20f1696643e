"""Whether the loads that an analysis was given are milder than those of its platform's site."""

from collections.abc import Mapping
from typing import Any

from fleet.platforms.models import Platform
from reliability.failure.hazard import WaveHazard
from reliability.schema import Refusal, parse
from screening.policies.catalogue import policy_for
from screening.sites.models import Site

Inputs = Mapping[str, Any]
_WORDS = {"wave": "waves", "current": "currents", "wind": "winds", "spectral_acceleration": "earthquakes"}
_TOLERANCES = {"wave": 1.05, "current": 1.25, "wind": 1.25, "spectral_acceleration": 1.1}
"""Each is worth about a tenth more load, which the codes call significant."""
_PEAK_OVER_GROUND = 2.5


def milder_than_site(inputs: Inputs, site: Site, platform: Platform) -> str:
    """The load, in a word, that the site makes significantly worse than the job did; empty for none."""
    version = policy_for(platform.region, "earthquake" if inputs.get("earthquake") else "storm")
    period = version.policy.relation.return_period_years
    try:
        at_site = site.conditions.values_at(platform.water_depth_m or None, period)
    except Refusal:
        return ""
    harsher = (
        name for name, used in _loads_in(inputs, period) if at_site.get(name, 0) > _TOLERANCES[name] * used
    )
    return next((_WORDS[name] for name in harsher), "")


def _loads_in(inputs: Inputs, years: float) -> list[tuple[str, float]]:
    """The loads that a job of any kind states, by the names of a site's conditions."""
    loads = []
    if storm := inputs.get("storm"):
        fields = {"wave": "wave_height_m", "current": "current_m_s", "wind": "wind_m_s"}
        loads += [(name, storm.get(field) or 0) for name, field in fields.items()]
    if waves := inputs.get("hazard") or (inputs.get("platform") or {}).get("hazard"):
        loads.append(("wave", parse(WaveHazard, waves).height_at(years)))
    if quake := inputs.get("earthquake"):
        peak = max((point["acceleration_g"] for point in quake.get("spectrum") or ()), default=0)
        loads.append(("spectral_acceleration", peak or _PEAK_OVER_GROUND * quake["ground_acceleration_g"]))
    return loads
