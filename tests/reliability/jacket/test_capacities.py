from math import cos, pi, sqrt, tan

import pytest
from pytest import approx
from scipy.optimize import brentq

from reliability.jacket.frame import Frame
from reliability.jacket.model import Jacket
from reliability.jacket.soil import Soil
from reliability.schema import Refusal
from tests.reliability.jacket.builders import CLAY, SAND, bay, caisson, check, in_storm, jacket, member

YIELD = 345e3 * pi * 0.585 * 0.015
PILE_MOMENT = 345e3 * (1.2**3 - 1.1**3) / 6
HARD_CLAY = CLAY | {"strength_kpa": 400}


def buckling(length, k=0.7):
    return member(length_m=length, k=k)["compression_kn"]


def test_the_deck_portal():
    moment = 345e3 * (1.2**3 - 1.14**3) / 6 * cos(pi / 2 * 2500 / (345e3 * pi * 1.17 * 0.03))
    sway = moment * 10**2 / (6 * 205e6 * pi / 64 * (1.2**4 - 1.14**4))
    assert check(in_storm(jacket()), "Deck legs")["capacity_kn"] == approx((8 * moment - 10_000 * sway) / 10)


def test_overturning_weakens_the_hinges_of_an_unbraced_bay():
    """The load is almost all wind, which acts 15.5 m above the water."""
    model = jacket(deck={"height_m": 1}, legs={"length_m": 6, "width_m": 6}, bays=[bay(), bay(), bay("none")])
    found = check(in_storm(model, wave_height_m=0.1, current_m_s=0, wind_m_s=100), "Bay 3")
    plastic, squash = 345e3 * (1.4**3 - 1.34**3) / 6, 345e3 * pi * 1.37 * 0.03
    rigidity = 205e6 * pi / 64 * (1.4**4 - 1.34**4)

    def surplus(shear):
        thrust = shear * (15.5 + 32.5) / 6 / 2
        moment = plastic * sum(cos(pi / 2 * (2500 + way * thrust) / squash) for way in (1, -1)) / 2
        return (8 * moment - 10_000 * moment * 15**2 / (6 * rigidity)) / 15 - shear

    assert found["capacity_kn"] == approx(brentq(surplus, 0, 10_000), rel=0.01)


def test_opposed_diagonals():
    found = check(in_storm(jacket()), "Bay 2")
    assert found["lower_kn"] == found["capacity_kn"] == approx(2 * 0.8 * buckling(25))
    assert found["post_buckling_kn"] == approx(0.8 * (YIELD + 0.3 * buckling(25)))


def test_parallel_diagonals_all_buckle_at_once():
    found = check(in_storm(jacket("parallel_diagonal")), "Bay 2")
    assert found["upper_kn"] == approx(2 * 0.8 * buckling(25))
    assert found["post_buckling_kn"] == approx(0.3 * found["upper_kn"])


def test_x_braces_buckle_over_half_their_length():
    assert check(in_storm(jacket("x")), "Bay 2")["lower_kn"] == approx(4 * 0.8 * buckling(12.5, 0.8))


def test_a_k_pulls_no_harder_than_it_pushes():
    length, found = sqrt(325), check(in_storm(jacket("k")), "Bay 2")
    assert found["lower_kn"] == approx(4 * 10 / length * buckling(length))
    assert found["post_buckling_kn"] == approx(0.65 * found["lower_kn"])


def test_the_upper_bound_is_used_when_chosen():
    slender = jacket(bays=[bay(end_on_diameter_mm=350)] * 3)
    lower, upper = in_storm(slender), in_storm(slender, bound="upper")
    assert lower["rsr"] == approx(upper["rsr_lower"])
    assert upper["rsr"] == approx(lower["rsr_upper"])
    assert upper["rsr"] > 1.2 * lower["rsr"]


def test_a_tripods_face_takes_two_thirds_of_the_shear():
    result = in_storm(jacket(layout="tripod"))
    assert [check(result, "Bay 2", side)["lower_kn"] for side in (0, 1)] == approx(
        [1.5 * 0.8 * buckling(25)] * 2
    )


