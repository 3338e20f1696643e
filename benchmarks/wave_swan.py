"""The wave model beside SWAN: the buoys' hurricanes on the same grids, steps, spectral bins and winds."""

import argparse
import os
import resource
import shutil
import subprocess
import time
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.wave_buoys import BUOYS, gulf_fleet, gulf_tracks, hurricanes_at_buoys, rms, sounded_gulf
from reliability.hazard.vortex import vortex_at
from reliability.waves.domain import choose_domain
from reliability.waves.footprint import Footprint, SeaPeaks
from reliability.waves.model import storm_footprint, winds
from reliability.waves.resolution import COARSE, HIGHEST_HZ, LOWEST_HZ, STANDARD, Resolution

LEAST_RATIO, MOST_MB = 5, 1000
# Refraction is off, since Mudline has none. The drag law is the one of SWAN's that is nearest to Mudline's.
COMMANDS = """PROJECT 'storm' '1'
MODE NONSTATIONARY TWODIMENSIONAL
COORDINATES SPHERICAL
CGRID REGULAR {corner} 0 {lengths} {meshes} CIRCLE {directions} {lowest} {highest} {frequency_meshes}
INPGRID BOTTOM REGULAR {corner} 0 {meshes} {step} {step} EXCEPTION 0
READINP BOTTOM 1 'depth' 3 0 FREE
INPGRID WIND REGULAR {corner} 0 {meshes} {step} {step} NONSTATIONARY {period}
READINP WIND 1 'wind' 3 0 0 0 FREE
INITIAL ZERO
GEN3 KOMEN DRAG FIT AGROW
FRICTION JONSWAP CONSTANT 0.038
BREAKING CONSTANT 1 0.73
OFF REFRAC
BLOCK 'COMPGRID' NOHEADER 'hs' LAYOUT 3 HSIGN OUTPUT {start} {step_s} SEC
COMPUTE NONSTATIONARY {period}
STOP
"""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", help="the folder of public data: see docs/validation/waves.md")
    parser.add_argument("--swan", default="swan.exe", help="SWAN's program")
    parser.add_argument("--storms", nargs="+", metavar="ID", help="only these, such as AL132002")
    parser.add_argument("--step", type=float, default=STANDARD.step_deg, help="the grid's step in degrees")
    options = parser.parse_args()
    if not (swan := shutil.which(options.swan)):
        raise SystemExit(f"{options.swan} was not found. conda-forge has it, as swan.")
    cases = [
        case
        for case in hurricanes_at_buoys(gulf_tracks(options.data), options.data)
        if case.hs_m > 0 and case.track.id in (options.storms or [case.track.id])
    ]
    if not cases:
        raise SystemExit("None of those storms is in the buoys' records.")
    depths, fleet = sounded_gulf(options.data), gulf_fleet(options.data)
    resolution = Resolution(step_deg=options.step)
    storm_footprint(cases[0].track, depths, COARSE)  # Compiles.

    print("| Storm | Mudline (s) | SWAN (s) | Ratio | Highest Hs (m) | SWAN's | RMS apart at platforms (m) |")
    print("|---|---|---|---|---|---|---|")
    times, at_fleet, at_buoys = [], [], []
    for name, track in {case.name: case.track for case in cases}.items():
        began = time.process_time()
        ours = storm_footprint(track, depths, resolution)
        our_s = time.process_time() - began
        theirs, their_s = swan_footprint(Path(swan).resolve(), track, depths, resolution)
        times.append((our_s, their_s))
        at_fleet.append([footprint.at(*fleet).hs_m for footprint in (ours, theirs)])
        at_buoys += [
            (case.hs_m, *(footprint.at(*BUOYS[case.buoy]).hs_m[0] for footprint in (ours, theirs)))
            for case in cases
            if case.track is track
        ]
        print(
            f"| {name} | {our_s:.1f} | {their_s:.0f} | {their_s / our_s:.0f} | {np.nanmax(ours.hs_m):.1f} "
            f"| {np.nanmax(theirs.hs_m):.1f} | {rms(np.subtract(*at_fleet[-1])):.1f} |",
            flush=True,
        )
    report(np.array(times), np.hstack(at_fleet), np.array(at_buoys))


