"""The yearly risk against what is known: published waves, past decades, and today's Gulf fleet."""

from datetime import date

import numpy as np

from benchmarks.gulf_record import in_storm
from reliability.risk.fleet import Tally, fleet_risk
from reliability.risk.site_hazard import HUNDRED_YEARS, site_hazards
from reliability.risk.storm import StormWaves, storm_losses
from reliability.risk.structures import Structure, Structures
from reliability.risk.yearly import yearly_risk

# API 2INT-MET's regions: the name, the 100-year Hs in metres, and points in deep water near the shelf's edge.
REGIONS = [
    ("West", 13.1, [(27.0, -96.0), (27.25, -95.25)]),
    ("West central", 12.3, [(27.5, -93.5), (27.5, -92.25), (27.5, -91.0)]),
    ("Central", 15.8, [(28.0, -89.25), (28.5, -88.0), (28.5, -87.0)]),
    ("East", 12.2, [(27.5, -85.25)]),
]
ERAS = [(1947, 1991), (1992, 2008), (2009, 2024)]
SUDDEN_DAYS = 3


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


def show(headings, rows):
    """Print a Markdown table."""
    headings = headings.split("|")
    print(f"| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    print(*(f"| {' | '.join(map(str, row))} |" for row in rows), "", sep="\n", flush=True)


def _days_of_warning(storm):
    """From the first fix of its track to its highest sea."""
    return (storm.footprint.layers[2].ravel()[np.nanargmax(storm.footprint.hs_m)]) / 24
