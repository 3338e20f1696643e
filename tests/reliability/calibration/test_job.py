import json
from pathlib import Path

import numpy as np
import pytest

from reliability.analyses import compute
from reliability.schema import Refusal
from tests.cases import assert_holds, each_case
from tests.reliability.calibration.samples import ANDREW, LILI, OUTCOMES, SS269A, calibrate, each, scaled
from tests.reliability.calibration.simulation import simulated_fleet

pytestmark = pytest.mark.filterwarnings("error")


@each_case("calibration")
def test_reference_case(case):
    assert_holds(case)


def test_a_known_bias_is_recovered_from_simulated_storms():
    true = np.array([1.35, 0.6, 1.0])
    fleet = [observation | {"name": "All"} for observation in simulated_fleet(200, true, seed=2)]
    result = calibrate([observation | {"storm": ""} for observation in fleet])
    assert {observation["outcome"] for observation in fleet} == set(OUTCOMES)
    assert np.all(np.abs(each(result["posterior"]) - true) < 3 * np.array(each(result["posterior"], "sd")))
    assert result["posterior"]["jacket"]["sd"] < result["prior"]["jacket"]["sd"] / 4


def test_each_storm_and_platform_is_updated_by_its_own_observations_alone():
    result = compute(json.loads((Path(__file__).parents[3] / "examples/jobs/calibration.json").read_text()))
    assert [(storm["name"], storm["count"]) for storm in result["storms"]] == [("Andrew", 7), ("Lili", 3)]
    assert result["storms"][1]["posterior"] == calibrate(LILI)["posterior"]
    assert result["platforms"][-1]["posterior"] == calibrate([SS269A])["posterior"]
    assert result["warnings"] == []


def test_one_storms_posterior_as_the_next_prior_is_close_to_both_at_once():
    together = calibrate(ANDREW + LILI)["posterior"]
    in_turn = calibrate(LILI, prior=calibrate(ANDREW)["next_prior"])["posterior"]
    assert each(in_turn) == pytest.approx(each(together), abs=0.005)
    assert each(in_turn, "sd") == pytest.approx(each(together, "sd"), rel=0.1)


def test_a_platform_far_from_the_storm_teaches_nothing():
    result = calibrate([scaled(SS269A, 1e5, outcome="survival")])
    assert each(result["posterior"]) == pytest.approx(each(result["prior"]), abs=1e-4)


@pytest.mark.parametrize("strength", [1e-4, 1e4])
@pytest.mark.parametrize("outcome", OUTCOMES)
def test_an_absurd_observation_gets_a_result_and_a_warning(outcome, strength):
    result = calibrate([scaled(SS269A, strength, outcome=outcome)])
    assert result["converged"]
    absurd = outcome == "damage_1" or (outcome == "survival") == (strength < 1)
    assert any("check their inputs" in warning for warning in result["warnings"]) == absurd


def test_the_stronger_the_platform_that_failed_the_lower_the_bias():
    means = [
        calibrate([scaled(SS269A, strength, outcome="failure_1")])["posterior"]["jacket"]["mean"]
        for strength in (1, 10, 100, 1000)
    ]
    assert means == sorted(means, reverse=True)
    # So near zero the prior is flat, and the bias scales inversely with the capacity.
    assert means[2] / means[3] == pytest.approx(10, rel=0.05)


def test_calm_hours_and_the_order_of_hours_change_nothing():
    hours = [{"hs_ft": 2, "current_kn": 0.2, "tp_s": 6}] * 50 + SS269A["hours"][::-1]
    assert calibrate([SS269A | {"hours": hours}])["posterior"] == calibrate([SS269A])["posterior"]


@pytest.mark.parametrize("observations", [LILI, ANDREW])
def test_nested_form_is_close_to_quadrature(observations):
    exact, approximate = (calibrate(observations, method=method) for method in ("quadrature", "nested_form"))
    assert each(approximate["posterior"]) == pytest.approx(each(exact["posterior"]), abs=0.01)
    assert approximate["posterior"] != exact["posterior"]


def test_likely_slips_are_warned_of():
    warnings = calibrate([SS269A | {"deck_wave_height_ft": None}] * 2)["warnings"]
    assert ["more than once" in warnings[0], "no deck wave height" in warnings[1]] == [True, True]


@pytest.mark.parametrize("method", ["quadrature", "nested_form"])
def test_progress_only_rises(method):
    shares = []
    compute(
        {"kind": "calibration", "observations": LILI, "method": method}, lambda share, _: shares.append(share)
    )
    assert shares == sorted(shares)
    assert 0.9 < shares[-1] <= 1


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"outcome": "toppled"}, "outcome"),
        ({"hours": []}, "hours"),
        ({"hours": [{"hs_ft": -1, "current_kn": 1, "tp_s": 12}]}, "hours.0.hs_ft"),
        ({"shear_coefficients": [0, 8, 2, 0]}, "shear_coefficients: C1"),
        ({"capacity_kip": SS269A["capacity_kip"] | {"jacket_damage": 5000}}, "capacity_kip.jacket_damage"),
        ({"capacity_kip": SS269A["capacity_kip"] | {"jacket_damage": 3998}}, "capacity_kip.jacket_ultimate"),
    ],
)
def test_a_bad_observation_is_refused_by_place_and_field(change, field):
    with pytest.raises(Refusal, match=f"observations.1.{field}"):
        calibrate([SS269A, SS269A | change])
