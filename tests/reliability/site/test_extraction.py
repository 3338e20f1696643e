from datetime import datetime

import numpy as np
import pytest

from reliability.site.extraction import storm_peaks, threshold_for, yearly_maxima
from reliability.site.record import Record
from reliability.site.scatter import scatter_diagram


def record(hours, values):
    return Record(datetime(2001, 1, 1), np.array(hours, float), np.array(values, float), gap_hours=6)


def test_a_short_break_counts_as_observed_and_a_gap_does_not():
    assert record([0, 1, 2, 8, 9, 100, 101], np.ones(7)).durations.tolist() == [1, 1, 6, 1, 1, 1, 1]


def test_a_storm_that_dips_under_the_threshold_is_one_storm():
    found = storm_peaks(record([0, 1, 2, 49, 50, 98, 99], [1, 5, 1, 6, 1, 4, 3]), 3, 48)
    assert found.peaks.tolist() == [6, 4]


def test_the_chosen_threshold_leaves_the_storms_asked_for():
    noise = record(np.arange(50_000), np.random.default_rng(0).exponential(size=50_000))
    assert 30 <= storm_peaks(noise, threshold_for(noise, 30, 48), 48).peaks.size <= 33


@pytest.mark.parametrize(("last", "peaks", "level"), [(2, [4, 5, 6], 5), (9, [4, 5, 6, 9], 9)])
def test_a_thin_year_gives_a_peak_only_if_it_held_a_great_storm(last, peaks, level):
    values = np.ones(3 * 365 + 73)
    values[[100, 500, 900, 1100]] = 4, 5, 6, last
    found = yearly_maxima(record(24 * np.arange(values.size), values), 1, 0.8)
    assert (found.peaks.tolist(), found.levels[-1]) == (peaks, level)
    assert found.years == pytest.approx([1, 1, 1, 0.2], abs=1e-3)


def test_a_year_from_july_keeps_a_winter_together():
    values = np.ones(730)
    values[[360, 370]] = 7, 8
    days = record(24 * np.arange(730), values)
    assert yearly_maxima(days, 1, 0.4).peaks.tolist() == [7, 8]
    assert yearly_maxima(days, 7, 0.4).peaks.tolist() == [1, 8, 1]


def test_the_scatter_diagram_weighs_by_time_and_skips_missing_periods():
    seas = record([0, 3, 4, 5], [0.3, 0.39, 2.0, 2.0])
    cells = scatter_diagram(seas, np.array([4.0, 4.9, 7.2, 0]), 0.1, 1)
    assert [tuple(cell.model_dump().values()) for cell in cells] == [(0.35, 4.5, 4, 0.8), (2.05, 7.5, 1, 0.2)]
