import csv
import json
import math
from datetime import date
from io import StringIO

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from fleet.accounts.models import Organization
from fleet.platforms.editing import save_platform
from fleet.storms.models import Storm
from reliability.hazard.track import Track
from screening.assessments.models import Standing
from screening.assessments.recording import record_assessment
from screening.examples.loading import load_examples
from screening.integrity.timeline import timeline_of
from screening.policies.models import PolicyVersion
from screening.storms import lines
from screening.storms.chart import storm_map
from screening.storms.ranking import rank
from tests.fixtures.storms import northward

MILES_IN_A_DEGREE = 69.09 * math.cos(math.radians(28.5))


def names(storm, user, **options):
    return [line.subject.label for line in rank(storm, user, **options).lines]


def test_the_command_lists_those_that_stood_with_distance_and_level(cli, storm, add_platform, lilis_rule):
    add_platform("Far", key="far", longitude=-85.0)
    add_platform("Near", key="near", longitude=-91.3)
    add_platform("Low deck", key="low", longitude=-91.0, deck_height_m=5)
    add_platform("Removed since", key="since", longitude=-92.0, removed=date(2021, 1, 1))
    add_platform("Removed before", removed=date(2019, 1, 1))
    add_platform("Built later", installed=date(2021, 1, 1))
    rows = {row["key"]: row for row in json.loads(cli("storm", "al052020").stdout)}
    assert {key: row["survey_level"] for key, row in rows.items()} == {
        "near": 2,
        "low": 3,
        "since": 1,
        "far": 0,
    }
    assert rows["near"]["distance_miles"] == pytest.approx(0.2 * MILES_IN_A_DEGREE, abs=0.05)
    assert (rows["near"]["side"], rows["since"]["side"]) == ("right", "left")
    assert list(rows)[-1] == "far"
    assert rows["since"]["rsr"] == rows["near"]["rsr"]
    replayed = {row["name"] for row in json.loads(cli("storm", "Tessa 2020", "--replay").stdout)}
    assert replayed == {"Far", "Near", "Low deck", "Built later"}


def test_the_command_names_an_unknown_or_ambiguous_storm(cli, storm, add_storm):
    add_storm("AL052014", passed=date(2014, 9, 2))
    unknown, ambiguous = cli("storm", "AL992020"), cli("storm", "Tessa")
    assert (unknown.exit_code, ambiguous.exit_code) == (1, 1)
    assert "AL992020" in unknown.stderr
    assert "AL052020, AL052014" in ambiguous.stderr


def test_only_what_changed_is_computed_again(storm, add_platform, regulator, monkeypatch):
    first, second = add_platform("First"), add_platform("Second")
    assert names(storm, regulator) == ["First", "Second"]
    computed, exposures = [], lines.exposures
    monkeypatch.setattr(
        lines, "exposures", lambda t, sites, s: computed.extend(sites) or exposures(t, sites, s)
    )
    record_assessment(second, regulator, {"rsr": 0.3, "assume_missing": True})
    assert names(storm, regulator) == ["Second", "First"]
    assert [site.key for site in computed] == [second.pk]
    first.longitude = -80.0
    save_platform(first, regulator)
    assert rank(storm, regulator).lines[1].exposure.survey_level == 0


def test_an_earthquake_rsr_does_not_rank_a_storm(storm, platform, regulator):
    provisional = rank(storm, regulator).lines[0].subject.site.rsr
    record_assessment(platform, regulator, {"rsr": 0.05, "assume_missing": True}, hazard="earthquake")
    assert rank(storm, regulator).lines[0].subject.site.rsr == pytest.approx(provisional)


def storm_rsr(storm, user):
    (line,) = rank(storm, user).lines
    return line.subject.site.rsr, line.subject.provisional


def test_damage_never_raises_the_rsr_that_ranks_a_platform(storm, add_platform, regulator, survey_after):
    platform, mild = (
        add_platform(installed=date(2005, 1, 1)),
        dict.fromkeys(("life", "spill", "economic"), "low"),
    )
    record_assessment(platform, regulator, {"rsr": 1.4, "level": 4, "consequences": mild})
    assert storm_rsr(storm, regulator) == (1.4, False)
    survey_after(platform, 2, 5, ("crack", "joint", "significant"))
    assert Standing.objects.get().rsr > 1.4
    assert storm_rsr(storm, regulator) == (1.4, False)


