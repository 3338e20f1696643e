"""Level 2's bounds against pushovers in OpenSeesPy. docs/validation/jacket.md says how to run it.

Targets: the larger bound within 15% of the peak, the same governing bay, and 100 times as fast.
"""

import os
import sys
import time
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops

from benchmarks.jacket_opensees_model import Model
from reliability.jacket import storm_job, waves
from reliability.jacket.damage import Damage
from reliability.jacket.geometry import Geometry
from reliability.jacket.model import Jacket
from reliability.jacket.storm import StormLoad
from reliability.jacket.templates import template, template_storm

DEPTH_M = 45
TOLERANCE = 0.15
SPEED_UP = 100
COLUMNS = ("Jacket", "Peak, MN", "End", "Lower", "Post-buckling", "Larger", "Bay: ours, theirs")
COLUMNS += ("Larger, fixed ends", "Leg bending", "Ours, ms", "Theirs, s", "Ratio")


class Case(NamedTuple):
    name: str
    layout: str
    pattern: str
    direction: str
    damage: tuple = ()


def in_bay_3(kind, share=None, direction="broadside"):
    return Damage(kind=kind, bay=3, direction=direction, member=1, share=share)


TWO_FACES = (in_bay_3("severed"), in_bay_3("severed", direction="end_on"))


CASES = [
    Case("Diagonal", "four_leg", "diagonal", "broadside"),
    Case("K", "four_leg", "k", "broadside"),
    Case("X", "four_leg", "x", "broadside"),
    Case("Diagonal, one brace bowed by L/100", "four_leg", "diagonal", "broadside", (in_bay_3("bow", 0.01),)),
    Case("Diagonal, two faces severed", "four_leg", "diagonal", "broadside", TWO_FACES),
]


def jacket_of(case):
    """The template as it comes, with one pattern throughout and joints that cannot govern."""
    jacket = template(case.layout, DEPTH_M).model_dump()
    for bay in jacket["bays"]:
        bay |= {case.direction: case.pattern, "joint_capacity_kn": 1e6}
        if case.pattern == "x":
            bay |= {f"broadside_{size}_mm": bay[f"end_on_{size}_mm"] for size in ("diameter", "thickness")}
    return Jacket.model_validate(jacket)


def level_2(job, direction):
    """Load factors at both bounds, each bay's at the larger, and the time for the whole job."""
    times = []
    for _ in range(7):
        waves._solved.cache_clear()
        start = time.process_time()
        result = storm_job.run(job)
        times.append(time.process_time() - start)
    side = next(side for side in result.sides if side.direction == direction)
    bays = [check for check in side.checks if check.mode == "bay"]
    lower = min(bay.lower_kn / bay.demand_kn for bay in bays)
    after = min(bay.post_buckling_kn / bay.demand_kn for bay in bays)
    larger = {bay.bay: bay.upper_kn / bay.demand_kn for bay in bays}
    return lower, after, larger, side.base_shear_kn, float(np.median(times))


def with_fixed_ends(job, direction, push):
    """Not a target: it shows how much of a miss is the code's effective length, which rigid joints beat."""
    steel = job.jacket.steel.model_copy(update={"k": 0.5, "x_k": 0.7})
    fixed = job.model_copy(update={"jacket": job.jacket.model_copy(update={"steel": steel})})
    by_bay = level_2(fixed, direction)[2]
    return f"{min(by_bay.values()) / push.peak:.2f}, bay {min(by_bay, key=by_bay.get)}"


def opensees(job, direction):
    """The weaker heading's push."""
    geometry = Geometry(job.jacket)
    actions = StormLoad(geometry, job.storm).loadings[direction].actions
    moments = actions[actions[:, 0].argmax(), 1:]
    level_forces = np.diff(-np.diff(moments) / np.diff(geometry.levels), prepend=0)
    push = Model(job.jacket, job.damage, direction).push(1, level_forces, moments[0])
    if not job.damage:
        return push
    return min(push, Model(job.jacket, job.damage, direction).push(-1, level_forces, moments[0], push.peak))


def leg_bending_share(job, direction, push):
    """Of the shear that batter leaves in the failing bay, what its braces do not carry at the peak."""
    structure, _ = job.structures()
    limit = next(limit for limit in structure.limits[direction] if limit.bracing and limit.storey == push.bay)
    net = push.peak * limit.effect(StormLoad(structure.geometry, job.storm).loadings[direction])
    return 1 - push.brace_shear / net


def main():
    ops.logFile(os.devnull, "-noEcho")
    print(f"| {' | '.join(COLUMNS)} |\n{'|---' * len(COLUMNS)}|")
    misses = []
    for case in CASES:
        job = storm_job.Job(jacket=jacket_of(case), storm=template_storm(DEPTH_M), damage=list(case.damage))
        lower, after, by_bay, shear_kn, ours = level_2(job, case.direction)
        bay = min(by_bay, key=by_bay.get)
        larger = by_bay[bay]
        push = opensees(job, case.direction)
        theirs = push.seconds
        cells = [case.name, f"{push.peak * shear_kn / 1000:.1f}", f"{push.end_share:.2f}"]
        cells += [f"{bound / push.peak:.2f}" for bound in (lower, after, larger)]
        cells += [f"{bay}, {push.bay}", with_fixed_ends(job, case.direction, push)]
        cells += [f"{leg_bending_share(job, case.direction, push):.0%}"]
        cells += [f"{ours * 1000:.0f}", f"{theirs:.1f}", f"{theirs / ours:.0f}"]
        print(f"| {' | '.join(cells)} |", flush=True)
        found = {
            "the larger bound is more than 15% from the peak": abs(larger / push.peak - 1) > TOLERANCE,
            f"bay {push.bay} governs, rated {by_bay[push.bay] / larger - 1:.0%} above bay {bay}": bay
            != push.bay,
            f"under {SPEED_UP} times as fast": theirs < SPEED_UP * ours,
            "the push ended before its peak": push.end_share > 0.99,
        }
        misses += [f"{case.name}: {miss}" for miss, happened in found.items() if happened]
    print("\n".join(["", *misses]) if misses else "\nEvery target is met.")
    return bool(misses)


if __name__ == "__main__":
    sys.exit(main())
