"""A timed record, and how much time it really observed."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reliability.site.quantities import Array

HOURS_IN_YEAR = 8766.0
ROWS_IN_A_YEAR_OF_MAXIMA = 1.25
"""A list of yearly maxima may have a few years with two rows."""


@dataclass(frozen=True)
class Record:
    """Values at strictly increasing hours from `start`.

    Every array has the shape (rows,). Values are in the quantity's own unit: m, m/s or g.
    """

    start: datetime
    hours: Array
    values: Array
    gap_hours: float
    """The longest break between rows that counts as observed, unless the usual step calls for more."""

    @cached_property
    def step_hours(self) -> float:
        """The usual time between rows: the median."""
        return float(np.median(np.diff(self.hours)))

    @cached_property
    def is_list_of_maxima(self) -> bool:
        """Whether it has about one row a year, each of which then stands for its year, whatever its date."""
        rows, span = self.hours.size, (self.hours[-1] - self.hours[0]) / HOURS_IN_YEAR
        return span > (rows - 1) / 2 and rows <= ROWS_IN_A_YEAR_OF_MAXIMA * _count_of(self.listed_years)

    def years_from(self, first_month: int) -> NDArray[np.int64]:
        """The year of each row, where years start in this month."""
        return (self.months - (first_month - 1)) // 12

    @cached_property
    def listed_years(self) -> NDArray[np.int64]:
        """The year of each row in a list of maxima, whose years start in the month that best parts them."""
        return max(map(self.years_from, range(1, 13)), key=_count_of)

    @cached_property
    def durations(self) -> Array:
        """The hours that each row stands for: up to the next row, or one usual step before a gap."""
        if self.is_list_of_maxima:
            _, year, rows = np.unique(self.listed_years, return_inverse=True, return_counts=True)
            return HOURS_IN_YEAR / rows[year]
        steps = np.diff(self.hours, append=np.inf)
        return np.where(steps > max(self.gap_hours, 1.5 * self.step_hours), self.step_hours, steps)

    @cached_property
    def times(self) -> NDArray[np.datetime64]:
        """The time of each row, to the second."""
        return np.datetime64(self.start, "s") + np.round(self.hours * 3600).astype("timedelta64[s]")

    @cached_property
    def months(self) -> NDArray[np.int64]:
        """The month of each row, counted from 0 in January 1970."""
        return self.times.astype("datetime64[M]").astype(np.int64)

    @property
    def observed_years(self) -> float:
        """The time that the rows stand for, without the gaps."""
        return float(self.durations.sum()) / HOURS_IN_YEAR

    @property
    def span_years(self) -> float:
        """The time from the first row to one step after the last, with the gaps."""
        if self.is_list_of_maxima:
            return float(self.listed_years[-1] - self.listed_years[0] + 1)
        return float(self.hours[-1] - self.hours[0] + self.step_hours) / HOURS_IN_YEAR

    def thin_months(self) -> list[int]:
        """The calendar months, from 1, observed for under three quarters of the average month's time."""
        if self.step_hours > 24 * 7 or self.is_list_of_maxima:
            return []
        observed = np.bincount(self.months % 12, self.durations, minlength=12)
        return (np.flatnonzero(observed < 0.75 * observed.mean()) + 1).tolist()


def _count_of(years: NDArray[np.int64]) -> int:
    return 1 + int(np.count_nonzero(np.diff(years)))
