"""What a site holds of a platform moves its provisional standing, through every door."""

import pytest

from fleet.inspections.editing import save_record, set_withdrawn
from screening.assessments.models import Assessment, Standing
from screening.assessments.recording import record_assessment, run_again
from tests.fixtures.html_forms import untouched
from tests.fixtures.inspections import CRACK, DENT, days_ago

RSR = 1.0 * 0.9 * 1.3 * 1.2 / (1.15 * 1.05 * 1.1)
"""Of a jacket of 1970 in 40 m of water, by the table of assumptions."""


def rsr():
    return pytest.approx(Standing.objects.get().rsr)


@pytest.fixture(params=["form", "rest", "import"])
def edit(request, platform, operator, web, api, imported):
    def change(field, value):
        if request.param == "form":
            client, url = web(operator), f"/platforms/{platform.pk}/edit/"
            assert client.post(url, untouched(client.get(url).content) | {field: value}).status_code == 302
        elif request.param == "rest":
            assert api(operator).patch(f"/api/v1/platforms/{platform.pk}/", {field: value}).status_code == 200
        else:
            imported(f"key,name,{field}\n{platform.key},{platform.name},{value}\n")
        return Standing.objects.get()

    return change


def test_a_low_deck_wells_and_production_each_move_the_figures(edit, platform, web, operator):
    before = Standing.objects.get()
    low = edit("deck_height_m", 6)
    assert low.rsr == pytest.approx(RSR * 1.1 / 1.5)
    assert before.cf == low.cf < edit("wells", 40).cf < edit("oil_bbl_per_day", 20_000).cf
    page = web(operator).get(platform.get_absolute_url()).text
    assert "Its deck has 41% of the height needed" in page
    assert "Spill is rated very high. It has at least 20 wells and 10,000 bbl/d of oil." in page
    edit("wells", 40)
    edit("notes", "Painted")
    assert [run_again(each)["same"] for each in Assessment.objects.all()] == [True] * 4


def test_a_finding_counts_while_it_is_open(platform, survey, mend, regulator):
    inspection = survey(platform, DENT, ago=1)
    assert rsr() == RSR * 0.89 / 0.9
    finding = inspection.findings.get()
    finding.severity = "significant"
    save_record(finding, regulator)
    assert rsr() == RSR * 0.7 / 0.9
    recorded = Assessment.objects.count()
    save_record(finding, regulator)
    assert Assessment.objects.count() == recorded
    set_withdrawn(finding, regulator, True, "Another platform's")
    assert rsr() == RSR
    set_withdrawn(finding, regulator, False, "It was this one's")
    assert rsr() == RSR * 0.7 / 0.9
    mend(inspection)
    assert rsr() == RSR


def test_findings_count_from_a_program_and_from_a_file(platform, operator, api, web, imported):
    sent = {"platform": platform.pk, "level": 2, "inspected_on": days_ago(9), "findings": [CRACK]}
    assert api(operator).post("/api/v1/inspections/", sent, format="json").status_code == 201
    assert rsr() == RSR * 0.7 / 0.9
    imported(f"key,inspected_on,level,kind,part,severity\n100-1,{days_ago(2)},3,severed,leg,significant\n")
    assert rsr() == RSR * 0.45 / 0.9
    page = web(operator).get(platform.get_absolute_url()).text
    assert "Condition (R2) scores 0.45. Open findings: 2 significant; a primary member is lost." in page


def test_a_rating_can_lower_the_assumed_condition_but_not_raise_it(platform, survey):
    survey(platform, ago=5, condition="poor")
    assert rsr() == RSR * 0.6 / 0.9
    survey(platform, condition="excellent")
    assert rsr() == RSR


def test_asking_for_the_assumptions_does_not_shed_the_findings(platform, survey, operator):
    survey(platform, CRACK)
    assert record_assessment(platform, operator, {"assume_missing": True}).rsr == pytest.approx(
        RSR * 0.7 / 0.9
    )


def test_the_level_1_form_suggests_the_decks_score(add_platform, web, operator):
    page = web(operator).get(f"/platforms/{add_platform(deck_height_m=11.68).pk}/level-1/")
    assert page.context["form"].initial["s2"] == 1.25
