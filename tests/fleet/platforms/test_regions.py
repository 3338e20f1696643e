import pytest

from fleet.platforms.editing import mend_regions
from fleet.platforms.models import Change, Platform
from screening.assessments.models import Standing
from tests.fixtures.html_forms import untouched

SANTA_BARBARA = {"latitude": 34.3, "longitude": -119.6}
WEST_FORGOTTEN = SANTA_BARBARA | {"longitude": 119.6}


def region_and_policy():
    return Platform.objects.get().region, Standing.objects.get().policy.name


@pytest.fixture(params=["form", "rest", "import", "export"])
def move(request, web, api, imported, regulator):
    """`move(position)` corrects the one platform's position, through each door in turn."""

    def to(position):
        platform = Platform.objects.get()
        if request.param == "form":
            url, client = f"/platforms/{platform.pk}/edit/", web(regulator)
            client.post(url, untouched(client.get(url).text) | position)
        elif request.param == "rest":
            api(regulator).patch(f"/api/v1/platforms/{platform.pk}/", position | {"region": platform.region})
        else:
            region = platform.region if request.param == "export" else ""
            table = "key,name,region,latitude,longitude\nk,Alpha,{},{latitude},{longitude}\n"
            imported(table.format(region, **position))
            assert imported(table.format(region, **position)).unchanged == 1

    return to


def test_a_corrected_position_brings_its_region_and_policy(add_platform, move):
    assert add_platform(key="k", **WEST_FORGOTTEN).region == "other"
    move(SANTA_BARBARA)
    assert region_and_policy() == ("california", "ca-ims")


def test_a_region_that_a_person_chose_stays(add_platform, move):
    add_platform(key="k", region="north-sea", **WEST_FORGOTTEN)
    for position in (SANTA_BARBARA, {"latitude": 57, "longitude": 2}, SANTA_BARBARA):
        move(position)
        assert region_and_policy() == ("north-sea", "north-sea")


def test_a_region_chosen_with_the_move_wins(add_platform, api, web, regulator):
    platform = add_platform(**WEST_FORGOTTEN)
    api(regulator).patch(f"/api/v1/platforms/{platform.pk}/", SANTA_BARBARA | {"region": "north-sea"})
    mend_regions()
    assert region_and_policy() == ("north-sea", "north-sea")
    assert "its position lies in “California”" in web(regulator).get(f"/platforms/{platform.pk}/record/").text


def test_a_platform_that_was_corrected_under_the_first_release_is_mended(add_platform):
    platform = add_platform(**WEST_FORGOTTEN)
    Platform.objects.update(**SANTA_BARBARA)
    Change.objects.create(platform=platform, action="edited", fields={"longitude": [119.6, -119.6]})
    mend_regions()
    mend_regions()
    assert region_and_policy() == ("california", "ca-ims")
    assert [each.fields for each in platform.changes.all()][:-2] == [{"region": ["other", "california"]}]
