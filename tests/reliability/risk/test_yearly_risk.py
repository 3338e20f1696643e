from datetime import date

import numpy as np
import pytest
from scipy import stats

from reliability.failure import storm as level_4
from reliability.failure.hazard import WaveHazard
from reliability.failure.platform import Platform
from reliability.risk.fleet import Tally, fleet_risk, season_chances
from reliability.risk.history import storms_met, with_history
from reliability.risk.ranks import chance_in_first, first_bar
from reliability.risk.reasons import reasons
from reliability.risk.site_hazard import site_hazards
from reliability.risk.storm import StormWaves, chances_in
from reliability.risk.structures import Structure, Structures
from reliability.risk.yearly import annual_chances, yearly_risk
from reliability.schema import no_progress, parse
from reliability.waves.area import Area

NEW = Structure(28, -91, 200, date(2015, 6, 1), deck_height_m=15, rsr=1.0, cost_million=50, chance_aboard=0.1)
OLD = NEW._replace(installed=date(1975, 6, 1))
NORTH_SEA = WaveHazard(law="gumbel", mean_m=20, sd_m=2.0)


def risks_of(catalogue, constants, *records, **more):
    return yearly_risk(Structures.of(records), catalogue, constants, **more)


def test_the_hazard_curve_is_the_smoothed_rate_of_the_storms(catalogue_of):
    catalogue = catalogue_of(dict.fromkeys(range(1930, 2021, 10), 10))
    hazards = site_hazards(Structures.of([NEW, NEW._replace(water_depth_m=10)]), catalogue)
    curve = {point.return_years: point for point in hazards.curve(0)}
    assert curve[100].hs_m == pytest.approx(10 * np.exp(0.1 * stats.norm.isf(0.1)), abs=0.05)
    assert curve[1_000].hs_m == pytest.approx(10 * np.exp(0.1 * stats.norm.isf(0.01)), abs=0.05)
    assert hazards.curve(1)[-1].hs_m == pytest.approx(5.5)


def test_the_curve_serves_level_4_as_a_hazard_of_single_waves(catalogue):
    hazards = site_hazards(Structures.of([NEW, NEW._replace(water_depth_m=8), Structure()]), catalogue)
    # A rare wave often comes from a lesser storm, so it is a little above the rare storm's usual largest.
    assert 1 < hazards.wave_hazard(0).height_at(100) / hazards.curve(0)[4].wave_m < 1.1
    assert hazards.wave_hazard(1).height_at(100) == pytest.approx(0.78 * 8, rel=0.01)
    assert (hazards.wave_hazard(2), hazards.curve(2)) == (None, [])


def test_the_yearly_chance_is_the_mean_loss_over_the_seasons(catalogue, constants):
    # Clear of the deck, an error in Hs and twice that error in the load are one and the same.
    structures = Structures.of([NEW._replace(installed=None, deck_height_m=60)])
    waves = [StormWaves.of(storm.footprint, structures) for storm in catalogue.storms]
    rate = sum(chances_in(structures, each, constants).destroyed for each in waves) / 100
    risks = yearly_risk(structures, catalogue, constants)
    assert risks.annual_chance == pytest.approx(-np.expm1(-rate), rel=0.04)
    assert risks.annual_chance_low < risks.annual_chance < risks.annual_chance_high
    assert [*risks.expected_loss_million, *risks.risk_to_life] == pytest.approx(
        risks.annual_chance * [50, 0.1]
    )


def test_on_its_own_capacities_and_site_it_agrees_with_level_4(constants):
    model = {"jacket": {"capacity_kn": 25_000}, "shear": {"c1": 20, "c3": 2}, "hazard": NORTH_SEA}
    own = parse(Platform, model)
    exact = constants._replace(strength_error=0)
    risks = risks_of(None, exact, Structure(60, 2, own=own), sites={0: NORTH_SEA})
    assert risks.annual_chance[0] == pytest.approx(level_4.storm_risk(own, no_progress)[0].pf, rel=0.1)
    assert np.isnan(risks.hs_100_m[0])
    assert risks.wave_100_m[0] == pytest.approx(NORTH_SEA.height_at(100), rel=0.002)


