"""Areas, the coastline and the seabed."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.wave_buoys import coastline
from reliability.schema import Refusal
from reliability.waves.area import MAX_SPAN_DEG, Area, areas_around
from reliability.waves.coast import Coastline
from reliability.waves.depths import DEEP_M, DepthGrid

AREA = Area(26, 30, -93, -87)
NORTH_SHORE = Coastline([[(-120, 29.51), (-60, 29.51), (-60, 50), (-120, 50)]])


def depth_at(grid, latitude, longitude):
    return grid.cells(np.array([latitude]), np.array([longitude]), 1 / 12).item()


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(st.floats(-75, 75), st.floats(-180, 180)), min_size=1, max_size=30))
def test_every_site_is_in_an_area_small_enough_to_model(sites):
    north, east = np.transpose(sites)
    areas = areas_around(north, east)
    assert np.any([area.holds(north, east) for area in areas], axis=0).all()
    assert all(max(a.north - a.south, a.east - a.west) <= MAX_SPAN_DEG for a in areas)


def test_basins_get_an_area_each_and_the_date_line_splits_none():
    areas = areas_around([28.2, 29, 57, -17, -17.4, None], [-91.1, -88, 2, 179, -179, None])
    assert set(areas) == {
        Area(27.5, 29.5, -92, -87.5),
        Area(56.5, 57.5, 1.5, 2.5),
        Area(-18, -16.5, 178.5, 181.5),
    }
    assert areas_around([], []) == []


def test_the_coastline_tells_land_from_sea():
    coast = coastline()
    places = {(31, -92): True, (27, -90): False, (-25, 135): True, (56, 3): False, (67, 180): True}
    places |= {(67, 182): True, (0, 180): False}
    assert {p: coast.land(np.array(p[:1]), np.array(p[1:])).item() for p in places} == places


def test_with_no_depths_the_shelf_deepens_from_the_shore():
    grid = DepthGrid.from_register(AREA, NORTH_SHORE, [], [], [])
    depths = [depth_at(grid, latitude, -90) for latitude in (30, 29.5, 29.25, 29, 27)]
    assert depths == sorted(set(depths)) and depths[0] == 0 and depths[-1] == pytest.approx(DEEP_M)


def test_five_platforms_bend_the_shelf_through_their_depths():
    sites = [(29.25, -90, 8), (29, -90, 15), (28.5, -90.5, 40), (28.75, -91.5, 25), (28, -91, 110)]
    unusable = [(np.nan, -90, 50), (28, -89, np.nan), (28, -89, 0), (57, 2, 70)]
    grid = DepthGrid.from_register(AREA, NORTH_SHORE, *np.transpose(sites + unusable))
    assert [depth_at(grid, *site[:2]) for site in sites] == pytest.approx([s[2] for s in sites], rel=0.15)
    assert 15 < depth_at(grid, 28.75, -90.25) < 40
    assert depth_at(grid, 22, -90) > 150


@pytest.mark.parametrize("spacing", [1 / 30, 0.25])
def test_soundings_are_followed_and_the_coastline_serves_beyond_them(spacing):
    north, east = (
        axis.ravel() for axis in np.meshgrid(np.arange(28, 30, spacing), np.arange(269, 271, spacing))
    )
    grid = DepthGrid.from_soundings(AREA, NORTH_SHORE, north, east, 100 * (north - 29.25))
    assert [depth_at(grid, y, -90) for y in (28.25, 28.75, 29.5)] == pytest.approx([100, 50, 0], rel=0.03)
    assert depth_at(grid, 31, -95) == 0 and depth_at(grid, 24, -95) > 100


def test_a_cell_is_sea_if_most_of_it_is():
    grid = DepthGrid.from_register(AREA, NORTH_SHORE, [], [], [])
    assert (grid.cells(np.array([29.5, 29.75]), np.array([-90.0]), 0.25).ravel() > 0).tolist() == [
        True,
        False,
    ]


def test_soundings_with_the_wrong_sign_and_areas_past_the_limits_are_refused():
    with pytest.raises(Refusal, match=r"elevation: .*negative"):
        DepthGrid.from_soundings(AREA, NORTH_SHORE, [28, 27], [-90, -90], [100, 900])
    for area in (Area(0, 40, 0, 10), Area(10, 5, 0, 10), Area(75, 85, 0, 10)):
        with pytest.raises(Refusal, match="area"):
            DepthGrid.from_register(area, NORTH_SHORE, [], [], [])
