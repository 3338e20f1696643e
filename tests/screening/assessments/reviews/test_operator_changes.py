"""What an operator changes with no review keeps its author, and reaches the regulators."""

import pytest

from fleet.accounts.models import console_user
from fleet.inspections.editing import set_withdrawn
from fleet.platforms.editing import save_platform
from fleet.platforms.models import Platform
from fleet.storms.models import Capacity, Observation
from screening.assessments.reviews.operator_changes import operator_changes, unseen_count
from screening.storms.survey_orders import order_surveys
from tests.fixtures.html_forms import submissions, untouched
from tests.fixtures.inspections import CRACK
from tests.fixtures.storms import HOURS, STRENGTH

API = "/api/v1"
CLOSED = "survey ordered after Tessa (2020)"


def only_change(regulator):
    (change,) = operator_changes(regulator)
    return change


@pytest.fixture
def edit(web, api, imported, operator, platform):
    """`edit(door, field=value)` is the operator's change to the platform."""

    def through(door, **fields):
        if door == "form":
            url, client = f"/platforms/{platform.pk}/edit/", web(operator)
            assert client.post(url, untouched(client.get(url).text) | fields).status_code == 302
        elif door == "rest":
            assert api(operator).patch(f"{API}/platforms/{platform.pk}/", fields).status_code == 200
        else:
            imported(f"key,name,{','.join(fields)}\n100-1,Alpha,{','.join(fields.values())}\n", operator)

    return through


@pytest.mark.parametrize("door", ["form", "rest", "import"])
@pytest.mark.parametrize(
    ("fields", "what", "closes"),
    [
        ({"removed": "2021-03-04"}, "Marked it as removed on 2021-03-04", True),
        ({"status": "planned"}, "Marked it as not yet installed", True),
        ({"type": "spar"}, "Changed its type to “Spar”, which is not scored", False),
        ({"region": "california"}, "Changed its region from “Gulf of Mexico” to “California”", False),
    ],
)
def test_an_edit_that_escapes_screening_is_listed(
    edit, storm, operator, regulator, door, fields, what, closes
):
    order_surveys(storm, regulator)
    edit(door, **fields)
    change = only_change(regulator)
    assert (change.what, change.author, CLOSED in change.detail) == (what, operator, closes)
    assert change.source == ("list.csv" if door == "import" else "")


def test_ordinary_edits_and_a_regulators_own_are_not_listed(edit, api, platform, regulator):
    edit("rest", type="caisson", wells=3, latitude=28.6)
    api(regulator).patch(f"{API}/platforms/{platform.pk}/", {"status": "removed"})
    assert operator_changes(regulator) == []


def test_erasing_what_screening_needs_is_listed(edit, regulator):
    edit("rest", type=None, installed=None, latitude=None, longitude=None)
    assert all(words in only_change(regulator).what for words in ("not screened", "erased its position"))


def test_deleting_the_regulators_platform_retires_it(web, api, platform, operator, regulator):
    url = f"/platforms/{platform.pk}/delete/"
    assert "Someone else added it" in web(operator).get(url).text
    web(operator).post(url)
    assert Platform.objects.get().retired
    assert (only_change(regulator).what, only_change(regulator).author) == ("Retired it", operator)
    assert api(operator).delete(f"{API}/platforms/{platform.pk}/").json()["retired"]
    assert api(regulator).delete(f"{API}/platforms/{platform.pk}/").status_code == 204
    assert only_change(regulator).platform_label == "Alpha"


def test_retiring_says_which_survey_it_closed(api, platform, storm, operator, regulator):
    order_surveys(storm, regulator)
    api(operator).delete(f"{API}/platforms/{platform.pk}/")
    assert CLOSED in only_change(regulator).detail


@pytest.mark.parametrize("touch", [None, "edit", "command", "economics"])
def test_an_operator_deletes_only_what_is_theirs_alone(api, operator, teammate, regulator, outsider, touch):
    made = api(operator).post(f"{API}/platforms/", {"name": "Slip", "type": "fixed"}).json()
    url = f"{API}/platforms/{made['id']}/"
    if touch == "edit":
        api(teammate).patch(url, {"legs": 4})
    elif touch == "command":
        (platform := Platform.objects.get()).legs = 4
        save_platform(platform, console_user())
    elif touch == "economics":
        api(regulator).put(f"{url}economics/", {"failure_cost_million": 80})
    assert api(operator).delete(url).status_code == (200 if touch else 204)
    change = only_change(regulator)
    assert (change.platform_label, change.what) == ("Slip", "Retired it" if touch else "Deleted it")
    assert (unseen_count(teammate), unseen_count(outsider)) == (1, 0)


