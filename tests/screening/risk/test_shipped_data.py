from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from scipy import stats

from benchmarks.gulf_record import HURDAT2, loss_record, read_fleet
from benchmarks.risk_catalogue import sounded_depths
from benchmarks.storm_facts import load_tracks
from reliability.risk.calibration import Calibration
from reliability.risk.climate import RATES
from reliability.risk.evidence import updated
from reliability.risk.site_hazard import site_hazards
from reliability.risk.stack import Stack
from reliability.risk.structures import Structure, Structures
from reliability.risk.yearly import yearly_risk
from reliability.waves.model import storm_footprint
from screening.risk.shipped import gulf_catalogue, shipped_calibration
from tests.real_files import DATA, real_file


@pytest.mark.parametrize(
    ("place", "published_m"),
    [((27, -96), 13.1), ((27.5, -92.25), 12.3), ((28.5, -88), 15.8), ((27.5, -85.25), 12.2)],
)
def test_the_100_year_sea_is_within_a_fifth_of_apis(place, published_m):
    curve = site_hazards(Structures.of([Structure(*place)]), gulf_catalogue()).curve(0)
    assert {point.return_years: point.hs_m for point in curve}[100] == pytest.approx(published_m, rel=0.2)


def test_a_stack_reads_as_its_footprints_do_whatever_their_seabeds():
    first, second, third = (storm.footprint for storm in gulf_catalogue().storms[:3])
    layers = second.layers.copy()
    layers[-1] //= 2
    footprints = [first, replace(second, layers=layers), third]
    sites = np.random.default_rng(7).uniform((25, -99, -5), (31, -84, 80), (200, 3)).T
    hs, duration = Stack(footprints).at(*sites)
    assert hs == pytest.approx(np.array([each.at(*sites).hs_m for each in footprints]), nan_ok=True)
    assert duration == pytest.approx(
        np.array([each.at(*sites).duration_h for each in footprints]), nan_ok=True
    )


@pytest.mark.thorough
def test_the_shipped_constants_are_those_that_the_record_gives():
    real_file("losses/totals.csv")
    fleet, shipped = read_fleet(DATA), shipped_calibration()
    fitted, _ = updated(Calibration.prior(), loss_record(DATA, fleet, gulf_catalogue()))
    assert (shipped.storms, shipped.constants) == (fitted.storms, pytest.approx(fitted.constants, abs=1e-3))
    chances = yearly_risk(fleet.on(date.max).structures, gulf_catalogue(), shipped.constants).annual_chance
    assert len(set(chances)) >= 800
    assert 1 < np.nansum(chances) < 6


@pytest.mark.thorough
def test_a_shipped_footprint_is_what_the_wave_model_gives():
    ike = load_tracks(real_file(HURDAT2))["AL092008"]
    computed = storm_footprint(ike, sounded_depths(DATA))
    assert gulf_catalogue().footprint_of(ike).hs_m == pytest.approx(computed.hs_m, abs=0.11, nan_ok=True)


@pytest.mark.parametrize("depths_m", [(30, 45), (45, 60), (60, 61)])
def test_pooling_neither_adds_nor_loses_severe_seas_at_a_depth(depths_m):
    catalogue = gulf_catalogue()
    grid = catalogue.storms[0].footprint
    nodes = np.stack([*np.meshgrid(grid.latitudes, grid.longitudes, indexing="ij"), grid.layers[-1]])
    nodes = nodes[:, (depths_m[0] <= nodes[2]) & (nodes[2] < depths_m[1])]
    hs, _ = catalogue.stack.at(*nodes)
    counted = stats.norm.cdf(np.log(np.maximum(hs, 0.01) / 11) / 0.1).sum() / catalogue.seasons_by(None)
    curves = site_hazards(Structures.of([Structure(*node) for node in nodes.T]), catalogue).hs_m
    pooled = np.exp([np.interp(11, curve, np.log(RATES)) for curve in curves.T]).sum()
    assert pooled == pytest.approx(counted, rel=0.1)
