from math import exp, log, sqrt
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from reliability.analyses import compute
from reliability.jacket.variables import Uncertainties
from tests.reliability.jacket.builders import STORM, bay, in_storm, jacket

FIXED = dict.fromkeys(Uncertainties.model_fields, 0)
HAZARD = {"law": "gumbel", "mean_m": 7.5, "sd_m": 2.0}
CALM_AIR = STORM | {"wind_m_s": 0, "wave_period_s": 10}


def deep(**changes):
    """In 85 m of water, where the quick wave theory holds for most waves."""
    return jacket(
        water_depth_m=85, bays=[bay("x", height_m=45, **changes)] * 2, legs={"length_m": 45, "width_m": 45}
    )


def level_4(model, **changes):
    job = {"kind": "jacket_reliability", "jacket": model, "storm": CALM_AIR, "hazard": HAZARD}
    return compute(job | {"corrosion_years": 0} | changes)


def static_ratio(model, height):
    return in_storm(model, **CALM_AIR | {"wave_height_m": height, "wave_period_s": 10 * sqrt(height / 14)})[
        "rsr"
    ]


def exceeded(height):
    return -np.expm1(-np.exp(-(height - 7.5) * np.pi / (2 * sqrt(6)) - np.euler_gamma))


def test_with_nothing_else_random_pf_is_the_chance_of_the_wave_that_level_2_cannot_bear():
    critical = brentq(lambda height: static_ratio(deep(), height) - 1, 10, 30, xtol=0.01)
    result = level_4(deep(), uncertainties=FIXED)
    assert result["annual_pf"] == approx(exceeded(critical), rel=0.08)
    assert result["converged"]
    assert all(law["rms_error"] < 0.15 for law in result["shear_laws"])


def test_random_joints_match_an_integral_over_level_2_runs():
    model, sigma = deep(joint_capacity_kn=1200), sqrt(log(1 + 0.29**2))
    edges = np.linspace(4, 22, 37)
    fragility = [
        NormalDist().cdf(sigma / 2 - log(static_ratio(model, height)) / sigma) for height in edges[1:] - 0.25
    ]
    result = level_4(model, uncertainties=FIXED | {"joints": 0.29})
    assert result["annual_pf"] == approx(-np.diff(exceeded(edges)) @ fragility, rel=0.08)
    assert result["limits"][0]["name"] == "Joints of bay 2"
    assert [each["name"] for each in result["variables"]] == ["wave_height", "joints"]


@pytest.fixture(scope="module")
def full():
    return level_4(deep(joint_capacity_kn=3000), hazard=None, corrosion_years=5)


def test_every_mode_and_variable_is_reported(full):
    pfs = [mode["annual_pf"] for mode in full["modes"]]
    assert len(pfs) == 5
    assert max(pfs) <= full["annual_pf"] <= 1.1 * sum(pfs)
    assert len(full["variables"]) == 13
    assert sum(each["importance"] for each in full["variables"]) == approx(1)


def test_an_assumed_hazard_passes_through_the_reference_wave_and_is_flagged(full):
    assert full["hazard_assumed"]
    assert exp(np.interp(14, full["wave_height_m"], np.log(full["hazard"]))) == approx(0.01, rel=0.03)
    assert "adds no evidence" in full["warnings"][0]


def test_a_fallen_jacket_fails_for_certain():
    result = level_4(deep(), uncertainties=FIXED, damage=[{"kind": "severed", "part": "pile"}])
    assert result["annual_pf"] == approx(1)
    assert result["converged"]