def test_outside_the_catalogue_there_is_a_figure_only_with_a_site(catalogue, constants):
    far = NEW._replace(latitude=60, longitude=2, deck_height_m=None)
    risks = risks_of(catalogue, constants, far, far, NEW._replace(rsr=None), sites={1: NORTH_SEA})
    assert np.isfinite(risks.annual_chance).tolist() == [False, True, False]
    assert risks.structures.deck_m[1] > 0.5 * NORTH_SEA.height_at(100) + 1.5
    assert [bool(each) for each in reasons(risks, catalogue, constants)] == [False, True, False]
    fleet = fleet_risk(Tally.of(risks.packed(), catalogue), catalogue, constants)
    assert (fleet.platforms, fleet.in_catalogue, fleet.one_in_100) == (1, 0, None)


def test_in_another_basin_a_storm_and_the_year_take_the_same_design_wave(catalogue_of, constants):
    catalogue = catalogue_of({1950: 8, 1990: 9}, Area(-21, -19, 115, 117))
    structures = Structures.of([NEW._replace(latitude=-20, longitude=116, deck_height_m=None)])
    risks, for_storm = yearly_risk(structures, catalogue, constants), with_history(structures, catalogue)
    assert for_storm.reference_wave_m == risks.wave_100_m
    assert yearly_risk(for_storm, catalogue, constants).annual_chance == risks.annual_chance


def test_survival_counts_unless_damage_was_found_since(catalogue, constants):
    damaged, damaged_before = (OLD._replace(damaged_on=date(year, 1, 5)) for year in (2021, 1980))
    never = OLD._replace(installed=None)
    chances = risks_of(catalogue, constants, OLD, damaged_before, damaged, never).annual_chance
    assert chances[0] == pytest.approx(chances[1])
    assert chances[0] < 0.8 * chances[2]
    assert chances[2] == pytest.approx(chances[3])


def test_a_platform_that_is_merely_listed_is_not_proved_by_a_recent_storm(catalogue):
    seen, seen_later = (OLD._replace(seen_on=date(2005, month, 1)) for month in (10, 12))
    met = [
        storms_met(Structures.of([each]), catalogue, date(2005, 11, 1))[0] for each in (OLD, seen, seen_later)
    ]
    assert [each.storm.start.year for each in met] == [2005] * 3
    assert [each.credit for each in met] == pytest.approx([0.05, 1, 0.05], abs=0.005)


@pytest.mark.parametrize(
    ("installed", "worst"), [(date(2005, 1, 1), 6), (date(2005, 1, 2), 14), (date(2005, 9, 3), 6)]
)
def test_only_storms_surely_after_its_installation_count(catalogue, installed, worst):
    assert storms_met(Structures.of([NEW._replace(installed=installed)]), catalogue)[0].hs_m == pytest.approx(
        worst
    )


def test_as_of_a_date_no_later_storm_matters(catalogue_of, constants):
    past = {1961: 12, 1985: 11}
    first, second = (
        risks_of(catalogue_of(past | later), constants, OLD, as_of=date(2005, 9, 3))
        for later in ({2010: 5}, {2005: 16, 2010: 15})
    )
    assert first.annual_chance == second.annual_chance
    assert first.packed()[0][:44] == second.packed()[0][:44]
    assert np.isnan(risks_of(catalogue_of({1925: 9}), constants, OLD, as_of=date(1930, 1, 1)).annual_chance)


def test_a_platforms_result_depends_on_no_other(catalogue, constants, monkeypatch):
    monkeypatch.setattr("reliability.risk.yearly.BLOCK", 2)
    records = [OLD, NEW, OLD._replace(rsr=2, water_depth_m=30), Structure(), NEW._replace(level=4)]
    together = risks_of(catalogue, constants, *records).annual_chance
    alone = [risks_of(catalogue, constants, each).annual_chance[0] for each in records]
    assert together == pytest.approx(alone, rel=1e-12, nan_ok=True)


