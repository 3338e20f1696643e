import json
import math
from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability.hazard.exposure import BLOCK, Hindcast, Site, exposures
from reliability.hazard.history import bounding_box, came_near, lived_through
from reliability.hazard.reasons import Gaps, cautions, chance_in_words, reason
from reliability.hazard.surveys import SurveyLimits
from reliability.hazard.track import Fix, Track
from reliability.hazard.urgency import stood, urgency
from reliability.schema import Refusal, parse
from tests.reliability.hazard.storms import START, northbound, track_through

LIMITS = SurveyLimits()
NEAR = Site("near", 27, -89.8, water_depth_m=60, rsr=1.5, modelled_hs_m=10)


def one(site, limits=LIMITS):
    return exposures(northbound(), [site], limits)[0]


def order(sites, **chances):
    found = [one(site).with_chances(*[chances.get(site.key, math.nan)] * 2, LIMITS) for site in sites]
    return [exposure.site.key for exposure in sorted(found, key=urgency)]


def test_each_survey_level_and_its_reason():
    sites = [
        NEAR._replace(deck_height_m=8),
        NEAR,
        Site(1, 27, -89.3, modelled_hs_m=9),
        Site(0, 27, -86),
        Site(0, 60, 2),
    ]
    found = exposures(northbound(), sites)
    assert [exposure.survey_level for exposure in found] == [3, 2, 1, 0, 0]
    assert [exposure.wave_in_deck for exposure in found[:2]] == [True, None]
    reasons = [reason(exposure, LIMITS) for exposure in found]
    assert reasons[0].startswith("Level III") and "its deck is at 8.0 m" in reasons[0]
    assert "its deck is at 26 ft" in reasons[0].in_unit("ft", lambda metres: f"{metres / 0.3048:.0f}")
    assert reasons[1].startswith("Level II: 12.3 miles") and "deck height is unknown" in reasons[1]
    assert "depth unknown" in reasons[2] and "no RSR" in reasons[2]
    assert reasons[3].startswith("No survey required: 246 miles right")


def test_cautions_say_what_the_list_may_miss():
    def said(track, sites):
        found = [each.with_chances(0, 0, LIMITS) for each in exposures(track, sites)]
        return " ".join(cautions(track, Gaps(*map(sum, zip(*map(Gaps.of, found), strict=True)))))

    doubtful = said(northbound(95), [NEAR._replace(water_depth_m=None), Site("unplaced", None, None)])
    for words in (
        "depth is unknown for 1",
        "estimated",
        "no wind radii",
        "Check them",
        "height is unknown for 1",
        "position is",
    ):
        assert words in doubtful
    known = NEAR._replace(deck_height_m=15, hindcast=Hindcast(hs_m=9))
    assert said(northbound(radii_nmi=(60,) * 12), [known]) == ""


def test_limits_can_be_edited():
    assert one(NEAR, SurveyLimits(level_2_distance_miles=10)).survey_level == 1
    assert one(NEAR, SurveyLimits(level_2_category=4, level_1_wind_mph=140)).survey_level == 0


def test_a_hindcast_replaces_the_estimate_and_takes_no_margin():
    site = NEAR._replace(hindcast=Hindcast(hs_m=5, wind_m_s=44.704), deck_height_m=8)
    found = one(site, SurveyLimits(wave_margin=3))
    assert (found.hs_m, found.max_wave_m, found.wind_mph) == pytest.approx((5, 8.4, 100))
    assert found.score == pytest.approx(8.4**2 / 1.5)
    assert (found.waves_estimated, found.wave_in_deck) == (False, False)
    assert "Hindcast largest wave 8.4 m" in reason(found, LIMITS)


def test_a_partial_hindcast_replaces_only_what_it_gives():
    assert one(NEAR._replace(hindcast=Hindcast(max_wave_m=16.8))).hs_m == pytest.approx(10)
    wind_only = one(NEAR._replace(hindcast=Hindcast(wind_m_s=10)))
    assert (wind_only.waves_estimated, wind_only.hs_m) == (True, one(NEAR).hs_m)


def test_a_hindcast_whose_largest_wave_is_below_its_hs_is_refused():
    with pytest.raises(Refusal, match="max_wave_m"):
        parse(Hindcast, {"hs_m": 12, "max_wave_m": 7})


def test_the_likeliest_loss_comes_first_and_those_with_no_figure_last():
    sites = [Site("unplaced", None, None), Site("windy", 27, -89.3), NEAR._replace(key="spar"), NEAR]
    sites += [Site("far", 60, 2), Site("farther", 62, 4), NEAR._replace(key="weak")]
    expected = ["weak", "near", "far", "farther", "spar", "windy", "unplaced"]
    assert order(sites, weak=0.3, near=0.1, far=0, farther=0) == expected
    assert "unknown" in reason(one(sites[0]), LIMITS)


