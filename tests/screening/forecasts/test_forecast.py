import json
from datetime import date, datetime, timedelta
from io import BytesIO

import pytest
from django.urls import reverse
from django.utils import timezone
from openpyxl import load_workbook
from playwright.sync_api import expect

from fleet.jobs.models import Job, Worker
from fleet.platforms.models import Platform
from fleet.storms.models import Observation, Storm
from screening.examples.loading import load_examples, remove_examples
from screening.forecasts.models import Advisory, Sampling
from tests.fixtures.pdfs import pages_of, text_of
from tests.fixtures.storms import hurdat2, northward
from tests.screening.forecasts.advisories import ISSUED, advisory, deck, next_advisory


@pytest.fixture
def fleet(add_platform, outsider):
    add_platform("Hit", key="hit", manned=True, longitude=-91.2, water_depth_m=70.0, oil_bbl_per_day=900)
    add_platform("First", key="first", manned=True, latitude=27.6, type="spar", water_depth_m=900.0)
    add_platform("Far", key="far", manned=True, longitude=-97.0, latitude=26.5)
    add_platform("Rival <b>", key="rival", operator=outsider.organization, manned=False, oil_bbl_per_day=50)


@pytest.fixture
def storm(fleet, imported):
    imported(advisory())
    return Storm.objects.get()


def answer(api, user, storm, **query):
    found = api(user).get(f"/api/v1/storms/{storm.pk}/forecast/", query).json()
    return found, {row["key"]: row for row in found["platforms"]}


def test_the_command_and_the_api_answer_from_an_advisory_alone(storm, add_platform, cli, api, regulator):
    add_platform(key="nowhere", latitude=None, longitude=None)
    (listed,) = api(regulator).get("/api/v1/storms/").json()["results"]
    found, rows = answer(api, regulator, Storm(pk=listed["id"]))
    assert json.loads(cli("forecast", "Tessa").stdout) == found
    assert json.loads(cli("forecast", "AL052020", "--advisory", 7).stdout) == found
    assert found["expected_destroyed"] == pytest.approx(
        sum(row["chance_destroyed"] or 0 for row in rows.values())
    )
    assert rows["hit"]["chance_destroyed"] > 100 * rows["far"]["chance_destroyed"]
    # The 34 kt winds reach 140 nmi ahead of a storm that is 330 nmi off at 10 kt: 19 hours, if it is on time.
    assert 10 <= (datetime.fromisoformat(rows["hit"]["gales_from"]) - ISSUED) / timedelta(hours=1) <= 19
    assert rows["far"]["gales_from"] is None
    assert (rows["first"]["chance_destroyed"], rows["first"]["chance_wave_in_deck"]) == (None, None)
    assert rows["first"]["gales_from"] < rows["hit"]["gales_from"]
    assert rows["nowhere"]["chance_gales"] is None
    assert (found["in_path"], found["manned_in_path"], found["oil_bbl_per_day_in_path"]) == (3, 2, 950)
    assert "no official forecast" in found["cautions"][0]
    assert "cannot be judged" in " ".join(found["cautions"])
    other = json.loads(cli("forecast", "Tessa", "--seed", 1).stdout)
    assert other["expected_destroyed"] != found["expected_destroyed"]
    assert Sampling.objects.count() == 1


def test_what_is_not_there_is_said(storm, add_storm, cli, api, web, regulator):
    assert "It has: 7" in cli("forecast", "Tessa", "--advisory", 3).stderr
    assert "Import an advisory" in cli("forecast", add_storm("AL091999", "OLD").code).stderr
    url = f"/api/v1/storms/{storm.pk}/forecast/"
    assert [api(regulator).get(url, {"advisory": n}).status_code for n in (3, "x")] == [404, 400]
    assert (
        web(regulator).get(reverse("storm-forecast", args=[storm.pk]), {"advisory": "x"}).status_code == 404
    )


def test_an_operator_sees_only_its_own_with_the_same_figures(storm, api, web, regulator, outsider):
    _, everyone = answer(api, regulator, storm)
    found, rows = answer(api, outsider, storm)
    assert rows == {"rival": everyone["rival"]}
    assert [each["operator"] for each in found["operators"]] == ["Rival Gas"]
    assert found["expected_destroyed"] == rows["rival"]["chance_destroyed"]
    client, base = web(outsider), f"/storms/{storm.pk}/forecast"
    page = client.get(f"{base}/", {"whom": "all"}).text
    assert "Rival &lt;b&gt;" in page
    for text in (
        page,
        client.get(f"{base}.csv").getvalue().decode(),
        text_of(client.get(f"{base}.pdf").content),
    ):
        assert "Hit" not in text
        assert "Owner Oil" not in text


