"""Measure the errors of NHC's past forecasts, and print the constants of `reliability/forecast/errors.py`."""

import argparse
from itertools import combinations

import numpy as np
from scipy.special import logit

from benchmarks.forecast_record import past_storms
from benchmarks.wave_buoys import coastline
from reliability.forecast import errors
from reliability.forecast.courses import degrees_of
from reliability.hazard.sphere import EARTH_RADIUS_M
from reliability.hazard.storm_size import ERROR_WITH_RADII
from reliability.hazard.track import KNOT_M_S, NAUTICAL_MILE_M
from reliability.hazard.vortex import vortex_at

LEADS = errors.LEADS_H[errors.LEADS_H <= errors.SATURATED_H]
NORTHS, EASTS = np.arange(5, 50, 0.1), np.arange(-110, -30, 0.1)


def misses(storms):
    """For each storm, its errors along, across, in strength and in size, shape (advisories, 6, leads).

    The last two are the cone's radius and the lever of the storm's strength.

    Only forecasts of gales or more count, and strength and size only while both centres are at sea.
    """
    land = coastline().land(NORTHS, EASTS)

    def at_sea(points):
        north, east = degrees_of(points)
        return ~land[NORTHS[:-1].searchsorted(north), EASTS[:-1].searchsorted(east)]

    def missed(official, best):
        told, was = (vortex_at(track, official.seconds) for track in (official, best))
        moved = (was.centre - told.centre) * EARTH_RADIUS_M / NAUTICAL_MILE_M
        turned = ((moved * told.north).sum(axis=1) + 1j * (moved * told.east).sum(axis=1)) / np.exp(
            1j * told.heading_rad
        )
        knots = np.clip([told.max_wind, was.max_wind], 5, 90) / KNOT_M_S
        gales = np.array(
            [(fix.radii_nmi or (None,))[:4] * (1 if fix.radii_nmi else 4) for fix in official.fixes], float
        )
        sized = (knots.min(axis=0) >= 60) & (was.size_error == ERROR_WITH_RADII) & (gales.sum(axis=1) > 0)
        size = np.log(
            np.where(sized, was.radii[:, 0].sum(axis=1) / NAUTICAL_MILE_M, np.nan) / gales.sum(axis=1)
        )
        wet = np.where(at_sea(told.centre) & at_sea(was.centre), 1, np.nan)
        found = np.array(
            [
                turned.real,
                turned.imag,
                wet * np.diff(logit(knots / errors.STRONGEST_KT), axis=0)[0],
                wet * size,
            ]
        )
        counts = (official.winds_kt >= 34) & (official.seconds <= best.seconds[-1])
        matches = (errors.leads_h(official, official.seconds)[:, None] == LEADS) & counts[:, None]
        known = (
            errors.cone_radius_nmi(official.start.year, LEADS),
            errors.strength_lever(official.winds_kt[0], LEADS),
        )
        return np.vstack([np.where(matches.any(axis=0), found[:, matches.argmax(axis=0)], np.nan), *known])

    return [np.array([missed(official, best) for _, official in advisories]) for best, advisories in storms]


def fitted(missed):
    """The model of errors, from what `misses` gave for some storms."""
    along, across, strength, size, cone, lever = np.concatenate(missed).transpose(1, 0, 2)
    # Two thirds of the errors of storms that are already hurricanes are to lie within their narrowed cone.
    strong = (lever[:, :1] >= errors.strength_lever(64, LEADS[:1])) & (LEADS >= 12)
    needed = -np.log(np.maximum(np.hypot(along, across), 1) / cone)[strong] / lever[strong]

    def spread(values):
        return np.sqrt(np.nanmean(values**2, axis=0))

    def at_a_day_and_growth(values):
        growth, level = np.polyfit(np.log(LEADS / 24), np.log(spread(values)), 1)
        return np.exp(level), growth

    def fading(values):
        pairs = list(combinations(range(1, len(LEADS)), 2))
        both = (values[:, pair][np.isfinite(values[:, pair]).all(axis=1)] for pair in pairs)
        alike, apart = (
            [np.corrcoef(each.T)[0, 1] for each in both],
            np.log([LEADS[a] / LEADS[b] for a, b in pairs]),
        )
        return np.log(alike) @ apart / (apart @ apart)

    return errors.ErrorModel(
        np.nanquantile(needed, 1 - errors.CONE_SHARE),
        np.mean(spread(along) / spread(across)),
        fading(np.vstack([along, across])),
        *at_a_day_and_growth(strength),
        fading(strength),
        *at_a_day_and_growth(size),
        fading(size),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", help="the folder of public files")
    storms = past_storms(parser.parse_args().data)
    report(storms, misses(storms))


def report(storms, missed):
    print(", ".join(f"{name} {value:.2f}" for name, value in fitted(missed)._asdict().items()))
    seasons = np.concatenate([[best.start.year] * len(advisories) for best, advisories in storms])
    apart = np.hypot(*np.concatenate(missed)[:, :2].transpose(1, 0, 2))
    early = np.nanquantile(apart[seasons < errors.EARLY_SEASON], errors.CONE_SHARE, axis=0)
    ratios = (early / errors.cone_radius_nmi(2008, LEADS))[1:]
    print(f"Before {errors.EARLY_SEASON}, over the cone of 2008: {ratios.mean():.2f}")
    cones = np.array([errors.cone_radius_nmi(season, LEADS) for season in seasons])
    inside = np.nanmean(np.where(np.isnan(apart), np.nan, apart <= cones), axis=0)
    print(
        "Inside the cone:",
        ", ".join(f"{share:.0%} at {lead} h" for share, lead in zip(inside, LEADS, strict=True)),
    )


if __name__ == "__main__":
    main()
