import pytest
from pytest import approx

from reliability.analyses import compute
from reliability.schema import Refusal
from tests.reliability.jacket.builders import example

CURVE = [(0, 0), (0.1, 400), (0.2, 800), (0.22, 700), (0.4, 1000), (0.6, 900), (0.8, 700)]


def pushover(points, load="load_kn"):
    curve = [{"displacement_m": sway, load: value} for sway, value in points]
    return compute({"kind": "pushover", "reference_load_kn": 500, "curve": curve})


def test_platform_a_from_beas_capacities():
    level_3, level_4 = compute(example("unity_checks")), compute(example("pushover"))
    assert (level_3["static_capacity_kn"], level_4["peak_kn"]) == approx((14_000, 12_500))
    assert (level_3["rsr"], level_4["rsr"]) == approx((1.63, 1.46), abs=0.005)


def test_only_primary_members_count_each_without_its_own_safety_factor():
    rows = [
        {"member": "brace", "unity_check": 1.0},
        {"member": "pile", "unity_check": 1.1, "safety_factor": 1.5},
        {"member": "ladder", "unity_check": 3, "primary": False},
    ]
    job = {"kind": "unity_checks", "reference_load_kn": 1000, "safety_factor": 1.25, "r4": 1.2}
    result = compute(job | {"members": rows})
    assert (result["governing_member"], result["rsr"]) == ("brace", approx(1.5))
    assert "ladder" in result["warnings"][0]
    with pytest.raises(Refusal, match="members: needs a primary member"):
        compute(job | {"members": rows[2:]})


@pytest.mark.parametrize(
    "points",
    [
        CURVE,
        CURVE[1:],
        [(-sway, -load) for sway, load in CURVE],
        [(0, 0), *((sway + 0.05, load) for sway, load in CURVE)],
    ],
    ids=["plain", "no origin", "pushed the other way", "swayed by gravity"],
)
def test_first_failure_peak_and_ductility(points):
    result = pushover(points)
    assert (result["first_failure_kn"], result["peak_kn"], result["rsr"]) == (800, 1000, 2)
    assert result["ductility"] == approx(0.7 / 0.25)
    assert result["warnings"] == []


def test_load_factors_scale_the_reference_load():
    assert pushover([(sway, load / 500) for sway, load in CURVE], "load_factor")["peak_kn"] == 1000


def test_a_curve_cut_short_is_flagged():
    result = pushover([(0, 0), (0.1, 400), (0.2, 800), (0.4, 900)])
    assert (result["first_failure_kn"], result["collapsed"]) == (800, False)
    assert "still rising" in result["warnings"][0]


def test_a_peak_that_follows_a_collapse_is_flagged():
    result = pushover([(0, 0), (0.1, 400), (0.2, 800), (0.3, 300), (2, 900), (2.1, 500)])
    assert result["peak_kn"] == 900
    assert "earlier peak" in result["warnings"][0]


@pytest.mark.parametrize(("analysed_kn", "flagged"), [(500, False), (600, True)])
def test_load_factors_on_another_reference_load_are_flagged(analysed_kn, flagged):
    curve = [{"displacement_m": x, "load_kn": load, "load_factor": load / analysed_kn} for x, load in CURVE]
    result = compute({"kind": "pushover", "reference_load_kn": 500, "curve": curve})
    assert any("check the reference load" in warning for warning in result["warnings"]) == flagged


def test_unity_checks_in_percent_are_flagged():
    rows = [{"member": "brace", "unity_check": 85}]
    result = compute({"kind": "unity_checks", "reference_load_kn": 1000, "members": rows})
    assert "not percent" in result["warnings"][0]


def test_a_flat_curve_is_refused():
    with pytest.raises(Refusal, match="curve: should rise"):
        pushover([(0, 0), (1, 0), (2, 0)])