def test_a_past_advisory_takes_the_fleet_that_stood_and_nothing_later(
    storm, add_platform, imported, api, web, regulator, survey_after
):
    add_platform(key="since removed", removed=date(2021, 1, 1))
    add_platform(key="gone", removed=date(2020, 8, 1))
    add_platform(key="later", installed=date(2020, 10, 1))
    before, rows = answer(api, regulator, storm)
    assert rows.keys() == {"hit", "first", "far", "rival", "since removed"}

    imported(hurdat2(northward()))
    hit, rival = (Platform.objects.get(key=key) for key in ("hit", "rival"))
    survey_after(hit, 2, 3, ("crack", "leg", "significant"))
    Observation.objects.create(storm=storm, platform=rival, outcome="failure_2")
    assert answer(api, regulator, storm)[0] == before

    page = web(regulator).get(reverse("storm-forecast", args=[storm.pk]))
    happened = page.context["hindsight"]
    assert (happened.recorded, sum(happened.waves.values())) == (1, 4)
    assert [gap.lead_h for gap in happened.gaps] == [24, 36, 48]
    assert happened.gaps[0].apart_nmi == pytest.approx(
        90, abs=0.5
    )  # 26.5° N was forecast, and it was at 25° N.
    assert "See whom to survey" in page.text


def test_the_page_orders_the_evacuation_by_the_lead_time_and_says_what_changed(
    storm, imported, web, operator
):
    imported(next_advisory(west=90.5, north=24.7))
    client, url = web(operator), reverse("storm-forecast", args=[storm.pk])
    page = client.get(url, {"lead_hours": 6, "advisory": 7})
    first, second = page.context["page"]
    assert [call.line.platform.name for call in (first, second)] == ["First", "Hit"]
    assert second.line.gales_from - second.leave_by == timedelta(hours=6)
    assert not second.is_due
    assert "not the newest advisory" in page.text

    page = client.get(url)
    assert page.context["lead_hours"] == 6
    assert "farther north-east" in page.context["changes"][1]
    assert "sooner" in page.context["page"][1].change
    assert "Should be at most 168" in client.get(url, {"lead_hours": 1440}).text

    sheet = load_workbook(BytesIO(client.get(f"{url[:-1]}.xlsx", {"advisory": 7}).getvalue())).active
    row = dict(zip(*(list(sheet.values)[n] for n in (0, 2)), strict=True))
    assert (row["Platform"], row["Start to evacuate, 6 h before (UTC)"]) == (
        "Hit",
        second.leave_by.replace(tzinfo=None),
    )


def test_models_that_leave_the_cone_are_drawn_and_pointed_out(fleet, imported, web, viewer):
    imported(deck(cycles=1))
    page = web(viewer).get(Advisory.objects.get().get_absolute_url())
    assert "2 of 2 leave the cone" in page.text
    assert [trace["text"] for trace in page.context["map"]["data"] if trace["name"] == "Models"] == [
        "AP01",
        "HWRF",
    ]


def test_a_worker_samples_an_advisory_while_the_page_waits(fleet, imported, web, operator, run_jobs):
    Worker.objects.create(name="one", seen_at=timezone.now())
    imported(advisory())
    client, url = web(operator), Advisory.objects.get().get_absolute_url()
    assert "Working out" in client.get(url).text
    assert "Waiting for a worker" in client.get(url, headers={"HX-Request": "true"}).text
    run_jobs()
    assert (Job.objects.get().status, Sampling.objects.count()) == ("done", 1)
    assert "HX-Redirect" in client.get(url, headers={"HX-Request": "true"})
    assert "are in the path" in client.get(url).text


def test_a_storm_far_away_and_an_empty_fleet_are_answered(imported, add_platform, web, regulator):
    imported(advisory(west=45.0))
    url = Advisory.objects.get().get_absolute_url()
    assert "No platform on record" in web(regulator).get(url).text
    add_platform()
    assert "No platform has a chance of gales" in web(regulator).get(url).text
    assert "never shows that a platform is safe" in text_of(
        web(regulator).get(url.replace("/?", ".pdf?")).content
    )


