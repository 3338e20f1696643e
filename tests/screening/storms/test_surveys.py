from datetime import date, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from fleet.inspections.editing import set_withdrawn
from fleet.storms.models import Storm, Survey
from fleet.storms.survey_status import follow
from reliability.hazard.track import Fix, Track
from screening.storms.survey_orders import order_surveys, surveys_of
from tests.fixtures.storms import PASSED, hurdat2, northward

pytestmark = pytest.mark.usefixtures("lilis_rule")
SEVERED = ("severed", "brace", "significant")


@pytest.fixture
def followed(storm, platform, regulator):
    """The platform has a Level II survey ordered."""
    order_surveys(storm, regulator)
    return lambda: follow(surveys_of(storm, regulator))[0]


def test_one_action_orders_those_still_in_place_and_again_changes_nothing(
    web, storm, add_platform, regulator
):
    add_platform("Near")
    add_platform("Windy", longitude=-91.0)
    add_platform("Far", longitude=-85.0)
    add_platform("Gone", removed=date(2021, 1, 1))
    client, url = web(regulator), f"/storms/{storm.pk}/order/"
    assert "1 of 1 survey still open" in client.post(url, {"least_level": 2}, follow=True).text
    client.post(url, {"least_level": 1})
    assert "nothing more to order" in client.post(url, {"least_level": 1}, follow=True).text
    assert dict(Survey.objects.values_list("platform__name", "level")) == {"Near": 2, "Windy": 1}


def test_only_a_regulator_orders_withdraws_or_deletes(
    web, api, storm, followed, operator, outsider, regulator
):
    survey = followed().survey
    for route in (
        f"storms/{storm.pk}/order/",
        f"surveys/{survey.pk}/withdraw/",
        f"storms/{storm.pk}/delete/",
    ):
        assert web(operator).post(f"/{route}", {"least_level": 1}).status_code == 403
    assert web(outsider).post(f"/surveys/{survey.pk}/withdraw/").status_code == 404
    assert api(operator).post(f"/api/v1/storms/{storm.pk}/order/").status_code == 403
    assert api(regulator).delete(f"/api/v1/storms/{storm.pk}/").status_code == 400
    assert api(regulator).delete(f"/api/v1/surveys/{survey.pk}/").status_code == 204
    assert api(regulator).delete(f"/api/v1/storms/{storm.pk}/").status_code == 204


def test_a_due_date_is_kept_and_can_pass(api, storm, platform, regulator):
    client, today = api(regulator), timezone.localdate()
    assert "due" in client.post(f"/api/v1/storms/{storm.pk}/order/", {"due": "2020-01-01"}).data
    assert client.post(f"/api/v1/storms/{storm.pk}/order/", {"due": today}).data["added"] == 1
    assert client.get("/api/v1/surveys/").data["results"][0]["status"] == "open"
    Survey.objects.update(due=today - timedelta(days=1))
    assert client.get(f"/api/v1/surveys/{Survey.objects.get().pk}/").data["status"] == "overdue"


def test_only_a_whole_later_inspection_of_that_level_completes_it(
    followed, platform, survey_after, regulator
):
    survey_after(platform, 3, -1)
    survey_after(platform, 1, 1)
    survey_after(platform, 2, 2, partial=True)
    assert (followed().status, followed().outcome) == ("open", "")
    whole = survey_after(platform, 2, 3)
    assert (followed().status, followed().inspection, followed().outcome) == ("done", whole, "survival")
    set_withdrawn(whole, regulator, True, "Wrong platform")
    assert followed().status == "open"


@pytest.mark.parametrize(
    ("finding", "status", "outcome"),
    [
        (SEVERED, "done", "damage_2"),
        (("collapsed", "structure", "significant"), "lost", "failure_2"),
        (("dent", "brace", "moderate"), "done", ""),
        (("dent", "brace", "minor"), "done", "survival"),
        (("corrosion", "leg", "significant"), "done", "survival"),
        (("missing", "secondary", "significant"), "done", "survival"),
    ],
)
def test_findings_give_the_outcome(followed, platform, survey_after, finding, status, outcome):
    survey_after(platform, 2, 10, finding)
    assert (followed().status, followed().outcome) == (status, outcome)


def test_damage_that_was_there_before_is_not_put_down_to_the_storm(followed, platform, survey_after):
    survey_after(platform, 2, -100, SEVERED)
    survey_after(platform, 2, 10, SEVERED)
    assert (followed().status, followed().outcome) == ("done", "")


def test_one_inspection_after_two_storms_blames_neither(
    followed, add_storm, platform, survey_after, regulator
):
    later = add_storm("AL092020", "UMA", PASSED + timedelta(days=24))
    order_surveys(later, regulator)
    survey_after(platform, 2, 40, SEVERED)
    assert [(each.status, each.outcome) for each in (followed(), *follow(surveys_of(later, regulator)))] == [
        ("done", "")
    ] * 2


def test_damage_found_at_level_2_calls_for_level_3(followed, storm, platform, survey_after, regulator):
    survey_after(platform, 2, 10, SEVERED)
    assert len(order_surveys(storm, regulator).raised) == 1
    assert (followed().survey.level, followed().status, followed().outcome) == (3, "open", "damage_2")
    survey_after(platform, 3, 20)
    assert followed().status == "done"
    assert not order_surveys(storm, regulator).surveys


def test_a_newer_track_raises_an_order_and_never_lowers_one(add_platform, regulator, import_text):
    add_platform("West", longitude=-92.0)
    add_platform("East", longitude=-91.5)
    for longitude in (-91.5, -92.0):
        import_text(hurdat2(northward(longitude=longitude)))
        orders = order_surveys(Storm.objects.get(), regulator)
    assert (len(orders.added), len(orders.raised)) == (0, 1)
    assert set(Survey.objects.values_list("level", flat=True)) == {2}


def test_a_remnant_that_comes_back_nearer_does_not_date_the_survey(platform, survey_after, regulator):
    first = northward(longitude=-91.8)
    back = [Fix(first.end + timedelta(days=6 + n), 28.5, -88.5 - 3 * n, 25.0) for n in range(3)]
    (storm := Storm.of(Track(first.id, first.name, (*first.fixes, *back)))).save()
    (order,) = order_surveys(storm, regulator).added
    assert order.line.exposure.passed_at.date() == PASSED + timedelta(days=8)
    survey_after(platform, 2, 2)
    (followed,) = follow(surveys_of(storm, regulator))
    assert (followed.survey.passed_on, followed.status) == (PASSED, "done")


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", {"Alder", "Birch", "Cedar"}),
        ("status=open", {"Cedar"}),
        ("status=done", {"Alder", "Birch"}),
        ("status=damage", {"Birch"}),
        ("status=done&q=ald", {"Alder"}),
        ("q=elm", set()),
    ],
)
def test_the_page_and_its_export_follow_one_filter(
    web, storm, add_platform, survey_after, regulator, query, expected
):
    at = {name: add_platform(name) for name in ("Alder", "Birch", "Cedar")}
    order_surveys(storm, regulator)
    survey_after(at["Alder"], 2, 5)
    survey_after(at["Birch"], 2, 5, SEVERED)
    page = web(regulator).get(f"/storms/{storm.pk}/surveys/?{query}").text
    export = (
        web(regulator).get(f"{reverse('storm-surveys-export', args=[storm.pk])}?{query}").getvalue().decode()
    )
    assert "1 of 3 surveys still open" in page
    assert {name for name in at if name in page} == {name for name in at if name in export} == expected
