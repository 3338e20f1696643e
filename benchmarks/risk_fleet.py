"""The yearly risk against what is known: published waves, past decades, and today's Gulf fleet."""

from datetime import date

import numpy as np
from scipy.special import ndtr

from benchmarks.gulf_record import in_storm
from reliability.risk.climate import SMOOTHING, pooled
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
POOLING_KM = (1, 50, 100, 200, 300, 500, 2_000)
SUDDEN_DAYS = 3


def show_hazard(catalogue):
    rows = []
    for name, published, points in REGIONS:
        hs = site_hazards(Structures.of([Structure(*point) for point in points]), catalogue).hs_m[
            HUNDRED_YEARS
        ]
        rows.append((name, published, f"{hs.mean():.1f}", f"{hs.mean() / published - 1:+.0%}"))
    show("Region|API's 100-year Hs (m)|Catalogue (m)|Difference", rows)


def show_pooling(catalogue):
    """How well each pooling distance foretells five seasons' waves off the shore, from the others."""
    grid = catalogue.storms[0].footprint
    sea = np.isfinite(grid.hs_m)
    north, east = np.meshgrid(grid.latitudes, grid.longitudes, indexing="ij")
    scored = ((grid.layers[-1] >= 25) & (north >= 27.25) & (east < -87.5))[sea]
    hs = np.maximum([storm.footprint.hs_m[sea] for storm in catalogue.storms], 0.05).T
    periods = np.array([(storm.start.year - catalogue.first_season) // 5 for storm in catalogue.storms])
    by_period, rows = np.eye(periods.max() + 1)[periods], []
    for height in (8, 10, 12):
        smoothed, seen = (
            ndtr(np.log(hs / height) / SMOOTHING) @ by_period,
            ((hs > height) @ by_period)[scored],
        )
        counts = [pooled(smoothed, grid, 1e3 * km)[scored] for km in POOLING_KM]
        means = [(each.sum(axis=1, keepdims=True) - each) / periods.max() + 1e-6 for each in counts]
        rows.append((f"{height} m", *(f"{(seen * np.log(m) - m).sum() / seen.sum():.3f}" for m in means)))
    show("|".join(["Log score, Hs above", *(f"{km:,} km" for km in POOLING_KM)]), rows)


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
