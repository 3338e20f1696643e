"""The deck, inspections, wells and production make a provisional result worse, and never better."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability.analyses import compute
from reliability.screening.assumptions import Record
from reliability.screening.policy import Policy, shipped_policy
from reliability.screening.provisional import likeness_under, provisional_rsr
from reliability.screening.shipped import SHIPPED
from tests.reliability.screening.test_provisional import JACKET, guess, records

RSR = 1.2 * 0.9 * 1.25 * 1.2 / 1.05
"""Of `JACKET`, by the table of assumptions."""
WORSENING = {
    "deck_height_m": [30, 14, 11, 6, 0],
    "wells": [0, 1, 6, 40],
    "oil_bbl_per_day": [0, 100, 1_500, 20_000, 90_000],
    "gas_mcf_per_day": [0, 2_000, 70_000],
    "storage_bbl": [0, 500, 50_000],
    "beds": [0, 4, 30],
    "condition": [
        {"condition": "excellent", "seen_under_water": True},
        {"condition": "excellent", "seen_under_water": True, "minor": 1},
        {"significant": 1},
        {"significant": 9, "leaning_or_collapsed": True},
    ],
}
known = st.fixed_dictionaries({}, optional={name: st.sampled_from(v) for name, v in WORSENING.items()})


@pytest.mark.parametrize(
    ("depth", "deck", "s2"),
    # In deep water it needs 13.1 + 1.5 m; in 5 m, 3 + 0.6 × 8 + 1.5 = 9.3 m.
    [(40, 20, 1), (40, 11.68, 1.25), (40, 6, 1.5), (None, 11.68, 1.25), (5, 11.68, 1), (5, 7.44, 1.25)],
)
def test_the_deck_scores_the_height_needed_over_its_own(depth, deck, s2):
    assert guess(JACKET | {"water_depth_m": depth, "deck_height_m": deck})["factors"]["s2"] == s2


def test_consequences_follow_production_by_degree():
    results = [
        guess(JACKET | {"oil_bbl_per_day": oil}) for oil in (0, 200, 500, 1_000, 5_000, 10_000, 50_000)
    ]
    cfs = [result["cf"] for result in results]
    assert cfs == sorted(set(cfs))
    assert results[-1]["consequences"] == {"life": "very_low", "spill": "very_high", "economic": "very_high"}


def test_what_the_register_answers_is_neither_assumed_nor_asked():
    assumed = guess(JACKET | {"wells": 40, "oil_bbl_per_day": 20_000})["assumed"]
    assert not {"202", "301"} & {*assumed["answers"], *(each["id"] for each in assumed["open_questions"])}


def test_a_persons_answers_outrank_the_amounts(mild):
    assert guess(JACKET | {"wells": 40}, answers=mild)["consequences"]["spill"] == "very_low"


@given(records, known, st.sampled_from(list(WORSENING)), st.sampled_from(list(SHIPPED)))
def test_a_worse_fact_improves_no_figure(record, others, fact, policy):
    results = [guess(record | others | {fact: value}, policy=policy) for value in (None, *WORSENING[fact])]
    figures = [
        [-r["rsr"], r["cf"], r["shortfall"], *(-end for end in r["assumed"]["rsr_range"])] for r in results
    ]
    for series in zip(*figures, strict=True):
        assert list(series) == sorted(series)


def test_records_that_are_alike_get_one_result():
    likeness, results = likeness_under(shipped_policy()), {}
    for fact, values in (WORSENING | {"wells": range(22), "oil_bbl_per_day": range(0, 1_200, 100)}).items():
        for value in values:
            result = guess(record := JACKET | {fact: value})
            assert results.setdefault(likeness(Record(**record)), result) == result


def test_the_decks_and_the_findings_shares_can_be_left_out():
    record = Record(**JACKET, deck_height_m=6, condition={"significant": 1})
    assert provisional_rsr(record, shipped_policy()) == pytest.approx(RSR * 0.7 / 0.9 / 1.5)
    assert provisional_rsr(record, shipped_policy(), without=("r2", "s2")) == pytest.approx(RSR)


def as_release_one_stored_it(name="gulf-of-mexico"):
    document = shipped_policy(name).model_dump(mode="json", exclude={"deck", "amounts"})
    for tree in document["questions"].values():
        for question in tree:
            del question["stands_for"]
    return document


@pytest.mark.parametrize("name", SHIPPED)
def test_a_stored_policy_of_release_one_is_still_the_shipped_one(name):
    result = compute({"kind": "screening", "assume_missing": True, "policy": as_release_one_stored_it(name)})
    assert result["policy"]["shipped"]


@pytest.mark.parametrize(
    ("edit", "fact"),
    [
        ({"id": "200"}, "stores_crude"),
        ({"text": "Is oil kept aboard?"}, "stores_crude"),
        ({"text": "Is it dry?", "yes": "202", "no": "very_high"}, None),
    ],
)
def test_an_edited_question_of_release_one_keeps_its_fact_unless_it_is_turned_round(edit, fact):
    document = as_release_one_stored_it()
    document["questions"]["spill"][0] |= edit
    document["assumptions"]["answers"] = []
    assert Policy(**document).questions.spill[0].stands_for == fact
