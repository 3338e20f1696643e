import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability.analyses import compute, compute_many
from reliability.schema import Refusal
from tests.cases import assert_holds, each_case
from tests.reliability.probability.battery import (
    BATTERY,
    LOG_VARIANCE,
    LOGNORMALS,
    ONE,
    TWO,
    UNIT,
    in_units,
    job,
    tail,
    uniform,
    variable,
)

pytestmark = pytest.mark.filterwarnings("error")
SLOW = {"sum of 50 exponentials", "series of 30"}
METHODS = ["auto", "form", "sorm", "importance_sampling", "monte_carlo", "subset"]


@each_case("limit_state")
def test_reference_case(case):
    assert_holds(case)


@pytest.mark.parametrize("name", [name for name in BATTERY if name not in SLOW])
def test_auto_matches_the_closed_form(name):
    formula, variables, pf = BATTERY[name]
    result = compute(job(formula, variables))
    assert result["converged"]
    assert result["pf"] == pytest.approx(pf, rel=0.1, abs=0)
    assert 1 - result["pf"] == pytest.approx(1 - pf, rel=0.1)
    assert any("undefined" in warning for warning in result["warnings"]) == name.startswith("undefined")


@pytest.mark.parametrize("method", METHODS)
def test_each_method_with_correlation(method):
    rho = math.log(1 - 0.4 * 0.25) / LOG_VARIANCE
    result = compute(job("R - 2*S", LOGNORMALS, correlation=[["R", "S", -0.4]], method=method))
    assert result["pf"] == pytest.approx(
        tail(math.log(5) / math.sqrt(2 * LOG_VARIANCE * (1 - rho))), rel=0.08
    )
    assert result["importance"] == pytest.approx({"R": 0.5, "S": 0.5}, abs=1e-3)


def test_sorm_corrects_for_curvature():
    result = compute(job("2.5 - (x1 + x2)/sqrt(2) + 0.1*(x1 - x2)**2", TWO, method="sorm"))
    assert result["pf"] == pytest.approx(0.004207, rel=0.02)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("formula", "variables"), [("x1**2", ONE), ("max(3 - x1, 0)", ONE), ("a + b", UNIT)])
def test_failure_that_cannot_happen(formula, variables, method):
    result = compute(job(formula, variables, method=method, samples=1000))
    assert (result["pf"], result["beta"], result["converged"]) == (0, None, False)
    assert "No failure was found" in result["warnings"][0]


@pytest.mark.parametrize(("formula", "pf"), [("k - 3", 0), ("k - 4", 1), ("1/(k - 3)", 1)])
def test_constants_only(formula, pf):
    result = compute(job(formula, {"k": 3}))
    assert (result["pf"], result["beta"], result["converged"]) == (pf, None, True)


def test_form_at_a_corner_says_so():
    result = compute(job("max(4 - x1, 4 - x2)", TWO, method="form"))
    assert result["beta"] == pytest.approx(4 * 2**0.5, abs=0.01)
    assert not result["converged"] and result["warnings"]


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.integers(-250, 250))
def test_units_do_not_matter(exponent):
    result = compute(job("R - S", in_units(10.0**exponent), method="form"))
    assert result["beta"] == pytest.approx(3, abs=1e-5)
    assert result["importance"] == pytest.approx({"R": 0.36, "S": 0.64}, abs=1e-5)


@pytest.mark.parametrize("method", ["auto", "form"])
def test_a_batch_changes_no_answer(method):
    jobs = [
        job(
            "R - H**2*(1 + 4*max(H - d, 0))",
            {"R": variable("lognormal", mean, 0.45 * mean), "H": variable("gumbel", 10, 1.5), "d": deck},
            method=method,
        )
        for mean in (90, 600, 900)
        for deck in (12, 16, 40)
    ]
    jobs.insert(3, job("3 - x1", ONE))
    assert json.dumps(compute_many(jobs)) == json.dumps([compute(each) for each in jobs])


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"limit_state": "__import__('os')"}, "limit_state"),
        ({"limit_state": "x1.real"}, "limit_state"),
        ({"limit_state": "x1^2"}, r"\*\*"),
        ({"limit_state": "x1 < x2"}, "comparison"),
        ({"limit_state": "x1 - y"}, "y is not among"),
        ({"limit_state": "-" * 5000 + "x1"}, "nested"),
        ({"limit_state": "x1+" * 10_000 + "1"}, "limit_state"),
        ({"limit_state": "1e999 - x1"}, "too large"),
        ({"variables": TWO | {"pi": 3}}, "variables.pi"),
        ({"variables": TWO | {"x1": True}}, "variables.x1"),
        ({"variables": TWO | {"x1": uniform(2, 1)}}, "x1.upper"),
        ({"variables": TWO | {"x1": variable("uniform", 2, 1)}}, "x1.mean"),
        ({"variables": TWO | {"x1": variable("lognormal", -2, 1)}}, "x1.mean"),
        ({"correlation": [["x1", "y", 0.5]]}, "correlation.0"),
        ({"correlation": [["x1", "x2", 0.5], ["x2", "x1", 0.1]]}, "correlation.1"),
    ],
)
def test_refusal_names_the_job_and_the_field(changes, named):
    good = job("3 - x1 - x2", TWO)
    with pytest.raises(Refusal, match=f"job 2.*{named}"):
        compute_many([good, good | changes])
