import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import gumbel_r

from reliability.analyses import compute
from reliability.schema import Refusal
from tests.real_files import real_file

pytestmark = pytest.mark.filterwarnings("error")
DAYS = np.arange(40 * 365)
DAILY = 1 + np.random.default_rng(5).exponential(0.6, DAYS.size)
# The largest of a year's 365 exponential values.
TRUE_100_YEAR = 1 + 0.6 * np.log(365.25 / -np.log(0.99))


def extremes(days=DAYS, values=DAILY, **fields):
    record = {
        "start": "1980-01-01",
        "hours": (24 * np.asarray(days)).tolist(),
        "values": np.asarray(values).tolist(),
    }
    return compute({"kind": "extremes", **record, **fields})


def warned(result, words):
    return any(words in warning for warning in result["warnings"])


@pytest.mark.parametrize("method", ["peaks_over_threshold", "yearly_maxima"])
@pytest.mark.parametrize("kept", [1, 0.5])
def test_the_band_holds_the_true_value_with_or_without_gaps(method, kept):
    rows = np.repeat(np.random.default_rng(6).random(DAYS.size // 20) < kept, 20)
    result = extremes(DAYS[rows], DAILY[rows], method=method, least_coverage=0.3, distribution="gumbel")
    assert (
        result["fit"]["design_lower"] < TRUE_100_YEAR < result["fit"]["design_upper"] < 1.25 * TRUE_100_YEAR
    )
    assert result["observed_years"] == pytest.approx(rows.sum() / 365.25)
    assert warned(result, "Gaps take") == (kept < 1)


def test_a_record_too_short_for_the_period_is_warned_of():
    assert warned(extremes(return_period_years=200), "too short")
    assert not warned(extremes(return_period_years=100), "too short")


def test_a_missing_season_is_named():
    rows = DAYS % 365.25 < 334
    assert warned(extremes(DAYS[rows], DAILY[rows]), "Thinly covered: December.")


def test_only_significant_heights_are_raised_to_single_waves():
    hs, single, wind = (extremes(quantity=name)["fit"] for name in ("significant_wave", "wave", "wind"))
    assert 1.68 < hs["largest_wave"]["design_height_m"] / hs["design_value"] < 1.9
    assert single["largest_wave"]["design_height_m"] == pytest.approx(single["design_value"])
    assert wind["largest_wave"] is None


def test_the_lognormal_gives_site_conditions_the_same_design_wave():
    fit = extremes()["fit"]
    wave = {"median_m": fit["lognormal"]["median"], "log_sd": fit["lognormal"]["log_sd"]}
    found = compute({"kind": "site_conditions", "wave": wave})["wave"]["design_value"]
    assert found == pytest.approx(fit["largest_wave"]["design_height_m"])


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"days": DAYS[:31], "values": DAILY[:31]}, "observed 31 days"),
        ({"threshold": 20}, "needs 5 peaks"),
        ({"values": np.minimum(DAILY, 3), "method": "yearly_maxima"}, "all alike"),
    ],
)
def test_a_record_that_supports_no_fit_says_why(fields, reason):
    result = extremes(**fields)
    assert result["fit"] is None
    assert reason in result["warnings"][0]


@settings(max_examples=20, derandomize=True, deadline=None)
@given(
    values=st.lists(st.floats(0, 25), min_size=5, max_size=30),
    distribution=st.sampled_from(["gumbel", "gev", "lognormal"]),
)
def test_any_yearly_values_give_an_ordered_band_or_a_reason(values, distribution):
    days = 180 + 365 * np.arange(len(values))
    result = extremes(days, values, method="yearly_maxima", distribution=distribution)
    if result["fit"] is None:
        assert warned(result, "No return values")
    else:
        curve = result["fit"]["curve"]
        assert np.all(np.diff([curve["lower"], curve["value"], curve["upper"]], axis=0) >= -1e-9)
        assert np.all(np.diff(curve["value"]) >= 0)


@pytest.mark.parametrize(
    ("fields", "naming"),
    [
        ({"values": [1, 99, 1]}, "values.1: .*missing"),
        ({"values": [1, 1]}, "values: has 2 rows"),
        ({"days": [0, 2, 2]}, "hours.2: should be later"),
        ({"periods_s": [5, 5, 99]}, "periods_s.2"),
        ({"start": "02/08/96"}, "start"),
        ({"days": [0, 365, 730]}, "method"),
        ({"threshold": 1, "method": "yearly_maxima"}, "threshold"),
    ],
)
def test_refusals_name_the_row_or_field(fields, naming):
    with pytest.raises(Refusal, match=naming):
        extremes(**{"days": [0, 1, 2], "values": [1, 2, 1]} | fields)


def test_the_example_fits_without_a_warning():
    result = compute(json.loads((Path(__file__).parents[3] / "examples/jobs/extremes.json").read_text()))
    assert (len(result["peaks"]), result["warnings"]) == (40, [])


def test_a_gulf_buoy_shows_lili_and_a_tail_of_hurricanes():
    files = [real_file(f"metocean/buoy-42001-{years}.txt") for years in ("1996-2005", "2006-2018")]
    rows = [line.split(";") for file in files for line in file.read_text().splitlines()[1:]]
    times = np.array([f"{row[0][:10]}T{row[0][11:]}" for row in rows], "datetime64[h]")
    job = {
        "kind": "extremes",
        "start": str(times[0]),
        "hours": (times - times[0]).astype(int).tolist(),
        "values": [float(row[1]) for row in rows],
    }
    result = compute(job | {"periods_s": [float(row[2]) for row in rows]})
    largest = max(result["peaks"], key=lambda peak: peak["value"])
    assert (largest["time"][:10], largest["value"]) == ("2002-10-02", 11.246)
    assert result["fit"]["shape"] > 0
    assert sum(cell["probability"] for cell in result["scatter"]) == pytest.approx(1)
    assert warned(compute(job | {"distribution": "gumbel"}), "the fit is too low")


def test_a_shape_too_small_to_tell_leaves_the_fit_a_gumbel():
    knots = [73, 58, 54, 54, 67, 44, 50, 99, 51, 63, 53, 81, 59, 56, 41]
    knots += [61, 65, 50, 55, 64, 57, 58, 47, 52, 46, 68, 70, 76, 60, 49]
    winds = [each * 1852 / 3600 for each in knots]
    job = {"kind": "extremes", "quantity": "wind", "method": "yearly_maxima", "start": "1990-07-01"}
    fit = compute(job | {"hours": [8766 * year for year in range(30)], "values": winds})["fit"]
    assert fit["design_value"] == pytest.approx(gumbel_r.ppf(0.99, *gumbel_r.fit(winds)), abs=0.01)
