"""Pf on public benchmark problems, by our default method and by the FORM of OpenTURNS.

OMP_NUM_THREADS=1 python -m benchmarks.form_accuracy
"""

import json
import sys
from pathlib import Path

import numpy as np
import openturns as ot

from benchmarks.form_peer import peer_form, peer_marginal
from reliability.analyses import compute
from reliability.probability.expression import parse_expression

CASES = Path(__file__).parents[1] / "tests" / "reference" / "limit_state.json"


def peer_pf(job):
    expression, names = parse_expression(job["limit_state"]), list(job["variables"])

    def margins(points):
        return expression(dict(zip(names, np.array(points).T, strict=True)))[:, None]

    function = ot.PythonFunction(len(names), 1, func_sample=margins)
    _, result = peer_form(function, [peer_marginal(each) for each in job["variables"].values()])
    return f"{result.getEventProbability():.3g}" if result else "no answer"


def main():
    missed = 0
    print("| Problem | Reference | Mudline, auto | Its method | OpenTURNS, FORM |\n|---|---|---|---|---|")
    for case in json.loads(CASES.read_text(encoding="utf-8")):
        if case.get("source", "").startswith("TNO"):
            result, (pf, tolerance) = compute(case["job"]), case["expect"]["pf"]
            missed += abs(result["pf"] - pf) > tolerance
            cells = (case["name"], f"{pf:.3g}", f"{result['pf']:.3g}", result["method"], peer_pf(case["job"]))
            print(f"| {' | '.join(cells)} |")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
