"""A storm's pages over 3,700 platforms and over 37,000, which may take at most three times as long.

    python -m benchmarks.storm_pages

Each is timed again with nothing changed, and just after an edit to one platform. Times are the median CPU
time on SQLite, as a regulator.
"""

import os
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median

from benchmarks.generated import fill
from benchmarks.scale import LARGE, SMALL, TARGET
from benchmarks.storm_command import mudline, scratch_environment
from benchmarks.storm_scale import track_file
from mudline.startup import start_django

REPEATS = 3
PAGE, LIST, SURVEYS = "/storms/1/", "/api/v1/storms/1/platforms/", "/storms/1/surveys/"


def seconds(client, path, *, edited=False):
    from django.db.models import F

    from fleet.platforms.models import Platform

    times = []
    for _ in range(REPEATS):
        if edited:
            Platform.objects.filter(pk=9).update(water_depth_m=F("water_depth_m") + 1)
        began = time.process_time()
        assert client.get(path).status_code == 200, path
        times.append(time.process_time() - began)
    return median(times)


def measure(home, size):
    environment = scratch_environment(home)
    os.environ.clear()
    os.environ.update(environment)
    start_django()
    from django.test import Client

    client = Client(HTTP_HOST="localhost")
    client.cookies["sessionid"] = fill(size)["session"]
    (home / "track.txt").write_text(track_file())
    mudline(home, "import", home / "track.txt")
    client.get(PAGE)
    found = {}
    for path in (PAGE, LIST):
        found[path] = seconds(client, path)
        found[f"{path} after an edit"] = seconds(client, path, edited=True)
    ordered = client.post("/api/v1/storms/1/order/").json()["added"]
    print(f"{size:,} platforms: {ordered:,} surveys ordered.", flush=True)
    return found | {f"{path} once ordered": seconds(client, path) for path in (PAGE, SURVEYS, "/storms/")}


def main():
    runs = []
    for size in (SMALL, LARGE):
        with tempfile.TemporaryDirectory() as home, ProcessPoolExecutor(1) as pool:
            runs.append(pool.submit(measure, Path(home), size).result())
    small, large = runs
    for name in small:
        print(f"{name:44} {small[name]:6.2f} s {large[name]:6.2f} s {large[name] / small[name]:5.1f} times")
    if any(large[name] > TARGET * small[name] for name in small):
        raise SystemExit(f"Missed the target of {TARGET} times.")


if __name__ == "__main__":
    main()
