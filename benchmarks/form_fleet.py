"""FORM on 3,700 platform problems, beside OpenTURNS, in CPU time.

OMP_NUM_THREADS=1 python -m benchmarks.form_fleet
"""

import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.form_peer import LIMIT_STATE, fleet, peer_platform, timed, verdict
from reliability.analyses import parse_job
from reliability.probability.batch import Batch
from reliability.probability.form import form

COUNT = 3_700
SAME_BETA = 1e-4


def peer_beta(job):
    _, result = peer_platform(job)
    return result.getGeneralisedReliabilityIndex() if result else np.nan


def command_seconds(jobs):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "jobs.json"
        path.write_text(json.dumps(jobs))
        seconds = []
        for _ in range(3):
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            subprocess.run(
                [sys.executable, "-m", "mudline", "compute", path], check=True, capture_output=True
            )
            seconds.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
    return min(seconds)


def main():
    jobs = fleet(COUNT, method="form")
    theirs, peer_seconds = timed(lambda: np.array([peer_beta(job) for job in jobs]))
    problems = [(parse_job(job).variables, []) for job in jobs]
    design, seconds = timed(lambda: form(Batch.of(LIMIT_STATE, problems).states), repeats=3)
    worse = np.sum(~design.converged | (design.beta > theirs + SAME_BETA))
    as_form, as_auto = command_seconds(jobs), command_seconds(fleet(COUNT))
    print(f"OpenTURNS {peer_seconds:.2f} s, Mudline {seconds:.3f} s")
    print(f"mudline compute: {as_form:.2f} s by FORM, {as_auto:.2f} s by auto")
    print(f"Our β is worse on {worse}, and nearer by over 0.01 on {np.sum(design.beta < theirs - 0.01)}")
    print(f"OpenTURNS gave no answer on {np.isnan(theirs).sum()}")
    met = [
        verdict("FORM", peer_seconds / seconds, 100),
        verdict("mudline compute, FORM", peer_seconds / as_form, 8),
    ]
    print(f"mudline compute, auto, which also samples: {peer_seconds / as_auto:.1f} times their FORM alone")
    return 0 if all(met) and not worse else 1


if __name__ == "__main__":
    sys.exit(main())
