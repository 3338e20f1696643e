from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from reliability.failure.platform import Platform
from reliability.risk import fragility
from reliability.risk.storm import StormWaves, chances_in, count_over_samples, storm_losses
from reliability.risk.structures import Structure, Structures
from reliability.schema import parse

JACKET = Structure(28, -91, 200, date(1980, 6, 1), deck_height_m=60, rsr=1.0)
OWN = {
    "jacket": {"capacity_kn": 10_000},
    "shear": {"c1": 20, "c3": 2},
    "hazard": {"law": "gumbel", "mean_m": 12, "sd_m": 2},
}


def destroyed(constants, wave_m, *records):
    waves = StormWaves(np.full(len(records), float(wave_m)), 0.15)
    return chances_in(Structures.of(records), waves, constants).destroyed


def test_the_chance_is_that_of_a_lognormal_load_above_a_lognormal_capacity(constants):
    margin = 2 * np.log(25 / 21.5) - 0.6
    spread = np.linalg.norm([0.35, 0.3, 2 * 0.7 * 0.15, 0.1])
    assert destroyed(constants, 25, JACKET) == pytest.approx([stats.norm.cdf(margin / spread)])


def test_a_computed_rsr_is_taken_against_its_own_wave_with_the_bias_of_abs(constants):
    computed = JACKET._replace(level=3, rsr=1.5, reference_wave_m=18)
    assert destroyed(constants, 18 * np.sqrt(1.5 * 1.18), computed) == pytest.approx([0.5])


@pytest.mark.parametrize("deck", [{}, {"deck_height_m": 11, "assessed_deck_m": 11}])
def test_a_deck_that_an_analysis_loaded_is_not_counted_twice(constants, deck):
    computed = JACKET._replace(level=2, rsr=1 / 1.18, deck_height_m=None, installed=date(1960, 6, 1))
    assert destroyed(constants, 21.5, computed._replace(**deck)) == pytest.approx([0.5])


def test_capacities_and_a_shear_law_replace_the_rsr(constants):
    own = JACKET._replace(rsr=None, own=parse(Platform, OWN))
    median_kn = 10_000 / np.sqrt(1 + 0.15**2)
    assert destroyed(constants, np.sqrt(median_kn / 20), own) == pytest.approx([0.5], abs=1e-3)
    two_modes = own._replace(own=parse(Platform, OWN | {"axial": {"capacity_kn": 10_000}}))
    assert np.diff(destroyed(constants, 18, own, two_modes)) > 0.01


def test_the_deck_and_findings_within_an_rsr_are_not_counted_twice(constants):
    plain = JACKET._replace(deck_height_m=12, condition=0.7)
    holding_both = plain._replace(rsr=0.7 / 1.3, deck_score=1.3, condition_in_rsr=0.7)
    first, second = destroyed(constants, 22, plain, holding_both)
    assert first == pytest.approx(second)


def test_an_unknown_deck_follows_the_era_or_a_persons_score():
    unknown = JACKET._replace(deck_height_m=None)
    old, new = (unknown._replace(installed=date(year, 6, 1)) for year in (1958, 1985))
    decks = Structures.of([old, new, old._replace(level=1, deck_score=1.25), JACKET])
    assert decks.deck_m / 0.3048 == pytest.approx([35, 49, 48 / 1.25, 60 / 0.3048], abs=0.3)
    assert decks.deck_assumed.tolist() == [True, True, True, False]


@settings(max_examples=60)
@given(
    wave=st.floats(0, 35),
    depth=st.floats(1, 400),
    deck=st.floats(3, 25),
    rsr=st.floats(0.2, 4),
    level=st.integers(0, 4),
    survived=st.floats(0, 30),
    step=st.floats(1.01, 1.5),
)
def test_nothing_worse_lowers_the_chance(constants, wave, depth, deck, rsr, level, survived, step):
    base = JACKET._replace(water_depth_m=depth, deck_height_m=deck, rsr=rsr, level=level)
    worse = [
        base._replace(rsr=rsr / step),
        base._replace(deck_height_m=deck / step),
        base._replace(condition=1 / step),
        base._replace(rsr=rsr / step, condition=1 / step, condition_in_rsr=1 / step),
    ]
    structures = Structures.of([base, *worse, base])
    structures = replace(structures, survived_m=np.full((6, 1), survived), survived_credit=np.ones((6, 1)))
    found = chances_in(structures, StormWaves(np.array([wave] * 5 + [wave * step]), 0.15), constants)
    for chances in found[:2]:
        assert (chances[1:] >= chances[0] * (1 - 1e-9)).all()
    assert (found.damaged >= found.destroyed).all()


