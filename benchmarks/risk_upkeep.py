"""What it costs to keep the risk current: on an import, and after an edit. Times are CPU seconds.

    python -m benchmarks.risk_upkeep GULF_FLEET_CSV RELEASE_FOLDER

The import is set beside that of release 0.1.0, unpacked in RELEASE_FOLDER, which works out no risk. An edit
and the fleet's figures after it are timed at two sizes, beside adding up the stored rows.
"""

import os
import random
import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import generated
from benchmarks.scratch import scratch_site
from mudline.startup import start_django

IMPORTS, EDITS, SIZES = 3, 9, (3_700, 37_000)
MOST_FOR_IMPORT, MOST_FOR_SIZE = 1.5, 3


def spread(times, unit=1):
    return f"{median(times) * unit:,.2f} ({min(times) * unit:,.2f} to {max(times) * unit:,.2f})"


def command_seconds(tree, home, *arguments):
    env = os.environ | {"MUDLINE_HOME": str(home), "PYTHONPATH": str(tree), "DATABASE_URL": ""}
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(
        [sys.executable, "-m", "mudline", *arguments], cwd=tree, env=env, check=True, capture_output=True
    )
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def import_ratio(fleet, release):
    trees, times = {"0.1.0": release, "now": Path.cwd()}, {"0.1.0": [], "now": []}
    with TemporaryDirectory() as folder:
        for name, tree in trees.items():
            command_seconds(tree, Path(folder, name), "export")
        for turn in range(IMPORTS):
            for name, tree in trees.items():
                home = shutil.copytree(Path(folder, name), Path(folder, f"{name}-{turn}"))
                times[name].append(command_seconds(tree, home, "import", fleet))
    for name, each in times.items():
        print(f"Import, {name}: {spread(each)} s")
    return median(times["now"]) / median(times["0.1.0"])


def timed(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def size_ratio():
    from django.db import transaction

    from fleet.accounts.models import console_user
    from fleet.platforms.editing import save_platform
    from fleet.platforms.models import Platform
    from screening.risk.figures import fleet_figures, users_figures
    from screening.risk.storing import refresh_every_risk

    user, medians = console_user(), []

    def edit_and_ask(platform):
        platform.water_depth_m += 1
        save_platform(platform, user)
        users_figures(user)

    for size in SIZES:
        with transaction.atomic():
            platforms = generated.add_platforms(size, random.Random(1))
            kept = [timed(lambda each=each: edit_and_ask(each)) for each in platforms[:EDITS]]
            read = [timed(lambda: fleet_figures(Platform.objects.all())) for _ in range(3)]
            print(f"{size:,} platforms: an edit and the figures {spread(kept, 1e3)} ms;", end=" ")
            print(
                f"adding up rows {spread(read, 1e3)} ms; every risk again {timed(refresh_every_risk):.1f} s"
            )
            transaction.set_rollback(True)
        medians.append(median(kept))
    return medians[1] / medians[0]


def main(fleet, release):
    imports = import_ratio(Path(fleet).resolve(), Path(release).resolve())
    with scratch_site():
        start_django()
        sizes = size_ratio()
    print(f"Import: {imports:.2f} times as long (at most {MOST_FOR_IMPORT}).", end=" ")
    print(f"Ten times the fleet: {sizes:.2f} times (at most {MOST_FOR_SIZE}).")
    return imports > MOST_FOR_IMPORT or sizes > MOST_FOR_SIZE


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
