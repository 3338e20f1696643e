"""What is not there, or is not known to be a jacket, has no score."""

import csv
from datetime import date, timedelta

import pytest
from django.urls import reverse

from fleet.platforms.deep_water import in_deep_water
from fleet.platforms.editing import mend_statuses, save_platform, screen_newly_installed
from fleet.platforms.models import Change, Notice, Platform
from mudline.upgrades import bring_up_to_date
from screening.assessments.models import Standing
from screening.policies.models import UpgradeStep
from tests.real_files import real_file

COMING = date(date.today().year + 5, 1, 1)


@pytest.mark.parametrize(
    ("fields", "scored"),
    [
        ({"type": "", "water_depth_m": 1120.0}, False),
        ({"type": "", "water_depth_m": None, "latitude": 27.367, "longitude": -94.468}, False),
        ({"type": "", "water_depth_m": None}, True),
        ({"type": "", "water_depth_m": 150.0}, True),
        ({"type": "fixed", "water_depth_m": 412.0}, True),
        ({"installed": COMING}, False),
    ],
)
def test_what_is_scored_on_a_new_site_and_on_an_upgraded_one(add_platform, fields, scored):
    new, old = add_platform(**fields), add_platform("Stored by 0.1.0")
    Platform.objects.filter(pk=old.pk).update(**fields)
    UpgradeStep.objects.all().delete()
    bring_up_to_date()
    assert Standing.objects.filter(platform__in=[new, old]).count() == 2 * scored


def test_the_shelfs_edge_parts_the_gulfs_fleet_as_its_depths_do():
    with real_file("fleets/gulf-fleet.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["Latitude"]]
    deep = [
        (
            row["Struc Type Code"],
            float(row["Water Depth (feet)"] or 0),
            in_deep_water(None, float(row["Latitude"]), float(row["Longitude"])),
        )
        for row in rows
    ]
    assert all(is_deep for type, _, is_deep in deep if type in ("SPAR", "TLP", "MTLP", "SEMI", "FPSO"))
    assert sum(is_deep for _, feet, is_deep in deep if 0 < feet < 500) < 10


@pytest.mark.parametrize(
    ("field", "day", "status"), [("removed", date(2020, 1, 1), "removed"), ("installed", COMING, "planned")]
)
def test_a_date_overrules_the_status_until_it_is_corrected(add_platform, operator, field, day, status):
    platform = add_platform(status="shut_in")
    was = getattr(platform, field)
    setattr(platform, field, day)
    assert (save_platform(platform, operator).status, Notice.objects.count()) == (status, 1)
    setattr(platform, field, was)
    assert save_platform(platform, operator).status == "shut_in"


def test_a_status_that_0_1_0_left_is_mended(add_platform, web, viewer):
    platform = add_platform(status="in_service")
    Platform.objects.update(removed=date(2020, 1, 1))
    assert "In service" not in web(viewer).get(reverse("platform-record", args=[platform.pk])).text
    mend_statuses()
    assert Platform.objects.get().status == "removed"


def test_a_platform_is_screened_once_its_day_has_come(add_platform):
    platform = add_platform(installed=COMING)
    Platform.objects.update(installed=date.today() - timedelta(days=2))
    Change.objects.update(at=platform.changes.get().at - timedelta(days=30))
    screen_newly_installed()
    assert Standing.objects.exists()


def test_regulators_are_told_when_a_deep_platform_loses_its_type(add_platform, operator):
    platform = add_platform(water_depth_m=300.0)
    platform.type = ""
    save_platform(platform, operator)
    assert "no type in deep water" in Notice.objects.get().what
