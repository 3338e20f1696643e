"""What it costs to model waves without soundings, or coarsely, and how much a storm's size matters."""

import argparse
import time

import numpy as np

from benchmarks.wave_buoys import (
    GULF,
    at_buoys,
    coastline,
    gulf_fleet,
    gulf_tracks,
    hurricanes_at_buoys,
    rms,
    sounded_gulf,
)
from reliability.waves.depths import DepthGrid
from reliability.waves.model import storm_footprint
from reliability.waves.resolution import COARSE, STANDARD

SEVERE_M = 6
SIZE = 4 / 3


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", help="the folder of public data: see docs/validation/waves.md")
    data = parser.parse_args().data
    cases = [case for case in hurricanes_at_buoys(gulf_tracks(data), data) if case.hs_m > 0]
    tracks, measured = {c.track.id: c.track for c in cases}, np.array([case.hs_m for case in cases])
    fleet, coast, sounded = gulf_fleet(data), coastline(), sounded_gulf(data)
    five = fleet[:, np.random.default_rng(0).choice(fleet.shape[1], 5, replace=False)]
    storm_footprint(cases[0].track, sounded, COARSE)  # Compiles.

    def run(label, depths, resolution, reference=None, size=1):
        footprints, seconds = {}, []
        for id, track in tracks.items():
            began = time.process_time()
            footprints[id] = storm_footprint(track, depths, resolution, size=size)
            seconds.append(time.process_time() - began)
        hs = np.hstack([footprint.at(*fleet).hs_m for footprint in footprints.values()])
        reference = hs if reference is None else reference
        buoys, severe = at_buoys(cases, footprints), reference > SEVERE_M
        ratio = hs[severe] / reference[severe]
        print(
            f"| {label} | {rms(buoys - measured):.2f} | {np.mean(buoys / measured):.2f} "
            f"| {rms(hs - reference):.2f} | {ratio.mean():.2f} "
            f"| {np.percentile(ratio, 5):.2f}–{np.percentile(ratio, 95):.2f} "
            f"| {np.median(seconds):.2f} ({min(seconds):.2f}–{max(seconds):.2f}) "
            f"| {np.median([len(footprint.to_bytes()) for footprint in footprints.values()]):.0f} |",
            flush=True,
        )
        return hs

    print(f"{len(tracks)} storms, {fleet.shape[1]} structures. Its ratios are for Hs over {SEVERE_M} m.")
    print("| Run | Buoys: RMS (m) | Ratio | Fleet: RMS (m) | Ratio | 90% of ratios | CPU (s) | Bytes |")
    print("|---|---|---|---|---|---|---|---|")
    full = run("Soundings", sounded, STANDARD)
    run("The whole register", DepthGrid.from_register(GULF, coast, *fleet), STANDARD, full)
    coarse = run("Soundings, coarse", sounded, COARSE, full)
    print("| Against the coarse run: |")
    run("Five platforms", DepthGrid.from_register(GULF, coast, *five), COARSE, coarse)
    run("The coastline alone", DepthGrid.from_register(GULF, coast, [], [], []), COARSE, coarse)
    larger = run("Storms a third larger", sounded, COARSE, coarse, SIZE)
    severe = coarse > SEVERE_M
    print(f"d ln Hs / d ln size: {np.log(larger[severe] / coarse[severe]).mean() / np.log(SIZE):.2f}")


if __name__ == "__main__":
    main()
