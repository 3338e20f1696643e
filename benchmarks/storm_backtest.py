"""How early each way of ordering the fleet finds the platforms that a storm damaged."""

import argparse
import csv
from datetime import datetime
from pathlib import Path

import numpy as np
from scipy.constants import foot
from scipy.stats import rankdata

from benchmarks.storm_facts import LILI, LILI_DAMAGED, load_tracks
from reliability.hazard.exposure import Site, rank_fleet
from reliability.screening.assumptions import Record
from reliability.screening.policy import shipped_policy
from reliability.screening.provisional import provisional_rsr

STRUCTURES = {"FIXED": "fixed", "CAIS": "caisson", "WP": "well_protector"}
FIRST = (100, 200, 400)
TARGET_IN_200, TARGET_AUC = 12, 0.95


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fleet", help="BSEE's platform structures as CSV, with keys and water depths")
    parser.add_argument("track", help="a HURDAT2 or ATCF file that holds the storm")
    parser.add_argument("--storm", default=LILI, help="default: %(default)s, Lili")
    parser.add_argument(
        "--damaged", type=Path, help="damaged platforms' keys, one to a line; default: Lili's 17"
    )
    arguments = parser.parse_args()
    if arguments.storm != LILI and not arguments.damaged:
        parser.error("another storm needs --damaged")
    keys = set(arguments.damaged.read_text().split() if arguments.damaged else (p.key for p in LILI_DAMAGED))

    track = load_tracks(arguments.track, arguments.storm)[arguments.storm]
    ranked = rank_fleet(track, scorable_sites(arguments.fleet))
    if absent := keys - {exposure.site.key for exposure in ranked}:
        raise SystemExit(f"Not among the scorable platforms that stood: {', '.join(sorted(absent))}")
    damaged = np.array([exposure.site.key in keys for exposure in ranked])
    diving = np.array([exposure.survey_level >= 2 for exposure in ranked])
    print(f"{track.name.title()}: {len(ranked):,} platforms stood, and {damaged.sum()} were damaged.")
    print(f"Level II selects {diving.sum()}, with {damaged[diving].sum()} of the damaged.\n")

    print("| Order | First 100 | First 200 | First 400 | AUC |\n|---|---|---|---|---|")
    results = {name: measure(urgency, damaged) for name, urgency in orders(ranked, diving).items()}
    for name, (found, auc) in results.items():
        print(f"| {name} | {' | '.join(f'{round(found[n], 1):g}' for n in FIRST)} | {auc:.3f} |")
    found, auc = results["Mudline"]
    if arguments.storm == LILI and (found[200] < TARGET_IN_200 or auc < TARGET_AUC):
        raise SystemExit(f"Missed the target of {TARGET_IN_200} in the first 200 and an AUC of {TARGET_AUC}.")


def orders(ranked, diving):
    """For each way of ordering, a number for each platform: the lowest goes first."""
    age = rankdata([exposure.site.installed.toordinal() for exposure in ranked])
    distance = rankdata([exposure.distance_miles for exposure in ranked])
    return {
        "Mudline": np.arange(len(ranked)),
        "Estimated wave alone": [-exposure.max_wave_m for exposure in ranked],
        "Age alone": age,
        "Distance alone": distance,
        "Oldest and nearest first": age + distance,
        "Level II area, oldest and nearest first": age + distance + 2 * len(ranked) * ~diving,
    }


def measure(urgency, damaged):
    """The damaged among the first n, and the AUC. Ties count as they would on average in a random order."""
    first, last = (rankdata(urgency, method)[damaged] for method in ("min", "max"))
    found = {n: np.clip((n - first + 1) / (last - first + 1), 0, 1).sum() for n in FIRST}
    hits, others = damaged.sum(), (~damaged).sum()
    return found, 1 - (((first + last) / 2).sum() - hits * (hits + 1) / 2) / (hits * others)


def scorable_sites(path):
    """Fixed platforms, caissons and well protectors with a position, a depth and an installation date."""
    policy = shipped_policy("gulf-of-mexico")
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    needed = ("Latitude", "Longitude", "Water Depth (feet)", "Install Date")
    sites = []
    for row in rows:
        if row["Struc Type Code"] in STRUCTURES and all(row[column] for column in needed):
            installed, removed = (day_of(row[column]) for column in ("Install Date", "Removal Date"))
            depth = float(row["Water Depth (feet)"]) * foot
            structure = STRUCTURES[row["Struc Type Code"]]
            record = Record(structure=structure, installed_year=installed.year, water_depth_m=depth)
            key = f"{row['Complex Id Num']}-{row['Structure Number']}"
            position = float(row["Latitude"]), float(row["Longitude"])
            rsr = provisional_rsr(record, policy)
            sites.append(Site(key, *position, depth, rsr=rsr, installed=installed, removed=removed))
    return sites


def day_of(text):
    return datetime.strptime(text, "%m/%d/%Y").date() if text else None


if __name__ == "__main__":
    main()
