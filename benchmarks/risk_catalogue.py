"""Make the Gulf's storm catalogue, by running the wave model on every storm that matters."""

import argparse
import sys
from pathlib import Path

import numpy as np

from benchmarks.gulf_record import HURDAT2, advisory_radii, read_fleet, sized
from benchmarks.storm_facts import load_tracks
from benchmarks.wave_buoys import coastline
from reliability.risk.building import build_catalogue
from reliability.waves.area import Area
from reliability.waves.depths import DepthGrid
from reliability.waves.model import storm_footprint
from screening.risk.shipped import CATALOGUE

AREA = Area(south=25.5, north=30.75, west=-98, east=-84.5)
FIRST_SEASON = 1900


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", help="the folder of public files")
    parser.add_argument("--output", type=Path, default=CATALOGUE, help="default: the shipped catalogue")
    parser.add_argument("--fallback", action="store_true", help="use no soundings and no advisories")
    arguments = parser.parse_args()
    if arguments.fallback and arguments.output == CATALOGUE:
        parser.error("--fallback needs --output")
    tracks = load_tracks(Path(arguments.data, HURDAT2))
    radii = {} if arguments.fallback else advisory_radii(arguments.data)
    catalogue = build_catalogue(
        list(tracks.values()),
        (fallback_depths if arguments.fallback else sounded_depths)(arguments.data),
        FIRST_SEASON,
        progress=lambda share, step: print(f"{share:4.0%} {step}", file=sys.stderr),
        model=lambda track, depths: storm_footprint(sized(track, radii), depths),
    )
    size = arguments.output.write_bytes(catalogue.to_bytes())
    print(f"{len(catalogue.storms)} storms, {FIRST_SEASON} to {catalogue.last_season}, in {size:,} bytes.")


def sounded_depths(data):
    east, north, height = np.loadtxt(Path(data, "metocean/gulf-bathymetry.csv"), delimiter=",", skiprows=1).T
    return DepthGrid.from_soundings(AREA, coastline(), north, east, height)


def fallback_depths(data):
    """The seabed as a site estimates it, from the register and the coastline."""
    sites = read_fleet(data).structures
    return DepthGrid.from_register(AREA, coastline(), sites.latitude, sites.longitude, sites.depth_m)


if __name__ == "__main__":
    main()
