from math import cos, exp, pi

import pytest
from pytest import approx

from reliability.schema import Refusal
from tests.reliability.jacket.builders import bay, caisson, check, in_storm, jacket, member

HERE = {"bay": 3, "direction": "end_on"}
DENT = {"kind": "dent", "size_mm": 45}


def left(model, *damage, name="Bay 3", side=0):
    return check(in_storm(model, damage), name, side)["ratio"] / check(in_storm(model), name, side)["ratio"]


def test_a_dent_lowers_its_own_bay_and_direction_alone():
    assert left(jacket(), DENT | HERE | {"member": 1}) == approx(exp(-0.24))
    assert left(jacket(), DENT | HERE, side=1) == left(jacket(), DENT | HERE, name="Bay 2") == 1


def test_a_deep_dent_is_no_worse_than_a_missing_brace():
    assert left(jacket(), HERE | {"kind": "dent", "size_mm": 145}) == approx(0.5)
    assert left(jacket(), HERE | {"kind": "severed"}) == approx(0.5)


def test_a_bow_adds_a_moment_to_a_deck_leg():
    hinge = 345e3 * (1.2**3 - 1.14**3) / 6 * cos(pi / 2 * 2500 / (345e3 * pi * 1.17 * 0.03))
    bowed = {"kind": "bow", "part": "deck_leg", "size_mm": 400}
    assert left(jacket(), bowed, name="Deck legs") == approx(1 - 2500 * 0.4 / hinge)


def test_a_bow_adds_a_moment_to_a_caisson():
    model = caisson(deck=caisson()["deck"] | {"weight_kn": 2000})
    hinge = 345e3 * (2**3 - 1.9**3) / 6 * cos(pi / 2 * 2000 / (345e3 * pi * 1.95 * 0.05))
    bowed = {"kind": "bow", "part": "leg", "bay": 3, "size_mm": 600}
    assert left(model, bowed) == approx(1 - 2000 * 0.6 / hinge)


@pytest.mark.parametrize("model", [jacket(), caisson()])
def test_a_bow_weakens_a_pile(model):
    assert left(model, {"kind": "bow", "part": "pile", "share": 0.04}, name="Piles, lateral") < 0.999


def test_a_grouted_pile_bends_with_its_leg():
    model, leg = jacket(legs={"length_m": 20, "width_m": 20, "grouted": True}), {"part": "leg", "bay": 3}
    tubes = {"length_m": 15, "k": 1, "damage": [{"kind": "bow", "share": 0.02}]}
    both = [member(diameter_mm=d, thickness_mm=t, **tubes) for d, t in ((1400, 30), (1200, 50))]
    bowed, straight = (
        sum(m[name] for m in both) - 2500 for name in ("compression_kn", "intact_compression_kn")
    )
    assert left(model, leg | tubes["damage"][0], name="Legs of bay 3") == approx(bowed / straight)
    assert in_storm(model, [leg | {"kind": "buckled"}])["rsr"] == 0
    assert in_storm(model, [leg | {"kind": "severed"}])["rsr"] > 0


def test_a_severed_k_brace_takes_its_partner_with_it():
    assert left(jacket("k"), HERE | {"kind": "severed", "member": 1}) == approx(0.5)


def test_a_severed_x_brace_no_longer_holds_its_partner():
    found = check(in_storm(jacket("x"), [HERE | {"kind": "severed", "member": 1}]), "Bay 3")
    assert found["lower_kn"] == approx(3 * 0.8 * member()["compression_kn"])


def test_a_crack_takes_its_share_of_the_joint():
    model = jacket(bays=[bay(joint_capacity_kn=2000)] * 3)
    assert left(model, HERE | {"kind": "crack", "share": 0.3}) == approx(0.7)


def test_corrosion_weakens_a_joint_only_where_it_is_at_the_joint():
    model, rust = jacket(bays=[bay(joint_capacity_kn=2000)] * 3), HERE | {"kind": "corrosion", "share": 0.05}
    assert left(model, rust) == 1
    assert left(model, rust | {"part": "joint"}) == approx(0.95**2)


def test_an_unplaced_finding_is_as_bad_as_its_worst_place_and_says_so():
    model = jacket(layout="six_leg", bays=[bay("x", end_on_diameter_mm=300, broadside_diameter_mm=400)] * 3)
    places = [
        {"bay": number, "direction": way, "member": brace}
        for number in (2, 3)
        for way in ("end_on", "broadside")
        for brace in range(1, 7)
    ]
    result = in_storm(model, [DENT | {"size_mm": 120, "label": "F-12"}])
    assert result["rsr"] == approx(
        min(in_storm(model, [DENT | {"size_mm": 120} | at])["rsr"] for at in places)
    )
    assert result["rsr"] < result["intact_rsr"]
    assert "(F-12): its bay is not known" in result["warnings"][0]
    assert "its direction is not known" in result["warnings"][0]


def test_an_unmeasured_finding_counts_as_severed():
    result = in_storm(jacket(), [HERE | {"kind": "dent", "member": 1}])
    assert result["rsr"] == in_storm(jacket(), [HERE | {"kind": "severed", "member": 1}])["rsr"]
    assert "its size is not known" in result["warnings"][0]


def test_a_repair_restores_the_rsr():
    assert in_storm(jacket(), [DENT | HERE])["intact_rsr"] == approx(in_storm(jacket())["rsr"])


@pytest.mark.parametrize(
    "damage",
    [[HERE | {"kind": "severed"}] * 2, [{"kind": "buckled"}] * 40]
    + [[{"kind": "severed", "part": part}] for part in ("leg", "deck_leg", "pile")],
)
def test_severe_damage_gets_an_rsr_of_zero(damage):
    result = in_storm(jacket(), damage)
    assert result["rsr"] == result["rsr_upper"] == 0
    assert "no reserve" in result["summary"]


def test_a_caissons_findings_fall_on_its_one_tube():
    assert left(caisson(), {"kind": "dent", "bay": 3, "size_mm": 200}) == approx(exp(-0.24), rel=1e-3)


@pytest.mark.parametrize(("place", "field"), [({"bay": 4}, "bay"), (HERE | {"member": 3}, "member")])
def test_a_place_that_the_jacket_lacks_is_refused(place, field):
    with pytest.raises(Refusal, match=f"damage.1.{field}"):
        in_storm(jacket(), [DENT, DENT | place])


LOST, ACROSS = HERE | {"kind": "severed"}, {"direction": "broadside"}


@pytest.mark.parametrize(
    ("damage", "bays"),
    [
        ([LOST, LOST | ACROSS], [3]),
        ([LOST, LOST | ACROSS | {"kind": "buckled"}], [3]),
        ([LOST, LOST | ACROSS | {"kind": "crack", "part": "joint"}], [3]),
        ([LOST, {"kind": "severed"}], [3]),
        ([LOST, LOST], []),
        ([LOST, LOST | ACROSS | {"bay": 2}], []),
        ([LOST, HERE | ACROSS | DENT], []),
        ([{"kind": "severed"}], []),
    ],
)
def test_a_bay_that_lost_braces_both_ways_is_warned_of_twisting(damage, bays):
    warned = [
        each.split(" may twist")[0] for each in in_storm(jacket(), damage)["warnings"] if "twist" in each
    ]
    assert warned == [f"Bay {number}" for number in bays]
