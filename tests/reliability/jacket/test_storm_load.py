import numpy as np
import pytest
import raschii
from pytest import approx

from reliability.jacket import waves
from reliability.schema import Refusal
from tests.reliability.jacket.builders import caisson, in_storm, jacket

STILL_AIR = {"current_m_s": 0, "wind_m_s": 0, "kinematics_factor": 1}


@pytest.mark.parametrize("period", [8, 14], ids=["Stokes", "stream function"])
@pytest.mark.parametrize("cm", [0, 1.6], ids=["drag", "inertia"])
def test_a_small_wave_on_one_pile_gives_airys_force(period, cm):
    height, depth, diameter = 0.1, 40, 2
    k = 2 * np.pi / raschii.AiryWave(height, depth, period=period).length
    drag = 1025 * 9.81 * 0.65 * diameter * height**2 / 16 * (1 + 2 * k * depth / np.sinh(2 * k * depth))
    inertia = 1025 * 9.81 * cm * np.pi * diameter**2 / 8 * height * np.tanh(k * depth)
    result = in_storm(caisson(), wave_height_m=height, wave_period_s=period, smooth_inertia=cm, **STILL_AIR)
    assert result["reference_load_kn"] * 1000 == approx(max(drag, inertia), rel=0.01)


def test_a_steep_wave_on_one_pile_matches_a_direct_integral_of_another_theory():
    wave = raschii.FentonWave(16, 40, period=11, N=10, relax=1.0)
    z = np.linspace(0, float(np.ravel(wave.surface_elevation(0.0))[0]), 2000)
    force = 0.5 * 1025 * 0.65 * 2 * wave.velocity(0 * z, z, all_points_wet=True)[:, 0] ** 2
    side = in_storm(caisson(), wave_height_m=16, smooth_inertia=0, **STILL_AIR)["sides"][0]
    assert side["base_shear_kn"] * 1000 == approx(np.trapezoid(force, z), rel=0.01)
    assert side["overturning_knm"] * 1000 == approx(np.trapezoid(force * z, z), rel=0.015)


def test_current_and_wind_alone():
    side = in_storm(caisson(), wave_height_m=0.1, wave_period_s=3, current_m_s=4, wind_m_s=50)["sides"][0]
    assert side["drag_kn"] == approx(0.5 * 1.025 * 0.65 * 2 * 40 * 4**2, rel=0.01)
    assert side["wind_kn"] == approx(0.5 * 1.225e-3 * 4 * 6 * 50**2 * 1.8**0.25, rel=0.002)


def test_a_wave_in_the_deck_follows_equation_8():
    wave = raschii.StokesWave(16, 40, period=11)
    crest = float(np.ravel(wave.surface_elevation(0.0))[0])
    flow = 0.88 * wave.velocity(0.0, crest, all_points_wet=True)[0] + 0.8 * 1
    result = in_storm(jacket(deck={"underside_m": 8}), wave_height_m=16)
    for side, width in zip(result["sides"], (20, 25), strict=True):
        assert side["deck_kn"] == approx(0.5 * 1.025 * 2.5 * flow**2 * width * (crest - 48), rel=0.02)
    assert "into the deck" in result["warnings"][0]


def test_the_demand_curve_grows_down_to_the_base_shear():
    side = in_storm(jacket())["sides"][0]
    assert (side["elevation_m"][0], side["elevation_m"][-1]) == (21, -40)
    assert np.all(np.diff(side["shear_kn"]) >= 0)
    assert side["shear_kn"][-1] == approx(side["base_shear_kn"])


def test_a_wave_past_breaking_is_refused():
    with pytest.raises(Refusal, match=r"storm.wave_height_m: is past breaking"):
        in_storm(jacket(), wave_height_m=20, wave_period_s=8)


def test_a_depth_limited_wave_gets_a_flagged_result():
    shallow = jacket(water_depth_m=10, bays=jacket()["bays"][:1])
    result = in_storm(shallow, wave_height_m=waves.breaking_height(12, 10), wave_period_s=12)
    assert 0.75 * 7.8 < result["crest_m"] < 0.9 * 7.8
    assert "close to breaking" in result["warnings"][0]
