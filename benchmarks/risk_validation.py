"""Check the risk model against the Gulf's record, and print the tables of docs/validation/risk.md."""

import argparse
from datetime import date
from pathlib import Path

import numpy as np

from benchmarks import risk_rankings as rankings
from benchmarks.gulf_record import in_storm, loss_record, read_fleet
from benchmarks.risk_forms import FORMS, tried
from reliability.risk.calibration import Calibration
from reliability.risk.catalogue import Catalogue
from reliability.risk.evidence import updated
from reliability.risk.fleet import Tally, fleet_risk
from reliability.risk.site_hazard import HUNDRED_YEARS, site_hazards
from reliability.risk.storm import StormWaves, storm_losses
from reliability.risk.structures import Structure, Structures
from reliability.risk.yearly import yearly_risk
from screening.risk.shipped import gulf_catalogue, shipped_calibration

# API 2INT-MET's regions: the name, the 100-year Hs in metres, and points in deep water near the shelf's edge.
REGIONS = [
    ("West", 13.1, [(27.0, -96.0), (27.25, -95.25)]),
    ("West central", 12.3, [(27.5, -93.5), (27.5, -92.25), (27.5, -91.0)]),
    ("Central", 15.8, [(28.0, -89.25), (28.5, -88.0), (28.5, -87.0)]),
    ("East", 12.2, [(27.5, -85.25)]),
]
ERAS = [(1947, 1991), (1992, 2008), (2009, 2024)]
SUDDEN_DAYS = 3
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


def show_hazard(catalogue):
    rows = []
    for name, published, points in REGIONS:
        hs = site_hazards(Structures.of([Structure(*point) for point in points]), catalogue).hs_m[
            HUNDRED_YEARS
        ]
        rows.append((name, published, f"{hs.mean():.1f}", f"{hs.mean() / published - 1:+.0%}"))
    show("Region|API's 100-year Hs (m)|Catalogue (m)|Difference", rows)


def show_eras(fleet, catalogue, constants, fitted):
    """Every storm since the first platform, over the fleet that stood in it."""
    losses = {}
    for storm in (storm for storm in catalogue.storms if storm.start.year >= ERAS[0][0]):
        stood, waves = in_storm(fleet, catalogue, storm)
        losses[storm] = np.nansum(storm_losses(stood.structures, waves, constants).chance_destroyed)
    rows = []
    for first, last in ERAS:
        within = {storm: n for storm, n in losses.items() if first <= storm.start.year <= last}
        years = sum(len(fleet.on(date(year, 9, 1)).keys) for year in range(first, last + 1))
        others = sorted((storm for storm in within if storm.code not in fitted), key=within.get, reverse=True)
        worst = ", ".join(
            f"{storm.name.title()} {storm.start.year}: {within[storm]:.0f}" for storm in others[:3]
        )
        total = sum(within.values())
        rows.append(
            (
                f"{first}–{last}",
                f"{years:,}",
                f"{total:.0f}",
                f"{total / years:.2%}",
                f"{sum(map(within.get, others)):.0f}",
                worst,
            )
        )
    show("Seasons|Platform-years|Expected losses|A year|In storms not fitted|The worst of those", rows)


def show_today(fleet, catalogue, constants):
    """Print the figures of the fleet that stands, and return its number of distinct chances."""
    risks = yearly_risk(fleet.on(date.max).structures, catalogue, constants)
    total = fleet_risk(Tally.of(risks.packed(), catalogue), catalogue, constants)
    chances = np.sort(risks.annual_chance[np.isfinite(risks.annual_chance)])[::-1]
    distinct = len({f"{chance:.4g}" for chance in chances})
    replays = {
        storm: np.nansum(
            storm_losses(
                risks.structures, StormWaves.of(storm.footprint, risks.structures), constants
            ).chance_destroyed
        )
        for storm in catalogue.storms
    }
    sudden = sum(n for storm, n in replays.items() if _days_of_warning(storm) < SUDDEN_DAYS) / sum(
        replays.values()
    )
    rows = [
        ("Platforms with a figure", f"{total.platforms:,}"),
        ("Distinct chances, to four figures", f"{distinct:,}"),
        (
            "Expected losses a year",
            f"{total.expected_losses:.1f} ({total.expected_losses_low:.1f}–{total.expected_losses_high:.1f})",
        ),
        (
            "The same, by replaying each storm with no pooling",
            f"{sum(replays.values()) / catalogue.seasons_by(None):.1f}",
        ),
        (
            "Highest, median and mean chance",
            f"{chances[0]:.2%}, {np.median(chances):.3%}, {chances.mean():.2%}",
        ),
        (
            "Share of the losses in the first 50, and the first 250",
            f"{chances[:50].sum() / chances.sum():.0%}, {chances[:250].sum() / chances.sum():.0%}",
        ),
        ("Chance of any loss in a season", f"{total.season_curve[0][1]:.0%}"),
        ("Losses in the 1-in-100 season", total.one_in_100),
        (
            "Worst past storms",
            ", ".join(
                f"{s.name.title()} {s.start.year}: {n.expected:.0f}" for s, n in total.worst_storms[:5]
            ),
        ),
        (f"Share of the losses from storms under {SUDDEN_DAYS} days old", f"{sudden:.0%}"),
    ]
    show("Today's fleet|", rows)
    return distinct


def show_forms(data, fleet, catalogue):
    cases, rows = rankings.cases(data), []
    for title, changes in FORMS.items():
        with tried(changes):
            results = left_out(data, fleet, catalogue)
            constants = updated(Calibration.prior(), [seen for seen, _ in results])[0].constants
            areas = [
                " ".join(
                    f"{rankings.auc(case, fleet, scorer(case, fleet, catalogue, constants))[0]:.2f}"
                    for case in cases
                )
                for scorer in (rankings.storm_scores, rankings.yearly_scores)
            ]
        inside, close, error = marks(results)
        counts = " ".join(f"{losses.destroyed.expected:.0f}" for _, losses in results)
        rows.append((title, counts, inside, close, f"{error:.2f}", *areas))
    show("Form|Expected, each left out|In range|Close|RMS log error|Storm list's AUCs|Yearly AUCs", rows)


def show(headings, rows):
    """Print a Markdown table."""
    headings = headings.split("|")
    print(f"| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    print(*(f"| {' | '.join(map(str, row))} |" for row in rows), "", sep="\n", flush=True)


def _count(count):
    return f"{count.expected:.0f}", count.median, f"{count.low}–{count.high}"


def _damage(seen, count):
    return "" if seen.damaged is None else seen.destroyed + seen.damaged, *_count(count)[::2]


def _days_of_warning(storm):
    """From the first fix of its track to its highest sea."""
    return (storm.footprint.layers[2].ravel()[np.nanargmax(storm.footprint.hs_m)]) / 24


if __name__ == "__main__":
    main()
