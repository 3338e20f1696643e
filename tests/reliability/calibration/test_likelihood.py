import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import log_ndtr, ndtr

from reliability.calibration.likelihood import log_likelihood
from reliability.calibration.load import StormLoad, integrate_load
from reliability.calibration.observation import Observation, Uncertainty
from tests.reliability.calibration.samples import LILI, OUTCOMES, SS269A, scaled
from tests.reliability.calibration.simulation import largest_shears, outcomes

STORMS = 12_000
PLATFORMS = {
    "wave in deck": SS269A,
    "no deck": LILI[0],
    "steep deck load": scaled(SS269A, 1.5, deck_wave_height_ft=58, shear_coefficients=[0.3, 8.6, 2.1, 0.2]),
    "mostly current": SS269A | {"hours": [{"hs_ft": 3, "current_kn": 7, "tp_s": 9}]},
}


def likelihoods(data, biases):
    observation = Observation(**data)
    load = integrate_load(observation, Uncertainty())
    return {
        outcome: np.exp(
            log_likelihood(
                observation.model_copy(update={"outcome": outcome}), load, Uncertainty(), np.log(biases)
            )
        )
        for outcome in OUTCOMES
    }


@pytest.mark.parametrize("name", PLATFORMS)
def test_all_five_outcomes_match_a_wave_by_wave_simulation(name):
    rng = np.random.default_rng(1)
    shears = largest_shears(rng, PLATFORMS[name], STORMS)
    biases = np.array([[0.8, 1.3], [0.7, 1.2], [1.0, 1.6]])
    computed = likelihoods(PLATFORMS[name], biases)
    for cell in np.ndindex(2, 2, 2):
        for outcome, held in outcomes(rng, PLATFORMS[name], shears, biases[range(3), cell]).items():
            p = computed[outcome][cell]
            assert abs(held.mean() - p) < 4 * np.sqrt(p * (1 - p) / STORMS) + 1 / STORMS, (outcome, cell)


@settings(max_examples=15, derandomize=True, deadline=None)
@given(strength=st.floats(0.1, 10), deck=st.floats(20, 90), c4=st.floats(0, 0.05))
def test_outcomes_obey_the_logic_of_their_events(strength, deck, c4):
    data = scaled(SS269A, strength, deck_wave_height_ft=deck, shear_coefficients=[0.3, 8.6, 2.1, c4])
    p = likelihoods(data, [[0.5, 1, 2]] * 3)
    assert p["survival"] + p["damage_2"] == pytest.approx(1, abs=2e-4)
    assert np.all(p["damage_1"] + p["failure_1"] <= p["damage_2"] + 2e-4)
    assert np.all(p["failure_1"] <= p["failure_2"] + 2e-4)
    assert all(np.all(np.diff(p["survival"], axis=axis) > -1e-12) for axis in range(3))


@pytest.mark.parametrize("margin", [-20, -3, 0, 3, 20])
def test_a_lognormal_load_gives_the_closed_form_even_where_floats_underflow(margin):
    """With foundations that cannot fail, ln capacity − ln load is normal."""
    capacity = {"jacket_damage": 1, "jacket_ultimate": 1, "foundation_lateral": 1e9, "foundation_axial": 1e9}
    load = StormLoad(np.linspace(-2, 2, 9), np.linspace(-2, 2, 9) / 0.25)
    variance = np.log(1 + 0.15**2)
    beta = (margin - variance / 2) / np.sqrt(variance + 0.25**2)
    biases = [np.array([margin]), np.array([10.0]), np.array([10.0])]
    for outcome, expected in (("survival", beta), ("failure_1", -beta), ("failure_2", -beta)):
        observation = Observation(**SS269A | {"outcome": outcome, "capacity_kip": capacity})
        found = log_likelihood(observation, load, Uncertainty(), biases).item()
        assert found == pytest.approx(log_ndtr(expected), abs=1e-5)


def test_the_far_tails_of_the_load_match_a_plain_fine_sum():
    hour = {"hs_ft": 30, "current_kn": 0, "tp_s": 12}
    load = integrate_load(Observation(**LILI[0] | {"hours": [hour]}), Uncertainty())
    z, reduced = np.linspace(-12, 12, 601), np.exp(np.linspace(-16, 4.5, 800))
    hs = 30 * np.exp(np.sqrt(np.log(1.01)) * z) / np.sqrt(1.01)
    log_shear = np.log(0.218 * (hs[:, None] / 4 * (8.42 * reduced) ** (1 / 2.126)) ** 2.059 / np.sqrt(1.04))
    wave_weights, weights = reduced * np.exp(-reduced), np.exp(-(z**2) / 2)
    for kip in (150, 400, 2500, 7000):
        one = ndtr((log_shear - np.log(kip)) / np.sqrt(np.log(1.04))) @ wave_weights / wave_weights.sum()
        log_none = 3600 / (0.74 * 12) * np.log1p(-np.minimum(one, 1 - 1e-9))
        tail = min(weights @ np.exp(log_none), weights @ -np.expm1(log_none)) / weights.sum()
        assert ndtr(-abs(load.scores(np.log([kip]))[0][0])) == pytest.approx(tail, rel=2e-3, abs=0)
