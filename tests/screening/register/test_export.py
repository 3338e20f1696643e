import json
from datetime import date

import pytest
from django.utils import timezone

from fleet.platforms.editing import set_retired, snapshot
from fleet.platforms.models import Platform
from fleet.wells.models import Published
from screening.register.filters import RISK_FIELDS


@pytest.fixture
def awkward_fleet(add_platform, regulator):
    add_platform("=1+1", key="-1", notes='@Two "lines",\r\nof it', latitude=0.1 + 0.2, manned=False)
    add_platform("Ørn", key="007", status="removed", water_depth_m=1.234, oil_bbl_per_day=1500.0, wells=0)
    add_platform(
        "N/A", operator=None, type="", removed=date(2001, 2, 3), miles_to_land=12.5, gas_mcf_per_day=1e7
    )
    for _ in range(2):
        twin = add_platform("Twin", latitude=None, longitude=None, installed=None)
    set_retired(twin, regulator, True)
    add_platform("Twin", key="T", latitude=None, longitude=None, installed=None)


def records():
    return [
        snapshot(platform) | {"retired": platform.retired} for platform in Platform.objects.order_by("pk")
    ]


def to_15_digits(value):
    return pytest.approx(value, rel=1e-15) if isinstance(value, float) else value


def downloaded(client, url):
    return json.loads(b"".join(client.get(url).streaming_content))


@pytest.mark.parametrize("format", ["csv", "xlsx", "json"])
def test_an_export_imports_again_unchanged_here_or_into_an_empty_site(cli, imported, awkward_fleet, format):
    content, before = cli("export", "--format", format).stdout_bytes, records()
    assert imported(content).counts == {"new": 0, "changed": 0, "unchanged": 6, "bad_rows": 0}
    Platform.objects.all().delete()
    imported(content)
    assert records() == [{name: to_15_digits(value) for name, value in row.items()} for row in before]


@pytest.mark.parametrize("format", ["csv", "xlsx", "json"])
def test_an_export_of_nothing_or_of_examples_imports_nothing(cli, imported, add_platform, format):
    assert not imported(cli("export", "--format", format).stdout_bytes).new
    add_platform(key="example:1", is_example=True)
    plan = imported(cli("export", "--format", format).stdout_bytes)
    assert (plan.new, plan.unchanged) == ([], 0)
    assert "Rows marked as examples were left out: 1." in plan.notes


def test_an_export_agrees_with_the_api(cli, api, regulator, awkward_fleet):
    listed = {row["id"]: row for row in api(regulator).get("/api/v1/platforms/").json()["results"]}
    exported = json.loads(cli("export", "--format", "json").stdout)
    assert len(exported) == 6
    assert exported == [{name: listed[row["id"]][name] for name in row} for row in exported]
    scored, gone = exported[:2]
    assert (scored["provisional"], scored["rsr"]) == (True, Platform.objects.get(key="-1").standing.rsr)
    assert (gone["in_place"], gone["removed"], gone["verdict"], gone["area"]) == (False, None, None, None)


@pytest.mark.parametrize("route", ["/export.json", "/api/v1/export.json"])
def test_an_export_is_scoped_and_filtered(web, operator, outsider, awkward_fleet, route):
    assert downloaded(web(outsider), route) == []
    assert [row["key"] for row in downloaded(web(operator), f"{route}?manned=false")] == ["-1"]
    assert downloaded(web(operator), f"{route}?as_of=2001-01-01") == []
    assert web(operator).get(f"{route}?manned=perhaps").status_code == 400


def test_the_command_refuses_an_unknown_filter(cli, awkward_fleet):
    assert len(json.loads(cli("export", "--filter", "in_place=false").stdout)) == 2
    assert "maned is not a filter" in cli("export", "--filter", "maned=true").stderr


def test_exports_rows_and_orderings_carry_todays_risk(add_platform, regulator, api):
    for name, year in (("New", 2005), ("Old", 1955)):
        add_platform(name, installed=date(year, 1, 1))
    add_platform("Spar", type="spar")
    office = api(regulator)
    rows = office.get("/api/v1/platforms/?ordering=-annual_chance").json()["results"]
    assert [row["name"] for row in rows] == ["Old", "New", "Spar"]
    assert 0 < rows[0]["annual_chance_low"] < rows[0]["annual_chance"] < rows[0]["annual_chance_high"] < 1
    exported = downloaded(office, "/api/v1/export.json?ordering=-annual_chance")
    assert [[row[n] for n in RISK_FIELDS] for row in exported] == [
        [row[n] for n in RISK_FIELDS] for row in rows
    ]
    past = downloaded(office, f"/api/v1/export.json?as_of={timezone.localdate()}")
    assert [row["annual_chance"] for row in past] == [None, None]


def test_an_idle_platform_is_marked_and_can_be_picked(add_platform, regulator, api, web):
    Published.objects.create(platform=add_platform("Idle"), idle=True)
    add_platform("Busy")
    office = api(regulator)
    assert [row["idle"] for row in downloaded(office, "/api/v1/export.json")] == [True, False]
    assert [(r["name"], r["idle"]) for r in office.get("/api/v1/platforms/?idle=true").data["results"]] == [
        ("Idle", True)
    ]
    assert [p.name for p in web(regulator).get("/platforms/?idle=false").context["page"]] == ["Busy"]
