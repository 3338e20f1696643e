from math import cos, exp, pi

import pytest
from pytest import approx

from reliability.schema import Refusal
from tests.cases import assert_holds, each_case
from tests.reliability.jacket.builders import member

AREA = pi * 0.585 * 0.015
INERTIA = pi / 64 * (0.6**4 - 0.57**4)


@each_case("member")
def test_reference_case(case):
    assert_holds(case)


def test_a_slender_member_has_nine_tenths_of_eulers_load():
    assert member(length_m=60, k=1)["compression_kn"] == approx(0.9 * pi**2 * 205e6 * INERTIA / 60**2)


def test_a_thin_wall_buckles_locally():
    elastic = 0.6 * 205_000 / 100
    assert member(thickness_mm=6)["local_buckling_mpa"] == approx((1.047 - 0.274 * 345 / elastic) * 345)


def test_a_dent_follows_norsok():
    result = member(damage=[{"kind": "dent", "size_mm": 60}])
    assert result["compression_kn"] == approx(result["intact_compression_kn"] * exp(-0.32))
    assert result["moment_knm"] == approx(345e3 * (0.6**3 - 0.57**3) / 6 * exp(-0.24))


def test_a_bow_meets_the_interaction_equation():
    result = member(damage=[{"kind": "bow", "share": 0.01}])
    load, euler = result["compression_kn"], pi**2 * 205e6 * INERTIA / 17.5**2
    bending = load * 0.25 / ((1 - load / euler) * result["moment_knm"])
    assert load / result["intact_compression_kn"] + bending == approx(1)
    assert result["tension_kn"] == approx(345e3 * AREA)


@pytest.mark.parametrize(("share", "left"), [(0.3, exp(-0.08 * 40 * (1 - cos(0.3 * pi)) / 2)), (0.05, 0.95)])
def test_corrosion_is_a_dent_but_never_leaves_more_than_the_area(share, left):
    assert member(damage=[{"kind": "corrosion", "share": share}])["tension_kn"] == approx(left * 345e3 * AREA)


@pytest.mark.parametrize(
    "damage",
    [
        {"kind": "dent", "size_mm": 151},
        {"kind": "bow", "share": 0.06},
        {"kind": "hole", "size_mm": 700},
        {"kind": "crack"},
    ],
)
def test_damage_past_the_formulas_or_unmeasured_is_severed_and_flagged(damage):
    result = member(damage=[damage])
    assert result["compression_kn"] == result["tension_kn"] == 0
    assert "counts as severed" in result["warnings"][0]


@pytest.mark.parametrize(("wall", "words"), [(4, "D/t is 150"), (300, "no bore")])
def test_a_tube_outside_the_formulas_is_refused(wall, words):
    with pytest.raises(Refusal, match=f"thickness_mm: .*{words}"):
        member(thickness_mm=wall)
