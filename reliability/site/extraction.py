"""Takes the extremes out of a record: yearly maxima, or storm peaks over a threshold."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reliability.site.quantities import Array
from reliability.site.record import HOURS_IN_YEAR, Record

Rows = NDArray[np.intp]


@dataclass(frozen=True)
class Extremes:
    """Peaks, and the watches that found them: for `years[i]`, nothing else passed `levels[i]`.

    `peaks` and their `rows` in the record have the shape (peaks,), and `levels` and `years` (watches,). Peaks
    and levels are in the record's unit.
    """

    rows: Rows
    peaks: Array
    levels: Array
    years: Array

    def observed_rates(self) -> Array:
        """How often a year each peak is passed, shape (peaks,), by the Nelson–Aalen count at mid-step."""
        order = np.argsort(-self.peaks, kind="stable")
        steps = 1 / ((self.levels <= self.peaks[order, None]) @ self.years)
        return (np.cumsum(steps) - steps / 2)[np.argsort(order)]


def yearly_maxima(record: Record, first_month: int, least_coverage: float) -> Extremes:
    """Take the largest value of each year, which counts for the share of it that was observed.

    The maximum of a thinly observed year may come from its calm season. So it is a peak only if it passes
    the median of the others; otherwise the year says only that nothing passed that median.
    """
    year = record.listed_years if record.is_list_of_maxima else record.years_from(first_month)
    starts = np.flatnonzero(np.diff(year, prepend=year[0] - 1))
    rows = _highest_of_each(record.values, np.arange(year.size), starts)
    maxima = record.values[rows]
    coverage = np.minimum(np.add.reduceat(record.durations, starts) / HOURS_IN_YEAR, 1)
    # A leap day must not make a whole year look thin.
    full = coverage >= least_coverage - 0.005
    median = np.median(maxima[full]) if full.any() else np.inf
    kept = full | (maxima > median)
    return Extremes(rows[kept], maxima[kept], np.where(kept, maxima, median), coverage)


def storm_peaks(record: Record, threshold: float, separation_hours: float) -> Extremes:
    """Take the largest value of each storm, by the runs method.

    Values over the threshold are one storm until `separation_hours` pass without one.
    """
    above, starts = _storms(record, threshold, separation_hours)
    rows = _highest_of_each(record.values, above, starts)
    return Extremes(rows, record.values[rows], np.array([threshold]), np.array([record.observed_years]))


def threshold_for(record: Record, storms: float, separation_hours: float) -> float:
    """A high threshold that leaves this many storms, or else the one that leaves the most."""
    candidates = np.quantile(record.values, 1 - np.geomspace(1 / record.values.size, 0.5, 150))
    best, most = float(candidates[0]), 0
    for threshold in candidates:
        count = _storms(record, threshold, separation_hours)[1].size
        if count > most:
            best, most = float(threshold), count
        if count >= storms:
            break
    return best


def _storms(record: Record, threshold: float, separation_hours: float) -> tuple[Rows, Rows]:
    """The rows over the threshold, and the places among them where a storm starts."""
    above = np.flatnonzero(record.values > threshold)
    return above, np.flatnonzero(np.diff(record.hours[above], prepend=-np.inf) > separation_hours)


def _highest_of_each(values: Array, rows: Rows, starts: Rows) -> Rows:
    group = np.searchsorted(starts, np.arange(rows.size), side="right")
    return rows[np.lexsort((-values[rows], group))[starts]]
