"""Splits a pushover's table into its load cases, and tells those of gravity from those that push sideways."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reliability.jacket.constants import Array
from reliability.schema import Refusal

MAX_CASES = 100
JUMP_BACK = 0.5
"""A step that takes back this share of the displacement so far starts another case."""
STILL = 0.1
"""A case that moves the deck less than this share of the furthest has hardly moved it."""
STILL_AT_FULL_WEIGHT = 0.25
NO_SHEAR = 0.02
_GRAVITY = re.compile(r"(?i)(grav(ity)?|dead|dl|self.?weight|permanent|buoyancy)[ _-]?(loads?)?[ _-]?\d?")
Cases = dict[str, list[int]]


class Steps(NamedTuple):
    """A table's columns, each of shape (steps,). `factor` is NaN where the load is given as a shear."""

    sway: Array
    load: Array
    factor: Array


def lateral_cases(steps: Steps, labels: list[str | None]) -> tuple[Cases, list[str]]:
    """The rows of each lateral case by its name, and sentences on what was split or left out."""
    cases: Cases = {}
    notes = []
    for label, rows in _labelled(labels).items():
        runs = _runs(steps, rows)
        if len(runs) > 1:
            where = f"The case “{label}”" if label else "The curve"
            notes.append(f"{where} starts afresh part way, so it was read as {len(runs)} parts.")
        for part, run in enumerate(runs, 1):
            cases[f"{label}, part {part}".removeprefix(", ") if len(runs) > 1 else label] = run
        if len(cases) > MAX_CASES:
            raise Refusal(f"should have at most {MAX_CASES} load cases", "curve")
    furthest = max(_reach(steps, rows) for rows in cases.values())
    gravity = [name for name, rows in cases.items() if _is_gravity(name, steps, rows, furthest)]
    if len(gravity) == len(cases):
        return cases, notes
    notes += [f"“{name}” was taken for the steps under gravity, and left out." for name in gravity]
    return {name: rows for name, rows in cases.items() if name not in gravity}, notes


def _labelled(labels: list[str | None]) -> Cases:
    cases: Cases = {}
    name = next(filter(None, labels), "")
    for row, label in enumerate(labels):
        cases.setdefault(name := label or name, []).append(row)
    # A label of its own on every row only numbers the steps.
    return cases if len(cases) < len(labels) else {"": list(range(len(labels)))}


def _runs(steps: Steps, rows: list[int]) -> list[list[int]]:
    """The rows, cut wherever the analysis starts again with no new label."""
    sway, load = steps.sway[rows], np.abs(steps.load[rows])
    starts, reach = [0], _reach(steps, rows)
    for step in range(1, len(rows) - 1):
        # Unloading also takes the deck back, but then the load does not rise again.
        if load[step + 1] <= load[step]:
            continue
        before = sway[step - 1]
        went_back = abs(before) >= STILL * reach > 0 and sway[step] / before < 1 - JUMP_BACK
        at_full_weight = (
            len(starts) == 1 and load[step] < load[step - 1] and _ends_at_one(steps, rows[step - 1])
        )
        if went_back or (at_full_weight and abs(before) < STILL_AT_FULL_WEIGHT * reach):
            starts.append(step)
    return [rows[start:end] for start, end in pairwise([*starts, len(rows)])]


def _reach(steps: Steps, rows: list[int]) -> float:
    return float(np.abs(steps.sway[rows]).max())


def _ends_at_one(steps: Steps, last_row: int) -> bool:
    return bool(abs(steps.factor[last_row] - 1) < 1e-3)


def _is_gravity(name: str, steps: Steps, rows: list[int], furthest: float) -> bool:
    """Whether a case is named so, or hardly moves the deck and either has no shear or never fails.

    A stiff direction that does fail is thus never taken for gravity.
    """
    load, reach = np.abs(steps.load[rows]), _reach(steps, rows)
    if _GRAVITY.fullmatch(name) or (
        reach < STILL * furthest and load.max() < NO_SHEAR * np.abs(steps.load).max()
    ):
        return True
    still = STILL_AT_FULL_WEIGHT if _ends_at_one(steps, rows[-1]) else STILL
    by_factor = not np.isnan(steps.factor[rows]).any()
    return by_factor and reach < still * furthest and bool((np.diff(load) >= 0).all())
