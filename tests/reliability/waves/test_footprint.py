"""Reading and storing a footprint."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability.schema import Refusal
from reliability.waves.area import Area
from reliability.waves.footprint import Footprint, SeaPeaks

START = 1_600_002_000.0


def square(hs, depth=300, hours=0):
    """One cell from 28 N, 90 W to 29 N, 89 W. Rows run from the south."""
    hs, depth, hours = (np.broadcast_to(values, (2, 2)).astype(float) for values in (hs, depth, hours))
    peaks = SeaPeaks(hs, hs + 2, START + 3600 * hours, hs)
    return Footprint.of(Area(28, 29, -90, -89), 1, START, 0.3, peaks, depth)


def test_deep_water_is_read_bilinearly_to_the_very_edges():
    found = square([[4, 8], [6, 10]]).at([28, 28.5, 28.25, 29], [-90, -89.5, 270.75, -89])
    assert found.hs_m == pytest.approx([4, 7, 7.5, 10])
    assert found.period_s == pytest.approx([6, 9, 9.5, 12])


def test_a_site_outside_or_with_no_position_has_no_figure():
    assert np.isnan(square(5).at([27.9, 28.5, np.nan, None], [-89.5, 90, -89.5, None], 50)).all()
    assert square(5).at([], [], []).hs_m.shape == (0,)


def test_a_sites_own_depth_limits_its_waves():
    assert square(10).at(28.5, -89.5, [4, 100, np.nan, 0]).hs_m == pytest.approx([2.2, 10, 10, 10])


def test_land_and_surf_do_not_lower_the_waves_in_deep_water_beside_them():
    assert square([[12, 12], [0, 0]], [[80, 80], [0, 0]]).at(28.9, -89.5, 70).hs_m == pytest.approx(12)
    deep, shallow = square([[12, 12], [2, 2]], [[80, 80], [5, 5]]).at(28.5, -89.5, [70, 5]).hs_m
    assert deep > 11.8 and shallow == pytest.approx(0.55 * 5)


def test_the_time_is_that_of_a_peak_and_never_between_two():
    found = square(8, hours=[[10, 200], [10, 200]]).at(28.5, [-89.6, -89.4])
    assert (found.seconds - START).tolist() == [10 * 3600, 200 * 3600]


@settings(derandomize=True, max_examples=30, deadline=None)
@given(*(st.lists(st.floats(0, most), min_size=4, max_size=4) for most in (40, 500, 3000)))
def test_bytes_give_back_the_same_footprint(hs, depth, hours):
    footprint = square(*np.reshape([hs, depth, hours], (3, 2, 2)))
    again = Footprint.from_bytes(footprint.to_bytes())
    assert np.array_equal(again.layers, footprint.layers)
    assert (again.area, again.start_s, again.hs_error) == (footprint.area, START, footprint.hs_error)
    wet = np.reshape(depth, (2, 2)) > 0
    assert again.hs_m[wet] == pytest.approx(np.reshape(hs, (2, 2))[wet], abs=0.0251)


def test_damaged_bytes_are_refused():
    stored = square(5).to_bytes()
    for damaged in (b"", stored[:-3], b"XXXX" + stored[4:], stored[:4] + bytes(56) + stored[60:]):
        with pytest.raises(Refusal, match="footprint: is damaged"):
            Footprint.from_bytes(damaged)
