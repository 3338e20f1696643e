from datetime import date

import numpy as np
import pytest
from scipy import stats

from reliability.risk.calibration import PRIORS, Calibration
from reliability.risk.evidence import Evidence, Fate, updated
from reliability.risk.storm import StormWaves
from reliability.risk.structures import Structure, Structures
from reliability.schema import Refusal

JACKET = Structure(28, -91, 200, date(1980, 6, 1), deck_height_m=60, rsr=1.0)
FLEET, WAVES = Structures.of([JACKET] * 200), StormWaves(np.linspace(16, 26, 200), 0.15)
WORST_TEN = np.arange(200) >= 190
PRIOR = Calibration.prior()


def storm(code="A", **known):
    return Evidence(code, FLEET, WAVES, **known)


@pytest.fixture(scope="module")
def fitted():
    return updated(PRIOR, [storm(destroyed=30, whole=True)])[0]


def test_the_update_by_a_count_matches_importance_sampling(fitted):
    random, size = np.random.default_rng(4), 30_000
    limits = (-0.8, 1.8), (0.11, 0.59), (0.2, 1.8)
    strength, scatter, error = (
        stats.truncnorm.rvs((low - mean) / sd, (high - mean) / sd, mean, sd, size, random_state=random)
        for (mean, sd), (low, high) in zip(PRIORS, limits, strict=False)
    )
    shift = random.normal(0, 2 * 0.15 * error) - strength
    means = stats.norm.cdf(
        (2 * np.log(WAVES.wave_m[::4, None] / 21.5 + 0.0035) + shift) / np.hypot(0.35, scatter)
    )
    weights = stats.poisson.pmf(30, 4 * means.sum(axis=0))
    mean = np.average(strength, weights=weights)
    assert fitted.constants.strength == pytest.approx(mean, abs=0.015)
    assert fitted.constants.strength_error**2 == pytest.approx(np.cov(strength, aweights=weights), rel=0.1)


def test_surveys_recover_the_constants_that_made_them():
    random, evidence = np.random.default_rng(5), []
    for code, error in zip("ABCD", (-0.1, 0.1, -0.05, 0.05), strict=True):
        margin = 2 * np.log(WAVES.wave_m / 21.5) - 0.7 + error + random.normal(0, np.hypot(0.35, 0.3), 200)
        evidence.append(storm(code, fates=Fate.INTACT + (margin > -0.4).astype(int) + (margin > 0)))
    strength, _, _, damage = updated(PRIOR, evidence)[0].summary()
    assert strength.low < np.exp(0.7) < strength.high < 1.8 * strength.low
    assert damage.low < np.exp(0.4) < damage.high < 1.25 * damage.low


def test_a_partial_list_is_no_census(fitted):
    partial, notes = updated(fitted, [storm("B", listed=np.arange(200) >= 198)])
    whole, _ = updated(fitted, [storm("B", listed=np.arange(200) >= 198, whole=True)])
    assert whole.constants.strength > fitted.constants.strength + 0.1
    assert fitted.constants.strength - 0.03 < partial.constants.strength <= fitted.constants.strength
    assert "at least 2" in notes[0]


def test_surveys_that_found_only_losses_are_a_partial_list(fitted):
    as_surveys, as_list = (
        updated(fitted, [storm("B", **known)])[0]
        for known in ({"fates": WORST_TEN * Fate.DESTROYED}, {"listed": WORST_TEN})
    )
    assert as_surveys.version == as_list.version


def test_a_storm_in_the_fit_is_not_counted_twice(fitted):
    again, notes = updated(fitted, [storm(destroyed=30, whole=True)])
    assert again.version == fitted.version
    assert "already" in notes[0]

    lost = np.random.default_rng(6).permutation(200) < 30
    located, _ = updated(fitted, [storm(listed=lost, whole=True)])
    at_once, _ = updated(PRIOR, [storm(listed=lost, whole=True)])
    assert located.constants == pytest.approx(at_once.constants, abs=1e-6)
    assert located.constants.scatter > fitted.constants.scatter
    assert updated(located, [storm(listed=lost, whole=True)])[0].version == located.version


def test_one_loss_in_a_calm_sea_barely_moves_the_fit(fitted):
    calm = Evidence("B", FLEET, StormWaves(np.full(200, 3.0), 0.15), destroyed=1, whole=True)
    assert updated(fitted, [calm])[0].constants == pytest.approx(fitted.constants, abs=0.01)


def test_computed_strengths_say_nothing_of_scored_ones():
    computed = Evidence("A", Structures.of([JACKET._replace(level=3)] * 200), WAVES, destroyed=90, whole=True)
    assert updated(PRIOR, [computed])[0].constants.strength == pytest.approx(PRIOR.constants.strength)


@pytest.mark.parametrize("evidence", [[storm(destroyed=201)], [storm(destroyed=-1)], [storm(), storm()]])
def test_impossible_evidence_is_refused(evidence):
    with pytest.raises(Refusal):
        updated(PRIOR, evidence)


def test_a_calibration_survives_storage(fitted):
    read = Calibration.from_bytes(fitted.to_bytes())
    assert (read.storms, read.version) == (("A",), fitted.version)
    with pytest.raises(Refusal, match="damaged"):
        Calibration.from_bytes(fitted.to_bytes()[:-9])
