import math
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

from reliability.analyses import compute, parse_job
from reliability.decisions import search
from reliability.decisions.measures import TITLES, Measure, Measures, conflict
from reliability.decisions.prospects import prospect_of
from reliability.decisions.whatif import Stakes, Subject
from reliability.schema import Refusal, parse
from reliability.screening import job as screening
from reliability.screening.acceptance import VERDICTS
from tests.reliability.jacket.builders import QUAKE, STORM, jacket

SCORES = {"r1": 0.65, "r2": 0.9, "r3": 1, "r4": 1.25, "r5": 2.5, "s1": 1.25, "s2": 1.25, "s3": 1, "s4": 1.25}
RSR = 0.65 * 0.9 * 1.25 * 2.5 / 1.25**3
ANSWERS = {"101": True, "102": False, "201": True, "301": True, "309": True}
STAKES = Stakes(failure_cost_million=1000, clean_up_million=50, chance_aboard=1, from_cf=True)


def subject(analysis=None, stakes=STAKES, **inputs):
    job = parse(screening.Job, {"answers": ANSWERS} | (inputs or {"factors": SCORES}))
    analysis = analysis and parse_job(analysis).model_dump(mode="json")
    return Subject(job.policy, screening.run(job), job.record, job.answers, stakes, analysis)


def taking(*kinds, **sized):
    return [Measure(kind=kind) for kind in kinds] + [Measure(kind=k, **size) for k, size in sized.items()]


def test_level_1_is_beas_product_and_his_lognormal_relation():
    then = subject().evaluate(taking(repair={"score": 1.1}, raise_deck={"score": 1, "cost_million": 7}))
    rsr = RSR * 1.1 / 0.9 * 1.25
    pf = norm.sf((math.log(rsr) + norm.ppf(0.99) * 0.6) / math.hypot(0.6, 0.2))
    assert (then.after.rsr, then.after.annual_pf) == pytest.approx((rsr, pf))
    assert then.yearly_loss_million is then.annual_pf_with_people is None
    assert [step.placeholder_cost for step in then.steps] == [True, False]
    assert then.placeholder_cost and not then.assumed_effect


def test_a_measure_gains_nothing_where_the_score_is_already_better():
    then = subject(factors=SCORES | {"r3": 1.4}).evaluate(taking("grout"))
    assert then.after.rsr == pytest.approx(RSR * 1.4) and "No gain" in then.steps[0].effect


@pytest.mark.parametrize("combination", ["utility", "tabular", "separate"])
def test_it_is_what_a_new_assessment_would_say(combination):
    how = {"factors": SCORES, "combination": combination}
    then = subject(**how).evaluate(taking("evacuate", "stop_storing_crude", "fit_valves")).after
    done = ANSWERS | {"102": True, "201": False, "202": True, "203": True, "204": True, "205": True}
    assessed = compute({"kind": "screening", "answers": done, **how})
    assert (then.cf, then.verdict) == (assessed["cf"], assessed["verdict"])
    assert then.consequences == {"life": "high", "spill": "low", "economic": "very_high"}


def test_an_unanswered_question_is_taken_at_its_worst():
    assert subject().evaluate(taking("stop_storing_crude")).after.consequences["spill"] == "very_high"


def test_nobody_is_evacuated_before_an_earthquake():
    then = subject(rsr=2, policy="bay-of-campeche").evaluate(taking("evacuate"))
    assert then.after.consequences["life"] == "very_high"


def test_unmanning_saves_lives_but_not_a_platform_whose_cost_was_given():
    priced = subject(stakes=STAKES.model_copy(update={"from_cf": False}))
    now, then = priced.evaluate([]), priced.evaluate(taking("unman"))
    left = prospect_of(priced, taking("unman")).priced(then, 0.01)
    assert (left.yearly_loss_million, left.annual_pf_with_people) == (10.5, 0)
    cost = 1000 * 10 ** ((then.after.cf - now.after.cf) / 1.25) + 50
    assert prospect_of(subject(), taking("unman")).cost_million == pytest.approx(cost)


def test_a_deck_goes_up_by_a_length_and_other_measures_multiply_the_strength():
    measures = taking("raise_deck", repair={"score": 1.1})
    assert prospect_of(subject(), measures)[:3] == pytest.approx((1.1 / 0.9, 2, True))
    assert prospect_of(subject(), taking(raise_deck={"score": 1}))[:2] == pytest.approx((1.25, 0))
    assert prospect_of(subject(), taking(repair={"score": 2}), own_strength=False).gain == 1.1


def test_removal_takes_all_the_risk():
    then = prospect_of(subject(), taking("remove")).priced(subject().evaluate(taking("remove")), 0.01)
    assert (then.after, then.yearly_loss_million, then.annual_pf_with_people) == (None, 0, 0)


