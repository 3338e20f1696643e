import numpy as np
import pytest
from pytest import approx

from reliability.analyses import compute
from reliability.jacket.earthquake import Earthquake, natural_modes, shear_flexibility
from reliability.schema import Refusal
from tests.reliability.jacket.builders import QUAKE, bay, caisson, check, in_storm, jacket


def shaken(model, damage=(), earthquake=QUAKE):
    return compute(
        {"kind": "jacket_seismic", "jacket": model, "earthquake": earthquake, "damage": list(damage)}
    )


def test_a_uniform_shear_building_has_its_closed_form_periods_and_shapes():
    storeys, mass, stiffness = 6, 2e5, 3e8
    angles = (2 * np.arange(1, storeys + 1) - 1) * np.pi / (2 * storeys + 1)
    periods, shapes = natural_modes(np.full(storeys, mass), shear_flexibility(np.full(storeys, stiffness)))
    assert periods == approx(np.pi / (np.sqrt(stiffness / mass) * np.sin(angles / 2)))
    first = np.sin(angles[0] * np.arange(storeys, 0, -1))
    assert shapes[0] == approx(first / first[0])


def test_a_heavy_deck_swings_as_one_mass_on_storeys_in_series():
    model = jacket(deck={"weight_kn": 80_000}, appurtenances={"growth_mm": 0})
    portal = 4 * 12 * 205e9 * np.pi / 64 * (1.2**4 - 1.14**4) / 10**3
    braces = 2 * 205e9 * np.pi * 0.585 * 0.015 * 0.8**2 / 25
    period = 2 * np.pi * np.sqrt(80e6 / 9.81 * (1 / portal + 3 / braces))
    result = shaken(model)
    assert result["period_s"] == approx(period, rel=0.025)
    assert check(result, "Deck legs")["demand_kn"] == approx(80_000 * 0.2 * 1.8 / period, rel=0.025)


def test_a_bare_caisson_has_a_cantilevers_period():
    """It is all under water, so its mass is even: steel, and the water inside and outside."""
    model = caisson(water_depth_m=60)
    model["bays"] = [model["bays"][0] | {"height_m": 3}] * 20
    model["deck"] |= {"underside_m": 0.5, "height_m": 0.5}
    mass = 7850 * np.pi * 1.95 * 0.05 + 1025 * np.pi / 4 * (2**2 + 1.9**2)
    rigidity = 205e9 * np.pi / 64 * (2**4 - 1.9**4)
    assert shaken(model)["period_s"] == approx(
        2 * np.pi / 3.516 * np.sqrt(mass * 60.2**4 / rigidity), rel=0.015
    )


def test_the_modes_hold_all_the_mass_and_the_shear_is_linear_in_the_ground_motion():
    weak, strong = (shaken(jacket(), earthquake={"ground_acceleration_g": g}) for g in (0.1, 0.3))
    assert sum(mode["mass_share"] for mode in weak["sides"][0]["modes"]) == approx(1)
    assert weak["rsr"] == approx(3 * strong["rsr"])


def test_the_capacities_are_the_storms_damage_included():
    damage = [{"kind": "dent", "bay": 2, "size_mm": 60}]
    shook, swept = shaken(jacket(), damage), in_storm(jacket(), damage)
    for name in ("Deck legs", "Bay 2"):
        assert check(shook, name)["capacity_kn"] == approx(check(swept, name)["capacity_kn"])


def test_the_standard_spectrum():
    found = Earthquake(ground_acceleration_g=0.2).acceleration_g(np.array([0.02, 0.1, 0.5, 3.0]))
    assert found == approx([0.2, 0.4, 0.5, 0.12])


def test_a_period_past_the_sites_spectrum_is_flagged():
    spectrum = [{"period_s": 0, "acceleration_g": 0.2}, {"period_s": 0.3, "acceleration_g": 0.5}]
    assert (
        "outside the spectrum"
        in shaken(jacket(bays=[bay()] * 3), earthquake={"spectrum": spectrum})["warnings"][0]
    )


def test_an_earthquake_needs_a_spectrum():
    with pytest.raises(Refusal, match=r"earthquake\.ground_acceleration_g"):
        shaken(jacket(), earthquake={})
