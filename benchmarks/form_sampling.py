"""FORM and importance sampling to a 2% error, one problem at a time, beside OpenTURNS, in CPU time.

OMP_NUM_THREADS=1 python -m benchmarks.form_sampling
"""

import sys

import numpy as np
import openturns as ot

from benchmarks.form_peer import LIMIT_STATE, fleet, peer_platform, timed, verdict
from reliability.analyses import parse_job
from reliability.probability.batch import Batch
from reliability.probability.form import form
from reliability.probability.importance import Effort, around_design_points
from reliability.schema import no_progress

COUNT = 200
COV = 0.02
MOST_SAMPLES = 1_000_000


def theirs(job):
    _, result = peer_platform(job)
    if result is None:
        return np.nan
    algorithm = ot.PostAnalyticalImportanceSampling(result)
    algorithm.setBlockSize(1_000)
    algorithm.setMaximumOuterSampling(MOST_SAMPLES // 1_000)
    algorithm.setMaximumCoefficientOfVariation(COV)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


def ours(job, effort, seed):
    states = Batch.of(LIMIT_STATE, [(parse_job(job).variables, [])]).states
    return around_design_points(states, form(states), effort, seed, no_progress)[0].pf


def main():
    jobs = fleet(COUNT)
    ot.RandomGenerator.SetSeed(0)
    effort = Effort(2_048, MOST_SAMPLES, COV)
    peer, peer_seconds = timed(lambda: np.array([theirs(job) for job in jobs]))
    own, seconds = timed(lambda: np.array([ours(job, effort, seed) for seed, job in enumerate(jobs)]))
    exact = np.array([ours(job, Effort(400_000, 400_000), COUNT) for job in jobs])
    for name, found, spent in (("OpenTURNS", peer, peer_seconds), ("Mudline", own, seconds)):
        errors = np.abs(found / exact - 1)
        print(
            f"{name}: {1000 * spent / COUNT:.1f} ms a problem; against 400,000 samples, "
            f"median error {np.nanmedian(errors):.1%}, worst {np.nanmax(errors):.1%}"
        )
    return 0 if verdict("Importance sampling", peer_seconds / seconds, 5) else 1


if __name__ == "__main__":
    sys.exit(main())