def report(times, at_fleet, at_buoys):
    (ours, theirs), (measured, *modelled) = at_fleet, at_buoys.T
    for label, kept in (("all", theirs > 0), ("over 6 m", (ours + theirs) / 2 > 6)):
        if kept.any():
            ratio = ours[kept].mean() / theirs[kept].mean()
            print(f"At platforms, {label}: {ratio:.2f} of SWAN's Hs, RMS {rms((ours - theirs)[kept]):.2f} m")
    for label, hs in zip(("Mudline", "SWAN"), modelled, strict=True):
        print(
            f"{label} at the buoys: RMS error {rms(hs - measured):.2f} m, ratio {np.mean(hs / measured):.2f}"
        )
    ratios = times[:, 1] / times[:, 0]
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Median CPU seconds: Mudline {np.median(times[:, 0]):.1f}, SWAN {np.median(times[:, 1]):.0f}")
    print(
        f"Median ratio {np.median(ratios):.0f} ({ratios.min():.0f} to {ratios.max():.0f}); {megabytes:.0f} MB"
    )
    if np.median(ratios) < LEAST_RATIO or megabytes > MOST_MB:
        raise SystemExit("Missed the target.")


def swan_footprint(swan, track, depths, resolution):
    """SWAN's peak Hs as a footprint, and the CPU seconds of SWAN alone."""
    domain = choose_domain(track, depths, resolution)
    with TemporaryDirectory() as name:
        folder = Path(name)
        write_input(folder, track, domain, resolution)
        began = os.times()
        subprocess.run([swan], cwd=folder, env=os.environ | {"OMP_NUM_THREADS": "1"}, capture_output=True)
        seconds = sum(os.times()[2:4]) - sum(began[2:4])
        if not (folder / "norm_end").exists():
            raise SystemExit(f"SWAN failed on {track.id}:\n{(folder / 'PRINT').read_text()[-2000:]}")
        hs = np.array((folder / "hs").read_text().split(), dtype=float).reshape(-1, *domain.depth_m.shape)
    window = domain.window(depths.area, resolution.step_deg)
    peak = hs.max(axis=0).clip(min=0)[window]
    peaks = SeaPeaks(peak, *np.zeros((3, *peak.shape)))
    return Footprint.of(depths.area, resolution.step_deg, 0, 0, peaks, domain.depth_m[window]), seconds


def write_input(folder, track, domain, resolution):
    step, step_s, wet = resolution.step_deg, resolution.step_s, domain.depth_m > 0
    np.savetxt(folder / "depth", domain.depth_m, "%.2f")
    with (folder / "wind").open("w") as file:
        grid = np.zeros((2, *wet.shape))
        np.savetxt(file, np.vstack(grid), "%.2f")
        for grid[:, wet] in winds(vortex_at(track, domain.seconds - step_s / 2), domain.sites):
            np.savetxt(file, np.vstack(grid), "%.2f")
    # Mudline skips the days that a storm spends far away, so SWAN gets the same steps end to end.
    start, end = (
        f"{datetime.fromtimestamp(domain.seconds[0] + step_s * steps, UTC):%Y%m%d.%H%M%S}"
        for steps in (-1, len(domain.seconds) - 1)
    )
    rows, columns = np.array(wet.shape) - 1
    commands = COMMANDS.format(
        corner=f"{domain.longitudes[0]} {domain.latitudes[0]}",
        lengths=f"{columns * step} {rows * step}",
        meshes=f"{columns} {rows}",
        directions=resolution.directions,
        lowest=LOWEST_HZ,
        highest=HIGHEST_HZ,
        frequency_meshes=resolution.frequencies - 1,
        step=step,
        step_s=step_s,
        start=start,
        period=f"{start} {step_s} SEC {end}",
    )
    (folder / "INPUT").write_text(commands)


if __name__ == "__main__":
    main()
