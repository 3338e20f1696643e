"""The job of the `extremes` analysis. Its record comes as columns, which are a quarter the size of rows."""

from datetime import UTC, datetime
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from reliability.schema import Label, Model, Number, Positive, Refusal, Whole, about
from reliability.site.quantities import QUANTITIES, ReturnPeriod
from reliability.site.record import HOURS_IN_YEAR, Record

MAX_ROWS = 1_000_000
MAX_YEARS = 1000
LONGEST_PERIOD_S = 40
WIND_HEIGHT_M, WIND_SHEAR = 10.0, 0.11
"""Winds are fitted at this height, to which a power law with this exponent brings them."""
Column = Annotated[list[Number], Field(max_length=MAX_ROWS, fail_fast=True)]
Method = Literal["peaks_over_threshold", "yearly_maxima"]
Measured = Literal["significant_wave", "wave", "wind", "current", "spectral_acceleration"]


class Job(Model):
    """Fits return-period values, with confidence bands, to a timed record of waves, wind, current or
    ground motion. With wave periods it also gives an Hs–Tz scatter diagram."""

    kind: Literal["extremes"] = "extremes"
    quantity: Annotated[
        Measured, about("What was measured", help="Buoys and hindcasts give the significant wave height.")
    ] = "significant_wave"
    start: Annotated[Label, about("Start of the record", help="Such as 1996-02-08T11:00, in UTC.")]
    hours: Annotated[Column, about("Time of each row", "h", "Since the start. Leave out missing rows.")]
    values: Annotated[Column, about("Value of each row", help="In m, m/s or g.")]
    periods_s: Annotated[
        Column, about("Zero-crossing period of each row", "s", "Optional. 0 means not measured.")
    ] = []
    wind_height_m: Annotated[
        Annotated[Number, Field(ge=1, le=300)] | None,
        about(
            "Anemometer height",
            "m",
            "For wind only. A buoy's must be given; others are at 10 m.",
        ),
    ] = None
    method: Annotated[Method, about("Extremes to fit")] = "peaks_over_threshold"
    return_period_years: Annotated[ReturnPeriod, about("Design return period", "years")] = 100.0
    distribution: Annotated[
        Literal["auto", "gumbel", "gev", "lognormal"],
        about(
            "Distribution of the yearly maximum",
            help="Over a threshold, Gumbel is the exponential and GEV the generalized Pareto. "
            "Auto takes GEV where 30 or more peaks show a tail heavier than Gumbel's, and otherwise Gumbel.",
            advanced=True,
        ),
    ] = "auto"
    confidence: Annotated[Number, Field(ge=0.5, le=0.99), about("Confidence of the band", advanced=True)] = (
        0.9
    )
    threshold: Annotated[
        Positive | None, about("Threshold", help="Empty: one that leaves three storms a year.", advanced=True)
    ] = None
    separation_hours: Annotated[
        Number, Field(ge=1, le=2000), about("Calm time that separates two storms", "h", advanced=True)
    ] = 48.0
    gap_hours: Annotated[
        Number, Field(ge=0, le=1e7), about("Longest break that counts as observed", "h", advanced=True)
    ] = 6.0
    least_coverage: Annotated[
        Number, Field(ge=0.1, le=1), about("Observed share that makes a full year", advanced=True)
    ] = 0.8
    first_month: Annotated[
        Whole,
        Field(ge=1, le=12),
        about("First month of the year", help="Choose a calm one, so no season is split.", advanced=True),
    ] = 1
    waves_per_storm: Annotated[
        Number,
        Field(ge=10, le=100_000),
        about("Waves at a storm's peak", help="1,000 is about three hours.", advanced=True),
    ] = 1000.0
    hs_bin_m: Annotated[Number, Field(ge=0.1, le=5), about("Scatter bin for Hs", "m", advanced=True)] = 0.5
    tz_bin_s: Annotated[Number, Field(ge=0.25, le=5), about("Scatter bin for Tz", "s", advanced=True)] = 1.0
    notes: Annotated[
        list[Annotated[str, Field(max_length=1000)]],
        Field(max_length=20),
        about("Notes on the record", help="Repeated among the result's warnings.", advanced=True),
    ] = []

    @model_validator(mode="after")
    def _is_a_record(self) -> Self:
        if len(self.hours) < 2:
            raise Refusal("should have at least two rows", "hours")
        for name, column in (("values", self.values), ("periods_s", self.periods_s or self.hours)):
            if len(column) != len(self.hours):
                raise Refusal(f"has {len(column)} rows, but hours has {len(self.hours)}", name)
        if self.periods_s and self.quantity != "significant_wave":
            raise Refusal("belongs only with significant wave heights", "periods_s")
        if self.wind_height_m and self.quantity != "wind":
            raise Refusal("belongs only with wind speeds", "wind_height_m")
        if self.threshold is not None and self.method == "yearly_maxima":
            raise Refusal("is not used with yearly maxima", "threshold")
        record, quantity = self.record(), QUANTITIES[self.quantity]
        _within("hours", record.hours, MAX_YEARS * HOURS_IN_YEAR, "h")
        _refuse_first(
            "hours", np.diff(record.hours, prepend=-1) < 1e-6, "should be later than the row before"
        )
        _within(
            "values", np.array(self.values), quantity.greatest, f"{quantity.unit}; leave out missing rows"
        )
        _within("periods_s", np.array(self.periods_s), LONGEST_PERIOD_S, "s; use 0 where it is missing")
        return self

    def record(self) -> Record:
        """The columns as a `Record` in UTC, or raise `Refusal` if `start` is not a date or a time."""
        try:
            start = datetime.fromisoformat(self.start)
            if start.tzinfo:
                start = start.astimezone(UTC).replace(tzinfo=None)
        except (ValueError, OverflowError):
            raise Refusal("should be a date or a time, such as 1996-02-08T11:00", "start") from None
        values = np.array(self.values) * self.height_factor
        return Record(start, np.array(self.hours), values, self.gap_hours)

    @property
    def height_factor(self) -> float:
        """What brings the values to the standard height: 1 for all but winds measured at another."""
        return (WIND_HEIGHT_M / (self.wind_height_m or WIND_HEIGHT_M)) ** WIND_SHEAR


def _within(name: str, column: NDArray[np.float64], greatest: float, ending: str) -> None:
    _refuse_first(name, (column < 0) | (column > greatest), f"should be from 0 to {greatest:,.0f} {ending}")


def _refuse_first(name: str, wrong: NDArray[np.bool_], message: str) -> None:
    if wrong.any():
        raise Refusal(message, f"{name}.{wrong.argmax()}")
