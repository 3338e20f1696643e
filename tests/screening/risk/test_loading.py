"""What goes into a platform's chance, and what may never lower it."""

from datetime import date

import numpy as np
import pytest

from fleet.platforms.editing import save_platform
from fleet.platforms.models import Platform
from reliability.risk.structures import Structure, Structures
from reliability.risk.yearly import yearly_risk
from reliability.screening.assumptions import Record
from reliability.screening.policy import shipped_policy
from reliability.screening.provisional import provisional_rsr
from screening.analyses.jobs import send_analysis
from screening.assessments.models import Standing
from screening.assessments.recording import record_trigger
from screening.assessments.reviews.workflow import Move, make_move
from screening.jackets.jobs import send_level2, send_level4
from screening.risk.detail import stored_risk
from screening.risk.loading import load_platforms, stood_on
from screening.risk.shipped import gulf_catalogue, shipped_calibration
from screening.risk.wording import reason_of
from screening.risk.working_out import work_out
from screening.sites.platform_site import place
from tests.fixtures.inspections import CRACK, DENT
from tests.reliability.jacket.builders import STORM, jacket

COLLAPSE = {"kind": "collapsed", "part": "structure", "severity": "significant"}


def by_the_model(**fields):
    structures = Structures.of([Structure(28.5, -91.5, 40.0, date(1970, 1, 1), **fields)])
    return yearly_risk(structures, gulf_catalogue(), shipped_calibration().constants).annual_chance[0]


@pytest.mark.parametrize("deck_m", [None, 9.0])
def test_a_provisional_platform_is_loaded_as_the_fit_takes_it(add_platform, chance, deck_m):
    record, policy = Record(structure="fixed", installed_year=1970, water_depth_m=40.0), shipped_policy()
    guess = {"rsr": provisional_rsr(record, policy), "deck_height_m": deck_m}
    expected = by_the_model(**guess, deck_score=policy.assumptions.factor_rules(record)["s2"].likely)
    assert chance(add_platform(deck_height_m=deck_m)) == pytest.approx(expected, rel=1e-6)


def test_an_assessment_replaces_the_guess_and_a_crew_is_a_risk_to_life(platform, enter):
    cf = enter(platform, 1.7, level=3, life="high").cf
    risk = stored_risk(platform)
    assert risk.annual_chance == pytest.approx(by_the_model(rsr=1.7, level=3), rel=1e-6)
    assert risk.risk_to_life == pytest.approx(0.1 * risk.annual_chance, rel=1e-6)
    assert risk.expected_loss_million == pytest.approx(10 ** (cf / 1.25) * risk.annual_chance, rel=1e-6)
    assert "its Level 3 assessment" in reason_of(risk)


def test_a_level_2_brings_its_own_wave_and_deck(operator, platform, chance, run_jobs):
    job = {"kind": "jacket", "storm": STORM, "jacket": jacket(deck={"underside_m": 16})}
    send_analysis(job, operator, platform)
    run_jobs()
    own = {"reference_wave_m": STORM["wave_height_m"], "assessed_deck_m": 16, "deck_height_m": 16}
    expected = by_the_model(rsr=Standing.objects.get().rsr, level=2, **own)
    assert chance(platform) == pytest.approx(expected, rel=1e-6)


@pytest.mark.thorough
def test_a_jackets_level_4_keeps_its_level_2_strength(regulator, platform, describe, chance, run_jobs):
    model = describe(platform)
    assert model.description["storm"]["wave_height_m"] == pytest.approx(1.8 * platform.risk.hs_100_m, rel=0.1)
    send_level2(model, regulator), run_jobs()
    before = chance(platform)
    send_level4(model, regulator), run_jobs()
    assert Standing.objects.get().level == 4
    assert chance(platform) == work_out([platform])[0].annual_chance == before


def test_capacities_are_used_whatever_hazard_came_with_them(operator, add_platform, chance, run_jobs):
    platforms = [add_platform(name) for name in "ABC"]
    for platform, (capacity, mean) in zip(platforms, ((600, 10), (600, 9), (900, 10)), strict=True):
        waves = {"law": "lognormal", "mean_m": mean, "sd_m": 2.5}
        model = {"jacket": {"capacity_kn": capacity}, "shear": {"c1": 1, "c3": 2}, "hazard": waves}
        send_analysis({"kind": "platform_reliability", "platform": model}, operator, platform)
    run_jobs()
    rough, calm, strong = map(chance, platforms)
    assert rough == calm > strong


