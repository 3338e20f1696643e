"""The `extremes` analysis: return-period values and a scatter diagram from a timed record."""

from calendar import month_name
from collections.abc import Iterator
from math import exp, expm1, log
from typing import Literal

import numpy as np
from scipy.special import ndtri

from reliability.schema import Model, Progress, Refusal, no_progress
from reliability.site.extraction import Extremes, storm_peaks, threshold_for, yearly_maxima
from reliability.site.extremes_input import Job, Measured, Method
from reliability.site.fitting import SHAPE_LIMIT, Distribution, Fit, fit
from reliability.site.largest_wave import largest_wave_heights
from reliability.site.quantities import QUANTITIES, Array, chart_periods, period_of, rate_of
from reliability.site.record import Record
from reliability.site.scatter import Cell, scatter_diagram

METHOD_VERSION = "2"
STORMS_PER_YEAR = 3
LEAST_SHAPE = 0.05
"""A GEV with a smaller shape is a Gumbel to any record: 30 peaks leave the shape uncertain by 0.15."""
FEWEST_PEAKS, PEAKS_FOR_A_SHAPE, MOST_PEAKS = 5, 30, 5000
FEWEST_YEARS = 1.0
SAFE_EXTRAPOLATION = 4
"""The longest return period that draws no warning, over the years observed."""
HAZARD_RATES = np.geomspace(1, 1e-8, 81)


class Peak(Model):
    time: str
    value: float
    return_period_years: float
    """As observed, for plotting beside the fitted curve."""


class Curve(Model):
    return_period_years: list[float]
    value: list[float]
    lower: list[float]
    upper: list[float]


class LargestWave(Model):
    """The largest single wave, not Hs: the heights that storms pass at each yearly rate."""

    design_height_m: float
    height_m: list[float]
    exceedance_rate: list[float]


class Lognormal(Model):
    """For `site_conditions`: it meets the fit at the design period and at ten times that.

    For a record of significant heights, it is of the largest single wave.
    """

    median: float
    log_sd: float


class Fitted(Model):
    distribution: Distribution
    shape: float | None
    return_period_years: float
    design_value: float
    design_lower: float
    design_upper: float
    confidence: float
    curve: Curve
    lognormal: Lognormal
    largest_wave: LargestWave | None


class Result(Model):
    kind: Literal["extremes"] = "extremes"
    method_version: str = METHOD_VERSION
    quantity: Measured
    unit: str
    method: Method
    span_years: float
    observed_years: float
    threshold: float | None
    peaks: list[Peak]
    fit: Fitted | None
    """None, with a warning, where the record cannot support one."""
    scatter: list[Cell]
    warnings: list[str]


def run(job: Job, progress: Progress = no_progress) -> Result:
    """Take the record's extremes, fit them where they allow it, and draw up its scatter diagram."""
    record = job.record()
    progress(0.1, "Finding the extremes")
    extremes, threshold = _extract(job, record)
    warnings = [*job.notes, *_record_warnings(job, record), *_year_warnings(job, record, extremes)]
    fitted = None
    if reason := _why_no_fit(record, extremes):
        warnings.insert(0, f"No return values are given: {reason}.")
    else:
        progress(0.3, "Fitting")
        best = _best_fit(job, extremes)
        progress(0.5, "Confidence bands")
        fitted = _describe(job, best)
        warnings += _fit_warnings(job, record, best, fitted)
    times = np.datetime_as_string(record.times[extremes.rows], unit="m")
    periods = period_of(extremes.observed_rates())
    return Result(
        quantity=job.quantity,
        unit=QUANTITIES[job.quantity].unit,
        method=job.method,
        span_years=record.span_years,
        observed_years=record.observed_years,
        threshold=threshold,
        peaks=[
            Peak(time=str(time), value=value, return_period_years=period)
            for time, value, period in zip(times, extremes.peaks, periods, strict=True)
        ],
        fit=fitted,
        scatter=scatter_diagram(record, np.array(job.periods_s), job.hs_bin_m, job.tz_bin_s)
        if job.periods_s
        else [],
        warnings=warnings,
    )


def _extract(job: Job, record: Record) -> tuple[Extremes, float | None]:
    if job.method == "yearly_maxima":
        return yearly_maxima(record, job.first_month, job.least_coverage), None
    storms = max(STORMS_PER_YEAR * record.observed_years, 2 * FEWEST_PEAKS)
    threshold = job.threshold or threshold_for(record, storms, job.separation_hours)
    if record.is_list_of_maxima or record.step_hours > 24 * 300:
        raise Refusal("should be yearly_maxima for a record with one row a year", "method")
    extremes = storm_peaks(record, threshold, job.separation_hours)
    if extremes.peaks.size > MOST_PEAKS:
        raise Refusal(f"leaves more than {MOST_PEAKS:,} storms, so it should be higher", "threshold")
    return extremes, threshold


def _why_no_fit(record: Record, extremes: Extremes) -> str:
    peaks = extremes.peaks
    if record.observed_years < FEWEST_YEARS:
        return f"the record observed {record.observed_years * 365.25:.0f} days, and a fit needs a year"
    if peaks.size < FEWEST_PEAKS:
        return f"a fit needs {FEWEST_PEAKS} peaks, and the record has {peaks.size}"
    if min(peaks.min(), extremes.levels.min()) < 1e-9:
        return "the threshold or a year's maximum is zero"
    if np.ptp(peaks) < 1e-3 * peaks.max():
        return "the peaks are all alike, as from an instrument that is stuck or at its limit"
    return ""


