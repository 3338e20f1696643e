"""A regulator merges twins, or organizations, and nothing that anyone recorded is lost."""

from datetime import date

import pytest
from django.db import connection
from django.urls import reverse

from fleet.accounts.models import Organization, User
from fleet.inspections.models import Inspection
from fleet.platforms.merging.organizations import merge_organizations
from fleet.platforms.merging.platforms import merge_platforms
from fleet.platforms.merging.repointing import relations_to, rows_of
from fleet.platforms.models import Merger, Platform
from fleet.storms.models import Observation, Storm
from screening.assessments.models import StandingPeriod
from screening.assessments.recording import record_assessment
from screening.risk.models import PlatformRisk
from tests.fixtures.html_forms import untouched
from tests.fixtures.storms import northward
from tests.screening.assessments.inputs import PLATFORM_A


def counts(*records):
    return {
        (relation.related_model._meta.label_lower, relation.field.name): sum(
            rows_of(relation, each).count() for each in records
        )
        for relation in relations_to(type(records[0]))
    }


@pytest.mark.parametrize("order", ["-pk", pytest.param("pk", marks=pytest.mark.thorough)])
def test_every_table_that_points_at_a_platform_follows(used_site, web, order):
    regulator = User.objects.filter(role="regulator").first()
    kept, twin = Platform.objects.filter(
        pk__in=list(Platform.objects.order_by("pk").values_list("pk", flat=True)[:2])
    ).order_by(order)
    before = counts(kept, twin)
    merge_platforms(kept, twin, regulator)
    connection.check_constraints()
    aside = [row["model"] for row in Merger.objects.filter(platform=kept).first().set_aside]
    after = counts(kept)
    one_each = {
        each.related_model._meta.label_lower
        for each in relations_to(Platform)
        if each.one_to_one and not hasattr(each.related_model, "author")
    }
    lost = {
        key for key in before if after[key] + aside.count(key[0]) < before[key] and key[0] not in one_each
    }
    assert not lost and not any(counts(twin).values())
    assert StandingPeriod.objects.filter(platform=kept, until=None).count() == 1
    for page in ("platform", "platform-record", "platform-timeline"):
        assert web(regulator).get(reverse(page, args=[kept.pk])).status_code == 200


@pytest.mark.thorough
def test_every_table_that_points_at_an_organization_follows(used_site):
    gone, kept = Platform.objects.order_by("pk").first().operator, Organization.objects.create(name="Parent")
    before = counts(gone)
    merge_organizations(gone, kept, User.objects.filter(role="regulator").first())
    assert all(count >= before[key] for key, count in counts(kept).items())
    assert gone.name in [each.name for each in kept.former_names.all()]


def test_the_page_asks_first_and_the_standing_follows(platform, add_platform, regulator, operator, web, api):
    twin = add_platform("Alpha (Heron)", key="H", legs=8, water_depth_m=41.0, notes="Theirs")
    theirs = record_assessment(twin, operator, PLATFORM_A)
    client, url = web(regulator), reverse("platform-merge", args=[platform.pk])
    assert client.get(url).context["twins"] == [twin]
    assert web(operator).post(f"{url}?twin={twin.pk}").status_code == 403
    asked = client.get(f"{url}?twin={twin.pk}")
    assert "cannot be undone" in asked.text and Platform.objects.count() == 2
    client.post(f"{url}?twin={twin.pk}", {"versions": "1 1", "legs": "twin"})
    merged = api(operator).get("/api/v1/platforms/?key=H").json()["results"]
    assert [
        (p["key"], p["other_keys"], p["legs"], p["water_depth_m"], p["notes"], p["assessment"])
        for p in merged
    ] == [("100-1", ["H"], 8, 40, "Theirs", theirs.pk)]
    assert list(platform.changes.values_list("action", "twin")) == [
        ("merged", ""),
        ("added", "Alpha (Heron)"),
        ("added", ""),
    ]
    client.post(reverse("platform-forget-key", args=[platform.pk]), {"key": "H"})
    assert "Other key:</span> H →" in client.get(reverse("platform-record", args=[platform.pk])).text


def test_both_inspections_stay_and_so_does_the_graver_outcome(platform, add_platform, regulator, api):
    twin = add_platform("Twin")
    (storm := Storm.of(northward())).save()
    for each, outcome in ((platform, "survival"), (twin, "failure_2")):
        Inspection.objects.create(platform=each, inspected_on=date(2020, 1, 1), level=1, reference="R1")
        Observation.objects.create(platform=each, storm=storm, outcome=outcome)
    api(regulator).post(f"/api/v1/platforms/{platform.pk}/merge/", {"twin": twin.pk})
    assert sorted(platform.inspections.values_list("reference", flat=True)) == ["R1", "R1 (twin)"]
    assert Platform.objects.get().standing.destroyed
    assert PlatformRisk.objects.values_list("platform", "no_figure").get() == (platform.pk, "destroyed")
    assert "survival" in str(Merger.objects.get().set_aside)


def test_the_lists_that_made_the_twins_do_not_part_them_again(imported, regulator):
    lists = [
        "key,name,legs,lat,lon\n1,A,4,28.5,-91.5\n2,B,8,28.5001,-91.5",
        "name,legs,lat,lon\nHeron,6,28.6,-91.5",
    ]
    for each in lists:
        imported(each)
    kept, *twins = Platform.objects.order_by("pk")
    for twin in twins:
        merge_platforms(kept, twin, regulator)
    assert [imported(each).unchanged for each in lists * 2] == [2, 1, 2, 1]
    assert Platform.objects.values_list("name", "legs").get() == ("A", 4)


def test_organizations_merge_after_asking(imported, regulator, operator, outsider, web):
    imported(listed := "key,name,operator\n1,A,Rival Gas")
    url = f"{reverse('organization-merge', args=[outsider.organization_id])}?into={operator.organization_id}"
    assert "Merge Rival Gas into Owner Oil?" in web(regulator).get(url).text
    web(regulator).post(url)
    outsider.refresh_from_db()
    assert outsider.organization == Platform.objects.get().operator == Organization.objects.get()
    assert imported(listed).unchanged == 1


@pytest.mark.parametrize(
    "typed",
    [
        {"name": "MP 41 A"},
        {"name": "a", "area": "mp", "block": "41"},
        {"name": "Heron", "latitude": 28.5001, "longitude": -91.5},
    ],
)
def test_the_add_form_asks_before_it_adds_a_twin(add_platform, operator, web, typed):
    stored, client = add_platform("A", area="MP", block="41"), web(operator)
    asked = client.post(reverse("platform-add"), typed)
    assert asked.context["twins"] == [stored]
    client.post(reverse("platform-add"), untouched(asked.text) | {"add_anyway": "on"})
    assert Platform.objects.count() == 2


def test_the_add_form_tells_nothing_of_another_operators_platform(platform, outsider, web):
    typed = {"name": "Alpha", "latitude": 28.5, "longitude": -91.5}
    assert web(outsider).post(reverse("platform-add"), typed).status_code == 302
