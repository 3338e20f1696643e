"""At ten times the fleet, a page or an API call may take at most three times as long.

    python -m benchmarks.scale

Two real servers hold 3,700 and 37,000 platforms, all in place, with ten inspections each. They are asked in
turn, as a regulator, and the time is the median over HTTP. A platform is changed before every request, so no
answer can come from a cache.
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


def milliseconds(site, client, path, turn):
    change = {"manned": turn % 2 == 0}
    client.patch(f"{site.url}/api/v1/platforms/9/", json=change, timeout=60).raise_for_status()
    began = time.perf_counter()
    answer = client.get(site.url + path, timeout=60, allow_redirects=False)
    assert answer.status_code == 200, (path, answer.status_code)
    return 1000 * (time.perf_counter() - began)


def main():
    missed = []
    with served(SMALL) as small, served(LARGE) as large:
        sites = [(site, site.client()) for site in (small, large)]
        for path in PATHS:
            turns = [[milliseconds(*site, path, turn) for site in sites] for turn in range(REPEATS)]
            few, many = map(median, zip(*turns, strict=True))
            print(f"{path:42} {few:6.0f} ms {many:6.0f} ms {many / few:5.1f} times", flush=True)
            if many > TARGET * few:
                missed.append(path)
    if missed:
        sys.exit(f"Over {TARGET} times: {', '.join(missed)}")


if __name__ == "__main__":
    main()