def test_a_floater_has_no_score_and_the_list_says_that_last_is_not_safe():
    spar = one(NEAR._replace(rsr=None, water_depth_m=900, fixed_steel=False))
    assert (spar.score, spar.survey_level) == (None, 2)
    assert "not a fixed steel platform" in reason(spar, LIMITS)
    assert "chance of loss is unknown for 1" in " ".join(cautions(northbound(), Gaps.of(spar)))


@pytest.mark.parametrize(
    ("chance", "limits", "level", "words"),
    [
        (0.02, {}, 0, "No survey required"),
        (0.034, {}, 2, "Level II: its chance of being destroyed, 3.4%, passed the limit of 2%."),
        (1.0, {"level_2_chance_percent": 100}, 0, "No survey required"),
        (0.01, {"level_1_chance_percent": 0.5}, 1, "Level I: its chance"),
        (0.4, {"level_3_chance_percent": 25}, 3, "Level III: its chance of being destroyed, 40%"),
    ],
)
def test_a_chance_above_its_limit_calls_for_a_survey(chance, limits, level, words):
    limits = SurveyLimits(**limits)
    found = one(NEAR._replace(longitude=-86), limits).with_chances(chance, chance, limits)
    assert found.survey_level == level and reason(found, limits).startswith(words)
    assert one(NEAR, limits).with_chances(0, 0, limits).survey_level == 2


def test_a_chance_is_never_written_as_impossible_or_certain():
    assert list(map(chance_in_words, (0, 0.001, 0.0996, 1))) == ["under 0.1%", "0.1%", "10%", "over 99%"]


@pytest.mark.parametrize(
    ("dates", "was_there"),
    [
        ({}, True),
        ({"installed": date(2020, 9, 1)}, True),
        ({"installed": date(2020, 9, 2)}, False),
        ({"removed": date(2020, 9, 1), "in_place": False}, True),
        ({"removed": date(2020, 8, 31), "in_place": False}, False),
        ({"in_place": False}, False),
    ],
)
def test_who_stood_on_the_day_that_it_passed(dates, was_there):
    assert stood(one(NEAR._replace(**dates)), northbound()) == was_there


def test_a_platforms_figures_do_not_depend_on_its_neighbours():
    crowd = [Site(i, 20 + i / 30, -95 + i / 40) for i in range(BLOCK + 9)]
    assert exposures(northbound(), [*crowd, NEAR])[-1].wind_mph == pytest.approx(one(NEAR).wind_mph)
    assert exposures(northbound(), []) == []


def maybe(low, high):
    return st.none() | st.floats(low, high)


PLACES = st.tuples(st.floats(-90, 90), st.floats(-180, 180))
RADII = st.none() | st.tuples(*[maybe(0, 2000)] * 12)
FIXES = st.lists(
    st.tuples(PLACES, maybe(0, 250), maybe(800, 1100), maybe(1, 1000), RADII), min_size=1, max_size=4
)


@pytest.mark.filterwarnings("error")
@given(FIXES, maybe(0, 3000), maybe(0, 40), maybe(0, 10))
def test_any_readable_track_gives_finite_figures_and_survives_storage(rows, depth, deck, rsr):
    fixes = (Fix(START + timedelta(hours=6 * i), *place, *rest) for i, (place, *rest) in enumerate(rows))
    track = Track("AL012020", "ANY", tuple(fixes))
    assert Track.from_rows(track.id, track.name, json.loads(json.dumps(track.rows()))) == track
    box = bounding_box(track)
    for found in exposures(
        track,
        [Site(0, f.latitude * 0.99, f.longitude, depth, deck, rsr, modelled_hs_m=0.5) for f in track.fixes],
    ):
        assert 0 <= found.wind_mph <= 1.151 * (track.peak_wind_kt or 0) + 0.01
        assert found.max_wave_m > 0 and found.score >= 0
        assert reason(found, LIMITS).endswith(".")
        assert box.south <= found.site.latitude <= box.north and box.west <= found.site.longitude <= box.east


def test_storms_lived_through():
    def storm(year, longitude=-90, wind=110):
        fixes = (24, longitude, wind), (30, longitude, wind)
        return track_through(*fixes, id=f"AL01{year}", start=START.replace(year=year))

    tracks = [
        storm(1970),
        storm(1990),
        storm(1995, longitude=-70),
        storm(1998, wind=25),
        storm(2005),
        storm(2015),
    ]
    site = NEAR._replace(installed=date(1980, 1, 1), removed=date(2010, 1, 1))
    met = [
        each for each in tracks if came_near(each, site) and lived_through(exposures(each, [site])[0], each)
    ]
    assert [track.id for track in met] == ["AL011990", "AL012005"]


def test_the_box_reaches_250_miles_and_across_the_date_line():
    box = bounding_box(northbound())
    assert (box.south, box.north) == pytest.approx((24 - 3.62, 30 + 3.62), abs=0.05)
    assert -95 < box.west < -94.2
    assert bounding_box(track_through((20, 178, 90), (21, 179, 90)))[2:] == (-180, 180)