@pytest.mark.parametrize(
    ("level", "rsr"), [(0, None), (4, 0.7), pytest.param(1, 2.0, marks=pytest.mark.thorough)]
)
def test_no_bad_news_lowers_a_chance(platform, enter, survey, chance, operator, level, rsr):
    if rsr:
        enter(platform, rsr, level)
    chances = [chance(platform)]
    for news in (
        lambda: survey(platform, DENT, ago=3),
        lambda: survey(platform, condition="poor", ago=2),
        lambda: record_trigger(platform, "A vessel struck it", operator),
        lambda: survey(platform, CRACK, ago=1),
        lambda: enter(platform, 5, 4, user=operator, review="submitted"),
    ):
        news()
        chances.append(chance(platform))
    assert chances == sorted(chances) and chances[0] < chances[1] < chances[2] < chances[4] == chances[5]


def test_a_lower_level_that_governs_with_a_higher_rsr_lowers_nothing(platform, enter, chance, operator):
    enter(platform, 1.1, level=4)
    before = chance(platform)
    record_trigger(platform, "A vessel struck it", operator)
    enter(platform, 1.5, level=1)
    assert Standing.objects.get().rsr == 1.5 and by_the_model(rsr=1.5, level=1) < before
    assert chance(platform) == before


def test_unreviewed_work_can_only_raise_it(platform, enter, chance, operator, regulator):
    before = chance(platform)
    hopeful = enter(platform, 4, user=operator, review="submitted")
    assert chance(platform) == before
    make_move(hopeful, regulator, Move.ACCEPT)
    assert chance(platform) < before
    make_move(hopeful, regulator, Move.RETURN, "Not so")
    assert chance(platform) == before
    enter(platform, 0.5, user=operator, review="submitted")
    assert chance(platform) > before and "unreviewed Level 2" in reason_of(stored_risk(platform))


def test_findings_that_an_assessment_knew_of_count_once(add_platform, enter, survey, mend, chance):
    known, sound = add_platform("Known", installed=None), add_platform("Sound", installed=None)
    found = survey(known, CRACK)
    for platform in (known, sound):
        enter(platform, 1.3)
    assert chance(known) == pytest.approx(chance(sound), rel=1e-6)
    mend(found)
    assert chance(known) == pytest.approx(chance(sound), rel=1e-6)


def test_what_has_no_figure_says_why(add_platform, northern, survey, enter):
    survey(wreck := add_platform("Wreck"), COLLAPSE)
    enter(northern, 2, hazard="earthquake")
    found = {
        "destroyed": wreck,
        "not_covered": add_platform("Spar", type="spar"),
        "no_strength": add_platform("Unknown", type="", installed=None),
        "no_position": add_platform("Nowhere", latitude=None, longitude=None),
        "no_waves": northern,
    }
    assert {stored_risk(each).no_figure: each for each in found.values()} == found
    assert (
        stored_risk(add_platform("Untyped, deep", type="", water_depth_m=1500.0)).no_figure == "not_covered"
    )
    assert {stored_risk(each).annual_chance for each in found.values()} == {None}
    assert "earthquake assessment" in reason_of(stored_risk(northern))


def test_a_site_serves_only_outside_a_catalogue(platform, northern, site, chance):
    before = chance(platform)
    place(platform, site), place(northern, site)
    assert chance(platform) == before and 0 < chance(northern) < 0.1
    assert stored_risk(northern).hs_100_m is None


def test_a_past_day_knows_nothing_later(add_platform, regulator, enter, survey):
    day = date(2005, 6, 1)
    plain, worked_on = add_platform("Plain", removed=date(2010, 1, 1)), add_platform("Worked on")
    add_platform("Gone", removed=date(2004, 1, 1)), add_platform("Later", installed=date(2006, 1, 1))
    enter(worked_on, 3)
    survey(worked_on, COLLAPSE, inspected_on=date(2005, 10, 1))
    platforms = list(stood_on(Platform.objects.order_by("pk"), day))
    assert platforms == [plain, worked_on]
    one, other = work_out(platforms, day)
    assert one.annual_chance == other.annual_chance > 0
    assert work_out([worked_on], date(2005, 10, 1))[0].no_figure == "destroyed"
    plain.removed = None
    assert work_out([save_platform(plain, regulator)], date.today())[0].hs_100_m != one.hs_100_m


def test_history_keeps_the_rows_in_order_across_catalogues(platform, northern, add_platform):
    structures = load_platforms([platform, northern, add_platform("Second")]).with_history()
    assert structures.latitude.tolist() == [28.5, 56.5, 28.5]
    assert np.any(structures.survived_m, axis=1).tolist() == [True, False, True]
