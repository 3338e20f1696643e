import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability.analyses import compute, compute_many
from reliability.schema import Refusal
from reliability.screening.acceptance import VERDICTS
from reliability.screening.consequences import RATINGS
from reliability.screening.policy import shipped_policy
from reliability.screening.shipped import SHIPPED
from tests.cases import assert_holds, each_case

ONES = dict.fromkeys(["r1", "r2", "r3", "r4", "r5", "s1", "s2", "s3", "s4"], 1)
LOW = {"life": "very_low", "spill": "low", "economic": "low"}


def screen(**fields):
    return compute({"kind": "screening", "consequences": LOW} | fields)


@each_case("screening")
def test_worked_examples(case):
    assert_holds(case)


@each_case("seismic")
def test_campeche(case):
    assert_holds(case)


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({}, "factors"),
        ({"rsr": True}, "rsr"),
        ({"rsr": 0}, "rsr"),
        ({"rsr": float("nan")}, "rsr"),
        ({"rsr": 1, "factors": ONES}, "only one"),
        ({"factors": ONES, "level": 4}, "level"),
        ({"factors": ONES | {"r2": -1}}, "factors.r2"),
        ({"factors": ONES | {"s1_wave": 1}}, "factors.s1"),
        ({"factors": ONES | {"r6": 1}}, "factors.r6"),
        ({"rsr": 1, "policy": "atlantis"}, "policy"),
        ({"rsr": 1, "answers": {"999": True}}, "answers.999"),
        ({"rsr": 1, "answers": {"101": "no"}}, "answers.101"),
        ({"rsr": 1, "answers": {"101": True}}, "answers.102"),
        ({"rsr": 1, "answers": {"101": True, "102": False}}, "consequences.life"),
        ({"rsr": 1, "consequences": {"life": "low", "spill": "low"}}, "consequences.economic"),
    ],
)
def test_refusals_name_the_field(fields, named):
    with pytest.raises(Refusal, match=named):
        screen(**fields)


def test_a_refusal_in_a_list_names_the_job():
    good = {"kind": "screening", "rsr": 1, "consequences": LOW}
    with pytest.raises(Refusal, match=r"job 2\.answers\.101"):
        compute_many([good, good | {"consequences": {}}])


@pytest.mark.parametrize(
    ("scores", "year", "outside"),
    [
        ({"s1": 2.25}, None, []),
        ({"s1": 2.26}, None, ["s1"]),
        ({"r3": 0.95}, None, ["r3"]),
        ({"r5": 2.5}, None, ["r5"]),
        ({"r1": 1.0}, 1955, ["r1"]),
        ({"r1": 1.5}, 2005, []),
    ],
)
def test_scores_outside_their_bands_only_warn(scores, year, outside):
    result = screen(factors=ONES | scores, record={"installed_year": year})
    assert list(result["outside_bands"]) == outside
    assert set(result["outside_bands"].values()) <= set(result["warnings"])


@pytest.mark.parametrize(("year", "era"), [(1940, "1947–1959"), (2005, "1976–1993")])
def test_a_year_outside_the_eras_takes_the_nearest_and_is_flagged(year, era):
    assert era in " ".join(screen(factors=ONES, record={"installed_year": year})["warnings"])


def test_s1_is_the_product_of_its_parts():
    assert screen(factors=ONES | {"s1": None, "s1_wave": 1.25, "s1_drag": 1.6})["rsr"] == pytest.approx(0.5)


def test_a_range_takes_its_upper_end_unless_picked():
    answers = {"301": False, "302": False, "303": True}
    rated = {"life": "low", "spill": "low"}
    assert screen(rsr=1, answers=answers, consequences=rated)["consequences"]["economic"] == "very_high"
    picked = screen(rsr=1, answers=answers, consequences=rated | {"economic": "moderate"})
    assert picked["consequences"]["economic"] == "medium"


def test_separate_ratings_each_get_a_verdict_and_the_worst_governs():
    ratings = {"life": "very_low", "spill": "medium", "economic": "very_high"}
    result = screen(rsr=1.3, level=4, consequences=ratings, combination="separate")
    # Required RSRs by hand: 0.74 at Cf 0.5; 1.46 and 1.17 at 2.5; 2.41 and 1.84 at 4.5.
    assert [each["verdict"] for each in result["separate"].values()] == list(VERDICTS)
    assert (result["verdict"], result["cf"]) == ("unacceptable", 4.5)


def test_a_computed_pf_is_placed_by_the_policys_relation():
    assert screen(annual_pf=0.0013499, level=4)["rsr"] == pytest.approx(1.651, abs=1e-3)


def test_the_result_says_which_policy_it_used():
    edited = shipped_policy().model_dump() | {"version": 7, "title": "Ours"}
    assert screen(rsr=1)["policy"] == {"name": "gulf-of-mexico", "version": 1, "shipped": True}
    assert screen(rsr=1, policy=edited)["policy"] == {
        "name": "gulf-of-mexico",
        "version": 7,
        "shipped": False,
    }


def test_bea_finds_platform_a_fit_for_moderate_exposure():
    ratings = {"life": "very_low", "spill": "low", "economic": "high"}
    exposure = screen(rsr=1.8, consequences=ratings)["exposure"]
    assert (exposure["category"], exposure["opinion"]) == ("moderate", "within")
    assert exposure["rsr_range"] == pytest.approx([0.877 * 1.5, 1.651 * 1.5], abs=2e-3)


@given(
    policy=st.sampled_from(list(SHIPPED)),
    how=st.sampled_from(["utility", "tabular", "separate"]),
    rsr=st.floats(0.1, 8),
    places=st.lists(st.integers(0, 4), min_size=3, max_size=3),
    raised=st.integers(0, 2),
)
def test_a_graver_rating_or_a_lower_rsr_never_improves_the_verdict(policy, how, rsr, places, raised):
    def rank(rsr, places):
        ratings = dict(zip(LOW, (RATINGS[place] for place in places), strict=True))
        return VERDICTS.index(
            screen(policy=policy, rsr=rsr, consequences=ratings, combination=how)["verdict"]
        )

    graver = [min(place + (index == raised), 4) for index, place in enumerate(places)]
    assert rank(rsr, graver) >= rank(rsr, places) <= rank(rsr * 0.9, places)
