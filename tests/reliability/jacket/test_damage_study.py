from itertools import product
from math import exp, log
from statistics import NormalDist

import pytest
from pytest import approx

from reliability.analyses import compute
from reliability.schema import Refusal
from tests.reliability.jacket.builders import QUAKE, STORM, bay, caisson, in_storm, jacket

NORMAL = NormalDist()
AGEING = {"start_year": 2030, "years": 1, "corrosion_mm_per_year": 0}


def study(model=None, ageing=None, **changes):
    job = {
        "kind": "damage_study",
        "jacket": model or jacket(),
        "storm": STORM,
        "required_beta": 3,
        "chances": [],
    }
    return compute(job | {"ageing": AGEING | (ageing or {})} | changes)


def gulf_beta(rsr):
    return (log(rsr) + NORMAL.inv_cdf(0.99) * 0.6) / 0.4**0.5


def gulf_pf(rsr):
    return NORMAL.cdf(-gulf_beta(rsr)) if rsr else 1.0


def test_each_case_is_the_level_2_result_for_that_damage():
    result = study()
    dents = [
        c for c in result["cases"] if c["damage"] == [{"kind": "dent", "share": 0.16}] and c["members"] == 1
    ]
    both = [c for c in result["combined"] if [each["kind"] for each in c["damage"]] == ["bow", "crack"]]
    assert len(dents) == len(both) == 3
    for case in dents + both:
        rsr = in_storm(jacket(), [each | {"bay": case["bay"]} for each in case["damage"]])["rsr"]
        assert (case["rsr"], case["beta"]) == approx((rsr, gulf_beta(rsr)))
    assert result["unconditional_beta"] == approx(result["beta"])


def test_the_inspector_is_sent_to_the_weak_bay():
    weak = jacket(bays=[bay("x"), bay("x", end_on_diameter_mm=350), bay("x")])
    assert study(weak)["priorities"][0]["bay"] == 2


@pytest.mark.parametrize("chance", [0.2, 0.003])
def test_the_unconditional_pf_matches_a_sum_over_every_state(chance):
    """At the lesser chance, Pf owes much to two severed braces, which plain sampling would not meet."""
    braces = [
        {"kind": "severed", "bay": 3, "direction": way, "member": n}
        for way in ("end_on", "broadside")
        for n in (1, 2)
    ]
    expected = sum(
        chance ** sum(state)
        * (1 - chance) ** (4 - sum(state))
        * gulf_pf(
            in_storm(jacket(), [brace for brace, cut in zip(braces, state, strict=True) if cut], fv=3)["rsr"]
        )
        for state in product((0, 1), repeat=4)
    )
    result = study(
        storm=STORM | {"fv": 3}, chances=[{"kind": "severed", "share": 1, "probability": chance, "bay": 3}]
    )
    assert result["unconditional_pf"] == approx(expected, rel=0.06)
    assert 0 < result["beta_error"] < 0.03


def test_a_rate_and_a_fatigue_life_give_the_probabilities_that_they_should():
    crack = {"kind": "crack", "share": 0.3, "bay": 3}
    model = jacket(bays=[bay(joint_capacity_kn=3000)] * 3)
    sound, cracked = (gulf_pf(in_storm(model, damage)["rsr"]) for damage in ([], [crack]))
    by_rate = study(model, {"years": 10}, chances=[crack | {"annual_rate": 0.02}])
    lives = {"years": 10, "installed_year": 2000, "fatigue": [{"bay": 3, "life_years": 100}]}
    before, after = (NORMAL.cdf(log(age / 100)) for age in (30, 40))
    for result, chance in (
        (by_rate, 1 - exp(-0.2)),
        (study(model, lives), after),
        (study(model, lives | {"joints_inspected": True}), (after - before) / (1 - before)),
    ):
        expected = cracked + (sound - cracked) * (1 - chance) ** 4
        assert result["years"][10]["annual_pf"] == approx(expected, rel=0.03)


def test_corrosion_brings_beta_down_through_the_requirement():
    model = jacket(bays=[bay(end_on_thickness_mm=8), bay("x"), bay("x")])
    result = study(model, {"years": 14, "corrosion_mm_per_year": 0.5}, required_beta=2.5)
    betas = {year["year"]: year["beta"] for year in result["years"]}
    assert list(betas.values()) == sorted(betas.values(), reverse=True)
    assert betas[result["crossing_year"]] < 2.5 <= betas[result["crossing_year"] - 1]


def test_an_earthquake_study_uses_campeches_relation():
    result = study(caisson(), storm=None, earthquake=QUAKE, policy="bay-of-campeche")
    assert result["beta"] == approx((log(result["rsr"] * 1.4 / 0.95) + 2.57 * 1.2) / 1.21, abs=1e-4)


def test_a_fallen_jacket_has_no_beta_and_has_already_crossed():
    result = study(damage=[{"kind": "severed", "part": "leg"}])
    assert (result["beta"], result["unconditional_pf"], result["crossing_year"]) == (None, 1, 2030)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"earthquake": QUAKE}, "storm"),
        ({"storm": None, "earthquake": QUAKE}, "policy"),
        ({"required_beta": None}, "cf"),
        ({"chances": [{"kind": "dent", "share": 0.1, "bay": 9}]}, "chances.0.bay"),
        ({"ageing": {"fatigue": [{"bay": 1, "life_years": 50}]}}, "ageing.installed_year"),
    ],
)
def test_an_incomplete_study_is_refused(changes, field):
    with pytest.raises(Refusal, match=f"^{field}:"):
        study(**changes)