@pytest.mark.parametrize("door", ["form", "rest", "import"])
def test_a_rewritten_outcome_keeps_what_it_said(
    web, api, imported, platform, storm, operator, regulator, door
):
    where = {"platform": platform.pk, "storm": storm.pk}
    order_surveys(storm, regulator)
    api(regulator).post(f"{API}/observations/", where | {"outcome": "survival"})
    if door == "form":
        url, client = f"/platforms/{platform.pk}/observation/?storm={storm.code}", web(operator)
        client.post(url, untouched(client.get(url).text) | {"outcome": "failure_2"})
    elif door == "rest":
        api(operator).post(f"{API}/observations/", where | {"outcome": "failure_2"})
    else:
        imported(f"key,storm,outcome\n100-1,{storm.code},failure 2\n", operator)
    said = "Outcome: Survived → Failed, in jacket or foundation"
    assert all(words in only_change(regulator).detail for words in (said, CLOSED, "entered by regulator"))
    assert said in web(regulator).get(f"/platforms/{platform.pk}/storms/").text
    last = api(regulator).get(f"{API}/storm-trail/?platform={platform.pk}").json()["results"][0]
    assert (last["author"], last["replaced_author"], last["before"]["outcome"]) == (
        "operator",
        "regulator",
        "survival",
    )


def test_saying_the_same_again_keeps_the_author(api, platform, storm, operator, regulator):
    body = {"platform": platform.pk, "storm": storm.pk, "outcome": "survival", "hours": HOURS}
    ids = {api(user).post(f"{API}/observations/", body).json()["id"] for user in (regulator, operator)}
    assert Observation.objects.get(pk=ids.pop()).author == regulator and not ids
    assert operator_changes(regulator) == []


@pytest.mark.parametrize("door", ["form", "rest"])
def test_deleted_capacities_stay_in_the_trail(web, api, platform, operator, regulator, door):
    api(regulator).post(f"{API}/capacities/", {"platform": platform.pk, "strength": STRENGTH})
    if door == "form":
        web(operator).post(f"/platforms/{platform.pk}/capacities/?delete=1")
    else:
        api(operator).delete(f"{API}/capacities/{platform.pk}/")
    assert not Capacity.objects.exists()
    assert only_change(regulator).what == "Deleted its capacities"
    assert "3,998 kip" in only_change(regulator).detail
    assert platform.storm_amendments.first().before == {"strength": STRENGTH}


def test_a_regulator_marks_as_seen_only_what_was_shown(web, api, edit, platform, survey, operator, regulator):
    set_withdrawn(survey(platform, CRACK, CRACK), operator, True, "Wrong platform")
    edit("rest", type="spar")
    page = web(regulator).get("/reviews/changes/").text
    *_, (_, both) = submissions(page, "/reviews/changes/", "/reviews/changes/seen/")
    edit("rest", status="removed")
    web(regulator).post("/reviews/changes/seen/", both)
    assert [each.seen_by for each in operator_changes(regulator)] == [None, regulator, regulator]
    assert "Wrong platform" in web(regulator).get("/reviews/changes/?show=seen").text

    (unseen,) = api(regulator).get(f"{API}/operator-changes/?seen=false").json()["results"]
    mark = {"ids": [unseen["id"]]}
    assert api(operator).post(f"{API}/operator-changes/seen/", mark).status_code == 403
    assert api(regulator).post(f"{API}/operator-changes/seen/", mark).json() == {"marked": 1, "unseen": 0}
    assert api(regulator).get(f"{API}/operator-changes/").json()["count"] == 3


@pytest.mark.thorough
def test_a_long_import_can_be_marked_as_seen_at_once(browse, imported, operator, regulator):
    for type in ("caisson", "spar"):
        imported("key,name,type\n" + "".join(f"k{n},P{n},{type}\n" for n in range(51)), operator)
    page = browse(regulator)
    page.goto("/reviews/changes/")
    mark_all = page.get_by_role("button", name="Mark all 51 as seen")
    page.once("dialog", lambda dialog: dialog.dismiss())
    mark_all.click()
    assert unseen_count(regulator) == 51
    page.once("dialog", lambda dialog: dialog.accept())
    mark_all.click()
    page.wait_for_selector(".empty")
    assert unseen_count(regulator) == 0
