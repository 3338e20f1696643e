import pytest

from fleet.accounts.models import User
from fleet.inspections.damage import open_damage
from fleet.inspections.editing import set_withdrawn
from fleet.inspections.models import Finding, Inspection
from fleet.platforms.editing import delete_or_retire
from reliability.jacket.damage import Damage
from tests.fixtures.inspections import CRACK, DENT, days_ago

API = "/api/v1"


def test_forms_take_a_finding_from_open_to_repaired(web, operator, platform):
    User.objects.filter(pk=operator.pk).update(units="ft")
    client, new = web(operator), f"/platforms/{platform.pk}"
    page = client.post(
        f"{new}/inspections/new/", {"inspected_on": "2020-05-01", "level": 2, "scour_m": "5"}
    ).url
    client.post(f"{page}findings/new/", CRACK | {"bay": 2, "elevation_m": "-75", "size_mm": "120"})
    finding = Finding.objects.get()
    assert (finding.status, finding.elevation_m, finding.inspection.scour_m) == ("open", -22.86, 1.524)
    assert "Bay 2, elevation -75.0\N{NO-BREAK SPACE}ft" in client.get(page).text
    repair = {"description": "Clamp", "findings": [finding.pk]}
    assert (
        "before the damage" in client.post(f"{new}/repairs/new/", repair | {"happened_on": "2020-04-01"}).text
    )
    assert not platform.events.exists()
    assert (
        "Repaired 1 Jun 2020"
        in client.post(f"{new}/repairs/new/", repair | {"happened_on": "2020-06-01"}, follow=True).text
    )


def test_a_correction_keeps_what_was_said_and_refuses_a_stale_form(web, operator, platform, survey):
    page, client = survey(platform, DENT | {"size_mm": 40}).findings.get().get_absolute_url(), web(operator)
    form = DENT | {"seen_version": 1, "reason": "Misread"}
    shown = client.post(f"{page}correct/", form | {"size_mm": 14}, follow=True).text
    assert "Size (mm): 40.0 → 14.0" in shown and "Misread" in shown
    assert "Someone else changed this finding" in client.post(f"{page}correct/", form | {"size_mm": 9}).text
    assert Finding.objects.get().size_mm == 14


def test_the_api_records_corrects_and_withdraws(api, operator, platform):
    client = api(operator)
    body = {"platform": platform.pk, "inspected_on": "2020-05-01", "level": 2, "findings": [CRACK, DENT]}
    made = client.post(f"{API}/inspections/", body).json()
    assert [(f["status"], f["significant"]) for f in made["findings"]] == [("open", True), ("open", False)]
    assert "reference" in client.post(f"{API}/inspections/", body).json()
    url = f"{API}/inspections/{made['id']}/"
    assert client.patch(url, {"condition": "fair", "version": 1}).json()["version"] == 2
    assert client.patch(url, {"condition": "poor", "version": 1}).status_code == 409
    repair = {"platform": platform.pk, "kind": "repair", "happened_on": "2020-06-01", "description": "Clamp"}
    assert (
        client.post(f"{API}/events/", repair | {"findings": [made["findings"][0]["id"]]}).status_code == 201
    )
    assert [f["kind"] for f in client.get(f"{API}/findings/?status=open").json()["results"]] == ["dent"]
    assert "inspected_on" in client.patch(url, {"inspected_on": "2020-07-01"}).json()
    assert client.delete(url).status_code == 405
    assert client.post(f"{url}withdraw/", {"reason": "Wrong platform"}).json()["withdrawn"]
    assert client.get(f"{API}/findings/?status=open").json()["count"] == 0
    trail = [(entry["action"], entry["fields"]) for entry in client.get(f"{url}trail/").json()]
    assert trail == [("withdrawn", None), ("corrected", {"condition": [None, "fair"]})]
    assert client.post(f"{API}/inspections/", body).status_code == 201
    assert client.post(f"{url}restore/", {"reason": "It was right"}).status_code == 400


@pytest.mark.parametrize(
    ("fault", "field"),
    [
        ({"inspected_on": str(days_ago(-5))}, "inspected_on"),
        ({"inspected_on": "1969-12-31"}, "inspected_on"),
        ({"level": 5}, "level"),
        ({"scour_m": "nan"}, "scour_m"),
        ({"scour": 1}, "scour"),
        ({"findings": [CRACK, DENT | {"bay": 0}]}, "findings"),
        ({"findings": [DENT | {"size_mm": "inf"}]}, "findings"),
    ],
)
def test_bad_input_names_its_field_and_stores_nothing(api, operator, platform, fault, field):
    body = {"platform": platform.pk, "inspected_on": "2020-05-01", "level": 2}
    response = api(operator).post(f"{API}/inspections/", body | fault)
    assert (response.status_code, list(response.json())) == (400, [field])
    assert not Inspection.objects.exists()


def test_a_repair_closes_only_its_own_platforms_findings(api, operator, platform, add_platform, survey):
    elsewhere = survey(add_platform("Beta"), CRACK).findings.get()
    body = {"platform": platform.pk, "kind": "repair", "happened_on": days_ago(0), "description": "Clamp"}
    assert "findings" in api(operator).post(f"{API}/events/", body | {"findings": [elsewhere.pk]}).json()


def test_withdrawing_a_repair_reopens_its_findings(platform, survey, mend, operator):
    set_withdrawn(mend(survey(platform, CRACK)), operator, True, "Not done after all")
    assert platform.findings.open().get().status == "open"


def test_outsiders_see_nothing_and_viewers_change_nothing(web, api, outsider, viewer, platform, survey, mend):
    inspection = survey(platform, CRACK)
    stranger, program, reader = web(outsider), api(outsider), web(viewer)
    for record in (inspection, inspection.findings.get(), mend(inspection)):
        page = record.get_absolute_url()
        assert reader.get(page).status_code == 200
        assert stranger.get(page).status_code == program.get(f"{API}{page}trail/").status_code == 404
        assert program.get(f"{API}/{record.noun}s/").json()["count"] == 0
        for action in ("correct", "withdraw", "restore", "attach"):
            assert [who.post(f"{page}{action}/").status_code for who in (stranger, reader)] == [404, 403]
    assert "inspection" in program.post(f"{API}/findings/", DENT | {"inspection": inspection.pk}).json()


def test_a_platform_with_inspections_is_retired_not_deleted(platform, survey, operator):
    survey(platform)
    assert not delete_or_retire(platform, operator)


def test_open_findings_become_level_2_damage(platform, survey):
    lost = {"kind": "missing", "part": "brace", "severity": "minor", "bay": 2, "face": "end_on"}
    survey(platform, lost, DENT | {"size_percent": 12}, CRACK | {"kind": "leaning", "part": "structure"})
    rows, left_out = open_damage(platform)
    damage = [Damage(**row) for row in rows]
    assert [(d.kind, d.bay, d.direction, d.share) for d in damage] == [
        ("severed", 2, "end_on", None),
        ("dent", None, None, 0.12),
    ]
    assert [finding.kind for finding in left_out] == ["leaning"]
