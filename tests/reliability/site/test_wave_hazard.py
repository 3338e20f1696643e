import numpy as np
import pytest

from reliability.schema import Refusal
from reliability.site import conditions_job, extremes_job, wave_hazard

DAYS = np.arange(10 * 365)
HEIGHTS = 1 + np.random.default_rng(7).exponential(0.6, DAYS.size)


def fitted(rows=DAYS, **fields):
    record = {"start": "2000-01-01", "hours": (24.0 * rows).tolist(), "values": HEIGHTS[rows].tolist()}
    return extremes_job.run(extremes_job.Job(**record, **fields))


def test_site_conditions_keep_their_design_wave_and_their_depth():
    wave = {"median_m": 10, "log_sd": 0.3, "bias_median": 1.1, "bias_log_sd": 0.1}
    result = conditions_job.run(conditions_job.Job(wave=wave, water_depth_m=40))
    hazard = wave_hazard.from_conditions(result)
    assert hazard.height_at(100) == pytest.approx(result.wave.design_value, rel=1e-4)
    assert hazard.limit_m == pytest.approx(0.78 * 40)


@pytest.mark.parametrize("distribution", ["gumbel", "gev", "lognormal"])
@pytest.mark.parametrize(
    ("quantity", "least", "most"), [("wave", 0.999, 1.001), ("significant_wave", 1.68, 1.9)]
)
def test_a_fit_becomes_a_hazard_of_single_waves(distribution, quantity, least, most):
    result = fitted(quantity=quantity, distribution=distribution)
    assert least < wave_hazard.from_fit(result).height_at(100) / result.fit.design_value < most


def test_a_scatter_diagram_and_a_fit_agree_inside_the_record():
    """The scatter diagram counts a day's row as eight three-hour sea states; the fit, as one."""
    result = fitted(periods_s=[10.8] * DAYS.size, hs_bin_m=0.1)
    level = np.array([wave_hazard.from_fit(result).height_at(2)])
    assert wave_hazard.from_scatter(result).rate_above(level)[0] / 8 == pytest.approx(np.log(2), rel=0.2)


def test_results_without_waves_or_a_whole_year_are_refused():
    with pytest.raises(Refusal, match="record of waves"):
        wave_hazard.from_fit(fitted(quantity="wind"))
    with pytest.raises(Refusal, match="a year or more"):
        wave_hazard.from_scatter(fitted(DAYS[:30], periods_s=[5.0] * 30))
    with pytest.raises(Refusal, match="wave"):
        wave_hazard.from_conditions(
            conditions_job.run(conditions_job.Job(wind={"median_m_s": 20, "log_sd": 0.2}))
        )
