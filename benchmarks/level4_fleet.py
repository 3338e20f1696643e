"""Fill the site in MUDLINE_HOME with platforms that stand at Level 4 on their own capacities.

    python benchmarks/level4_fleet.py COUNT

It prints an API token of a regulator. The platforms share their inputs, so those are solved only once here.
"""

import sys
from dataclasses import replace
from datetime import date
from functools import cache

from mudline.startup import start_django


def fill(count):
    from django.db import transaction

    from fleet.accounts.models import ApiToken, User
    from fleet.jobs.registry import handler_named, register
    from fleet.jobs.shift import Shift
    from fleet.platforms.models import Platform
    from reliability.analyses import compute
    from screening.analyses.kinds import kinds
    from screening.analyses.level4.platform import KIND, send_capacities

    example = kinds()[KIND].example
    job = {"kind": KIND, "platform": example["platform"]}
    solved = cache(lambda: compute(job))
    real = handler_named("analysis")
    register(replace(real, compute=lambda *_: solved()))
    user = User.objects.create_user("fleet", role="regulator")
    # In one transaction, so that no running worker takes these jobs.
    with transaction.atomic():
        for number in range(count):
            platform = Platform.objects.create(name=f"P{number}", type="fixed", installed=date(1980, 1, 1))
            send_capacities(platform, user, {"platform": job["platform"]})
            Shift("filling").work()
    register(real)
    return ApiToken.issue(user, "fleet")[1]


if __name__ == "__main__":
    start_django()
    print(fill(int(sys.argv[1])))
