import numpy as np
import pytest
from scipy import stats
from scipy.special import log_ndtr

from reliability.calibration.grid import posterior_grid
from reliability.calibration.prior import FACTORS, Prior
from reliability.calibration.summary import as_prior, summarize


def alike(**belief):
    return Prior(**dict.fromkeys(FACTORS, belief))


def points(axes):
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)


@pytest.mark.parametrize(
    ("sd", "rho", "centre"), [(0.2, 0, 0.1), (0.002, 0, 0.31), (0.004, -0.95, -0.4), (0.01, 0.6, 3.0)]
)
def test_a_normal_likelihood_gives_the_conjugate_posterior_however_narrow_or_far(sd, rho, centre):
    precision = np.linalg.inv(sd**2 * np.array([[1, rho, 0], [rho, 1, 0], [0, 0, 25]]))
    variance = np.log(1.09)

    def log_likelihood(axes):
        offset = points(axes) - centre
        return -np.sum(offset @ precision * offset, axis=-1) / 2

    grid = posterior_grid(alike(distribution="lognormal", mean=1, sd=0.3), log_likelihood)
    covariance = np.linalg.inv(precision + np.eye(3) / variance)
    mean = covariance @ (precision @ np.full(3, centre) - 0.5)
    assert grid.converged
    for along, (_, found) in enumerate(summarize(grid, curves=True)):
        exact = stats.lognorm(np.sqrt(covariance[along, along]), scale=np.exp(mean[along]))
        expected = [exact.mean(), exact.std(), *exact.ppf([0.05, 0.5, 0.95])]
        assert [found.mean, found.sd, found.p05, found.median, found.p95] == pytest.approx(
            expected, abs=0.01 * exact.std()
        )
        density = exact.pdf(found.curve.bias)
        assert found.curve.density == pytest.approx(density, abs=0.01 * density.max())
    expected = covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1])
    assert as_prior(grid).correlation.jacket_lateral == pytest.approx(expected, abs=0.005)
    # This posterior is a correlated lognormal, so as a prior it loses nothing.
    again = posterior_grid(as_prior(grid), lambda axes: points(axes)[..., 0] * 0)
    assert summarize(again, curves=False).jacket.sd == pytest.approx(
        summarize(grid, curves=False).jacket.sd, rel=0.01
    )
    assert as_prior(again).correlation.jacket_lateral == pytest.approx(expected, abs=0.005)


def test_a_thin_bent_ridge_keeps_both_of_its_arms():
    """Thousands of unattributed failures fix the system's strength, but not which part is weak."""

    def log_likelihood(jacket, lateral):
        holds = log_ndtr((jacket + 0.15) / 0.27) + log_ndtr(lateral / 0.3)
        return 2000 * holds + 1000 * np.log(-np.expm1(np.minimum(holds, -1e-300)))

    grid = posterior_grid(
        Prior(), lambda axes: log_likelihood(axes[0][:, None, None], axes[1][:, None]) + 0 * axes[2]
    )
    bias = np.linspace(0.7, 2.8, 1000)
    logs = log_likelihood(np.log(bias)[:, None], np.log(bias))
    mass = np.exp(logs - logs.max()) * np.outer(*[stats.norm.pdf(bias, 1, 0.3)] * 2)
    found = summarize(grid, curves=False)
    assert grid.converged
    assert found.jacket.mean == pytest.approx(mass.sum(axis=1) @ bias / mass.sum(), abs=1e-3)
    assert found.foundation_lateral.mean == pytest.approx(mass.sum(axis=0) @ bias / mass.sum(), abs=1e-3)


def test_with_no_evidence_a_wide_normal_prior_is_the_normal_cut_at_zero():
    grid = posterior_grid(alike(mean=1, sd=1), lambda axes: points(axes)[..., 0] * 0)
    found, exact = summarize(grid, curves=False).jacket, stats.truncnorm(-1, np.inf, 1, 1)
    assert (found.mean, found.sd) == pytest.approx((exact.mean(), exact.std()), abs=1e-3)


def test_a_ridge_too_thin_for_any_grid_is_not_passed_off_as_converged():
    def log_likelihood(axes):
        return -(((axes[0][:, None, None] - 0.73 * axes[1][:, None] - 0.1) / 1e-5) ** 2) + 0 * axes[2]

    assert not posterior_grid(Prior(), log_likelihood).converged
