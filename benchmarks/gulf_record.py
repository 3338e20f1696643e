"""The Gulf's fleet, storms and losses, from the public files that docs/validation/risk.md lists."""

import csv
from datetime import date
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.constants import foot

from reliability.risk.evidence import Evidence
from reliability.risk.history import with_history
from reliability.risk.storm import StormWaves
from reliability.risk.structures import Structure, Structures
from reliability.screening.assumptions import Record
from reliability.screening.policy import shipped_policy
from reliability.screening.provisional import provisional_rsr
from screening.risk.advisory_radii import read_radii

HURDAT2 = "storms/hurdat2-atlantic-1851-2024.txt"
TYPES = {"FIXED": "fixed", "CAIS": "caisson", "WP": "well_protector"}
# The record gives one count of the damaged for Gustav and Ike together.
DAMAGE_NOT_ITS_OWN = {"AL092008"}


class Fleet(NamedTuple):
    """Every fixed steel platform that has a position, a depth and a date, with its provisional RSR."""

    keys: np.ndarray
    rsr: np.ndarray
    removed: np.ndarray
    """As an ordinal. It says only who stood when: it is never a hint of a loss."""
    structures: Structures

    def on(self, day):
        """Those that stood on this day."""
        rows = (self.structures.installed <= day.toordinal()) & (self.removed >= day.toordinal())
        return Fleet(*(each[rows] for each in self))


def table(data, name):
    with Path(data, name).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def read_fleet(data):
    needed = "Latitude", "Longitude", "Water Depth (feet)", "Install Date"
    rows = table(data, "fleets/gulf-fleet.csv")
    rows = [row for row in rows if row["Struc Type Code"] in TYPES and all(row[name] for name in needed)]
    records = []
    for row in rows:
        north, east, feet = (float(row[name]) for name in needed[:3])
        installed = _day(row["Install Date"])
        rsr, deck_score = _provisional(TYPES[row["Struc Type Code"]], installed.year, int(feet * foot))
        records.append(Structure(north, east, feet * foot, installed, rsr=rsr, deck_score=deck_score))
    return Fleet(
        np.array([f"{row['Complex Id Num']}-{row['Structure Number']}" for row in rows]),
        np.array([record.rsr for record in records]),
        np.array([_day(row["Removal Date"] or "12/31/9999").toordinal() for row in rows]),
        Structures.of(records),
    )


def in_storm(fleet, catalogue, storm):
    """The platforms that stood at a storm's height, with the storms that they had survived, and its waves."""
    hs = storm.footprint.hs_m
    row, column = np.unravel_index(np.nanargmax(hs), hs.shape)
    peak = storm.footprint.at(storm.footprint.latitudes[row], storm.footprint.longitudes[column]).seconds
    stood = fleet.on(np.datetime64(int(peak[0]), "s").item().date())
    stood = stood._replace(structures=with_history(stood.structures, catalogue, storm.start))
    return stood, StormWaves.of(storm.footprint, stood.structures)


def loss_record(data, fleet, catalogue):
    """Each storm's counts as evidence, oldest first."""
    storms, evidence = {storm.code: storm for storm in catalogue.storms}, []
    for row in table(data, "losses/totals.csv"):
        stood, waves = in_storm(fleet, catalogue, storms[code := row["storm"]])
        damaged = (
            int(row["heavily_damaged"]) if row["heavily_damaged"] and code not in DAMAGE_NOT_ITS_OWN else None
        )
        counts = {"destroyed": int(row["destroyed"]), "damaged": damaged}
        evidence.append(Evidence(code, stood.structures, waves, **counts, whole=True))
    return evidence


def advisory_radii(data):
    """For each storm, the twelve wind radii of NHC's advisories, by POSIX time."""
    with Path(data, "forecasts/nhc-advisory-wind-radii.csv").open(encoding="utf-8-sig") as file:
        return read_radii(file)


def _day(text):
    month, day, year = map(int, text.split("/"))
    return date(year, month, day)


@cache
def _provisional(structure, year, depth_m):
    """The provisional RSR, and the deck's score within it."""
    record = Record(structure=structure, installed_year=year, water_depth_m=float(depth_m))
    return provisional_rsr(record, shipped_policy()), shipped_policy().assumptions.factor_rules(record)[
        "s2"
    ].likely
