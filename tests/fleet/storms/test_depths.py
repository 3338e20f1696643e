import numpy as np
import pytest

from fleet.platforms.editing import save_platform
from fleet.storms.depths import depth_grid, seabed
from fleet.storms.models import Bathymetry
from reliability.schema import Refusal
from reliability.waves.area import Area
from tests.fixtures.storms import grid_file

AREA = Area(27.5, 29, -92.5, -90.5)


def depth_at(latitude=28.5, longitude=-91.5):
    grid = depth_grid(AREA)
    return grid.depth_m[
        np.abs(grid.latitudes - latitude).argmin(), np.abs(grid.longitudes - longitude).argmin()
    ]


def test_a_grid_comes_by_every_door_and_is_stored_once(import_by, imported):
    import_by(grid_file())
    assert (Bathymetry.objects.get().points, depth_at()) == (144, pytest.approx(80))
    assert imported(grid_file()).unchanged == 1


@pytest.mark.parametrize(
    ("heading", "value", "options"),
    [("Depth (ft)", 262.467, {}), ("z", -80, {"unit": "m"}), ("depth (m)", -80, {"down": "negative"})],
)
def test_sign_and_unit_follow_the_heading_or_the_user(imported, heading, value, options):
    imported(grid_file(heading, value), **options)
    assert depth_at() == pytest.approx(80, rel=1e-4)


@pytest.mark.parametrize(
    ("file", "options", "words"),
    [
        (grid_file("depth (m)", -80), {}, "Which is down"),
        (grid_file(value=80), {}, "Which is down"),
        (grid_file(), {"down": "positive"}, "above sea level"),
        (grid_file("elevation"), {}, "unit"),
        (grid_file(west=90), {}, "west given as east"),
        (grid_file(side=3), {}, "give them a column of names"),
    ],
    ids=range(6),
)
def test_a_doubtful_grid_is_not_imported(imported, file, options, words):
    with pytest.raises(Refusal, match=words):
        imported(file, **options)


def test_feet_headed_as_metres_are_caught_by_the_register(imported, add_platform):
    for _ in range(5):
        add_platform(water_depth_m=40)
    with pytest.raises(Refusal, match=r"3\.28 times those in the register"):
        imported(grid_file(value=-131.2))
    assert imported(grid_file(value=-131.2), unlike_register="accept").new


def test_a_newer_grid_wins_where_it_lies_and_replaces_one_that_it_covers(imported, api, operator, regulator):
    imported(grid_file(value=-30))
    imported(grid_file())
    imported(grid_file(value=-50, west=-91))
    assert (Bathymetry.objects.count(), depth_at(), depth_at(28.5, -90.75)) == pytest.approx((2, 80, 50))
    url = f"/api/v1/bathymetry/{Bathymetry.objects.first().pk}/"
    assert [api(user).delete(url).status_code for user in (operator, regulator)] == [403, 204]
    assert depth_at(28.5, -90.75) == pytest.approx(80)


def test_the_register_gives_the_seabed_and_a_small_correction_leaves_it_alone(platform, regulator):
    first = seabed(AREA).version
    assert depth_at() == pytest.approx(40, rel=0.1)
    for depth, is_same in ((40.5, True), (80, False)):
        platform.water_depth_m = depth
        save_platform(platform, regulator)
        assert (seabed(AREA).version == first) == is_same


def test_a_list_of_platforms_with_depths_is_no_grid(imported):
    assert imported("name,lat,lon,depth (m)\nA,28.5,-91.5,40\n").new
    assert not Bathymetry.objects.exists()
