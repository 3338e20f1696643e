"""Time one advisory over 3,700 platforms against one footprint, and its shortcut against full runs."""

import argparse
import time

import numpy as np

from benchmarks.forecast_record import past_storms
from benchmarks.forecast_runs import kept_footprint
from benchmarks.gulf_record import read_fleet
from benchmarks.wave_buoys import GULF, sounded_gulf
from reliability.forecast.courses import sampled_tracks, track_so_far
from reliability.forecast.outlook import HS_ERROR, outlook
from reliability.forecast.sampled import SAMPLES, sample_storms
from reliability.risk.history import with_history
from reliability.risk.storm import StormWaves, chances_in, wave_from_hs
from reliability.waves.model import storm_footprint
from reliability.waves.resolution import COARSE, STANDARD
from screening.risk.shipped import gulf_catalogue, shipped_calibration

ADVISORIES = (("AL122005", 14), ("AL072008", 25), ("AL092008", 44))
"""Katrina, Gustav and Ike, about 60, 40 and 24 hours before they reached the platforms."""
PLATFORMS, MOST_RATIO, HIGH_M = 3_700, 20, 5


def timed(work, *arguments):
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def whole_forecast(official, past, depths, structures, constants):
    tracks = sampled_tracks(official, past, depths, SAMPLES, 0)
    sites = structures.latitude, structures.longitude
    storms = sample_storms(tracks, official.seconds[0], depths, sites, STANDARD)
    outlook(structures, [storms], constants, np.arange(len(structures)) % 100)
    return tracks, storms


def against_full_runs(tracks, storms, depths, structures, constants, runs):
    """Cells of a table that compare the first few samples with the full wave model on the same tracks."""
    where = structures.latitude, structures.longitude, structures.depth_m
    full = [kept_footprint(track, depths, STANDARD).at(*where) for track in tracks[1 : runs + 1]]
    met = storms.at(*where)
    hs = np.array([met.hs_m[:runs], [each.hs_m for each in full]])
    hours = np.array([met.duration_h[:runs], [each.duration_h for each in full]])
    waves = StormWaves(wave_from_hs(structures, hs), HS_ERROR, hours)
    short, true = chances_in(structures, waves, constants).destroyed.mean(axis=1)
    errors = np.log(np.maximum(hs[0], 0.1)[hs[1] > HIGH_M] / hs[1][hs[1] > HIGH_M])
    chance = np.sqrt(np.mean((short - true) ** 2) / np.mean(true**2))
    losses = f"{short.sum():.1f}, {true.sum():.1f}"
    return f"{np.sqrt(np.mean(errors**2)):.0%} | {errors.mean():+.1%} | {chance:.0%} | {losses}"


def report(data, record, runs):
    fleet, depths, constants = read_fleet(data), sounded_gulf(data), shipped_calibration().constants
    print(
        "| Advisory | Footprint (s) | Forecast (s) | Ratio | Hs, RMS | Hs, mean "
        "| Chances, RMS | Losses: short, full |"
    )
    print("|---" * 8 + "|")
    ratios = []
    for code, number in ADVISORIES:
        best, advisories = next(each for each in record if each[0].id == code)
        official = dict(advisories)[number]
        stood = fleet.on(official.start.date()).structures
        stood = stood[GULF.holds(stood.latitude, stood.longitude)]
        stood = with_history(
            stood[np.resize(np.arange(len(stood)), PLATFORMS)], gulf_catalogue(), best.start.date()
        )
        storm_footprint(best, depths, COARSE)  # Loads the compiled model.
        _, one = timed(storm_footprint, best, depths)
        past = track_so_far(official, best.fixes)
        (tracks, storms), whole = timed(whole_forecast, official, past, depths, stood, constants)
        ratios.append(whole / one)
        errors = against_full_runs(tracks, storms, depths, stood, constants, runs)
        print(f"| {best.name.title()} {number} | {one:.1f} | {whole:.1f} | {ratios[-1]:.1f} | {errors} |")
    if max(ratios) > MOST_RATIO:
        raise SystemExit(f"A forecast took more than {MOST_RATIO} times one footprint.")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", help="the folder of public files")
    parser.add_argument("--runs", type=int, default=8, help="full runs for each advisory")
    arguments = parser.parse_args()
    report(arguments.data, past_storms(arguments.data), arguments.runs)


if __name__ == "__main__":
    main()
