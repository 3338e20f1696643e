"""One storm over 3,700 platforms and over 37,000: ranking and reasons, in CPU time and peak memory."""

import resource
import sys
import time
from datetime import UTC, date, datetime, timedelta

import numpy as np

from reliability.hazard.exposure import Site, rank_fleet
from reliability.hazard.reasons import reason
from reliability.hazard.surveys import SurveyLimits
from reliability.hazard.track import Fix, Track

SMALL, LARGE = 3_700, 37_000
MOST_RATIO, MOST_MB = 12, 1000


def storm():
    """Two weeks across the Gulf shelf, with wind radii: the slower of the two wind models."""
    start = datetime(2020, 9, 1, tzinfo=UTC)
    radii = (200, 160, 110, 150, 110, 90, 60, 80, 60, 50, 30, 40)
    fixes = (
        Fix(start + timedelta(hours=6 * i), 12 + 0.38 * i, -60 - 0.7 * i, 110, 945, None, radii)
        for i in range(57)
    )
    return Track("AL992020", "BENCHMARK", tuple(fixes))


def fleet(size):
    """Latitude, longitude, depth, deck height and RSR, at random over the shelf."""
    rows = np.random.default_rng(1).uniform((27.5, -97, 3, 10, 0.5), (29.7, -88, 150, 18, 2.5), (size, 5))
    return [Site(key, *row, installed=date(1980, 1, 1)) for key, row in enumerate(rows.tolist())]


def cpu_seconds(sites):
    limits, began = SurveyLimits(), time.process_time()
    reasons = [reason(exposure, limits) for exposure in rank_fleet(storm(), sites, limits)]
    assert len(reasons) == len(sites)
    return time.process_time() - began


def main():
    fleets = fleet(SMALL), fleet(LARGE)
    small, large = np.median([[cpu_seconds(sites) for sites in fleets] for _ in range(3)], axis=0)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"{SMALL:,} platforms: {small:.2f} s. {LARGE:,}: {large:.2f} s, {large / small:.1f} times as long.")
    print(f"Peak memory: {peak_mb:.0f} MB.")
    if large > MOST_RATIO * small or peak_mb > MOST_MB:
        raise SystemExit(f"Missed the target of {MOST_RATIO} times and {MOST_MB} MB.")


if __name__ == "__main__":
    main()
