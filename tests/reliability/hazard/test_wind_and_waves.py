import math

import numpy as np
import pytest
import raschii
from pyproj import Geod

from reliability.hazard.exposure import Site, exposures
from reliability.hazard.storm_size import radius_from_gales
from reliability.hazard.waves import crest_height, largest_wave
from reliability.hazard.wind import holland
from tests.reliability.hazard.storms import northbound, track_through

MPH_PER_KNOT = 1852 / 1609.344
RADII = (200, 150, 100, 120, 110, 90, 60, 70, 60, 50, 30, 40)


def wind_kt(track, bearing, nautical_miles):
    longitude, latitude, _ = Geod(a=6_371_008.8, f=0).fwd(-90, 25, bearing, 1852 * nautical_miles)
    return exposures(track, [Site("A", latitude, longitude)])[0].wind_mph / MPH_PER_KNOT


def test_the_wind_passes_through_every_reported_radius():
    track = track_through((25, -90, 110), (25, -90, 110), max_wind_radius_nmi=15, radii_nmi=RADII)
    winds = [wind_kt(track, 45 + 90 * (i % 4), radius) for i, radius in enumerate(RADII)]
    assert winds == pytest.approx([34] * 4 + [50] * 4 + [64] * 4)
    assert wind_kt(track, 45, 15) == pytest.approx(110, abs=0.01)


def test_unreported_hurricane_radii_do_not_erase_the_hurricane():
    track = track_through((25, -90, 110), max_wind_radius_nmi=15, radii_nmi=RADII[:4] + (0,) * 8)
    # Halfway, in logarithms, from 110 kt at 15 miles to 34 kt at 200.
    assert wind_kt(track, 45, math.sqrt(15 * 200)) == pytest.approx(math.sqrt(110 * 34), rel=0.01)


def test_hollands_profile_without_rotation_is_his_closed_form():
    x = 0.5**1.833
    found = holland(np.array([30e3, 60e3]), np.array(50.0), np.array(30e3), np.array(0.0))
    assert found == pytest.approx([50, 50 * math.sqrt(x * math.exp(1 - x))])


def test_the_strong_side_is_right_in_the_north_and_left_in_the_south():
    right, left = exposures(northbound(), [Site("E", 27, -89.5), Site("W", 27, -90.5)])
    assert right.wind_mph > left.wind_mph + 5
    mirrored = track_through(*[(-latitude, -90, 110) for latitude in range(24, 31)])
    (south,) = exposures(mirrored, [Site("E", -27, -89.5)])
    assert (south.side, south.wind_mph) == ("left", pytest.approx(right.wind_mph))


def test_the_eyewall_brings_the_storms_own_wind_and_no_more():
    winds = [e.wind_mph for e in exposures(northbound(), [Site(i, 27, -90 + i / 50) for i in range(40)])]
    assert max(winds) / MPH_PER_KNOT == pytest.approx(110, abs=0.5)


def test_radius_of_maximum_wind():
    # Its angular momentum is the stated share of that at the gale radius.
    f, radius = 6e-5, radius_from_gales(np.array(200e3), np.array(50.0), np.array(6e-5))
    share = (radius * 50 + f * radius**2 / 2) / (200e3 * 17.5 + f * 200e3**2 / 2)
    assert share == pytest.approx(0.699 * math.exp(-0.00618 * 32.5 - 0.0021 * 32.5 * 6), rel=1e-3)


def test_depth_limits_the_largest_wave():
    assert largest_wave(np.array(10.0), np.array([1, 5000])) == pytest.approx([0.78, 16.8])


@pytest.mark.parametrize(("wave", "depth"), [(7, 12), (16, 40), (22, 120)])
def test_crests_follow_stream_function_theory(wave, depth):
    theory = raschii.FentonWave(height=wave, depth=depth, period=12, N=10).surface_elevation(0) - depth
    assert crest_height(np.array(wave), np.array(depth)) == pytest.approx(float(np.max(theory)), rel=0.03)
