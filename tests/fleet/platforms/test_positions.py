import math

import pytest

from fleet.platforms.positions import GRIDS, ZONES, to_wgs84
from reliability.schema import Refusal


def metres_between(one, other):
    return 111_200 * math.hypot(one[0] - other[0], (one[1] - other[1]) * math.cos(math.radians(one[0])))


def molodensky(latitude, longitude, shift, axis, flattening):
    """The abridged formulas (DMA TR 8350.2), as a check that owes nothing to PROJ."""
    (dx, dy, dz), phi, lam = shift, math.radians(latitude), math.radians(longitude)
    squashing = axis * (1 / 298.257223563 - flattening) + flattening * (6_378_137 - axis)
    north = -math.sin(phi) * (dx * math.cos(lam) + dy * math.sin(lam)) + dz * math.cos(phi)
    north += squashing * math.sin(2 * phi)
    east = -dx * math.sin(lam) + dy * math.cos(lam)
    return latitude + math.degrees(north / axis), longitude + math.degrees(east / axis / math.cos(phi))


def test_nad27_in_the_central_gulf():
    expected = molodensky(28.75, -91.24, (-7, 151, 175), 6_378_206.4, 1 / 294.9786982)
    assert metres_between(expected, (28.75, -91.24)) > 25
    assert metres_between(to_wgs84("nad27", -91.24, 28.75), expected) < 1


def test_ed50_in_the_north_sea():
    expected = molodensky(60.49, 2.83, (-87, -98, -121), 6_378_388, 1 / 297)
    assert metres_between(expected, (60.49, 2.83)) > 90
    assert metres_between(to_wgs84("ed50", 2.83, 60.49), expected) < 10  # That shift's stated accuracy.


@pytest.mark.parametrize(
    ("grid", "x", "y", "datum", "latitude", "longitude"),
    [
        ("louisiana-south", 2_030_100, 30_561.22, "nad27", 28.750669, -91.239418),  # BSEE, SS 129 A
        ("texas-south-central", 3_540_636.81, 619_280, "nad27", 29.44884, -94.157704),  # BSEE, High Island
        ("ed50-utm-31", 490_510.84, 6_706_361.32, "ed50", 60.4918639, 2.8273139),  # Sodir, Oseberg A
    ],
)
def test_grid_coordinates_agree_with_the_published_degrees(grid, x, y, datum, latitude, longitude):
    assert metres_between(to_wgs84(grid, x, y), to_wgs84(datum, longitude, latitude)) < 1


@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize("x", [9e7, math.nan, math.inf])
def test_a_point_outside_its_zone_is_refused(grid, x):
    with pytest.raises(Refusal, match="outside" if grid in ZONES else "between"):
        to_wgs84(grid, x, 30)


def test_a_western_longitude_without_its_sign_is_refused_on_nad27():
    with pytest.raises(Refusal, match="West is negative"):
        to_wgs84("nad27", 91.24, 28.75)