def test_an_outside_rsr_takes_assumed_factors_and_keeps_its_level():
    case = subject(rsr=1.2, level=3)
    then = case.evaluate(taking(grout={"gain": 1.25}, repair={"gain": 1.1}))
    assert then.after.rsr == pytest.approx(1.2 * 1.25 * 1.1) and then.assumed_effect
    assert then.after.required_rsr == case.result.required_rsr


@pytest.mark.parametrize(
    "load", [{"kind": "jacket", "storm": STORM}, {"kind": "jacket_seismic", "earthquake": QUAKE}]
)
def test_a_jacket_is_solved_as_if_built_that_way(load):
    piles = jacket()["piles"] | {"scour_m": 2}
    job = load | {"jacket": jacket(piles=piles, appurtenances={"growth_mm": 80})}
    case = subject(job, rsr=compute(job)["rsr"], level=2)
    sizes = {"raise_deck": {"rise_m": 1}, "shed_weight": {"weight_percent": 20}}
    then = case.evaluate(taking("repair", "grout", "clear_growth", **sizes))
    rebuilt = jacket(
        deck={"underside_m": 16, "weight_kn": 8000},
        legs=jacket()["legs"] | {"grouted": True},
        appurtenances={"growth_mm": 0},
    )
    assert then.after.rsr == pytest.approx(compute(load | {"jacket": rebuilt})["rsr"])
    assert then.after.rsr != pytest.approx(case.result.rsr)
    assert [step.kind for step in then.steps if step.assumed_effect] == ["clear_growth"]
    assert case.model_still_agrees() and not subject(job, rsr=9, level=2).model_still_agrees()


def test_level_4_capacities_follow_the_lognormal_closed_form():
    def exact_pf(capacity_kn):
        capacity, wave, force = (math.log(1 + cov**2) for cov in (0.15, 0.25, 0.2))
        margin = math.log(capacity_kn) - capacity / 2 - 2 * (math.log(10) - wave / 2) + force / 2
        return norm.sf(margin / math.sqrt(capacity + 4 * wave + force))

    model = {
        "jacket": {"capacity_kn": 400, "cov": 0.15},
        "shear": {"c1": 1, "c3": 2},
        "hazard": {"law": "lognormal", "mean_m": 10, "sd_m": 2.5},
        "wave_force_cov": 0.2,
    }
    case = subject({"kind": "platform_reliability", "platform": model}, annual_pf=exact_pf(400), level=4)
    then = case.evaluate(taking(grout={"gain": 1.2}, clear_growth={"gain": 1.1}))
    assert then.after.annual_pf == pytest.approx(exact_pf(400 * 1.2 * 1.1), rel=0.01)


KINDS = [kind for kind in TITLES if kind != "remove"]


@settings(max_examples=12)
@given(st.floats(0.5, 1.1), st.lists(st.integers(0, 9), min_size=len(KINDS), max_size=len(KINDS)))
def test_the_search_agrees_with_trying_everything(r1, costs):
    case = subject(factors=SCORES | {"r1": r1})
    measures = [Measure(kind=kind, cost_million=cost) for kind, cost in zip(KINDS, costs, strict=True)]
    every = [way for count in range(len(KINDS) + 1) for way in combinations(measures, count)]
    tried = [
        (case.cost_of(way), case.state(case.strength(way), case.ratings(way)).verdict)
        for way in every
        if not conflict([measure.kind for measure in way])
    ]
    best = search.cheapest(case, search.on_offer(measures))
    for target in search.TARGETS:
        enough = [cost for cost, verdict in tried if VERDICTS.index(verdict) <= VERDICTS.index(target)]
        assert (case.cost_of(best.found[target]) if target in best.found else None) == min(
            enough, default=None
        )


def test_a_hopeless_platform_gets_the_nearest_combination():
    best = search.cheapest(subject(rsr=0.1), search.on_offer([]))
    assert not best.found and best.complete
    assert {measure.kind for measure in best.nearest} == set(KINDS) - {"evacuate"}


def test_a_search_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(search, "MOST_TRIES", 3)
    assert not search.cheapest(subject(rsr=0.1), search.on_offer([])).complete


@pytest.mark.parametrize(
    ("measures", "named"),
    [
        ([{"kind": "grout"}] * 2, "twice"),
        ([{"kind": "remove"}, {"kind": "grout"}], "removed"),
        ([{"kind": "unman"}, {"kind": "evacuate"}], "no crew"),
        ([{"kind": "unman", "rise_m": 2}], "measures.0.rise_m"),
    ],
)
def test_measures_that_make_no_sense_are_refused(measures, named):
    with pytest.raises(Refusal, match=named):
        parse(Measures, {"measures": measures})
