"""The error of the estimated significant wave height, against hindcasts and buoys."""

import argparse

import numpy as np
from scipy.constants import foot

from benchmarks.storm_facts import (
    ANDREW,
    ANDREW_HINDCAST,
    BUOYS,
    IVAN,
    KATRINA,
    LILI,
    LILI_DAMAGED,
    load_tracks,
)
from reliability.hazard.exposure import Site, exposures


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", help="the Atlantic HURDAT2 file")
    tracks = load_tracks(parser.parse_args().archive, LILI, ANDREW, IVAN, KATRINA)

    print(
        "| Against | Sites | Reference Hs (m) | Estimate (m) | Mean ratio | Range of ratios | RMS error (m) |"
    )
    print("|---|---|---|---|---|---|---|")
    for storm, places in ((LILI, LILI_DAMAGED), (ANDREW, ANDREW_HINDCAST)):
        sites = [Site(place.key, place.latitude, place.longitude, place.depth_ft * foot) for place in places]
        compare("hindcast", tracks[storm], sites, [place.hs_ft * foot for place in places])
    for storm, buoy, latitude, longitude, hs in BUOYS:
        compare(f"buoy {buoy}", tracks[storm], [Site(buoy, latitude, longitude)], [hs])


def compare(source, track, sites, reference):
    estimate = np.array([exposure.hs_m for exposure in exposures(track, sites)])
    ratio = estimate / reference
    spread = f"{ratio.min():.2f}–{ratio.max():.2f}" if len(sites) > 1 else ""
    print(
        f"| {track.name.title()}, {source} | {len(sites)} | {np.mean(reference):.1f} | {estimate.mean():.1f} "
        f"| {ratio.mean():.2f} | {spread} | {np.sqrt(np.mean((estimate - reference) ** 2)):.1f} |"
    )


if __name__ == "__main__":
    main()
