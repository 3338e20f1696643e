from datetime import date

import pytest

from fleet.platforms.editing import delete_or_retire
from screening.assessments.recording import record_assessment
from screening.priorities.models import PriorityList
from tests.fixtures.html_forms import untouched
from tests.fixtures.pdfs import text_of
from tests.screening.assessments.inputs import RATINGS

LISTS, NEW = "/api/v1/priority-lists/", "/priority-lists/new/?rank_by=shortfall"


@pytest.fixture
def fleet(add_platform, outsider):
    """In order of shortfall: A, then B and C in a tie, then D. The spar has no rank."""
    years = {"A": 1955, "B": 1970, "C": 1970, "D": 2005}
    fleet = {
        name: add_platform(name, key=f"{name}-1", installed=date(year, 1, 1))
        for name, year in years.items()
        if name != "C"
    }
    fleet["C"] = add_platform("C", operator=outsider.organization)
    return fleet | {"Spar": add_platform("Spar", type="spar")}


@pytest.fixture
def freeze(fleet, regulator, api):
    def post(*overrides, **body):
        listed = [
            {"platform": fleet[name].pk, "place": place, "reason": why} for name, place, why in overrides
        ]
        usual = {"title": "Spring", "rank_by": "shortfall", "length": 2, "overrides": listed}
        return api(regulator).post(LISTS, usual | body)

    return post


def lines_of(client, frozen):
    return client.get(f"{LISTS}{frozen.data['id']}/lines/").json()["results"]


def places(lines):
    return [(line["place"], line["tied"], line["label"]) for line in lines]


def test_a_tie_at_the_cut_is_taken_whole(freeze, regulator, api):
    assert places(lines_of(api(regulator), freeze())) == [(1, False, "A"), (2, True, "B"), (2, True, "C")]


def test_overrides_move_add_and_leave_off_and_keep_their_reasons(freeze, regulator, api, web):
    frozen = freeze(("A", None, "Being removed"), ("D", 4, "Hub"), ("Spar", 1, "Mudslide area"))
    lines = lines_of(api(regulator), frozen)
    assert places(lines) == [
        (1, False, "Spar"),
        (2, True, "B"),
        (2, True, "C"),
        (4, False, "D"),
        (None, False, "A"),
    ]
    assert [(n["rank"], n["reason"]) for n in lines[2:]] == [(2, None), (4, "Hub"), (1, "Being removed")]
    printed = text_of(web(regulator).get(f"/priority-lists/{frozen.data['id']}/report.pdf").content)
    assert (
        "Spar Put at 1; not ranked Mudslide area" in printed
        and "A Left off; ranked 1 Being removed" in printed
    )


def test_what_cannot_be_met_is_refused_by_name(freeze):
    for overrides, body, field in [
        ([("D", 1, " ")], {}, "overrides"),
        ([("D", 5, "Too far")], {}, "overrides.0.place"),
        ([("D", None, "Not on it")], {}, "overrides.0.place"),
        ([("D", 1, "One"), ("B", 1, "Two")], {}, "overrides.1.place"),
        ([("D", 1, "One"), ("D", 2, "Two")], {}, "overrides.1.platform"),
        ([("C", 1, "Filtered out")], {"filters": {"operator": "Owner Oil"}}, "overrides.0.platform"),
        ([], {"filters": {"operater": "Owner Oil"}}, "filters"),
        ([], {"filters": {"type": "spar"}, "rank_by": "annual_chance"}, "rank_by"),
    ]:
        refused = freeze(*overrides, **body)
        assert (refused.status_code, list(refused.json())) == (400, [field])
    assert not PriorityList.objects.exists()


def test_a_frozen_list_never_changes_with_the_fleet(freeze, fleet, regulator, api, web):
    office, frozen = api(regulator), freeze()
    report = f"/priority-lists/{frozen.data['id']}/report.pdf"
    before, printed = lines_of(office, frozen), text_of(web(regulator).get(report).content)
    record_assessment(fleet["A"], regulator, {"rsr": 3, "consequences": RATINGS})
    office.patch(f"/api/v1/platforms/{fleet['B'].pk}/", {"name": "Renamed", "operator": None})
    assert delete_or_retire(fleet["C"], regulator)
    assert lines_of(office, frozen) == [*before[:2], before[2] | {"platform": None}]
    assert text_of(web(regulator).get(report).content) == printed
    assert office.patch(f"{LISTS}{frozen.data['id']}/", {"title": "Other"}).status_code == 405


def test_an_operator_sees_only_its_own_lines(freeze, outsider, api, web):
    frozen = freeze(("D", 1, "Secret reason"), note="Secret note")
    without = freeze(filters={"operator": "Owner Oil"})
    rival, at = api(outsider), f"/priority-lists/{frozen.data['id']}/"
    assert places(lines_of(rival, frozen)) == [(3, True, "C")]
    assert [each["id"] for each in rival.get(LISTS).json()["results"]] == [frozen.data["id"]]
    seen = [
        rival.get(LISTS).text,
        web(outsider).get(at).text,
        text_of(web(outsider).get(f"{at}report.pdf").content),
    ]
    assert not any(word in text for text in seen for word in ("Secret", "Owner Oil", "Expect storms"))
    assert web(outsider).get(f"/priority-lists/{without.data['id']}/").status_code == 404
    assert rival.post(LISTS, {"title": "Mine"}).status_code == web(outsider).get(NEW).status_code == 403


def test_the_page_freezes_only_the_list_that_it_showed(fleet, regulator, web):
    client = web(regulator)
    typed = {"overrides-1-platform": "d", "overrides-1-place": "1", "overrides-1-reason": "Hub"}
    unseen = client.post(NEW, untouched(client.get(NEW).text) | typed | {"freeze": "1"})
    assert "Nothing is frozen yet" in unseen.text and "overrides-2-platform" in unseen.text
    record_assessment(fleet["A"], regulator, {"rsr": 3, "consequences": RATINGS})
    moved = client.post(NEW, untouched(unseen.text) | {"freeze": "1"})
    assert not PriorityList.objects.exists()
    page = client.post(NEW, untouched(moved.text) | {"freeze": "1"}, follow=True)
    assert [line.label for line in page.context["lines"]] == ["D", "B", "C", "A"]


def test_the_page_names_the_override_at_fault(fleet, add_platform, regulator, web):
    add_platform("D", key="D-2")
    client = web(regulator)
    form = untouched(client.get(NEW).text) | {"overrides-1-reason": "Why", "overrides-1-place": "9"}
    assert "Give its key." in client.post(NEW, form | {"overrides-1-platform": "D"}).text
    rows = client.post(NEW, form | {"overrides-1-platform": "D-2"}).context["rows"]
    assert rows[1].errors == {"place": ["The list ends at 5."]}


def test_a_withdrawn_list_stays_on_record_and_says_so(freeze, regulator, outsider, api, web):
    at = f"priority-lists/{freeze().data['id']}/"
    assert api(outsider).post(f"/api/v1/{at}withdraw/", {"reason": "No"}).status_code == 403
    assert (
        "Wrong filter" in web(regulator).post(f"/{at}withdraw/", {"reason": "Wrong filter"}, follow=True).text
    )
    assert api(regulator).post(f"/api/v1/{at}withdraw/", {"reason": "Again"}).status_code == 400
    assert "Withdrawn: Spring" in text_of(api(outsider).get(f"/api/v1/{at}report.pdf").content)