def test_measures_lower_the_chance_and_the_reason_says_by_how_much(catalogue, constants):
    risks = risks_of(catalogue, constants, OLD._replace(deck_height_m=11, condition=0.7))
    measures = {}, {"gain": 1.2}, {"deck_rise_m": 3}, {"repaired": True}
    same, *better = (
        annual_chances(risks.structures.changed(**m), risks.hazards, constants)[0] for m in measures
    )
    assert same == pytest.approx(risks.annual_chance[0])
    assert max(better) < 0.9 * same
    (reason,) = reasons(risks, catalogue, constants)
    assert reason.findings_share == pytest.approx(1 - better[-1] / same)
    assert (reason.worst_storm.start.year, reason.worst_wave_m) == (2005, pytest.approx(1.68 * 14))
    at_failure = chances_in(risks.structures, StormWaves(np.array([reason.failing_wave_m]), 0.1), constants)
    assert at_failure.destroyed == pytest.approx([0.5], abs=0.005)
    # A crest of 10 m needs an Hs of about 10.7 m, which three storms in the century had.
    assert 30 < reason.deck_return_years < 45


def test_tallies_add_subtract_and_give_the_sum_of_the_chances(catalogue, constants):
    risks = risks_of(catalogue, constants, *(OLD._replace(rsr=rsr) for rsr in np.linspace(0.5, 2, 200)))
    packed = risks.packed()
    whole, first, rest = (Tally.of(part, catalogue) for part in (packed, packed[:70], packed[70:]))
    assert Tally.from_bytes((first + rest).to_bytes()).sums == pytest.approx(whole.sums)
    fleet = fleet_risk(whole - rest, catalogue, constants)
    assert (fleet.platforms, fleet.expected_losses) == (70, pytest.approx(risks.annual_chance[:70].sum()))
    assert fleet.expected_losses_low < fleet.expected_losses < fleet.expected_losses_high
    assert [storm.start.year for storm, _ in fleet.worst_storms[:3]] == [2005, 1961, 1985]
    replay = chances_in(
        risks.structures, StormWaves.of(fleet.worst_storms[0][0].footprint, risks.structures), constants
    )
    assert fleet.worst_storms[0][1].expected == pytest.approx(replay.destroyed[:70].sum(), rel=0.01)
    assert fleet_risk(whole - rest - first, catalogue, constants)[:2] == (0, 0)


def test_one_platforms_season_curve_is_its_yearly_chance(catalogue, constants):
    risks = risks_of(catalogue, constants, OLD)
    fleet = fleet_risk(Tally.of(risks.packed(), catalogue), catalogue, constants)
    assert fleet.season_curve == [(1, pytest.approx(risks.annual_chance[0], rel=0.01))]


def test_the_season_curve_of_storms_that_each_take_three_is_poisson():
    reached = season_chances(np.array([0.5, 0, 0, 0.5]), 1.6, platforms=12)
    assert reached == pytest.approx(np.repeat(stats.poisson.sf(range(4), 0.8), 3))


def test_the_chance_of_being_among_the_first_matches_sampled_rankings():
    random = np.random.default_rng(3)
    centre, spread, cost = (
        random.normal(-3, 0.4, 300),
        random.uniform(0.1, 0.5, 300),
        random.uniform(1, 99, 300),
    )
    low, high = stats.norm.cdf([centre - 1.645 * spread, centre + 1.645 * spread])
    risks = cost * stats.norm.cdf(random.normal(centre, spread, (3_000, 300)))
    sampled = (risks >= np.sort(risks)[:, [-50]]).mean(axis=0)
    assert chance_in_first(low, high, first_bar(low, high, cost), cost) == pytest.approx(sampled, abs=0.035)
    assert (chance_in_first(low[:9], high[:9], first_bar(low[:9], high[:9])) == 1).all()
