import json
from math import exp, log, sqrt
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability.analyses import compute
from reliability.schema import Refusal

pytestmark = pytest.mark.filterwarnings("error")
WAVE = {"median_m": 10, "log_sd": 0.3}
CURVE = [{"water_depth_m": 10, "factor": 0.4}, {"water_depth_m": 90, "factor": 1.0}]


def conditions(**fields):
    return compute({"kind": "site_conditions", **fields})


def test_log_means_and_log_variances_add():
    adjustments = {"bias_median": 1.1, "bias_log_sd": 0.1, "depth_factor": 0.9, "depth_factor_cov": 0.2}
    wave = conditions(wave=WAVE | adjustments)["wave"]
    assert wave["design_value"] == pytest.approx(9.9 * exp(2.326348 * sqrt(0.09 + 0.01 + log(1.04))))
    assert wave["unadjusted_design_value"] == pytest.approx(10 * exp(2.326348 * 0.3))
    assert np.trapezoid(wave["curves"]["bias_density"], wave["curves"]["bias"]) == pytest.approx(1, abs=1e-3)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(median=st.floats(0.001, 1), sd=st.floats(0.01, 3), period=st.floats(1.1, 1e5))
def test_the_curve_rises_through_the_median_and_the_design_value(median, sd, period):
    shaking = {"median_g": median, "log_sd": sd, "return_period_years": period}
    found = conditions(spectral_acceleration=shaking)["spectral_acceleration"]
    curve = dict(zip(found["curves"]["return_period_years"], found["curves"]["final"], strict=True))
    assert list(curve.values()) == sorted(curve.values())
    assert (curve[2], curve[period]) == pytest.approx((median, found["design_value"]))


@pytest.mark.parametrize(("depth", "factor", "warned"), [(50, 0.7, False), (200, 1.0, True)])
def test_the_depth_curve_is_read_at_the_site(depth, factor, warned):
    result = conditions(wave=WAVE | {"depth_curve": CURVE}, water_depth_m=depth)
    assert result["wave"]["median"] == pytest.approx(10 * factor)
    assert bool(result["warnings"]) == warned


def test_a_wave_past_breaking_and_a_wrong_unit_are_warned_of():
    assert "break" in conditions(wave=WAVE, water_depth_m=15)["warnings"][0]
    assert "units" in conditions(wind={"median_m_s": 80, "log_sd": 0.2})["warnings"][0]


@pytest.mark.parametrize(
    ("fields", "naming"),
    [
        ({}, "at least one"),
        ({"wave": WAVE | {"depth_curve": CURVE}}, "water_depth_m"),
        ({"wave": WAVE | {"depth_curve": CURVE[::-1]}}, "wave.depth_curve.1.water_depth_m"),
        ({"wave": WAVE | {"depth_curve": CURVE, "depth_factor": 1}}, "wave.depth_factor"),
        ({"wave": WAVE | {"return_period_years": 1}}, "wave.return_period_years"),
    ],
)
def test_refusals_name_the_field(fields, naming):
    with pytest.raises(Refusal, match=naming):
        conditions(**fields)


def test_the_example_gives_all_four_without_a_warning():
    result = compute(
        json.loads((Path(__file__).parents[3] / "examples/jobs/site_conditions.json").read_text())
    )
    assert [result[name]["unit"] for name in ("wave", "wind", "current", "spectral_acceleration")] == [
        "m",
        "m/s",
        "m/s",
        "g",
    ]
    assert result["warnings"] == []
