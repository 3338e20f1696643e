"""How well the risk model's rankings find the platforms that past storms harmed."""

import json
import subprocess
import sys
import tempfile
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit
from scipy.stats import rankdata

from benchmarks.gulf_record import HURDAT2, in_storm, table
from benchmarks.storm_command import scratch_environment
from benchmarks.storm_facts import ANDREW, DAMAGED, KATRINA, LILI
from reliability.risk.storm import chances_in
from reliability.risk.yearly import yearly_risk

RITA = "AL182005"


class Case(NamedTuple):
    """Some storms of one season, and the keys of platforms that they harmed."""

    title: str
    year: int
    storms: tuple[str, ...]
    harmed: set[str]
    among: set[str] | None = None
    """The platforms whose fate is known. If None, every other platform counts as unharmed."""


def cases(data):
    stated = [row for row in table(data, "losses/stated.csv") if row["storm"] != "Lili"]
    destroyed = {row["key"] for row in stated if row["outcome"] == "destroyed"}
    labels = {row["key"]: row["label"] for row in table(data, "losses/production-2005.csv")}
    stopped = {key for key, label in labels.items() if label == "stopped_for_good"}
    return [
        Case("Andrew", 1992, (ANDREW,), DAMAGED[ANDREW]),
        Case("Lili", 2002, (LILI,), DAMAGED[LILI]),
        Case("2005, destroyed", 2005, (KATRINA, RITA), destroyed),
        Case("2005, stopped producing", 2005, (KATRINA, RITA), stopped, set(labels)),
    ]


def storm_scores(case, fleet, catalogue, constants):
    """Each platform's chance of being destroyed in any of the case's storms, by key."""
    scores = {}
    for storm in (storm for storm in catalogue.storms if storm.code in case.storms):
        stood, waves = in_storm(fleet, catalogue, storm)
        for key, chance in zip(
            stood.keys, chances_in(stood.structures, waves, constants).destroyed, strict=True
        ):
            scores[key] = scores.get(key, 0) * (1 - chance) + chance
    return scores


def yearly_scores(case, fleet, catalogue, constants):
    """Each platform's yearly chance as of the start of the case's season, by key."""
    stood = fleet.on(day := date(case.year, 6, 1))
    return dict(
        zip(stood.keys, yearly_risk(stood.structures, catalogue, constants, day).annual_chance, strict=True)
    )


def baseline_scores(fleet):
    """A ranking that knows of no storm: a 12.6 m Hs limited by depth, squared, over the root of the RSR."""
    scores = np.minimum(12.6, 0.55 * fleet.structures.depth_m) ** 2 / np.sqrt(fleet.rsr)
    return dict(zip(fleet.keys, scores, strict=True))


def release_scores(data, checkout):
    """By key, the shortfall and each storm's score that the release in this folder gives."""
    with tempfile.TemporaryDirectory() as home:

        def mudline(*arguments):
            environment = scratch_environment(home) | {"PYTHONPATH": str(checkout)}
            command = [sys.executable, "-m", "mudline", *map(str, arguments)]
            return subprocess.run(
                command, env=environment, cwd=checkout, capture_output=True, check=True
            ).stdout

        # With no removal dates, it scores the platforms that have gone too.
        lines = Path(data, "fleets/gulf-fleet.csv").read_text(encoding="utf-8-sig").splitlines()
        rows = (line.rsplit(",", 4) for line in lines)
        Path(home, "fleet.csv").write_text("\n".join(",".join([row[0], *row[2:]]) for row in rows))
        mudline("import", Path(home, "fleet.csv"))
        mudline("import", Path(data, HURDAT2).resolve())
        scores = {
            "shortfall": {
                row["key"]: row["shortfall"] for row in json.loads(mudline("export", "--format", "json"))
            }
        }
        for storm in (ANDREW, LILI, KATRINA, RITA):
            scores[storm] = {row["key"]: row["score"] for row in json.loads(mudline("storm", storm))}
    return scores


def auc(case, fleet, scores):
    """The chance that a harmed platform ranks above another, with its 90% interval (DeLong et al. 1988)."""
    keys = [key for key in fleet.on(date(case.year, 6, 1)).keys if case.among is None or key in case.among]
    keys = [key for key in keys if key != "-" and np.isfinite(scores.get(key, np.nan))]
    values, harmed = np.array([scores[key] for key in keys]), np.isin(keys, list(case.harmed))
    ranks = rankdata(values)
    placed = [(ranks[rows] - rankdata(values[rows])) / (~rows).sum() for rows in (harmed, ~harmed)]
    area, error = placed[0].mean(), np.sqrt(sum(each.var(ddof=1) / len(each) for each in placed))
    low, high = expit(logit(area) + np.array([-1.645, 1.645]) * error / (area * (1 - area)))
    return area, low, high, int(harmed.sum())
