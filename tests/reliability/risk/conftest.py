from datetime import date

import numpy as np
import pytest

from reliability.risk.catalogue import Catalogue, PastStorm
from reliability.risk.fragility import Constants
from reliability.waves.area import Area
from reliability.waves.footprint import Footprint, SeaPeaks


@pytest.fixture(scope="session")
def constants():
    return Constants(strength=0.6, scatter=0.3, storm_error=0.7, damage=0.3, strength_error=0.1)


@pytest.fixture(scope="session")
def even_sea():
    """Makes a footprint with one Hs all over an area of deep water."""

    def make(hs_m, area=None):
        area = area or Area(27, 29, -92, -90)
        ones = np.ones([len(axis) for axis in area.nodes(1.0)])
        return Footprint.of(
            area, 1.0, 0.0, 0.15, SeaPeaks(hs_m * ones, 12 * ones, 0 * ones, 7 * ones), 200 * ones
        )

    return make


@pytest.fixture(scope="session")
def catalogue_of(even_sea):
    """Makes a catalogue of 1921 to 2020, from each year's Hs. Its storms come early in September."""

    def make(heights, area=None):
        storms = (
            PastStorm(
                f"AL01{year}", "TEST", date(year, 9, 1), date(year, 9, 5), str(year), even_sea(hs, area)
            )
            for year, hs in sorted(heights.items())
        )
        return Catalogue(tuple(storms), 1921, 2020)

    return make


@pytest.fixture(scope="session")
def catalogue(catalogue_of):
    """A storm of 6 m every other year, and three that were worse."""
    return catalogue_of(dict.fromkeys(range(1922, 2021, 2), 6) | {1961: 12, 1985: 11, 2005: 14})
