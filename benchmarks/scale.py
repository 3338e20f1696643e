"""At ten times the fleet, a page or an API call may take at most three times as long.

    python -m benchmarks.scale

Two real servers hold 3,700 and 37,000 platforms, all in place, with ten inspections each. They are asked in
turn, as a regulator, and the time is the median over HTTP. The dashboard and the summary keep their figures
until the fleet changes, so they are also timed just after an edit.
"""

import sys
import time
from statistics import median

from benchmarks.served import served

SMALL, LARGE, TARGET, REPEATS = 3_700, 37_000, 3, 11
PATHS = (
    "/",
    "/?operator=Operator+7",
    "/platforms/",
    "/platforms/?q=P123",
    "/platforms/7/",
    "/platforms/7/timeline/",
    "/inspections/",
    "/api/v1/platforms/",
    "/api/v1/platforms/?ordering=-shortfall",
    "/api/v1/platforms/7/",
    "/api/v1/assessments/",
    "/api/v1/inspections/",
    "/api/v1/summary/",
)
REMEMBERED = ("/", "/api/v1/summary/")


def milliseconds(site, client, path, edit):
    if edit:
        client.patch(f"{site.url}/api/v1/platforms/9/", json=edit, timeout=60).raise_for_status()
    began = time.perf_counter()
    answer = client.get(site.url + path, timeout=60, allow_redirects=False)
    assert answer.status_code == 200, (path, answer.status_code)
    return 1000 * (time.perf_counter() - began)


def meets_target(sites, path, after_an_edit):
    edits = [{"notes": f"{path} {turn}"} if after_an_edit else None for turn in range(REPEATS)]
    turns = [[milliseconds(*site, path, edit) for site in sites] for edit in edits]
    few, many = map(median, zip(*turns, strict=True))
    label, met = path + ", after an edit" * after_an_edit, many <= TARGET * few
    print(
        f"{label:42} {few:6.0f} ms {many:6.0f} ms {many / few:5.1f} times{'' if met else ': MISSED'}",
        flush=True,
    )
    return met


def main():
    with served(SMALL) as small, served(LARGE) as large:
        sites = [(site, site.client()) for site in (small, large)]
        met = [meets_target(sites, path, False) for path in PATHS]
        met += [meets_target(sites, path, True) for path in REMEMBERED]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
