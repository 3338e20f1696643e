"""Make the Gulf's catalogue as a site would that has no soundings or advisories, to see what that costs."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.gulf_record import HURDAT2, read_fleet
from benchmarks.storm_facts import load_tracks
from benchmarks.wave_buoys import coastline
from reliability.waves.area import Area
from reliability.waves.depths import DepthGrid
from reliability.waves.model import storm_footprint
from screening.risk.shipped import gulf_catalogue

AREA = Area(south=25.5, north=30.75, west=-98, east=-84.5)
SEVERE_HS_M = 11


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", help="the folder of public files")
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()
    tracks = load_tracks(Path(arguments.data, HURDAT2))
    arguments.output.write_bytes(on_fallback(arguments.data, tracks).to_bytes())


def on_fallback(data, tracks):
    """The shipped catalogue, with its severe storms as a site would compute them from the register alone."""
    fleet = read_fleet(data).structures
    sites = fleet.latitude, fleet.longitude, fleet.depth_m
    depths, shipped = DepthGrid.from_register(AREA, coastline(), *sites), gulf_catalogue()
    severe = np.nanmax(shipped.stack.at(*sites)[0], axis=1) >= SEVERE_HS_M
    print(f"Running {severe.sum()} storms again.", file=sys.stderr)
    storms = (
        storm._replace(footprint=storm_footprint(tracks[storm.code], depths)) if again else storm
        for storm, again in zip(shipped.storms, severe, strict=True)
    )
    return replace(shipped, storms=tuple(storms))


def sounded_depths(data):
    east, north, height = np.loadtxt(Path(data, "metocean/gulf-bathymetry.csv"), delimiter=",", skiprows=1).T
    return DepthGrid.from_soundings(AREA, coastline(), north, east, height)


if __name__ == "__main__":
    main()