def test_a_weak_joint_governs_its_brace():
    found = check(in_storm(jacket(bays=[bay(joint_capacity_kn=None)] * 3)), "Bay 2")
    assert found["lower_kn"] == approx(2 * 345e3 * 0.03**2 * (3.4 + 19 * 600 / 1400))
    assert found["how"] == "a joint fails"


def test_an_x_without_a_can_fails_at_its_crossing():
    found = check(in_storm(jacket(bays=[bay("x", joint_capacity_kn=None)] * 3)), "Bay 2")
    assert found["lower_kn"] == approx(4 * 0.8 * 345e3 * 0.015**2 * 16.4 / 0.96)


def test_grout_brings_the_pile_into_the_joint_and_the_leg():
    model = jacket(bays=[bay(joint_capacity_kn=None, leg_thickness_mm=15)] * 3)
    plain, grouted = in_storm(model), in_storm(model | {"legs": model["legs"] | {"grouted": True}})
    assert check(grouted, "Bay 2")["how"] == "a brace buckles"
    assert check(grouted, "Legs of bay 3")["ratio"] > 3 * check(plain, "Legs of bay 3")["ratio"]


def test_batter_matches_the_statics_of_a_truss():
    """Wind on the deck alone. About the point where the legs would meet, only the braces have a moment."""
    model = jacket(
        deck={"height_m": 0.5, "width_m": 200}, legs={"length_m": 20, "width_m": 20, "end_on_batter": 0.1}
    )
    result = in_storm(model, wave_height_m=0.1, wave_period_s=3, current_m_s=0, wind_m_s=100, rough_inertia=0)
    apex, length = 5 + 10 / 0.1, sqrt(24.5**2 + 15**2)
    crossing = -25 + 15 * 26 / (23 + 26)
    braces = 2 * buckling(length) * 24.5 / length
    assert check(result, "Bay 2")["lower_kn"] == approx(braces * (apex - crossing) / (apex - 15.25), rel=1e-3)


def soil(layer, **piles):
    model = jacket(soil=[layer])
    return Soil(Jacket.model_validate(model | {"piles": model["piles"] | piles}))


def test_a_pile_in_clay_has_the_two_hinge_capacity():
    b = 27 * 80 * 1.2**2 + 18 * 80 * 1.2 * 2
    expected = (-b + sqrt(b**2 + 144 * 80 * 1.2 * PILE_MOMENT)) / 2
    assert soil(CLAY, scour_m=2).lateral(PILE_MOMENT * 1000) / 1000 == approx(expected, rel=1e-3)


def test_a_pile_in_sand_has_the_two_hinge_capacity():
    expected = brentq(lambda p: p * (2 + 0.544 * sqrt(p / (10 * 1.2 * 3))) - 2 * PILE_MOMENT, 1, 1e5)
    assert soil(SAND, scour_m=2).lateral(PILE_MOMENT * 1000) / 1000 == approx(expected, rel=1e-3)


def test_a_stub_of_a_pile_is_dragged_through_the_clay():
    assert soil(CLAY, penetration_m=5).lateral(PILE_MOMENT * 1000) / 1000 == approx(9 * 80 * 1.2 * (5 - 1.8))


def test_overturning_weakens_the_piles():
    result = in_storm(jacket())
    side, shear = result["sides"][0], check(result, "Piles, lateral")["capacity_kn"]
    weight = (10_000 + Frame(Jacket.model_validate(jacket())).steel_weight / 1000) / 4
    thrust, b = shear * side["overturning_knm"] / side["base_shear_kn"] / 40, 27 * 80 * 1.2**2
    moments = [
        PILE_MOMENT * cos(pi / 2 * (weight + n) / (345e3 * pi * 1.15 * 0.05)) for n in (thrust, -thrust)
    ]
    assert shear == approx(sum(-b + sqrt(b**2 + 144 * 80 * 1.2 * moment) for moment in moments), rel=1e-3)


