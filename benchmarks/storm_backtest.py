"""How early `mudline storm`, and each simpler way of ordering the fleet, finds what a storm damaged."""

import argparse
import json
import tempfile
from pathlib import Path

import numpy as np
from scipy.stats import rankdata

from benchmarks.storm_command import mudline
from benchmarks.storm_facts import DAMAGED, LILI

FIRST = (100, 200, 400)
TARGET_IN_200, TARGET_AUC = 12, 0.95
NEEDED_BY_EVERY_ORDER = ("rsr", "distance_miles", "water_depth_m", "installed")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fleet", help="a table of platforms, with keys, water depths and installation dates")
    parser.add_argument("track", help="a HURDAT2 or ATCF file that holds the storm")
    parser.add_argument("--storm", default=LILI, help="default: %(default)s, Lili")
    parser.add_argument(
        "--damaged", type=Path, help="damaged platforms' keys, one to a line; known for Lili and Andrew"
    )
    arguments = parser.parse_args()
    if arguments.storm not in DAMAGED and not arguments.damaged:
        parser.error("this storm needs --damaged")
    keys = set(arguments.damaged.read_text().split() if arguments.damaged else DAMAGED[arguments.storm])

    whole = storm_list(arguments.fleet, arguments.track, arguments.storm)
    rows = [row for row in whole if all(row[name] is not None for name in NEEDED_BY_EVERY_ORDER)]
    if absent := keys - {row["key"] for row in rows}:
        raise SystemExit(f"Not among the scorable platforms that stood: {', '.join(sorted(absent))}")
    damaged, damaged_in_whole = (np.array([row["key"] in keys for row in each]) for each in (rows, whole))
    diving = np.array([row["survey_level"] >= 2 for row in rows])
    print(f"{len(whole):,} platforms stood, {len(rows):,} of them scorable, and {len(keys)} were damaged.")
    print(f"Level II selects {diving.sum()} of the scorable, with {damaged[diving].sum()} of the damaged.\n")

    results = {"Mudline, whole list": measure(np.arange(len(whole)), damaged_in_whole)}
    results |= {name: measure(urgency, damaged) for name, urgency in orders(rows, diving).items()}
    print("| Order | First 100 | First 200 | First 400 | AUC |\n|---|---|---|---|---|")
    for name, (found, auc) in results.items():
        print(f"| {name} | {' | '.join(f'{round(found[n], 1):g}' for n in FIRST)} | {auc:.3f} |")
    found, auc = results["Mudline, whole list"]
    if arguments.storm == LILI and (found[200] < TARGET_IN_200 or auc < TARGET_AUC):
        raise SystemExit(f"Missed the target of {TARGET_IN_200} in the first 200 and an AUC of {TARGET_AUC}.")


def storm_list(fleet, track, storm):
    """What `mudline storm` prints, with each platform's installation date."""
    with tempfile.TemporaryDirectory() as home:
        mudline(home, "import", fleet)
        mudline(home, "import", track)
        rows = json.loads(mudline(home, "storm", storm))
        register = json.loads(mudline(home, "export", "--format", "json"))
    installed = {platform["id"]: platform["installed"] for platform in register}
    return [row | {"installed": installed[row["id"]]} for row in rows]


def orders(rows, diving):
    """For each way of ordering, a number for each platform: the lowest goes first."""
    age = rankdata(np.array([row["installed"] for row in rows], "datetime64[D]").astype(int))
    distance = rankdata([row["distance_miles"] for row in rows])
    return {
        "Mudline": np.arange(len(rows)),
        "Estimated wave alone": [-row["max_wave_m"] for row in rows],
        "Age alone": age,
        "Distance alone": distance,
        "Oldest and nearest first": age + distance,
        "Level II area, oldest and nearest first": age + distance + 2 * len(rows) * ~diving,
    }


def measure(urgency, damaged):
    """The damaged among the first n, and the AUC. Ties count as they would on average in a random order."""
    first, last = (rankdata(urgency, method)[damaged] for method in ("min", "max"))
    found = {n: np.clip((n - first + 1) / (last - first + 1), 0, 1).sum() for n in FIRST}
    hits, others = damaged.sum(), (~damaged).sum()
    return found, 1 - (((first + last) / 2).sum() - hits * (hits + 1) / 2) / (hits * others)


if __name__ == "__main__":
    main()