def test_an_outdated_assessment_ranks_no_better_than_the_register(storm, platform, regulator, survey_after):
    assumed, _ = storm_rsr(storm, regulator)
    record_assessment(platform, regulator, {"rsr": 3, "level": 3, "assume_missing": True})
    assert storm_rsr(storm, regulator) == (3, False)
    survey_after(platform, 2, 5, ("crack", "joint", "significant"))
    assert storm_rsr(storm, regulator) == (pytest.approx(assumed * 0.7 / 0.9), True)


@pytest.mark.parametrize("region", ["gulf-of-mexico", "california"])
def test_submitted_work_can_only_lower_the_rsr(storm, add_platform, regulator, operator, region):
    platform = add_platform(region=region)
    assumed, _ = storm_rsr(storm, regulator)
    for rsr, expected in ((3, (assumed, True)), (0.2, (0.2, False))):
        inputs = {"rsr": rsr, "assume_missing": True}
        record_assessment(platform, operator, inputs, hazard="storm", review="submitted")
        assert storm_rsr(storm, regulator) == expected


def test_a_storm_assessment_ranks_though_an_earthquake_governs(storm, platform, regulator):
    record_assessment(platform, regulator, {"rsr": 2.5, "assume_missing": True})
    record_assessment(platform, regulator, {"rsr": 0.05, "assume_missing": True}, hazard="earthquake")
    assert Standing.objects.get().hazard == "earthquake"
    assert storm_rsr(storm, regulator) == (2.5, False)


def test_a_list_serves_again_only_while_every_fact_holds(storm, platform, add_platform, regulator, outsider):
    first = rank(storm, regulator)
    assert rank(Storm.objects.get(), regulator) is first
    # Bare updates send no signal and move no version.
    Organization.objects.filter(pk=platform.operator_id).update(name="Renamed")
    assert rank(storm, regulator).lines[0].subject.operator == "Renamed"
    Storm.objects.update(fixes=northward(longitude=-80.0).rows())
    assert rank(Storm.objects.get(), regulator).counts == [1, 0, 0, 0]
    add_platform("Theirs", operator=outsider.organization)
    owner = platform.operator.members.create(username="owner", role="operator")
    assert [names(storm, user) for user in (owner, outsider)] == [[platform.label], ["Theirs"]]


def test_a_hindcast_overrides_the_estimate(api, storm, platform, regulator):
    client = api(regulator)
    assert client.get(f"/api/v1/storms/{storm.pk}/platforms/").data["results"][0]["waves_estimated"]
    client.post("/api/v1/hindcasts/", {"storm": storm.pk, "platform": platform.pk, "hs_m": 5})
    (row,) = client.get(f"/api/v1/storms/{storm.pk}/platforms/").data["results"]
    assert (row["waves_estimated"], row["hs_m"], row["max_wave_m"]) == (False, 5, 8.4)


def test_limits_come_from_the_policy_unless_the_storm_has_its_own(
    api, storm, add_platform, regulator, operator, lilis_rule
):
    add_platform(longitude=-91.0)  # 30 miles out.
    url, client = f"/api/v1/storms/{storm.pk}/", api(regulator)

    def levels():
        return client.get(f"{url}impact/").data["by_survey_level"]

    assert levels() == [0, 1, 0, 0]
    version = PolicyVersion.objects.get(name="gulf-of-mexico")
    version.document["storm_surveys"]["level_2_distance_miles"] = 35
    version.save()
    assert levels() == [0, 0, 1, 0]
    assert (
        client.patch(url, {"limits": {"level_2_category": 5, "level_2_chance_percent": 100}}).status_code
        == 200
    )
    assert levels() == [0, 1, 0, 0]
    assert "limits.level_2_category" in client.patch(url, {"limits": {"level_2_category": 6}}).data
    assert api(operator).patch(url, {"limits": None}).status_code == 403
    client.patch(url, {"limits": None})
    assert levels() == [0, 0, 1, 0]


def test_the_page_leads_with_the_answer_and_calls_waves_an_estimate(web, storm, add_platform, regulator):
    add_platform("<b>Near</b>", manned=True)
    add_platform("Far", longitude=-85.0)
    response = web(regulator).get(storm.get_absolute_url())
    assert "1 of the 2 platforms that stood needs a survey, 1 of them under water" in response.text
    assert "Waves are estimated from the track" in response.text
    assert "<b>Near" not in response.text
    (owner,) = response.context["operators"]
    assert (owner.operator, owner.share_underwater, owner.manned_underwater) == ("Owner Oil", 0.5, 1)


def test_the_page_shows_no_zero_for_what_is_unknown(web, storm, add_platform, regulator):
    add_platform(manned=None, deck_height_m=None)
    page = web(regulator).get(storm.get_absolute_url()).text
    assert "None to survey has a deck height on record" in page
    assert '<td class="num"><span class="soft">Unknown</span></td>' in page