def test_a_drill_is_marked_and_stays_apart(storm, api, web, regulator, operator):
    shift = {"name": "Spring", "advisory": Advisory.objects.get().pk, "north_nmi": 30, "stronger_kt": -20}
    assert api(operator).post("/api/v1/drills/", shift).status_code == 403
    made = Advisory.objects.get(pk=api(regulator).post("/api/v1/drills/", shift).json()["id"])
    assert made.track.fixes[0][1:4] == (23.5, -91.5, 100)
    assert timezone.now() - made.issued < timedelta(hours=1, minutes=1)
    assert (made.storm.code, made.storm.fixes, storm.advisories.count()) == ("DRILL-1", [], 1)
    assert answer(api, operator, made.storm)[0]["is_drill"]
    client = web(operator)
    assert "This is a drill" in client.get(made.get_absolute_url()).text
    assert "This is a drill" in text_of(client.get(f"/storms/{made.storm_id}/forecast.pdf").content)
    assert "Drill Spring" in client.get(reverse("storms")).text
    assert api(regulator).delete(f"/api/v1/storms/{made.storm_id}/").status_code == 204


def test_a_drill_that_no_storm_could_follow_is_refused(web, regulator):
    typed = {"name": "X", "latitude_0": "24 N", "longitude_0": "90 W", "wind_kt_0": 100, "wind_kt_24": 100}
    client = web(regulator)
    assert "at least one later" in client.post(reverse("drill"), typed).text
    assert "Is needed" in client.post(reverse("drill"), typed | {"latitude_24": 27}).text
    assert (
        "impossible jump"
        in client.post(reverse("drill"), typed | {"latitude_24": 27, "longitude_24": 91}).text
    )
    assert not Storm.objects.exists()


@pytest.mark.thorough
def test_the_examples_hold_a_forecast(cli):
    load_examples()
    found = json.loads(cli("forecast", "EXAMPLE-LILI").stdout)
    assert found["advisory"] == 2
    assert [bool(row["gales_from"]) for row in found["platforms"] if row["name"][:2] == "EI"] == [True] * 16
    assert found["expected_destroyed"] > 0.1
    remove_examples()
    assert not Advisory.objects.exists()


def test_from_a_pasted_advisory_to_the_briefing(browse, regulator, fleet):
    page = browse(regulator)
    page.goto(reverse("forecasts"))
    for text in (advisory().replace("26.5N", "26.5"), advisory()):
        page.get_by_label("Text of the forecast/advisory").fill(text)
        page.get_by_role("button", name="Show the platforms at risk").click()
        if text != advisory():
            expect(page.locator(".errorlist")).to_contain_text("Line 20: ")
    expect(
        page.get_by_role("heading", name="3 platforms of 4 are in the path, 2 of them manned")
    ).to_be_visible()
    expect(page.locator(".legend")).to_contain_text("Cone")
    page.get_by_label("Hours needed to evacuate").fill("36")
    page.get_by_role("button", name="Update").click()
    expect(page.get_by_role("heading", name="2 should start at once")).to_be_visible()
    with page.expect_download() as saved:
        page.get_by_role("link", name="Briefing (PDF)").click()
    pdf = saved.value.path().read_bytes()
    assert len(pages_of(pdf)) == 1
    for words in ("Tessa (2020), advisory 7", "36 hours before", "1. First At once", "no official forecast"):
        assert words in text_of(pdf)


@pytest.mark.thorough
def test_a_drill_is_drawn_on_the_map(browse, regulator, fleet):
    page = browse(regulator)
    page.goto(reverse("drill"))
    expect(page.locator(".legend")).to_contain_text("Platforms")
    page.get_by_label("Name of the drill").fill("Drawn")
    box = page.locator(".nsewdrag").bounding_box()
    for hours, down in ((0, 0.7), (12, 0.55), (24, 0.4)):
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] * down)
        expect(page.get_by_label(f"Latitude at {hours} hours")).not_to_have_value("")
    page.get_by_role("button", name="Start the drill").click()
    expect(page.get_by_text("This is a drill")).to_be_visible()
    first, _, last = Advisory.objects.get().track.fixes
    assert 20 < first.latitude < last.latitude < 29
    assert -97 < first.longitude == last.longitude < -85
