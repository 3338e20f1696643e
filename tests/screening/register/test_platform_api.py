import pytest

from fleet.platforms.models import Platform
from screening.assessments.recording import record_assessment
from tests.screening.assessments.inputs import PLATFORM_A

LIST = "/api/v1/platforms/"


def test_a_platform_has_the_fixed_fields(platform, operator, api):
    record_assessment(platform, operator, PLATFORM_A)
    page = api(operator).get(LIST).json()
    assert (page["count"], page["next"]) == (1, None)
    expected = {
        "id": platform.pk,
        "key": "100-1",
        "name": "Alpha",
        "operator": "Owner Oil",
        "installed": "1970-01-01",
        "removed": None,
        "in_place": True,
        "latitude": 28.5,
        "longitude": -91.5,
        "water_depth_m": 40,
        "manned": None,
        "rsr": pytest.approx(1.8),
        "cf": pytest.approx(2.031, abs=1e-3),
        "verdict": "marginal",
        "provisional": False,
    }
    assert {name: page["results"][0][name] for name in expected} == expected


def test_an_operator_adds_to_its_own_organization_only(operator, outsider, api):
    made = api(operator).post(LIST, {"name": "New", "type": "caisson"})
    assert (made.status_code, made.data["operator"], made.data["provisional"]) == (201, "Owner Oil", True)
    for name in ("Rival Gas", "Nobody", None):
        assert list(api(operator).patch(f"{LIST}{made.data['id']}/", {"operator": name}).data) == ["operator"]


def test_what_was_read_can_be_sent_back_unchanged(platform, regulator, api):
    url = f"{LIST}{platform.pk}/"
    read = api(regulator).get(url).json()
    assert api(regulator).put(url, read).json() == read
    assert api(regulator).get(url + "history/").data["count"] == 1


def test_a_stale_version_is_a_conflict(platform, operator, teammate, api):
    url = f"{LIST}{platform.pk}/"
    assert api(teammate).patch(url, {"legs": 4, "version": 1}).data["version"] == 2
    assert api(operator).patch(url, {"legs": 8, "version": 1}).status_code == 409
    latest = api(operator).get(url + "history/").data["results"][0]
    assert (latest["author"], latest["changed"]) == ("teammate", {"legs": [None, 4]})


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"water_depth": 10}, "water_depth"),
        ({"water_depth_m": "nan"}, "water_depth_m"),
        ({"water_depth_m": -1}, "water_depth_m"),
        ({"latitude": 28}, "longitude"),
        ({"installed": "1990-01-01", "removed": "1980-01-01"}, "removed"),
        ({"key": "100-1"}, "key"),
        ({"key": "example:bea-a"}, "key"),
    ],
)
def test_bad_input_names_its_field_and_writes_nothing(platform, regulator, api, fields, named):
    response = api(regulator).post(LIST, {"name": "New", "operator": "Newco"} | fields)
    assert (response.status_code, list(response.data)) == (400, [named])
    assert Platform.objects.count() == api(regulator).get("/api/v1/organizations/").data["count"] == 1


def test_ordering_paging_and_a_mistyped_filter(add_platform, regulator, api):
    for depth in (20.0, None, 30.0):
        add_platform(water_depth_m=depth)
    page = api(regulator).get(LIST, {"ordering": "-water_depth_m", "page_size": 2}).data
    assert [row["water_depth_m"] for row in page["results"]] == [30, 20]
    assert [row["water_depth_m"] for row in api(regulator).get(page["next"]).data["results"]] == [None]
    assert api(regulator).get(LIST, {"provisional": "ture"}).status_code == 400


def test_delete_retires_a_platform_that_has_been_assessed(add_platform, operator, regulator, api):
    mistake, assessed = add_platform(), add_platform()
    record_assessment(assessed, operator, PLATFORM_A)
    assert api(regulator).delete(f"{LIST}{mistake.pk}/").status_code == 204
    retired = api(operator).delete(f"{LIST}{assessed.pk}/").data
    assert (retired["retired"], retired["verdict"], assessed.assessments.count()) == (True, None, 2)
    assert api(operator).get("/api/v1/summary/").data["fleet"]["total"] == 0
    assert api(operator).post(f"{LIST}{assessed.pk}/restore/").data["verdict"] == "marginal"
