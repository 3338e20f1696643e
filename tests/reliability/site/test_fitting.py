import numpy as np
import pytest
from scipy import optimize, stats

from reliability.site.extraction import Extremes
from reliability.site.fitting import fit
from reliability.site.largest_wave import largest_wave_heights
from reliability.site.quantities import rate_of

pytestmark = pytest.mark.filterwarnings("error")
PERIODS = np.array([2.0, 100.0, 1000.0])


def maxima(values, coverage=1.0):
    return Extremes(np.arange(values.size), values, values, np.full(values.size, coverage))


@pytest.mark.parametrize(
    ("name", "law", "fixed"),
    [
        ("gumbel", stats.gumbel_r, {}),
        ("gev", stats.genextreme, {}),
        ("lognormal", stats.lognorm, {"floc": 0}),
    ],
)
def test_yearly_maxima_agree_with_scipy(name, law, fixed):
    values = stats.genextreme(-0.1, 6, 1).rvs(60, random_state=1)
    found = fit(maxima(values), name).level(rate_of(PERIODS))
    assert found == pytest.approx(law(*law.fit(values, **fixed)).isf(1 / PERIODS), rel=1e-3)


def test_peaks_over_a_threshold_agree_with_scipys_generalized_pareto():
    peaks = stats.genpareto(0.15, 4, 0.8).rvs(90, random_state=2)
    found = fit(Extremes(np.arange(90), peaks, np.array([4.0]), np.array([30.0])), "gev")
    expected = stats.genpareto(*stats.genpareto.fit(peaks, floc=4)).isf(rate_of(PERIODS) / 3)
    assert found.level(rate_of(PERIODS)) == pytest.approx(expected, rel=1e-3)


def test_maxima_of_half_years_give_the_whole_years_distribution():
    halves = stats.gumbel_r(6 - np.log(2), 1).ppf((np.arange(400) + 0.5) / 400)
    found = fit(maxima(halves, 0.5), "gumbel").level(rate_of(PERIODS))
    assert found == pytest.approx(stats.gumbel_r(6, 1).isf(1 / PERIODS), rel=3e-3)


def test_the_band_ends_where_the_profile_likelihood_has_fallen_by_half_chi_squared():
    values = stats.genextreme(-0.1, 6, 1).rvs(50, random_state=3)
    best = -stats.genextreme.nnlf(stats.genextreme.fit(values), values)

    def deviance(level):
        def misfit(trial):
            shape, scale = trial
            location = level - scale * (1 - (-np.log(0.99)) ** shape) / shape
            return min(stats.genextreme.nnlf((shape, location, scale), values), 1e9)

        return 2 * (best + optimize.minimize(misfit, [-0.15, 1], method="Nelder-Mead").fun)

    lower, upper = fit(maxima(values), "gev").band(rate_of(np.array([100.0])), 0.9)
    assert [deviance(lower[0]), deviance(upper[0])] == pytest.approx([stats.chi2.ppf(0.9, 1)] * 2, rel=0.03)


def test_the_largest_waves_match_simulated_storms():
    rng, years = np.random.default_rng(4), 100_000
    hs = 3 + rng.exponential(0.9, 5 * years)
    largest = hs / 4 * (-8.42 * np.log(1 - rng.random(hs.size) ** (1 / 1000))) ** (1 / 2.126)
    rates = np.array([1, 0.1, 0.01])
    found = largest_wave_heights(lambda rate: 3 + 0.9 * np.log(5 / rate), 5, 1000, rates)
    assert found == pytest.approx(np.quantile(largest, 1 - rates / 5), rel=0.01)
