"""One storm over 3,700 platforms and over 37,000, from the database to the JSON of `mudline storm`.

Each run is a new process, so nothing is remembered. Its start-up is left out of the time, which would
flatter the ratio, and counted in the peak memory.
"""

import io
import os
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr, redirect_stdout
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from benchmarks.storm_command import mudline, scratch_environment

SMALL, LARGE = 3_700, 37_000
MOST_RATIO, MOST_MB, REPEATS = 12, 1000, 3
STORM = "AL992020"


def track_file():
    """Two weeks across the Gulf shelf, with wind radii: the slower of the two wind models."""
    radii = "200, 160, 110, 150, 110, 90, 60, 80, 60, 50, 30, 40"
    fixes = [
        f"{datetime(2020, 9, 1) + timedelta(hours=6 * i):%Y%m%d, %H%M}, , HU, "
        f"{12 + 0.38 * i:.1f}N, {60 + 0.7 * i:.1f}W, 110, 945, {radii}"
        for i in range(57)
    ]
    return "\n".join([f"{STORM}, BENCHMARK, {len(fixes)},", *fixes])


def fleet_file(size):
    """At random over the shelf."""
    rows = np.random.default_rng(1).uniform((27.5, -97, 3, 10, 1950), (29.7, -88, 150, 18, 2020), (size, 5))
    lines = (
        f"{n},P{n},Operator {n % 80},fixed,{latitude:.4f},{longitude:.4f},"
        f"{depth:.1f},{deck:.1f},{int(year)}-06-01"
        for n, (latitude, longitude, depth, deck, year) in enumerate(rows)
    )
    headings = "key,name,operator,type,latitude,longitude,water depth (m),deck height (m),installed"
    return "\n".join([headings, *lines])


def fill(home, size):
    home.mkdir()
    for name, text in (("fleet.csv", fleet_file(size)), ("track.txt", track_file())):
        (home / name).write_text(text)
        mudline(home, "import", home / name)
    mudline(home, "storm", STORM)  # Stores its footprint, whose cost does not depend on the fleet.


def measure(home, size):
    """CPU seconds and peak megabytes."""
    environment = scratch_environment(home)
    os.environ.clear()
    os.environ.update(environment)
    from mudline.commands.storm import print_list
    from mudline.startup import start_django

    start_django()
    began = time.process_time()
    with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()):
        print_list(STORM, replay=False)
    seconds = time.process_time() - began
    assert printed.getvalue().count('"reason"') == size
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e3)


def main():
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        homes = {size: Path(folder, str(size)) for size in (SMALL, LARGE)}
        for size, home in homes.items():
            fill(home, size)
        runs = [[pool.submit(measure, homes[size], size).result() for size in homes] for _ in range(REPEATS)]
    (small, small_mb), (large, large_mb) = np.median(runs, axis=0)
    print(f"{SMALL:,} platforms: {small:.2f} s, {small_mb:.0f} MB.")
    print(f"{LARGE:,} platforms: {large:.2f} s, {large_mb:.0f} MB; {large / small:.1f} times as long.")
    if large > MOST_RATIO * small or large_mb > MOST_MB:
        raise SystemExit(f"Missed the target of {MOST_RATIO} times and {MOST_MB} MB.")


if __name__ == "__main__":
    main()
