"""Every edit form meets a conflict in the same way, keeps its typing, and asks before it deletes."""

import pytest

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from fleet.storms.models import Observation
from tests.fixtures.html_forms import submissions
from tests.fixtures.inspections import DENT
from tests.fixtures.storms import HOURS, STRENGTH
from tests.fixtures.writes import all_rows, undone
from tests.valid_requests import WRITES, record_ids

NOTICE = "someone else changed this"
WHY = {"reason": "Misread"}
TWO_EDITS = {
    # The address, a field that only the first editor changes, and one that both do.
    "/platforms/{platform}/edit/": ({"manned": "true"}, "deck_height_m", "15", "16"),
    "/users/{user}/": ({"username": "renamed"}, "email", "a@example.org", "b@example.org"),
    "/organizations/{organization}/": ({}, "name", "One", "Two"),
    "/inspections/{inspection}/correct/": ({"partial": "on"}, "notes", "One\r\nline", "Two"),
    "/findings/{finding}/correct/": ({"severity": "moderate"}, "size_mm", "10", "20"),
    "/events/{event}/correct/": ({"happened_on": "2020-09-09"}, "description", "One", "Two"),
    "/alternatives/{alternative}/": ({"unman.cost_million": "2.5"}, "name", "One", "Two"),
    "/platforms/{platform}/what-if/figures/": ({"people": "12"}, "failure_cost_million", "70", "60"),
    "/platforms/{platform}/capacities/": ({"shear.c1": "0.4"}, "deck_wave_height_ft", "35", "36"),
    "/platforms/{platform}/observation/?storm=AL052020": ({"outcome": "damage_2"}, "note", "One", "Two"),
    "/storms/{storm}/limits/": ({}, None, "11", "12"),
}


def form_of(response, url):
    """What pressing the page's first button would send."""
    path = url.partition("?")[0]
    return {name: texts[-1] for name, texts in submissions(response.text, path, path)[0][1].items()}


def test_each_edit_form_merges_a_conflict_and_then_saves(used_site, web, administrator):
    client, ids = web(administrator), record_ids()
    for address, (theirs, field, first, second) in TWO_EDITS.items():
        url = address.format_map(ids)
        opened = form_of(client.get(url), url) | WHY
        field = field or next(name for name in opened if name.endswith("miles"))
        assert client.post(url, opened | theirs | {field: first}).status_code == 302, url
        before = all_rows()
        conflict = client.post(url, opened | {field: second})
        assert NOTICE in conflict.text and f"Yours: {second}" in conflict.text, url
        assert all_rows() == before, url
        assert client.post(url, form_of(conflict, url)).status_code == 302, url
        assert form_of(client.get(url), url).items() >= (theirs | {field: second}).items(), url


def test_a_stale_form_does_not_unbar_a_user(web, api, administrator, operator):
    url, client = f"/users/{operator.pk}/", web(administrator)
    opened = form_of(client.get(url), url)
    api(administrator).patch(f"/api/v1/users/{operator.pk}/", {"is_active": False})
    conflict = client.post(url, opened | {"email": "new@example.org"})
    client.post(url, form_of(conflict, url))
    assert User.objects.values_list("is_active", "email").get(pk=operator.pk) == (False, "new@example.org")


def test_a_form_sent_twice_is_no_conflict(web, operator, platform, survey):
    url, client = f"{survey(platform, DENT).findings.get().get_absolute_url()}correct/", web(operator)
    sent = form_of(client.get(url), url) | WHY | {"size_mm": "12"}
    assert [client.post(url, sent).status_code for _ in range(2)] == [302, 302]


def test_a_row_button_does_not_hide_a_conflict(web, api, operator, regulator, platform, storm):
    url, client = f"/platforms/{platform.pk}/observation/?storm={storm.code}", web(operator)
    stated = {"platform": platform.pk, "storm": storm.pk, "outcome": "survival", "hours": HOURS}
    api(regulator).post("/api/v1/observations/", stated)
    opened = form_of(client.get(url), url)
    api(regulator).post("/api/v1/observations/", stated | {"outcome": "damage_2"})
    shorter = client.post(url, opened | {"~action": "remove:hours:1"})
    conflict = client.post(url, form_of(shorter, url))
    assert "last saved by regulator" in conflict.text
    client.post(url, form_of(conflict, url))
    assert Observation.objects.values_list("outcome", "hours").get() == ("damage_2", HOURS[:1])


@pytest.mark.thorough
def test_every_form_under_a_platform_keeps_its_typing_when_the_platform_goes(
    used_site, web, operator, outsider
):
    ids, client = record_ids(), web(operator)
    under = ("platforms", "inspections", "findings", "events", "alternatives")
    pages = [
        w.line.split()[1] for w in WRITES if not w.route.is_api and w.route.subject in under and "{" in w.line
    ]
    Platform.objects.update(operator=outsider.organization)
    for page in pages:
        answer = client.post(page.format_map(ids), {"notes": "<b>An hour’s work"})
        assert answer.status_code == 404 and "&lt;b&gt;An hour’s work" in answer.text, page


def test_the_typing_for_a_deleted_platform_can_become_a_new_one(web, api, regulator, platform):
    url, client = f"/platforms/{platform.pk}/edit/", web(regulator)
    typed = form_of(client.get(url), url) | {"notes": "Kept"}
    api(regulator).delete(f"/api/v1/platforms/{platform.pk}/")
    ((_, again),) = submissions(client.post(url, typed).text, url, "/platforms/add/")
    client.post("/platforms/add/", again)
    assert Platform.objects.values_list("name", "notes").get() == ("Alpha", "Kept")


def test_an_alternative_for_a_retired_platform_can_be_sent_again(web, operator, platform):
    url, client = f"/platforms/{platform.pk}/what-if/add/", web(operator)
    client.post(f"/platforms/{platform.pk}/delete/")
    kept = client.post(url, {"name": "Leave it", "unman": "on"})
    client.post(f"/platforms/{platform.pk}/restore/")
    client.post(url, form_of(kept, url))
    assert platform.alternatives.get().name == "Leave it"


@pytest.mark.parametrize("page", ["capacities/?delete=1", "delete/"])
def test_asking_deletes_nothing(web, api, operator, platform, page):
    api(operator).post("/api/v1/capacities/", {"platform": platform.pk, "strength": STRENGTH})
    client, url = web(operator), f"/platforms/{platform.pk}/{page}"
    before = all_rows()
    assert ">Cancel<" in client.get(url).text and all_rows() == before
    with undone():
        client.post(url, form_of(client.get(url), url))
        assert all_rows() != before
