"""Storms played wave by wave, straight from the report's definitions. It shares no code with the engine."""

import numpy as np


def lognormal(rng, cov, size):
    sigma = np.sqrt(np.log(1 + np.square(cov)))
    return np.exp(sigma * rng.standard_normal(size) - sigma**2 / 2)


def largest_shears(rng, observation, storms):
    c1, c2, c3, c4 = observation["shear_coefficients"]
    deck = observation.get("deck_wave_height_ft") or np.inf
    hs_error, current_error = lognormal(rng, 0.10, (storms, 1)), lognormal(rng, 0.15, (storms, 1))
    largest = np.zeros(storms)
    for hour in observation["hours"]:
        size = (storms, round(3600 / (0.74 * hour["tp_s"])))
        height = hour["hs_ft"] * hs_error / 4 * (8.42 * rng.standard_exponential(size)) ** (1 / 2.126)
        shear = (c1 + c4 * np.maximum(height - deck, 0)) * (
            height + c2 * hour["current_kn"] * current_error
        ) ** c3
        shear *= lognormal(rng, np.where(height > deck, 0.25, 0.20), size)
        largest = np.maximum(largest, shear.max(axis=1))
    return largest


def outcomes(rng, observation, shear, bias):
    """For each outcome, whether it holds in each storm."""
    kip = observation["capacity_kip"]
    jacket = bias[0] * lognormal(rng, 0.15, shear.size)
    damage, ultimate = kip["jacket_damage"] * jacket, kip["jacket_ultimate"] * jacket
    foundation = np.minimum(
        bias[1] * kip["foundation_lateral"] * lognormal(rng, 0.20, shear.size),
        bias[2] * kip["foundation_axial"] * lognormal(rng, 0.30, shear.size),
    )
    return {
        "survival": shear < np.minimum(damage, foundation),
        "damage_1": (damage < shear) & (shear < ultimate) & (damage < foundation),
        "damage_2": shear > np.minimum(damage, foundation),
        "failure_1": (shear > ultimate) & (ultimate < foundation),
        "failure_2": shear > np.minimum(ultimate, foundation),
    }


SURVEYS = (
    (1, ("survival", "damage_2")),
    (1, ("survival", "damage_2")),
    (30, ("survival", "damage_1", "failure_1")),
    (30, ("survival", "damage_1", "failure_2")),
)


def simulated_fleet(count, bias, seed):
    """Platforms in four storms, each with the outcome that a true bias gave it.

    The outcomes that a survey can report must exclude each other and cover every case. So half the
    platforms are surveyed only for damage of any kind, and the rest stand on foundations that cannot fail.
    """
    rng = np.random.default_rng(seed)
    fleet = []
    for number in range(count):
        hs, current = rng.uniform(22, 36), rng.uniform(0.5, 3.5)
        damage = 0.3 * (1.7 * hs + 7 * current) ** 2.1 * rng.uniform(0.6, 2.0)
        piles, survey = SURVEYS[number % len(SURVEYS)]
        observation = {
            "name": f"Platform {number + 1}",
            "storm": f"Storm {number // 4 % 4 + 1}",
            "capacity_kip": {
                "jacket_damage": damage,
                "jacket_ultimate": damage * rng.uniform(1.1, 1.6),
                "foundation_lateral": piles * damage * rng.uniform(1.0, 3.0),
                "foundation_axial": piles * damage * rng.uniform(0.6, 2.5),
            },
            "deck_wave_height_ft": rng.uniform(40, 70),
            "shear_coefficients": [0.3, 7.0, 2.1, rng.uniform(0, 0.008)],
            "hours": [
                {"hs_ft": hs * share, "current_kn": current * share, "tp_s": 2.3 * (hs * share) ** 0.5}
                for share in (1, 0.93, 0.82)
            ],
        }
        held = outcomes(rng, observation, largest_shears(rng, observation, 1), bias)
        fleet.append(observation | {"outcome": next(outcome for outcome in survey if held[outcome][0])})
    return fleet
