"""A storm's pages over 3,700 platforms and over 37,000, which may take at most three times as long.

    python -m benchmarks.storm_pages

Each is timed with nothing changed, and just after an edit to one platform's depth. Times are the median CPU
time on SQLite, as a regulator. A process's first request reads the whole fleet, and is shown with no target.
"""

import os
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median

from benchmarks.scale import LARGE, SMALL, TARGET
from benchmarks.storm_command import mudline, scratch_environment
from benchmarks.storm_scale import fleet_file, track_file
from mudline.startup import start_django

REPEATS, FIRST = 5, "the first request"
PAGE, LIST, SURVEYS = "/storms/1/", "/api/v1/storms/1/platforms/", "/storms/1/surveys/"


def seconds(client, path, *, edited=False, repeats=REPEATS):
    from fleet.accounts.models import console_user
    from fleet.platforms.editing import save_platform
    from fleet.platforms.models import Platform

    times = []
    for _ in range(repeats):
        if edited:
            platform = Platform.objects.get(pk=9)
            platform.water_depth_m += 0.01
            save_platform(platform, console_user())
        began = time.process_time()
        assert client.get(path).status_code == 200, path
        times.append(time.process_time() - began)
    return median(times), min(times), max(times)


def measure(home, size):
    environment = scratch_environment(home)
    os.environ.clear()
    os.environ.update(environment)
    start_django()
    from django.test import Client

    from fleet.accounts.models import User
    from fleet.storms.models import Storm
    from screening.storms.footprints import waves_of

    for name, text in (("fleet.csv", fleet_file(size)), ("track.txt", track_file())):
        (home / name).write_text(text)
        mudline(home, "import", home / name)
    client = Client(HTTP_HOST="localhost")
    user = User.objects.create_user("regulator", role="regulator")
    client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
    waves_of(Storm.objects.get())
    client.get("/storms/")
    found = {FIRST: seconds(client, PAGE, repeats=1)}
    for path in (PAGE, LIST):
        found[path] = seconds(client, path)
        found[f"{path} after an edit"] = seconds(client, path, edited=True)
    ordered = client.post("/api/v1/storms/1/order/").json()["added"]
    print(f"{size:,} platforms: {ordered:,} surveys ordered.", flush=True)
    found |= {f"{path} once ordered": seconds(client, path) for path in (PAGE, SURVEYS, "/storms/")}
    return found | {f"{PAGE} once ordered, after an edit": seconds(client, PAGE, edited=True)}


def main():
    runs = []
    for size in (SMALL, LARGE):
        with tempfile.TemporaryDirectory() as home, ProcessPoolExecutor(1) as pool:
            runs.append(pool.submit(measure, Path(home), size).result())
    small, large = runs
    ratios = {name: large[name][0] / small[name][0] for name in small}
    for name, ratio in ratios.items():
        times = ("{:6.3f} s ({:.3f}–{:.3f})".format(*run[name]) for run in runs)
        print(f"{name:44} {' '.join(times)} {ratio:5.1f} times")
    if any(ratio > TARGET for name, ratio in ratios.items() if name != FIRST):
        raise SystemExit(f"Missed the target of {TARGET} times.")


if __name__ == "__main__":
    main()
