"""A storm's waves are modelled once, by a worker or on the spot, and again only when their inputs change."""

from dataclasses import replace
from datetime import date

import pytest
from django.utils import timezone

from fleet.jobs.models import Job, Worker
from fleet.jobs.queue import cancel
from fleet.platforms.editing import save_platform
from fleet.storms.models import Storm
from reliability.risk.catalogue import fingerprint
from reliability.waves.resolution import COARSE
from screening.risk.shipped import gulf_catalogue
from screening.storms import footprints
from screening.storms.chart import storm_map
from screening.storms.models import StoredFootprint
from screening.storms.ranking import rank
from tests.fixtures.storms import grid_file, hurdat2, northward
from toolkit.units import lengths_in


@pytest.fixture
def worker(db, settings):
    Worker.objects.create(name="alive", seen_at=timezone.now())


def test_an_import_models_nothing_and_each_change_of_input_models_once(
    imported, platform, add_platform, regulator, model_runs, monkeypatch
):
    def runs_after_reading():
        for _ in range(2):
            footprints.waves_of(Storm.objects.get())
        return len(model_runs)

    imported(hurdat2(northward(fixes=6)))
    assert (len(model_runs), Job.objects.count(), runs_after_reading()) == (0, 0, 1)
    platform.name, platform.water_depth_m = "Renamed", 40.2
    save_platform(platform, regulator)
    add_platform("In the North Sea", latitude=57.0, longitude=2.0)
    assert runs_after_reading() == 1
    imported(hurdat2(northward()))
    assert runs_after_reading() == 2
    imported(grid_file())
    assert runs_after_reading() == 3
    monkeypatch.setattr(footprints, "MODEL_VERSION", "next")
    assert (runs_after_reading(), StoredFootprint.objects.count()) == (4, 1)


def test_the_catalogue_serves_the_very_track_that_it_was_made_from(
    storm, platform, regulator, model_runs, monkeypatch
):
    past = gulf_catalogue().storms[-1]._replace(fingerprint=fingerprint(storm.track))
    monkeypatch.setattr(
        footprints, "catalogues_in_force", lambda: [replace(gulf_catalogue(), storms=(past,))]
    )
    assert rank(storm, regulator).lines[0].exposure.hs_m == past.footprint.at(28.5, -91.5, 40).hs_m[0]
    assert not model_runs


def test_a_page_waits_for_one_job_whose_progress_an_operator_can_see(
    web, storm, platform, operator, regulator, worker, run_jobs, model_runs
):
    for user in (operator, regulator):
        assert "Its waves are being modelled" in web(user).get(storm.get_absolute_url()).text
    poll = f"/storms/{storm.pk}/waves/"
    assert "Waiting for a worker" in web(operator).get(poll).text
    assert (Job.objects.count(), model_runs) == (1, [])
    run_jobs()
    assert web(operator).get(poll)["HX-Refresh"] == "true"
    assert "of your 1 platform destroyed" in web(operator).get(storm.get_absolute_url()).text
    assert len(model_runs) == 1


@pytest.mark.parametrize("way", ["rest", "now", "cancelled"])
def test_nobody_has_to_wait_for_the_worker(way, web, api, storm, platform, regulator, worker):
    web(regulator).get(storm.get_absolute_url())
    if way == "rest":
        assert api(regulator).get(f"/api/v1/storms/{storm.pk}/platforms/").data["results"][0]["hs_m"] > 5
        return
    if way == "cancelled":
        cancel(Job.objects.get())
    assert "platform destroyed" in web(regulator).get(f"/storms/{storm.pk}/?{way}").text


def test_the_timeline_models_nothing_and_rest_answers_in_full(
    web, api, storm, platform, operator, regulator, model_runs
):
    assert "Its waves have not been modelled" in web(operator).get(f"/platforms/{platform.pk}/timeline/").text
    assert not model_runs
    (met,) = api(operator).get(f"/api/v1/platforms/{platform.pk}/storms/").data["results"]
    (row,) = api(regulator).get(f"/api/v1/storms/{storm.pk}/platforms/").data["results"]
    assert met["chance_destroyed"] > 0.01 and len(model_runs) == 1
    assert all(met[name] == row[name] for name in met if name != "storm")


def test_many_storms_of_one_platform_take_the_coarse_grid(
    api, add_storm, platform, operator, settings, model_runs
):
    settings.COARSE_WAVES = False
    for year in range(2016, 2020):
        add_storm(f"AL05{year}", passed=date(year, 9, 2), fixes=4)
    for _ in range(2):
        met = api(operator).get(f"/api/v1/platforms/{platform.pk}/storms/").data["results"]
    assert [resolution for _, resolution in model_runs] == [COARSE] * 4
    assert all(each["hs_m"] > 3 for each in met)


def test_the_map_draws_the_waves_in_the_readers_unit_and_only_over_their_own_seas(
    storm, platform, regulator, outsider
):
    def highest():
        return max(height or 0 for row in storm_map(rank(storm, regulator))["data"][0]["z"] for height in row)

    metres = highest()
    with lengths_in("ft"):
        assert highest() * 0.3048 == pytest.approx(metres, abs=0.1)
    assert metres >= rank(storm, regulator).lines[0].exposure.hs_m
    assert not rank(storm, outsider).waves.footprints


def test_a_storm_with_only_forecasts_has_no_list(web, api, cli, platform, regulator):
    now, empty = timezone.now(), {"south": 90, "north": -90, "west": 0, "east": 0}
    storm = Storm.objects.create(code="AL012030", name="ANA", start=now, end=now, fixes=[], **empty)
    for page in ("", "replay/", "surveys/", "limits/", "export/", "losses/"):
        assert web(regulator).get(f"/storms/{storm.pk}/{page}").url == f"/storms/{storm.pk}/forecast/"
    client, where = api(regulator), {"storm": storm.pk, "platform": platform.pk}
    assert client.get(f"/api/v1/storms/{storm.pk}/").data["fixes"] == []
    assert "only a forecast" in client.get(f"/api/v1/storms/{storm.pk}/impact/").text
    assert "only a forecast" in client.post("/api/v1/hindcasts/", where | {"hs_m": 5}).text
    assert "only a forecast" in cli("storm", "AL012030").stderr
    assert "Forecast only" in web(regulator).get("/storms/").text