def test_surviving_a_wave_moves_the_capacity_as_sampling_says(constants):
    fresh = Structures.of([JACKET])
    proved = replace(fresh, survived_m=np.array([[28.0]]), survived_credit=np.ones((1, 1)))
    random = np.random.default_rng(1)
    capacities = random.normal(2 * np.log(21.5) + 0.6, 0.35, 400_000)
    loads = random.normal(2 * np.log(28), np.hypot(0.3, 2 * 0.7 * fragility.PAST_HS_ERROR), 400_000)
    survivors = capacities[capacities > loads]
    centre, spread = fragility.capacity(proved, constants)
    assert (centre[0], spread[0]) == pytest.approx((survivors.mean(), survivors.std()), abs=0.003)


def test_the_count_and_its_range_match_storms_sampled_with_a_shared_error(constants):
    waves = np.linspace(8, 24, 600)
    losses = storm_losses(Structures.of([JACKET] * 600), StormWaves(waves, 0.15), constants)
    random = np.random.default_rng(2)
    shared = random.normal(0, np.hypot(2 * 0.7 * 0.15, 0.1), (8_000, 1))
    own = random.normal(0, np.hypot(0.35, 0.3), (8_000, 600))
    counts = (2 * np.log(waves / 21.5) - 0.6 + shared + own > 0).sum(axis=1)
    assert losses.destroyed.expected == pytest.approx(counts.mean(), rel=0.02)
    assert losses.destroyed[1:] == pytest.approx(np.quantile(counts, [0.05, 0.5, 0.95]), rel=0.04, abs=1)
    assert losses.of(waves > 20).destroyed.expected == pytest.approx(
        losses.chance_destroyed[waves > 20].sum()
    )


def test_samples_of_one_storm_give_its_count_and_unlike_ones_a_wider_range(constants):
    structures, waves = Structures.of([JACKET] * 300), np.full(300, 20.0)
    one = storm_losses(structures, StormWaves(waves, 0.15), constants).destroyed
    assert count_over_samples(
        structures, StormWaves(np.array([waves] * 3), 0.15), constants
    ) == pytest.approx(one)
    mixed = count_over_samples(structures, StormWaves(np.outer([0.5, 1, 1.3], waves), 0.15), constants)
    assert mixed.low < one.low < one.high < mixed.high


def test_a_hindcast_overrides_the_footprint_and_serves_with_no_position(even_sea, constants):
    structures = Structures.of([JACKET, JACKET, JACKET._replace(latitude=None)])
    waves = StormWaves.of(even_sea(10), structures, np.array([np.nan, 25, 25]))
    assert waves.wave_m == pytest.approx([16.8, 25, 25])
    assert waves.hs_error[1] < waves.hs_error[0]
    assert np.isfinite(storm_losses(structures, waves, constants).chance_destroyed).all()


def test_no_strength_or_no_wave_gives_no_figure_and_no_count(constants):
    structures = Structures.of([JACKET._replace(rsr=None), JACKET])
    losses = storm_losses(structures, StormWaves(np.array([30, np.nan]), 0.15), constants)
    assert np.isnan(losses.chance_destroyed).all()
    assert losses.destroyed == losses.of([]).damaged == (0, 0, 0, 0)


def test_a_longer_storm_loads_as_the_largest_of_more_waves_does():
    def likeliest_squared(hours):
        waves = 0.5 * hours * 3600 / 10
        return stats.weibull_min.ppf(0.5 ** (1 / waves), 2.126) ** 2

    short, long = fragility.log_load(Structures.of([JACKET] * 2), np.full(2, 20.0), np.array([4, 12]))
    assert long - short == pytest.approx(np.log(likeliest_squared(12) / likeliest_squared(4)), rel=0.05)
