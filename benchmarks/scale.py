"""At ten times the fleet, a page or an API call may take at most three times as long.

    python -m benchmarks.scale

Two real servers hold 3,700 and 37,000 platforms, all in place, with ten inspections each. They are asked in
turn, as a regulator, and the time is the median over HTTP. The dashboard and the summary keep what they have
read of the fleet, so they are also timed just after an edit that moves a platform's deck, and so its risk.
"""

import sys
import time
from itertools import count
from statistics import median, quantiles

from benchmarks.served import served

SMALL, LARGE, TARGET, REPEATS = 3_700, 37_000, 3, 11
PATHS = (
    "/",
    "/?operator=Operator+7",
    "/?type=fixed",
    "/platforms/",
    "/platforms/?q=P123",
    "/platforms/7/",
    "/platforms/7/timeline/",
    "/inspections/",
    "/api/v1/platforms/",
    "/api/v1/platforms/?ordering=-shortfall",
    "/api/v1/platforms/?ordering=-annual_chance",
    "/api/v1/platforms/7/",
    "/api/v1/assessments/",
    "/api/v1/inspections/",
    "/api/v1/summary/",
)
REMEMBERED = ("/", "/?rank_by=shortfall", "/?type=fixed", "/api/v1/summary/")
DECKS_M = count(6, 0.1)


def milliseconds(site, client, path, edit):
    if edit:
        client.patch(f"{site.url}/api/v1/platforms/9/", json=edit, timeout=60).raise_for_status()
    began = time.perf_counter()
    answer = client.get(site.url + path, timeout=60, allow_redirects=False)
    assert answer.status_code == 200, (path, answer.status_code)
    return 1000 * (time.perf_counter() - began)


def median_and_spread(times):
    """The median, and half the range between the quartiles."""
    low, _, high = quantiles(times)
    return median(times), (high - low) / 2


def meets_target(sites, path, after_an_edit):
    edits = [
        {"type": "fixed", "deck_height_m": next(DECKS_M)} if after_an_edit else None
        for turn in range(REPEATS)
    ]
    turns = [[milliseconds(*site, path, edit) for site in sites] for edit in edits]
    (few, few_spread), (many, many_spread) = map(median_and_spread, zip(*turns, strict=True))
    label, met = path + ", after an edit" * after_an_edit, many <= TARGET * few
    times = f"{few:6.0f} ± {few_spread:<4.0f}ms {many:6.0f} ± {many_spread:<4.0f}ms {many / few:5.1f} times"
    print(f"{label:44} {times}{'' if met else ': MISSED'}", flush=True)
    return met


def main():
    with served(SMALL) as small, served(LARGE) as large:
        sites = [(site, site.client()) for site in (small, large)]
        met = [meets_target(sites, path, False) for path in PATHS]
        met += [meets_target(sites, path, True) for path in REMEMBERED]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
