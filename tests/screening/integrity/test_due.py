from datetime import date
from io import BytesIO

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from fleet.inspections.editing import set_withdrawn
from fleet.platforms.editing import save_platform
from screening.assessments.models import Standing
from screening.assessments.recording import record_assessment, record_trigger
from screening.integrity.schedule import plans_for
from tests.fixtures.inspections import CRACK


@pytest.fixture
def listed(api, operator):
    def names(state, user=operator, **query):
        found = api(user).get("/api/v1/inspections/due/", {"state": state, **query}).json()
        return [plan["name"] for plan in found["results"]]

    return names


def rated(life, rsr=5):
    return {
        "rsr": rsr,
        "level": 2,
        "consequences": {"life": life, "spill": "very_low", "economic": "very_low"},
    }


def test_overdue_due_and_unrecorded_are_told_apart(add_platform, survey, listed, outsider, web, operator):
    for name, ago in (("Late", 400), ("Later", 800), ("Soon", 300), ("Fine", 10)):
        survey(platform := add_platform(name), level=1, ago=ago)
        survey(platform, level=3, ago=ago)
    survey(add_platform("Partly"), level=1, ago=800, partial=True)
    add_platform("Floater", type="spar")
    assert [listed(state) for state in ("overdue", "due", "no_record")] == [
        ["Later", "Late"],
        ["Soon"],
        ["Partly"],
    ]
    assert listed("due", within_days=365) == ["Soon", "Fine"]
    assert listed("overdue", outsider) == []
    assert "2 platforms are overdue" in web(operator).get("/inspections/").text
    sheet = load_workbook(BytesIO(web(operator).get("/inspections/due.xlsx?state=overdue").getvalue())).active
    assert [(row[2], row[5]) for row in sheet.values][1:] == [("Later", "Level I"), ("Late", "Level I")]


def test_the_list_follows_exposure_risk_and_the_register(platform, survey, listed, regulator, outsider):
    survey(platform, level=2, ago=6 * 365)
    record_assessment(platform, regulator, rated("very_low"))
    assert not listed("overdue")
    record_assessment(platform, regulator, rated("very_high"))
    assert listed("overdue")
    newer = survey(platform, level=2, ago=3 * 365)
    assert not listed("overdue")
    record_assessment(platform, regulator, rated("very_high", rsr=0.5))
    assert listed("overdue")
    record_assessment(platform, regulator, rated("very_high"))
    set_withdrawn(newer, regulator, True, "Mistake")
    platform.operator = outsider.organization
    save_platform(platform, regulator)
    assert (listed("overdue"), listed("overdue", outsider)) == ([], ["Alpha"])
    platform.status = "removed"
    save_platform(platform, regulator)
    assert not listed("overdue", outsider)


def test_unreviewed_work_relaxes_no_interval(platform, api, operator, regulator):
    record_assessment(platform, regulator, rated("very_high"))
    record_assessment(platform, operator, rated("very_low", rsr=0.2), review="submitted")
    assert (
        api(operator).get(f"/api/v1/platforms/{platform.pk}/integrity/").json()["plan"]["category"] == "L-1"
    )


def test_outdating_relaxes_no_interval(add_platform, regulator):
    """The guess takes over, as the worse; and a guess alone shortens nothing."""
    platform = add_platform(installed=date(1950, 1, 1), manned=True)
    record_assessment(platform, regulator, rated("very_high", rsr=Standing.objects.get().rsr + 0.1))
    (before,) = plans_for([platform])
    record_trigger(platform, "More load", regulator)
    (after,) = plans_for([platform])
    assert Standing.objects.get().provisional and before.surveys[1].shortened
    assert after.surveys[1].shortened and after.surveys[1].months <= before.surveys[1].months


def test_damage_calls_for_a_close_survey(platform, survey, listed, api, operator):
    survey(platform, CRACK, ago=200)
    close = api(operator).get(f"/api/v1/platforms/{platform.pk}/integrity/").json()["plan"]["surveys"][2]
    assert (close["state"], close["reason"]) == ("overdue", "To examine significant damage")
    survey(platform, level=3, ago=100, partial=True)
    assert not listed("overdue")


@pytest.mark.parametrize("query", ["state=late", "within_days=-1", "operator=Rival+Gas"])
def test_a_bad_filter_is_refused(api, web, operator, outsider, query):
    assert list(api(operator).get(f"/api/v1/inspections/due/?{query}").json()) == [query.split("=")[0]]
    assert "errorlist" in web(operator).get(f"/inspections/?{query}").text


@pytest.mark.parametrize("page", ["", "findings/", "latest/"])
def test_queries_do_not_grow_with_the_fleet(add_platform, survey, web, regulator, page):
    client, counts = web(regulator), []
    for more in (1, 3):
        for _ in range(more):
            survey(add_platform(), CRACK, inspected_on=date(2000, 1, 1))
        with CaptureQueriesContext(connection) as queries:
            assert "Alpha" in client.get(f"/inspections/{page}").text
        counts.append(len(queries))
    assert counts[0] == counts[1]
