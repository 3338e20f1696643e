"""Small jackets whose answers can be worked by hand."""

import json
from pathlib import Path

from reliability.analyses import compute

STORM = {"wave_height_m": 14, "wave_period_s": 11, "current_m_s": 1, "wind_m_s": 40}
CLAY = {"thickness_m": 100, "type": "clay", "strength_kpa": 80}
SAND = {"thickness_m": 100, "type": "sand", "friction_angle_deg": 30, "unit_weight_kn_m3": 10}
QUAKE = {"ground_acceleration_g": 0.2}


def bay(pattern="diagonal", **changes):
    """With upright legs 20 m apart, a diagonal is 25 m long and its cosine is 0.8."""
    sizes = {"diameter_mm": 600, "thickness_mm": 15}
    braces = {
        f"{part}_{size}": mm for part in ("end_on", "broadside", "horizontal") for size, mm in sizes.items()
    }
    legs = {"height_m": 15, "leg_diameter_mm": 1400, "leg_thickness_mm": 30, "joint_capacity_kn": 1e6}
    return legs | braces | {"end_on": pattern, "broadside": pattern} | changes


def jacket(pattern="diagonal", deck=None, **changes):
    return {
        "layout": "four_leg",
        "water_depth_m": 40,
        "deck": {"underside_m": 15, "height_m": 6, "length_m": 25, "width_m": 20, "weight_kn": 10_000}
        | {"leg_diameter_mm": 1200, "leg_thickness_mm": 30}
        | (deck or {}),
        "legs": {"length_m": 20, "width_m": 20},
        "bays": [bay(pattern)] * 3,
        "piles": {"diameter_mm": 1200, "thickness_mm": 50, "penetration_m": 90},
        "soil": [CLAY],
        "steel": {"brace_fy_mpa": 345, "leg_fy_mpa": 345, "pile_fy_mpa": 345},
    } | changes


def caisson(**changes):
    tube = {"leg_diameter_mm": 2000, "leg_thickness_mm": 50}
    return (
        jacket(
            deck=tube | {"weight_kn": 1, "length_m": 4, "width_m": 4},
            layout="caisson",
            legs={},
            bays=[tube | {"height_m": 15}] * 3,
            piles={"diameter_mm": 2000, "thickness_mm": 50, "penetration_m": 60},
            appurtenances={"growth_mm": 0},
        )
        | changes
    )


def in_storm(model, damage=(), bound="lower", **storm):
    return compute(
        {"kind": "jacket", "jacket": model, "storm": STORM | storm, "damage": list(damage), "bound": bound}
    )


def check(result, name, side=0):
    return next(check for check in result["sides"][side]["checks"] if check["name"] == name)


def member(**changes):
    tube = {"kind": "member", "diameter_mm": 600, "thickness_mm": 15, "length_m": 25, "fy_mpa": 345}
    return compute(tube | changes)


def example(kind):
    return json.loads((Path(__file__).parents[3] / "examples" / "jobs" / f"{kind}.json").read_text("utf-8"))
