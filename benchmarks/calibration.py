"""Time and memory of the bias calibration, for 370 and 3,700 simulated observations.

    OMP_NUM_THREADS=1 python -m benchmarks.calibration

Each size runs in a fresh process. The baseline is the smaller size, in the same run.
"""

import resource
import sys
import time
from multiprocessing import get_context

from reliability.analyses import compute
from reliability.calibration.prior import FACTORS
from tests.reliability.calibration.simulation import simulated_fleet

TRUE_BIAS = (1.2, 0.9, 1.5)
SMALL, LARGE = 370, 3700
MAX_RATIO, MAX_MEGABYTES, MAX_MS_EACH = 12, 1000, 50


def measure(count):
    observations = simulated_fleet(count, TRUE_BIAS, seed=1)
    compute({"kind": "calibration", "observations": observations[:2]})  # Imports are not timed.
    start = time.process_time()
    result = compute({"kind": "calibration", "observations": observations})
    seconds = time.process_time() - start
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    found = ", ".join("{mean:.3f} ± {sd:.3f}".format(**result["posterior"][factor]) for factor in FACTORS)
    print(f"{count}: {seconds:.1f} s of CPU, {1e3 * seconds / count:.1f} ms each, {megabytes:.0f} MB")
    print(f"  bias {found}; true {TRUE_BIAS}", flush=True)
    converged = all(part["converged"] for part in (result, *result["storms"], *result["platforms"]))
    return seconds, megabytes, converged


def main():
    with get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        small, _, _ = pool.apply(measure, (SMALL,))
        large, megabytes, converged = pool.apply(measure, (LARGE,))
    print(f"{LARGE} take {large / small:.1f} times as long as {SMALL}")
    targets = {
        f"at most {MAX_RATIO} times as long": large <= MAX_RATIO * small,
        f"under {MAX_MEGABYTES} MB": megabytes < MAX_MEGABYTES,
        f"at most {MAX_MS_EACH} ms each": 1e3 * large / LARGE <= MAX_MS_EACH,
        "every grid converged": converged,
    }
    missed = [target for target, met in targets.items() if not met]
    return f"Missed: {'; '.join(missed)}" if missed else 0


if __name__ == "__main__":
    sys.exit(main())
