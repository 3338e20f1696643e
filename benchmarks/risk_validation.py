"""Check the risk model against the Gulf's record, and print the tables of docs/validation/risk.md."""

import argparse
from pathlib import Path

import numpy as np

from benchmarks import risk_rankings as rankings
from benchmarks.gulf_record import loss_record, read_fleet
from benchmarks.risk_fleet import show, show_eras, show_hazard, show_pooling, show_today
from benchmarks.risk_forms import FORMS, tried
from reliability.risk.calibration import Calibration
from reliability.risk.catalogue import Catalogue
from reliability.risk.evidence import updated
from reliability.risk.storm import storm_losses
from screening.risk.shipped import gulf_catalogue, shipped_calibration

LEAST_IN_RANGE, LEAST_CLOSE, LEAST_DISTINCT = 6, 5, 800


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", help="the folder of public files")
    parser.add_argument(
        "--catalogue", type=Path, help="predict from this catalogue; the fit stays the shipped one's"
    )
    parser.add_argument("--release", type=Path, help="a checkout of release 0.1.0, to rank beside")
    parser.add_argument("--forms", action="store_true", help="also try every other form")
    arguments = parser.parse_args()
    data, fleet, constants = arguments.data, read_fleet(arguments.data), shipped_calibration().constants
    catalogue = (
        Catalogue.from_bytes(arguments.catalogue.read_bytes()) if arguments.catalogue else gulf_catalogue()
    )

    names = {storm.code: storm.name.title() for storm in catalogue.storms}
    results = left_out(data, fleet, catalogue)
    rows = [
        (names[seen.code], seen.destroyed, *_count(losses.destroyed), *_damage(seen, losses.damaged))
        for seen, losses in results
    ]
    show("Storm left out|Destroyed|Expected|Median|90% range|Destroyed or damaged|Expected|90% range", rows)
    inside, close, _ = marks(results)
    print(
        f"Inside the range: {inside} of {len(results)}. Within a factor of two, or five platforms: {close}.\n"
    )
    show_rankings(data, fleet, catalogue, constants, arguments.release)
    show_hazard(catalogue)
    show_pooling(catalogue)
    show_eras(fleet, catalogue, constants, {seen.code for seen, _ in results})
    distinct = show_today(fleet, catalogue, constants)
    if arguments.forms:
        show_forms(data, fleet, catalogue)
    if inside < LEAST_IN_RANGE or close < LEAST_CLOSE or distinct < LEAST_DISTINCT:
        raise SystemExit("Missed a target.")


def left_out(data, fleet, catalogue):
    """Each storm's record, and its losses under constants fitted to the other storms."""
    record = loss_record(data, fleet, gulf_catalogue())
    results = []
    for seen in record if catalogue is gulf_catalogue() else loss_record(data, fleet, catalogue):
        fitted, _ = updated(Calibration.prior(), [each for each in record if each.code != seen.code])
        results.append((seen, storm_losses(seen.structures, seen.waves, fitted.constants)))
    return results


def marks(results):
    """How many counts are in range, how many are close, and the RMS of ln((expected + 1) / (true + 1))."""
    true, (expected, low, _, high) = (
        np.array([seen.destroyed for seen, _ in results]),
        np.array([losses.destroyed for _, losses in results]).T,
    )
    close = (np.abs(np.log(expected / true)) <= np.log(2)) | (np.abs(expected - true) <= 5)
    return (
        ((low <= true) & (true <= high)).sum(),
        close.sum(),
        np.sqrt(np.mean((np.log1p(expected) - np.log1p(true)) ** 2)),
    )


def show_rankings(data, fleet, catalogue, constants, release):
    cases, rows = rankings.cases(data), []
    scorers = {
        "Storm list": lambda case: rankings.storm_scores(case, fleet, catalogue, constants),
        "Yearly ranking": lambda case: rankings.yearly_scores(case, fleet, catalogue, constants),
        "No-storm baseline": lambda _: rankings.baseline_scores(fleet),
    }
    if release:
        old = rankings.release_scores(data, release)
        scorers["Storm list of 0.1.0"] = lambda case: {
            key: max(old[storm].get(key) or 0 for storm in case.storms) for key in fleet.keys
        }
        scorers["Shortfall of 0.1.0"] = lambda _: {k: v for k, v in old["shortfall"].items() if v is not None}
    for title, scorer in scorers.items():
        found = [rankings.auc(case, fleet, scorer(case)) for case in cases]
        rows.append((title, *(f"{area:.2f} ({low:.2f}–{high:.2f})" for area, low, high, _ in found)))
    show(
        "|".join(["AUC", *(f"{case.title} ({each[-1]})" for case, each in zip(cases, found, strict=True))]),
        rows,
    )


def show_forms(data, shipped_fleet, catalogue):
    cases, rows = rankings.cases(data), []
    for title, changes in FORMS.items():
        with tried(shipped_fleet, **changes) as fleet:
            results = left_out(data, fleet, catalogue)
            constants = updated(Calibration.prior(), [seen for seen, _ in results])[0].constants
            scores = [rankings.storm_scores(case, fleet, catalogue, constants) for case in cases]
        areas = " ".join(
            f"{rankings.auc(case, fleet, each)[0]:.2f}" for case, each in zip(cases, scores, strict=True)
        )
        inside, close, error = marks(results)
        counts = " ".join(f"{losses.destroyed.expected:.0f}" for _, losses in results)
        rows.append((title, counts, inside, close, f"{error:.2f}", areas))
    show("Form|Expected, each left out|In range|Close|RMS log error|Storm list's AUCs", rows)


def _count(count):
    return f"{count.expected:.0f}", count.median, f"{count.low}–{count.high}"


def _damage(seen, count):
    return "" if seen.damaged is None else seen.destroyed + seen.damaged, *_count(count)[::2]


if __name__ == "__main__":
    main()
