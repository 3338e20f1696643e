import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability.analyses import compute
from reliability.screening.assumptions import Record
from reliability.screening.policy import shipped_policy
from reliability.screening.provisional import likeness_under
from reliability.screening.shipped import SHIPPED

records = st.fixed_dictionaries(
    {
        "structure": st.sampled_from([None, "fixed", "caisson", "well_protector"]),
        "installed_year": st.none() | st.integers(1930, 2030),
        "water_depth_m": st.none() | st.floats(0, 400),
        "legs": st.none() | st.integers(1, 12),
        "manned": st.none() | st.booleans(),
    }
)
JACKET = {"structure": "fixed", "installed_year": 1985, "water_depth_m": 20}


def guess(record, **fields):
    return compute({"kind": "screening", "record": record, "assume_missing": True} | fields)


def draws(rule, rng):
    return rng.triangular(rule["low"], rule["likely"], rule["high"], 200_000)


def test_the_likely_range_agrees_with_sampling_the_assumptions():
    assumed, rng = guess(JACKET)["assumed"], np.random.default_rng(1)
    scores = [draws(rule, rng) ** (1 if name[0] == "r" else -1) for name, rule in assumed["factors"].items()]
    assert assumed["rsr_range"] == pytest.approx(np.quantile(np.prod(scores, axis=0), [0.1, 0.9]), rel=0.01)


def test_the_chance_that_a_score_changes_the_verdict_agrees_with_sampling():
    result = guess(JACKET)
    rule = result["assumed"]["factors"]["r2"]
    rsr = result["rsr"] * draws(rule, np.random.default_rng(2)) / rule["likely"]
    lines = [result["required_rsr"]["marginal"], result["required_rsr"]["acceptable"]]
    changed = np.mean(np.digitize(rsr, lines) != np.digitize(result["rsr"], lines))
    chances = {question["id"]: question["chance"] for question in result["assumed"]["open_questions"]}
    assert chances["r2"] == pytest.approx(changed, abs=0.005)


def test_known_manning_is_neither_assumed_nor_asked():
    result = guess(JACKET | {"manned": True})
    assert result["consequences"]["life"] == "high"
    assert "101" not in result["assumed"]["answers"]
    assert "101" not in [question["id"] for question in result["assumed"]["open_questions"]]


def test_with_only_manning_open_it_is_the_question_named():
    rated = {"spill": "low", "economic": "low"}
    result = guess(JACKET, rsr=1.55, consequences=rated)
    assert not result["provisional"]
    # The policy gives a shallow jacket one chance in four of being manned, which would fail it.
    assert result["assumed"]["open_questions"] == [
        {"id": "101", "text": "Is it permanently manned?", "chance": pytest.approx(0.25)}
    ]


@given(record=records, policy=st.sampled_from(list(SHIPPED)))
def test_any_record_gets_a_score_within_its_bands_and_its_range(record, policy):
    result = guess(record, policy=policy)
    assumed = result["assumed"]
    assert result["provisional"]
    assert assumed["rsr_range"][0] < result["rsr"] < assumed["rsr_range"][1]
    assert assumed["cf_range"][0] <= result["cf"] <= assumed["cf_range"][1]
    assert not result["outside_bands"]
    assert assumed["open_questions"]


def test_records_with_one_likeness_get_one_result():
    likeness, results = likeness_under(shipped_policy()), {}
    for year in (None, 1946, 1947, 1959, 1960, 1964, 1965, 1975, 1976, 1993, 1994, 2020):
        for depth in (None, 0, 29.9, 30, 59.9, 60, 120, 300):
            record = {"structure": "fixed", "installed_year": year, "water_depth_m": depth}
            result = guess(record)
            assert results.setdefault(likeness(Record(**record)), result) == result
    assert len(results) == 7 * 5
