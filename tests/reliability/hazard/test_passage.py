from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod

from reliability.hazard.exposure import Site, exposures
from tests.reliability.hazard.storms import MILES_PER_DEGREE, START, northbound, track_through

SPHERE = Geod(a=6_371_008.8, f=0)


def at(track, latitude, longitude):
    return exposures(track, [Site("A", latitude, longitude)])[0]


def test_distance_side_and_time_come_from_between_the_fixes():
    westbound = track_through((0, -40, 100), (0, -44, 100))
    north, south = at(westbound, 0.5, -41), at(westbound, -1, -43)
    assert (north.side, north.passed_at) == ("right", START + timedelta(hours=1.5))
    assert (south.side, south.passed_at) == ("left", START + timedelta(hours=4.5))
    assert [north.distance_miles, south.distance_miles] == pytest.approx(
        [MILES_PER_DEGREE / 2, MILES_PER_DEGREE]
    )


def test_the_date_line_changes_nothing():
    across = at(track_through((20, 179, 110), (21, -179, 110)), 20.2, -179.9)
    elsewhere = at(track_through((20, -1, 110), (21, 1, 110)), 20.2, 0.1)
    assert across.passed_at == elsewhere.passed_at
    for field in ("distance_miles", "wind_mph", "hs_m"):
        assert getattr(across, field) == pytest.approx(getattr(elsewhere, field))


@given(st.floats(-89, 89), st.floats(-180, 180))
def test_distance_agrees_with_a_dense_search_along_the_geodesic(latitude, longitude):
    path = np.array(SPHERE.npts(170, 20, -172, 31, 4000, initial_idx=0, terminus_idx=0))
    metres = SPHERE.inv(*path.T, np.full(4000, longitude), np.full(4000, latitude))[2].min()
    found = at(track_through((20, 170, 100), (31, -172, 100)), latitude, longitude)
    assert found.distance_miles == pytest.approx(metres / 1609.344, abs=0.2)


def test_level_two_counts_only_the_part_that_was_category_three():
    # The wind falls through 96 kt a quarter of the way along, at 28.25 N.
    weakening = track_through((28, -90, 101), (29, -90, 81))
    inside, outside = at(weakening, 28.6, -90), at(weakening, 28.62, -90)
    assert inside.strong_track_miles == pytest.approx(0.35 * MILES_PER_DEGREE, abs=0.01)
    assert (inside.survey_level, outside.survey_level) == (2, 1)
    assert outside.distance_miles == pytest.approx(0, abs=0.01)


def test_a_storm_that_never_reached_category_three_calls_for_no_level_two():
    found = at(northbound(95), 27, -90)
    assert (found.strong_track_miles, found.survey_level, found.category) == (None, 1, 2)


@pytest.mark.parametrize("count", [1, 3])
def test_a_storm_that_does_not_move(count):
    found = at(track_through(*[(25, -90, 120)] * count), 25.2, -90)
    assert found.distance_miles == pytest.approx(0.2 * MILES_PER_DEGREE)
    assert found.survey_level == 2