def test_axial_capacity_in_normally_consolidated_clay():
    """Su = 0.25σ′ gives α = 1."""
    pushed, pulled = soil(CLAY | {"strength_kpa": 1, "bottom_strength_kpa": 200}).axial
    assert pulled / 1000 == approx(pi * 1.2 * 90 * 90, rel=0.005)
    assert (pushed - pulled) / 1000 == approx(9 * 180 * pi * 0.36, rel=0.005)


def test_axial_capacity_in_sand_stops_at_apis_limits():
    pushed, pulled = soil(SAND).axial
    knee = 81.3 / (0.8 * tan(25 * pi / 180) * 10)
    assert pulled / 1000 == approx(pi * 1.2 * 81.3 * (90 - knee / 2), rel=1e-3)
    assert (pushed - pulled) / 1000 == approx(4800 * pi * 0.36)


def test_a_caisson_hinges_at_its_plastic_moment_and_sooner_under_the_mudline():
    result, moment = in_storm(caisson()), 345e3 * (2**3 - 1.9**3) / 6
    side, shear = result["sides"][0], check(result, "Piles, lateral")["capacity_kn"]
    assert check(result, "Bay 3")["ratio"] == approx(moment / side["overturning_knm"], rel=1e-3)
    arm = side["overturning_knm"] / side["base_shear_kn"] + 3 + shear / (18 * 80 * 2)
    assert shear * arm == approx(moment, rel=2e-3)
    assert result["governing"]["mode"] == "pile_lateral"


def test_the_rsr_is_the_least_ratio_times_fv():
    result = in_storm(jacket(), fv=1.2)
    ratios = [each["ratio"] for side in result["sides"] for each in side["checks"]]
    assert result["rsr"] == approx(1.2 * min(ratios))
    assert result["summary"].startswith("First to fail: Bay 3")


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (jacket(deck={"weight_kn": 200_000}), "jacket.deck: the platform cannot stand"),
        (jacket(soil=[CLAY | {"strength_kpa": 2}]), "jacket.piles: the platform cannot stand"),
        (
            jacket(bays=[bay("none", height_m=45, leg_thickness_mm=12)], deck={"weight_kn": 60_000}),
            "jacket.bays.0: .*cannot stand",
        ),
        (jacket(deck={"underside_m": 45, "weight_kn": 88_000}, soil=[HARD_CLAY]), "jacket.deck: .*buckles"),
        (
            caisson(deck=caisson()["deck"] | {"weight_kn": 27_000}, soil=[HARD_CLAY]),
            "jacket.deck: .*buckles",
        ),
        (jacket(water_depth_m=25), "jacket.bays: .*no room for deck legs"),
        (jacket(legs={}), "jacket.legs.length_m"),
        (jacket(soil=[CLAY | {"thickness_m": 20}]), "jacket.soil: the layers end at 20 m"),
        (jacket(soil=[SAND | {"friction_angle_deg": None}]), "jacket.soil.0.friction_angle_deg"),
        (jacket(bays=[bay(leg_diameter_mm=1000)] * 3), "jacket.piles.diameter_mm: does not fit"),
        (jacket(bays=[bay(end_on_diameter_mm=1500)] * 3), "jacket.bays.0.end_on_diameter_mm: is wider"),
        (jacket(bays=[bay(broadside_thickness_mm=None)] * 3), "jacket.bays.0.broadside_thickness_mm"),
        (jacket(layout="caisson"), "a caisson has no braces"),
    ],
)
def test_a_jacket_that_cannot_be_is_refused_by_name(model, words):
    with pytest.raises(Refusal, match=words):
        in_storm(model)


def test_a_joint_outside_its_formula_is_flagged():
    result = in_storm(jacket(bays=[bay(joint_capacity_kn=None, end_on_diameter_mm=250), bay(), bay()]))
    assert result["warnings"][0].startswith("Bay 1, end-on: the braces are under 0.2")
