"""The error of the modelled peak Hs, against two buoys and two hindcasts."""

import argparse
from unittest.mock import patch

import numpy as np
from scipy.constants import foot

from benchmarks.storm_facts import ANDREW, ANDREW_HINDCAST, LILI, LILI_DAMAGED
from benchmarks.wave_buoys import at_buoys, gulf_tracks, hurricanes_at_buoys, rms, sounded_gulf
from reliability.waves import sea
from reliability.waves.model import storm_footprint
from reliability.waves.resolution import COARSE

MOST_RMS_M, RATIOS = 2.3, (0.9, 1.1)
DRAG_LIMITS = (1.8e-3, 2.0e-3, 2.2e-3, 2.5e-3, 2.8e-3)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", help="the folder of public data: see docs/validation/waves.md")
    data = parser.parse_args().data
    tracks, depths = gulf_tracks(data), sounded_gulf(data)
    everything = hurricanes_at_buoys(tracks, data)
    cases = [case for case in everything if case.hs_m > 0]
    print("Not recorded:", ", ".join(f"{c.name} at {c.buoy}" for c in everything if np.isnan(c.hs_m)))
    footprints = {id: storm_footprint(tracks[id], depths) for id in {c.track.id for c in cases} | {ANDREW}}
    measured, modelled = np.array([case.hs_m for case in cases]), at_buoys(cases, footprints)

    print("| Storm | Buoy | Radii | Measured (m) | Model (m) |\n|---|---|---|---|---|")
    for case, hs in zip(cases, modelled, strict=True):
        radii = "reported" if case.track.has_radii else "estimated"
        print(f"| {case.name} | {case.buoy} | {radii} | {case.hs_m:.1f} | {hs:.1f} |")
    print("\n| Against | Peaks | RMS error (m) | Mean ratio | Range of ratios | SD of ln ratio |")
    print("|---|---|---|---|---|---|")
    sized = np.array([case.track.has_radii for case in cases])
    groups = {"Both buoys": measured > 0, "Over 6 m": measured > 6, "Radii": sized, "No radii": ~sized}
    for label, kept in groups.items():
        summarise(label, modelled[kept], measured[kept])
    for storm, places in ((LILI, LILI_DAMAGED), (ANDREW, ANDREW_HINDCAST)):
        north, east, depth_ft, hs_ft = np.array([place[2:] for place in places]).T
        hs = footprints[storm].at(north, east, depth_ft * foot).hs_m
        summarise(f"{tracks[storm].name.title()}'s hindcast", hs, hs_ft * foot)
    leave_each_out(cases, depths, measured)

    errors = np.log(modelled / measured)
    pairs = [errors[i : i + 2] for i in range(len(cases) - 1) if cases[i].track is cases[i + 1].track]
    shared = np.sqrt(np.prod(pairs, axis=1).mean())
    print(f"\nThe error of ln Hs that both buoys share, over {len(pairs)} storms: {shared:.2f}")
    if rms(modelled - measured) > MOST_RMS_M or not RATIOS[0] <= np.mean(modelled / measured) <= RATIOS[1]:
        raise SystemExit("Missed the target.")


def leave_each_out(cases, depths, measured):
    """Choose the limit on drag without each storm in turn, and try it on that storm. The runs are coarse."""
    tracks, runs = {case.track.id: case.track for case in cases}, []
    for limit in DRAG_LIMITS:
        with patch.object(sea, "MAX_DRAG", limit):
            runs.append(at_buoys(cases, {id: storm_footprint(t, depths, COARSE) for id, t in tracks.items()}))
        summarise(f"Coarse, drag up to {limit}", runs[-1], measured)
    squares, storms = (np.array(runs) - measured) ** 2, np.array([case.track.id for case in cases])
    chosen = [squares[:, storms != storm].sum(axis=1).argmin() for storm in storms]
    summarise("Coarse, each storm left out", np.choose(chosen, runs), measured)


def summarise(label, modelled, reference):
    ratio = modelled / reference
    print(
        f"| {label} | {len(ratio)} | {rms(modelled - reference):.2f} | {ratio.mean():.2f} "
        f"| {ratio.min():.2f}–{ratio.max():.2f} | {np.log(ratio).std():.2f} |"
    )


if __name__ == "__main__":
    main()