def _best_fit(job: Job, extremes: Extremes) -> Fit:
    if job.distribution != "auto":
        return fit(extremes, job.distribution)
    # A lighter tail than Gumbel's has a ceiling, which a few decades of record cannot be trusted to set.
    if extremes.peaks.size >= PEAKS_FOR_A_SHAPE and ((gev := fit(extremes, "gev")).shape or 0) > LEAST_SHAPE:
        return gev
    return fit(extremes, "gumbel")


def _describe(job: Job, best: Fit) -> Fitted:
    periods = chart_periods(job.return_period_years)
    design = int(np.searchsorted(periods, job.return_period_years))
    rates = rate_of(periods)
    value, lower, upper = np.maximum([best.level(rates), *best.band(rates, job.confidence)], 0).tolist()

    matched = np.array([1, 10]) * job.return_period_years
    at_design, at_tenfold, *heights = _loading_levels(job, best, np.r_[rate_of(matched), HAZARD_RATES])
    scores = -ndtri(1 / matched)
    log_sd = log(at_tenfold / at_design) / (scores[1] - scores[0])
    largest_wave = LargestWave(
        design_height_m=at_design, height_m=heights, exceedance_rate=HAZARD_RATES.tolist()
    )
    return Fitted(
        distribution=best.family.distribution,
        shape=best.shape,
        return_period_years=job.return_period_years,
        design_value=value[design],
        design_lower=lower[design],
        design_upper=upper[design],
        confidence=job.confidence,
        curve=Curve(return_period_years=periods.tolist(), value=value, lower=lower, upper=upper),
        lognormal=Lognormal(median=at_design * exp(-log_sd * scores[0]), log_sd=log_sd),
        largest_wave=largest_wave if job.quantity in ("significant_wave", "wave") else None,
    )


def _loading_levels(job: Job, best: Fit, rates: Array) -> Array:
    """The fitted levels, except that significant heights become single waves."""
    if job.quantity != "significant_wave":
        return np.maximum(best.level(rates), 1e-9)
    # Storms more common than these almost never bring a year's largest wave.
    return largest_wave_heights(best.level, 10.0, job.waves_per_storm, rates)


def _record_warnings(job: Job, record: Record) -> Iterator[str]:
    if job.height_factor != 1:
        yield f"The winds were multiplied by {job.height_factor:.3f}, to bring them to the standard height."
    if (missing := 1 - record.observed_years / record.span_years) > 0.05:
        yield (
            f"Gaps take {missing:.0%} of the record, and only observed time is counted. "
            "If the instrument failed in storms, the results are too low."
        )
    if record.observed_years >= FEWEST_YEARS and (months := record.thin_months()):
        names = ", ".join(month_name[month] for month in months)
        yield f"The seasons are unevenly observed, which tilts the results. Thinly covered: {names}."
    if job.periods_s:
        if unmeasured := job.periods_s.count(0):
            yield f"The scatter diagram leaves out the rows with no period: {unmeasured:,}."
        yield "A scatter diagram holds no sea worse than the record's worst. For rare storms, use a fit."


def _year_warnings(job: Job, record: Record, extremes: Extremes) -> Iterator[str]:
    if job.method != "yearly_maxima":
        return
    if thin := extremes.years.size - extremes.peaks.size:
        yield (
            f"{thin:,} of the {extremes.years.size:,} years are too thinly observed to give a peak. "
            "If the rows are the peaks of every storm, raise the longest break that counts as observed."
        )
    if record.is_list_of_maxima and (lower := record.hours.size - extremes.years.size):
        yield f"Where two rows fall in one year, only the higher is its maximum. That leaves out {lower:,}."


def _fit_warnings(job: Job, record: Record, best: Fit, fitted: Fitted) -> Iterator[str]:
    years, quantity = record.observed_years, QUANTITIES[job.quantity]
    if not best.converged:
        yield "The fit did not converge, so its values are rough."
    if job.return_period_years > SAFE_EXTRAPOLATION * years:
        yield (
            f"The record is too short for a {job.return_period_years:g}-year value: {years:.1f} observed "
            f"years support about {SAFE_EXTRAPOLATION * years:.0f}. Read the band, not the line."
        )
    shape = best.shape or 0.0
    if abs(shape) > SHAPE_LIMIT - 0.005:
        yield f"The tail's shape stopped at its limit of ±{SHAPE_LIMIT}, so the band is too narrow."
    if shape < 0:
        yield "The fitted tail has a ceiling, which is unsafe for rare events unless physics sets it."
    largest = best.extremes.peaks.max(keepdims=True)
    if -expm1(-years * best.rate(largest)[0]) < 0.05:
        yield (
            f"The fit makes the largest value, {largest[0]:g} {quantity.unit}, unlikely in this record. "
            "Either that value is wrong or the fit is too low, as when a few hurricanes join lesser storms."
        )
    if beyond := [
        period
        for period, value in zip(fitted.curve.return_period_years, fitted.curve.value, strict=True)
        if value > quantity.greatest
    ]:
        yield (
            f"From {beyond[0]:,g} years the fit passes {quantity.greatest:g} {quantity.unit}, which is not "
            "credible: it knows no physical limit, and will overstate rare failures."
        )
