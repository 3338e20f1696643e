"""Fit the constants of reliability/hazard/storm_size.py, and find their error on seasons left out."""

import argparse

import numpy as np

from benchmarks.storm_facts import load_tracks
from reliability.hazard.storm_size import AMBIENT_PRESSURE_HPA, QUADRANTS_RAD
from reliability.hazard.track import RADII_WINDS_KT
from reliability.hazard.vortex import vortex_at


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", help="the Atlantic HURDAT2 file")
    table = np.array(list(sized_fixes(load_tracks(parser.parse_args().archive))), dtype=float)
    season, wind, pressure, latitude, longitude, speed, heading, core = table[:, :8].T
    radii = table[:, 8:].reshape(-1, 3, 4) * 1.852
    gulf = (longitude < -82) & (latitude > 20) & (wind >= 64)

    def fit(label, values, terms, kept):
        """Print the constants and their error, and return the residuals."""
        terms = np.column_stack([np.ones(len(values)), *terms])
        kept = kept & np.isfinite(values)
        errors = np.full(len(values), np.nan)
        for year in np.unique(season[kept]):
            rest, own = kept & (season != year), kept & (season == year)
            errors[own] = terms[own] @ np.linalg.lstsq(terms[rest], values[rest])[0] - values[own]
        constants = np.linalg.lstsq(terms[kept], values[kept])[0]
        print(
            f"| {label} | {kept.sum()} | {values[kept].std():.2f} | {errors[kept].std():.2f} "
            f"| {errors[kept & gulf].mean():+.2f} ± {errors[kept & gulf].std():.2f} | {constants.round(4)} |"
        )
        return values - terms @ constants

    print("| Logarithm of | Fixes | Its SD | Error, season left out | In Gulf hurricanes | Constants |")
    print("|---|---|---|---|---|---|")
    np.seterr(divide="ignore", invalid="ignore")
    strength, poleward, deficit = np.log(wind / 100), latitude - 25, AMBIENT_PRESSURE_HPA - pressure
    anomaly = fit("Pressure deficit", np.log(deficit), [strength, poleward], deficit > 3)
    for level, knots in enumerate(RADII_WINDS_KT):
        mean, terms = radii[:, level].mean(axis=1), [np.log(1 - knots / wind), poleward]
        kept = (deficit > 3) & (wind >= max(knots + 5, 60)) & (mean > 0)
        fit(f"{knots} kt radius, wind alone", np.log(mean), terms, kept)
        fit(f"{knots} kt radius", np.log(mean), [*terms, anomaly], kept)
        strong_side = speed[kept, None] * np.sin(QUADRANTS_RAD - heading[kept, None])
        sides = np.stack(np.broadcast_arrays(strong_side, np.sin(QUADRANTS_RAD), np.cos(QUADRANTS_RAD)), -1)
        shares = radii[kept, level] / mean[kept, None] - 1
        print(
            f"| Its quadrants | | | | | {np.linalg.lstsq(sides.reshape(-1, 3), shares.ravel())[0].round(3)} |"
        )
    longest = radii[:, 2].max(axis=1)
    terms = [strength, np.log(longest / 60)]
    fit("Radius of maximum wind", np.log(core * 1.852), terms, (wind >= 64) & (longest > 0))


def sized_fixes(tracks):
    """A row for each six-hourly fix of 45 kt or more, within 35° of the equator, that has all its radii."""
    for track in tracks.values():
        if not track.has_radii:
            continue
        vortex = vortex_at(track, track.seconds)
        for i, fix in enumerate(track.fixes[1:-1], 1):
            whole = fix.radii_nmi and None not in fix.radii_nmi and any(fix.radii_nmi[:4])
            if whole and track.seconds[i] % 21_600 == 0 and fix.wind_kt >= 45 and abs(fix.latitude) <= 35:
                storm = fix.wind_kt, fix.pressure_hpa, fix.latitude, fix.longitude
                motion = vortex.speed[i], vortex.heading_rad[i]
                yield track.start.year, *storm, *motion, fix.max_wind_radius_nmi, *fix.radii_nmi


if __name__ == "__main__":
    main()
