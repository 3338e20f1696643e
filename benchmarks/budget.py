"""Time and optimality gap of the budget plan, for 3,700 platforms with five options each.

    OMP_NUM_THREADS=1 python -m benchmarks.budget

The baseline is the same problem handed whole to SciPy's solver, with the same gap and time limit.
"""

import sys
import time

import numpy as np
from scipy.optimize import Bounds, LinearConstraint
from scipy.sparse import eye_array, kron

from reliability.analyses import compute
from reliability.decisions.solver import solve
from reliability.schema import no_progress

PLATFORMS, OPTIONS, TIME_LIMIT_S, MAX_SECONDS = 3700, 5, 30, 10
SHAPE = PLATFORMS, OPTIONS


def varied(random):
    costs = np.round(random.lognormal(0.5, 1, SHAPE), 2) + 0.01
    return costs, random.lognormal(-1, 1.5, (PLATFORMS, 1)) * random.uniform(0.05, 1, SHAPE)


def alike(random):
    """As a fleet with placeholder options is: a few dozen kinds of platform."""
    kinds = random.integers(60, size=PLATFORMS)
    return [figures[kinds] for figures in varied(random)]


def planned(costs, gains, budget):
    options = [
        {
            "platform": f"P{row}",
            "name": f"O{column}",
            "cost": cost,
            "risk_reduction": gains[row, column].item(),
        }
        for row, each in enumerate(costs.tolist())
        for column, cost in enumerate(each)
    ]
    start = time.process_time()
    result = compute({"kind": "budget", "budget": budget, "options": options, "time_limit_s": TIME_LIMIT_S})
    return result, time.process_time() - start


def baseline(costs, gains, budget):
    one_each = LinearConstraint(kron(eye_array(PLATFORMS), np.ones((1, OPTIONS))), ub=1)
    limits = [one_each, LinearConstraint(costs.ravel(), ub=budget)]
    problem = {"c": -gains.ravel(), "integrality": 1, "bounds": Bounds(0, 1), "constraints": limits}
    start = time.process_time()
    return solve(problem, TIME_LIMIT_S, no_progress), time.process_time() - start


def main():
    missed = []
    for fleet in (varied, alike):
        costs, gains = fleet(np.random.default_rng(1))
        budget = round(0.1 * costs.mean() * PLATFORMS, 2)
        result, seconds = planned(costs, gains, budget)
        whole, whole_seconds = baseline(costs, gains, budget)
        found = -(whole.fun or 0)
        print(f"{fleet.__name__}: removes {result['risk_reduction']:.6f}")
        print(f"  Mudline: {seconds:.2f} s of CPU, gap {result['gap']:.1e}, proved: {result['optimal']}")
        print(
            f"  baseline: {whole_seconds:.2f} s, removes {found:.6f}, proved: {whole.status == 0}", flush=True
        )
        if not result["optimal"] or seconds > MAX_SECONDS or result["risk_reduction"] < found * (1 - 1e-9):
            missed.append(fleet.__name__)
    return f"Not proved best within {MAX_SECONDS} s: {', '.join(missed)}" if missed else 0


if __name__ == "__main__":
    sys.exit(main())
