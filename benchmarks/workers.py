"""Two workers must finish a fleet run at least 1.6 times as fast as one.

    python benchmarks/workers.py [PLATFORMS]

It uses a site of its own on SQLite and the embedded broker, and needs two idle cores. The time is the
wall time from sending the run to its end, on warm workers: the best of three.
"""

import os
import subprocess
import sys
import tempfile
import time

from level4_fleet import fill

from mudline.startup import start_django

TARGET = 1.6
REPEATS = 3


def wait_until(condition, seconds=600):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            sys.exit("Gave up waiting for the workers.")
        time.sleep(0.1)


def timed_run(count):
    from fleet.accounts.models import User
    from fleet.jobs.models import Job
    from screening.analyses.level4.fleet import send_fleet

    run = send_fleet(User.objects.get(), {})
    wait_until(lambda: not Job.objects.filter(pk=run.pk).unfinished().exists())
    run.refresh_from_db()
    assert run.fleet_entries.filter(problem="", from_rsr=False).count() == count
    return (run.finished_at - run.created_at).total_seconds()


def best_time(workers, count):
    from fleet.jobs.models import Worker

    supervisor = subprocess.Popen([sys.executable, "-m", "mudline", "worker", "--processes", str(workers)])
    try:
        wait_until(lambda: Worker.objects.count() == workers)
        # The first run also loads the engine, and so is never the best.
        return min(timed_run(count) for _ in range(REPEATS))
    finally:
        supervisor.terminate()
        supervisor.wait()


def main(count):
    start_django()
    fill(count)
    one, two = best_time(1, count), best_time(2, count)
    print(
        f"{count} platforms: one worker {one:.1f} s, two {two:.1f} s, {one / two:.2f} times (target {TARGET})"
    )
    return one / two >= TARGET


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ.update(MUDLINE_HOME=home, DATABASE_URL="", REDIS_URL="")
        sys.exit(0 if main(int(sys.argv[1]) if len(sys.argv) > 1 else 600) else 1)
