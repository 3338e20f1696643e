"""Each platform's chances in a storm, and the counts that they add up to."""

import csv
import json
from datetime import date
from io import StringIO

import pytest

from fleet.platforms.editing import save_platform
from fleet.storms.models import Storm
from reliability.hazard.track import Track
from screening.assessments.recording import record_assessment
from screening.policies.models import PolicyVersion
from screening.storms.ranking import platforms_for, rank, rank_platforms
from screening.storms.rows import row_of
from tests.fixtures.html_forms import untouched
from tests.fixtures.storms import northward
from tests.real_files import real_file

LIMITS_OF_0_1_0 = {
    "level_1_wind_mph": 74.0,
    "level_2_distance_miles": 25.0,
    "level_2_category": 3,
    "surge_m": 1.0,
    "wave_margin": 1.25,
    "assumed_rsr": 1.0,
}


def chances(storm, user, **options):
    return {line.subject.label: line.exposure.chance_destroyed for line in rank(storm, user, **options).lines}


def test_every_door_orders_by_the_chance_and_puts_no_figure_last(
    cli, api, web, storm, add_platform, regulator
):
    add_platform("Spar", type="spar")
    add_platform("North Sea", latitude=57.0, longitude=2.0)
    add_platform("New", installed=date(2015, 6, 1))
    add_platform("Old")
    add_platform("Low deck", deck_height_m=6)
    rows = json.loads(cli("storm", "Tessa").stdout)
    assert [row["name"] for row in rows] == ["Low deck", "Old", "New", "North Sea", "Spar"]
    assert all(0 < row["chance_destroyed"] < row["chance_damaged"] < 1 for row in rows[:3])
    assert (rows[3]["hs_m"], rows[3]["chance_destroyed"] < 1e-12, rows[4]["chance_destroyed"]) == (
        0,
        True,
        None,
    )
    assert rows[0]["score"] == pytest.approx(rows[0]["max_wave_m"] ** 2 / rows[0]["rsr"], rel=0.01)
    listed = api(regulator).get(f"/api/v1/storms/{storm.pk}/platforms/").data["results"]
    assert [row["chance_damaged"] for row in listed] == [row["chance_damaged"] for row in rows]
    sheet = web(regulator).get(f"/storms/{storm.pk}/export/").getvalue().decode("utf-8-sig")
    assert float(next(csv.DictReader(StringIO(sheet)))["chance_destroyed"]) == rows[0]["chance_destroyed"]


def test_the_expected_count_is_that_of_the_readers_own_platforms(
    api, storm, add_platform, regulator, outsider
):
    for owner in (outsider.organization, None, None):
        add_platform(operator=owner)
    each = chances(storm, regulator)["Alpha"]
    for user, count in ((regulator, 3), (outsider, 1)):
        impact = api(user).get(f"/api/v1/storms/{storm.pk}/impact/").data
        assert impact["destroyed"]["expected"] == pytest.approx(count * each)
        assert sum(row["expected_destroyed"] for row in impact["operators"]) == pytest.approx(count * each)
        assert (
            0 <= impact["destroyed"]["low"] <= impact["destroyed"]["high"] <= impact["with_figure"] == count
        )


def test_a_hindcast_and_an_open_finding_move_the_chance(api, storm, platform, regulator, survey_after):
    (sound,) = chances(storm, regulator).values()
    survey_after(platform, 2, -100, ("severed", "brace", "significant"))
    (worn,) = chances(storm, regulator).values()
    api(regulator).post("/api/v1/hindcasts/", {"storm": storm.pk, "platform": platform.pk, "hs_m": 2})
    assert chances(storm, regulator)["Alpha"] < 1e-6 < sound < worn


def test_a_stated_loss_leaves_that_storms_chance_and_ends_the_next_ones(
    api, storm, add_storm, platform, regulator
):
    before, later = chances(storm, regulator), add_storm("AL052021", "UMA", date(2021, 9, 2))
    api(regulator).post(
        "/api/v1/observations/", {"storm": storm.pk, "platform": platform.pk, "outcome": "failure_2"}
    )
    assert chances(storm, regulator) == pytest.approx(before)
    assert chances(later, regulator) == chances(storm, regulator, replay=True) == {"Alpha": None}
    assert rank(later, regulator).lines[0].reason.endswith("It had already been destroyed.")


def test_a_category_2_storm_sends_the_weak_under_water_by_limits_stored_by_0_1_0(api, platform, regulator):
    track = northward()
    broad = [fix._replace(wind_kt=95, radii_nmi=(240,) * 4 + (150,) * 4 + (100,) * 4) for fix in track.fixes]
    (storm := Storm.of(Track(track.id, track.name, tuple(broad)))).save()
    version = PolicyVersion.objects.get(name="gulf-of-mexico")
    version.document["storm_surveys"] = LIMITS_OF_0_1_0
    version.save()
    for storm.limits, level in ((None, 2), (LIMITS_OF_0_1_0, 2), ({"level_2_chance_percent": 100}, 1)):
        assert rank(storm, regulator).lines[0].exposure.survey_level == level


def test_a_list_that_is_mended_after_each_change_equals_one_made_afresh(
    api, storm, add_platform, regulator, operator, outsider, survey_after
):
    a, b, c = (add_platform(name) for name in "ABC")

    def edit(platform, **fields):
        vars(platform).update(fields)
        save_platform(platform, regulator)

    for change in (
        lambda: None,
        lambda: record_assessment(c, regulator, {"rsr": 0.4, "assume_missing": True}),
        lambda: survey_after(b, 2, -9, ("crack", "joint", "significant")),
        lambda: edit(a, operator_id=outsider.organization_id),
        lambda: api(regulator).post("/api/v1/hindcasts/", {"storm": storm.pk, "platform": c.pk, "hs_m": 3}),
        lambda: add_platform("D", deck_height_m=7),
        lambda: api(regulator).delete(f"/api/v1/platforms/{a.pk}/"),
        lambda: edit(b, removed=date(2010, 1, 1)),
    ):
        change()
        for user in (regulator, operator, outsider):
            afresh = rank_platforms(storm, platforms_for(storm, user))
            assert list(map(row_of, rank(storm, user).lines)) == list(map(row_of, afresh.lines))
    assert list(chances(storm, regulator)) == ["D", "C"]


@pytest.mark.thorough
def test_the_gulfs_record_imports_as_it_stands_and_ike_and_gustav_send_divers(cli, model_runs):
    files = "fleets/gulf-fleet.csv", "storms/hurdat2-atlantic-1851-2024.txt", "metocean/gulf-bathymetry.csv"
    for name in (*files, "losses/totals.csv", "losses/stated.csv"):
        assert cli("import", real_file(name)).exit_code == 0
    for name in ("Gustav 2008", "Ike 2008"):
        rows = json.loads(cli("storm", name).stdout)
        assert all(row["survey_level"] >= 2 for row in rows[:60])
    assert 59 / 2 < sum(row["chance_destroyed"] or 0 for row in rows) < 59 * 2
    assert not model_runs


def test_a_regulator_sets_the_limit_and_the_count_on_the_storms_tabs(web, storm, platform, regulator):
    client = web(regulator)
    for tab, typed in (("limits", {"level_2_chance_percent": "100"}), ("losses", {"destroyed": "7"})):
        url = f"/storms/{storm.pk}/{tab}/"
        assert client.post(url, untouched(client.get(url).text) | typed).status_code == 302
    page = client.get(storm.get_absolute_url()).text
    assert "at least 7 destroyed" in page and "% likely to be destroyed" not in page
