"""Import BSEE's boreholes and production as jobs, and check that memory does not grow with a file's length.

    python -m benchmarks.wells FLEET.csv BOREHOLES.zip OGOR-A.zip

The long file repeats the production under earlier years. The baseline holds that file's rows in a list.
"""

import csv
import io
import os
import re
import statistics
import sys
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from benchmarks.import_export import cost_of, importing
from benchmarks.scratch import scratch_site
from mudline.startup import start_django

YEARS, REPEATS = int(os.environ.get("YEARS", 3)), int(os.environ.get("REPEATS", 3))
MOST_GROWTH = 1.2


def lines_of(path):
    with zipfile.ZipFile(path) as archive, archive.open(archive.namelist()[-1]) as file:
        yield from io.TextIOWrapper(file, "cp1252", newline="")


def lengthening(path, longer):
    def work():
        with (
            zipfile.ZipFile(longer, "w", zipfile.ZIP_DEFLATED) as archive,
            archive.open("ogor.txt", "w") as file,
        ):
            for back in reversed(range(YEARS)):
                for line in lines_of(path):
                    start = re.match(r'"[^"]*","[^"]*","', line).end()
                    year = int(line[start : start + 4]) - back
                    file.write(f"{line[:start]}{year}{line[start + 4 :]}".encode("cp1252"))

    return work


def holding(path):
    return lambda: list(csv.reader(lines_of(path)))


def importing_as_a_job(path, keep):
    """Upload the file, as the page and REST do, and leave the worker's part to be timed."""
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.db import transaction

    from fleet.accounts.models import User
    from fleet.importing import uploads

    user, _ = User.objects.get_or_create(username="regulator", role="regulator")
    upload = uploads.receive(SimpleUploadedFile(path.name, path.read_bytes()), user, "", {})
    with patch("fleet.jobs.queue.obstacle", return_value=None):
        job = uploads.start(upload, skip_bad_rows=False)

    def work():
        computed = uploads.IMPORT.compute(job, lambda share, step: None)
        with transaction.atomic():
            uploads.IMPORT.record(job, computed)
            transaction.set_rollback(not keep)
        job.delete()

    return work


def measure(label, step, path, keep=None):
    """Print the median CPU time with its range, and return the peak of memory. Only a last run is kept."""
    runs = [() if keep is None else (keep and run == REPEATS - 1,) for run in range(REPEATS)]
    costs = [cost_of(step, path, *run) for run in runs]
    seconds, peak = sorted(cost.cpu_seconds for cost in costs), max(cost.peak_mb for cost in costs)
    rows = sum(1 for _ in lines_of(path))
    spread = f"{seconds[0]:.1f} to {seconds[-1]:.1f}"
    print(f"{label}, {rows:,} lines: {statistics.median(seconds):.1f} s of CPU ({spread}), {peak:.0f} MB")
    return peak


def describe_fleet(when):
    from django.db.models import Q

    from fleet.platforms.models import Platform
    from fleet.wells.idle import idle_filter
    from screening.assessments.models import Standing

    standing = Platform.objects.in_place()
    producing = standing.filter(Q(oil_bbl_per_day__gt=0) | Q(gas_mcf_per_day__gt=0))
    values = {round(cf, 6) for cf in Standing.objects.exclude(cf=None).values_list("cf", flat=True)}
    print(
        f"{when}: {standing.count():,} stand, {standing.exclude(wells=None).count():,} have wells, "
        f"{producing.count()} produce, {standing.filter(idle_filter()).count()} are idle; "
        f"{len(values)} values of Cf"
    )


def main(fleet, boreholes, production):
    with scratch_site(), TemporaryDirectory() as folder:
        start_django()
        cost_of(importing, fleet.read_bytes())
        cost_of(lengthening, production, longer := Path(folder) / "longer.zip")
        describe_fleet("Before")
        measure("Boreholes", importing_as_a_job, boreholes, keep=True)
        measure("Baseline, the long file in a list", holding, longer)
        long = measure(f"{YEARS} years of production", importing_as_a_job, longer, keep=False)
        short = measure("A year of production", importing_as_a_job, production, keep=True)
        describe_fleet("After")
    print(
        f"{YEARS} times the rows take {long / short:.2f} times the memory. The most allowed is {MOST_GROWTH}."
    )
    return long / short > MOST_GROWTH


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:])) if len(sys.argv) == 4 else __doc__)