def test_the_map_ends_category_3_where_the_wind_falls_through_96_knots(platform, regulator):
    track = northward(fixes=3)
    weakening = (*track.fixes[:2], track.fixes[2]._replace(wind_kt=72))
    (storm := Storm.of(Track(track.id, track.name, weakening))).save()
    assert storm_map(rank(storm, regulator))["data"][-1]["y"] == [25, 26, 26.5, None]


def test_a_floater_has_no_score(storm, add_platform, regulator):
    add_platform("Spar", type="spar", water_depth_m=900)
    assert rank(storm, regulator).lines[0].exposure.score is None


def test_the_export_follows_the_filter_and_keeps_text_as_text(web, storm, add_platform, operator):
    add_platform("=1+1", longitude=-91.4)
    add_platform("Far", longitude=-85.0)
    response = web(operator).get(f"/storms/{storm.pk}/export/?format=csv&level=2")
    (row,) = csv.DictReader(StringIO(response.getvalue().decode("utf-8-sig")))
    assert (row["name"], row["survey_level"], row["side"]) == ("'=1+1", "2", "right")
    assert row["reason"].startswith("Level II")


def test_an_outsider_sees_the_storm_and_none_of_the_platforms(web, api, storm, platform, regulator, outsider):
    api(regulator).post(f"/api/v1/storms/{storm.pk}/order/")
    for page in ("", "replay/", "surveys/", "export/", "surveys/export/"):
        response = web(outsider).get(f"/storms/{storm.pk}/{page}")
        assert response.status_code == 200
        assert not any(secret in response.getvalue() for secret in (b"Alpha", b"Owner Oil"))
    client = api(outsider)
    assert client.get(f"/api/v1/storms/{storm.pk}/impact/").data["platforms"] == 0
    for route in (f"storms/{storm.pk}/platforms/", "surveys/", "calibrations/evidence/"):
        assert client.get(f"/api/v1/{route}").data["count"] == 0
    assert client.get(f"/api/v1/platforms/{platform.pk}/storms/").status_code == 404
    assert "still open" not in web(outsider).get("/storms/").text


def test_no_page_asks_more_as_the_fleet_grows(web, api, storm, add_platform, survey_after, regulator):
    client, pages = web(regulator), ["", f"{storm.pk}/", f"{storm.pk}/surveys/", "calibration/"]

    def queries(platforms):
        add_platform("Still to survey")
        for _ in range(platforms):
            survey_after(add_platform(), 2, 5, ("crack", "joint", "significant"))
        api(regulator).post(f"/api/v1/storms/{storm.pk}/order/")
        with CaptureQueriesContext(connection) as captured:
            assert all(client.get(f"/storms/{page}").status_code == 200 for page in pages)
        return len(captured)

    assert queries(1) == queries(4)


def test_storms_are_found_by_name_year_strength_and_nearness(api, storm, add_storm, platform, viewer):
    add_storm("AL011999", "OTTO", date(1999, 8, 1), longitude=-40.0)

    def codes(query):
        return [row["code"] for row in api(viewer).get(f"/api/v1/storms/?{query}").data["results"]]

    assert codes("") == ["AL052020", "AL011999"]
    assert codes("q=ott") == codes("q=1999") == codes("q=al01") == ["AL011999"]
    assert codes("near=true") == codes("q=Tessa+(2020)") == ["AL052020"]
    assert codes("category=5") == []


def test_a_platform_lists_the_storms_that_it_lived_through(api, web, storm, add_storm, platform, operator):
    add_storm("AL011960", "EARLY", date(1960, 8, 1))
    add_storm("AL011999", "AWAY", date(1999, 8, 1), longitude=-40.0)
    (met,) = api(operator).get(f"/api/v1/platforms/{platform.pk}/storms/").data["results"]
    assert (met["storm"]["code"], met["survey_level"]) == ("AL052020", 2)
    assert "State the outcome: Tessa (2020)" in web(operator).get(f"/platforms/{platform.pk}/storms/").text
    assert [(each.on, each.title) for each in timeline_of(platform) if each.kind == "storm"] == [
        (date(2020, 9, 2), "Tessa (2020)")
    ]


def test_example_storms_and_real_platforms_never_meet(storm, add_platform, regulator):
    load_examples()
    add_platform("Real")
    lili = type(storm).objects.named("EXAMPLE-LILI")
    assert names(storm, regulator) == ["Real"]
    assert "Real" not in names(lili, regulator)
    assert "EI 275 A" in names(lili, regulator)
