"""Extending and building catalogues. A sea that the track's wind alone sets stands in for the wave model."""

from dataclasses import replace
from datetime import date

import pytest

from fleet.jobs.models import Job
from reliability.risk.catalogue import Catalogue
from reliability.schema import Refusal
from screening.risk import cataloguing
from screening.risk.advisory_radii import read_radii, sized
from screening.risk.in_force import catalogue_at
from screening.risk.models import AddedCatalogue
from screening.risk.shipped import gulf_catalogue
from tests.fixtures.storms import northward

NEXT = gulf_catalogue().last_season + 1
PAGE = "/risk/catalogues/"


@pytest.fixture(autouse=True)
def quick_waves(monkeypatch):
    katrina = next(storm.footprint for storm in gulf_catalogue().storms if storm.code == "AL122005")

    def footprint(track, depths, resolution):
        if depths.area == katrina.area:
            return katrina
        layers = katrina.layers[:, 8:9, 32:33].repeat(len(depths.area.nodes(0.5)[0]), 1)
        layers = layers.repeat(len(depths.area.nodes(0.5)[1]), 2)
        return replace(katrina, area=depths.area, step_deg=0.5, layers=layers)

    monkeypatch.setattr(cataloguing, "storm_footprint", footprint)


@pytest.fixture
def add_season(add_storm):
    def add(year, storms=3, longitude=-91.5):
        for n in range(storms):
            add_storm(
                f"XX{n}{abs(longitude):.0f}{year}", passed=date(year, 8, 2 + 7 * n), longitude=longitude
            )

    return add


def test_a_regulator_extends_it_from_the_page_and_can_take_that_back(
    web, regulator, operator, platform, add_season, run_jobs, chance
):
    client, before, sent = web(regulator), chance(platform), {"what": gulf_catalogue().version}
    assert "Import newer tracks first" in client.post(PAGE, sent).text
    add_season(NEXT)
    assert web(operator).post(PAGE, sent).status_code == 403
    url = client.post(PAGE, sent).url
    assert "already being made" in client.post(PAGE, sent).text
    run_jobs()
    assert f"{len(gulf_catalogue().storms) + 3} storms, 1900 to {NEXT}" in client.get(url).text
    assert catalogue_at(28.5, -91.5).last_season == NEXT and chance(platform) != before
    added = AddedCatalogue.objects.get(author=regulator)
    assert "Put it back" in client.post(f"{PAGE}{added.pk}/", {"off": 1}, follow=True).text
    assert chance(platform) == before


def test_a_season_that_is_not_whole_is_refused(cli, add_season, add_storm):
    add_season(NEXT, longitude=120)
    assert "Import newer tracks" in cli("catalogue").output
    add_season(NEXT, storms=1)
    assert f"Only 1 of the tracks of {NEXT}" in cli("catalogue").output
    add_season(date.today().year + 1)
    assert f"No track of {NEXT + 1}" in cli("catalogue", "--to", date.today().year + 1).output
    assert not AddedCatalogue.objects.exists()
    assert f"1900 to {NEXT}, in force" in cli("catalogue", "--thin").stdout


@pytest.mark.thorough
def test_another_basin_gets_its_own(
    web, api, cli, regulator, platform, add_platform, add_season, run_jobs, tmp_path
):
    far = add_platform("Far", latitude=28.0, longitude=124.0)
    for year in range(2001, 2021):
        add_season(year, storms=1, longitude=124)
    box = "--area", 27, 29, 123, 125, "--thin"
    assert "needs 20 seasons" in cli("catalogue", "East", *box, "--from", 2010).output
    assert "south to north" in cli("catalogue", "East", "--area", 29, 27, 123, 125).output
    cli("catalogue", "East", *box, "-o", tmp_path / "east.bin")
    assert len(Catalogue.from_bytes((tmp_path / "east.bin").read_bytes()).storms) == 20
    assert not AddedCatalogue.objects.exists()

    client = web(regulator)
    what = client.get(PAGE).context["form"].fields["what"].choices[-1][0]
    assert "needs a name" in client.post(PAGE, {"what": what}).text
    client.post(PAGE, {"what": what, "name": "East", "thin": "on"})
    run_jobs()
    assert set(Job.objects.values_list("status", flat=True)) == {"done"}
    found = api(regulator).get("/api/v1/risk/").json()
    assert (found["with_figure"], found["in_season_curve"]) == (2, 1)
    assert (
        "“East”, 2001 to 2020" in api(regulator).get(f"/api/v1/platforms/{far.pk}/risk/").json()["waves_from"]
    )


def test_advisories_give_a_track_its_radii():
    table = ["Key,Date,WindField,NE,SE,SW,NW", "AL052020,2020-09-01T21:00:00,34,100,80,60,90"]
    fixes = sized(northward(), read_radii(table)).fixes
    assert fixes[0].radii_nmi[:5] == (100, 80, 60, 90, 0) and fixes[2].radii_nmi is None
    with pytest.raises(Refusal, match="row 3"):
        read_radii([*table, "AL052020,2020-09-01T21:00:00,35,1,1,1,1"])
