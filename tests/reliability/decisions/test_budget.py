import json
import os
import subprocess
import sys
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability.analyses import compute
from reliability.decisions import solver
from reliability.schema import Refusal, no_progress
from tests.cases import assert_holds, each_case


def option(platform, cost, risk_reduction, force=None):
    return {
        "platform": platform,
        "name": "work",
        "cost": cost,
        "risk_reduction": risk_reduction,
        "force": force,
    }


def plan(budget, options, **more):
    return compute({"kind": "budget", "budget": budget, "options": options, **more})


def brute_force(budget, options):
    menus = []
    for name in {each["platform"] for each in options}:
        own = [each for each in options if each["platform"] == name and each["force"] != "out"]
        menus.append([each for each in own if each["force"]] or [*own, option(name, 0, 0)])
    fitting = [picks for picks in product(*menus) if sum(p["cost"] for p in picks) <= budget * (1 + 1e-12)]
    return max((sum(p["risk_reduction"] for p in picks) for picks in fitting), default=None)


def hard_fleet():
    """Gains that follow costs closely leave the bounds little to rule out."""
    costs = np.random.default_rng(3).uniform(1, 100, 1500).tolist()
    return [option(f"P{row // 5}", cost, cost + 10) for row, cost in enumerate(costs)]


@each_case("budget")
def test_reference(case):
    assert_holds(case)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.lists(
        st.tuples(
            st.sampled_from("ABCDE"),
            st.integers(0, 30),
            st.integers(-3, 40),
            st.sampled_from([None] * 8 + ["in", "out"]),
        ),
        max_size=14,
    ),
    st.integers(0, 60),
    st.sampled_from([1e-7, 0.1, 1, 1e9]),
    st.sampled_from([1e-12, 1, 1e6]),
    st.booleans(),
)
def test_agrees_with_brute_force_in_any_units(rows, budget, money, risk, twins):
    rows += [("F", *row[1:]) for row in rows if row[0] == "A" and twins]
    options = [option(name, cost * money, gain * risk, force) for name, cost, gain, force in rows]
    forced = [row[0] for row in rows if row[3] == "in"]
    best = brute_force(budget * money, options)
    if best is None or len(forced) > len(set(forced)):
        with pytest.raises(Refusal):
            plan(budget * money, options)
        return
    result = plan(budget * money, options)
    assert result["optimal"] and result["gap"] == 0
    assert result["risk_reduction"] == pytest.approx(best, abs=1e-9 * risk)
    assert result["cost"] <= budget * money * (1 + 1e-11)
    assert len({each["platform"] for each in result["chosen"]}) == len(result["chosen"])
    assert not any(each["force"] == "out" for each in result["chosen"])
    for cost, removed in zip(*result["curve"].values(), strict=True):
        assert removed == pytest.approx(brute_force(cost, options), abs=1e-9 * risk)


def test_one_dollar_over_a_large_budget_is_over():
    result = plan(100_000_000, [option("A", 60_000_001, 9), option("B", 40_000_000, 5), option("C", 5e7, 3)])
    assert (result["risk_reduction"], result["optimal"]) == (9, True)


def test_a_solver_stopped_early_says_so():
    result = plan(7000.5, hard_fleet(), time_limit_s=0.001)
    assert not result["optimal"] and "stopped early" in result["warnings"][0]
    assert result["cost"] <= 7000.5
    assert result["gap"] == pytest.approx(1 - result["risk_reduction"] / result["upper_bound"])


def test_what_the_solver_prints_stays_out_of_the_answer(monkeypatch, capfd):
    monkeypatch.setattr(solver, "milp", lambda **problem: os.write(1, b"HighsMipSolverData\n"))
    solver.solve({}, 1, no_progress)
    os.write(1, b"answer")
    assert capfd.readouterr().out == "answer"


def test_the_command_prints_json_alone():
    job = json.dumps({"kind": "budget", "budget": 7000.5, "options": hard_fleet(), "time_limit_s": 0.3})
    done = subprocess.run(
        [sys.executable, "-m", "mudline", "compute", "-"], input=job.encode(), capture_output=True
    )
    assert json.loads(done.stdout)["cost"] <= 7000.5 and not done.stderr
