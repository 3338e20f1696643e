import math

import pytest
from scipy import stats

from reliability.analyses import compute
from reliability.schema import Refusal
from tests.cases import assert_holds, each_case

pytestmark = pytest.mark.filterwarnings("error")
TABLE = [{"wave_height_m": h, "annual_exceedance_rate": math.exp(8 - h)} for h in (4, 12, 25)]
STRENGTH = {"R": {"distribution": "normal", "mean": 15, "sd": 1}}


def run(**job):
    return compute({"kind": "annual_failure", **job})


@each_case("annual_failure")
def test_reference_case(case):
    assert_holds(case)


def test_exponential_hazard_against_a_normal_strength():
    result = run(hazard={"law": "table", "table": TABLE}, limit_state="R - H", variables=STRENGTH)
    assert result["annual_rate"] == pytest.approx(math.exp(8 - 15 + 0.5), rel=0.01)
    assert result["converged"] and not result["warnings"]


def test_two_modes_are_both_counted():
    variables = STRENGTH | {"Q": STRENGTH["R"]}
    result = run(
        bins=[{"wave_height_m": 12, "annual_rate": 2}], limit_state="min(R, Q) - H", variables=variables
    )
    assert result["annual_rate"] == pytest.approx(4 * stats.norm.sf(3), rel=0.02)


ONE_WAVE = math.exp(-((4 * 14 / 5) ** 2.126) / 8.42)


@pytest.mark.parametrize(
    ("hazard", "pf"),
    [
        (
            {"law": "weibull", "mean_m": 5 * math.pi**0.5 / 2, "sd_m": 5 * (1 - math.pi / 4) ** 0.5},
            math.exp(-7.84),
        ),
        ({"law": "gumbel", "mean_m": 8.5772, "sd_m": math.pi / 6**0.5}, stats.gumbel_r.sf(6)),
        ({"law": "gumbel", "mean_m": 10, "sd_m": 2, "water_depth_m": 17}, 0),
        ({"law": "scatter", "scatter": [{"hs_m": 5, "tz_s": 9, "occurrences": 7}]}, 8766 * 400 * ONE_WAVE),
    ],
)
def test_a_sure_strength_fails_as_often_as_it_is_exceeded(hazard, pf):
    result = run(hazard=hazard, limit_state="14 - H")
    assert result["annual_pf"] == pytest.approx(-math.expm1(-pf), rel=0.01)


@pytest.mark.parametrize(
    ("job", "named"),
    [
        ({}, "bins"),
        ({"bins": [{"wave_height_m": 6, "annual_rate": 1}]}, "bins.0.pf"),
        ({"hazard": {"law": "table", "table": TABLE}}, "limit_state"),
        ({"hazard": {"law": "table", "table": TABLE + TABLE[:1]}, "limit_state": "9 - H"}, "table.3"),
        (
            {"hazard": {"law": "table", "table": TABLE}, "limit_state": "R", "variables": STRENGTH},
            "wave height",
        ),
    ],
)
def test_refusals(job, named):
    with pytest.raises(Refusal, match=named):
        run(**job)
