"""Fit the risk model's constants to the Gulf's counts of losses, and write the shipped calibration."""

import argparse
from pathlib import Path

from benchmarks.gulf_record import loss_record, read_fleet
from reliability.risk.calibration import Calibration
from reliability.risk.evidence import updated
from screening.risk.shipped import CALIBRATION, gulf_catalogue


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", help="the folder of public files")
    parser.add_argument("--output", type=Path, default=CALIBRATION, help="default: the shipped calibration")
    arguments = parser.parse_args()
    prior = Calibration.prior()
    fitted, _ = updated(prior, loss_record(arguments.data, read_fleet(arguments.data), gulf_catalogue()))
    arguments.output.write_bytes(fitted.to_bytes())
    print("| Constant | Prior | Fitted |\n|---|---|---|")
    for pair in zip(prior.summary(), fitted.summary(), strict=True):
        cells = (f"{each.value:.2f} ({each.low:.2f}–{each.high:.2f})" for each in pair)
        print(f"| {pair[0].title} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
