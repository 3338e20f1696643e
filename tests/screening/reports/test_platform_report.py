import pytest

from fleet.platforms.editing import save_platform
from screening.adoption.handlers import start_adoption
from screening.analyses.jobs import send_analysis
from screening.analyses.kinds import kinds
from screening.assessments.recording import record_assessment
from screening.policies import drafts
from screening.risk.models import PlatformRisk
from screening.risk.wording import one_in
from tests.fixtures.inspections import CRACK, DENT
from tests.fixtures.pdfs import pages_of, text_of
from tests.screening.assessments.inputs import PLATFORM_A, RATINGS, SCORES


@pytest.fixture
def report(web, regulator):
    return lambda platform: text_of(web(regulator).get(f"/platforms/{platform.pk}/report.pdf").content)


def test_it_works_through_beas_platform_a(platform, operator, report):
    record_assessment(platform, operator, PLATFORM_A)
    text = report(platform)
    assert "RSR = (1 × 1 × 1 × 1.5 × 1.2) / (1 × 1 × 1 × 1) = 1.800" in text
    # By hand: 7 × 0.77148 + 5 × 0.52129 + 3 × 0.3, and 10^−(0.74 × 2.031 / 1.25 + 1.12).
    assert "Cf = 5 − 5 × Σ kU / Σ k = 5 − 5 × 8.9068 / 15 = 2.031" in text
    assert "Acceptable 0.74 1.12 0.0048 2.593 1.276 1.5 1.915" in text
    for expected in (
        "Marginal. Its reserve strength (RSR 1.80) is short of the 1.91",
        "given by operator",
        "in effect, not reviewed. No second person has accepted it.",
        "gulf-of-mexico, version 1, as shipped",
        "Screening method Version 1",
        "Screening does not replace an engineer’s assessment.",
        "Checked by",
    ):
        assert expected in text


def test_a_provisional_verdict_is_marked_with_each_assumption(add_platform, report):
    text = report(add_platform(manned=True))
    assert "This is a guess from the register, not an assessment." in text
    assert "Is it permanently manned? Yes Register" in text
    assert "Does it store crude? No Assumed" in text
    assert "Condition (R2) 0.9 Assumed" in text
    assert "Not known: no inspection is on record" in text


def test_each_fact_names_whoever_last_changed_it_in_the_readers_unit(platform, operator, regulator, report):
    platform.water_depth_m, regulator.units = 30.48, "ft"
    save_platform(platform, operator)
    regulator.save()
    text = report(platform)
    assert "Water depth 100.0 ft Entered by operator" in text
    assert "Name Alpha Entered by regulator" in text


def test_it_lists_open_findings_and_says_that_the_standing_is_outdated(
    platform, operator, survey, mend, report
):
    record_assessment(platform, operator, PLATFORM_A)
    mend(survey(platform, DENT | {"member": "Mended-1"}, ago=9))
    survey(platform, CRACK | {"member": "J-12"})
    text = report(platform)
    assert "Open findings 1 (1 significant)" in text and "Crack: joint J-12" in text
    assert "Mended-1" not in text
    assert "This standing is outdated." in text


def test_it_gives_the_review_and_the_reason_for_a_score_outside_its_band(
    platform, operator, regulator, web, report
):
    inputs = PLATFORM_A | {"factors": SCORES | {"r4": 3}}
    work = record_assessment(platform, operator, inputs, reasons={"r4": "Sixteen legs"}, review="submitted")
    assert "An assessment awaits review." in report(platform)
    web(regulator).post(f"/assessments/{work.pk}/review/", {"move": "accept", "comment": "Drawings agree"})
    text = report(platform)
    assert "Outside its band. Reason given: Sixteen legs" in text
    assert "Accepted regulator" in text and "Drawings agree" in text
    assert "No second person" not in text


@pytest.mark.parametrize(
    ("combination", "expected"), [("tabular", "Table 3). Cf = 3.200"), ("separate", "governs. Cf = 3.500")]
)
def test_each_way_of_combining_is_explained(platform, regulator, report, combination, expected):
    # The pair (low, very low) is the second of the ten under a high rating.
    record_assessment(platform, regulator, {"rsr": 2, "consequences": RATINGS, "combination": combination})
    assert expected in report(platform)


def test_analyses_are_printed_even_after_a_new_policy_has_judged_them_again(
    add_platform, regulator, run_jobs, report
):
    # The shipped jobs are recorded only for an example.
    platform = add_platform(key="example:1", is_example=True)
    record_assessment(platform, regulator, PLATFORM_A)
    for kind in ("jacket", "platform_reliability"):
        send_analysis(kinds()[kind].example, regulator, platform)
        run_jobs()
    working = drafts.working_version("gulf-of-mexico")
    placed = [{"cf": cf, "marginal": 1, "acceptable": 1.2} for cf in (0, 5)]
    lines = {"guidelines": drafts.document_of(working)["guidelines"] | {"placed": placed}}
    draft = drafts.save_draft(working.name, lines, regulator, drafts.revision_of(working))
    start_adoption(draft.name, regulator, drafts.revision_of(draft), "Flat lines")
    run_jobs()

    text = report(platform)
    for expected in (
        "version 2, adopted on",
        "placed by hand",
        "Appendix: Level 4 assessment",
        "Failure modes",
        "Mean capacity, as a base shear (kN)",
        "The Level 2 RSR in a storm is",
        "The jacket’s elevations",
        "Inputs › Jacket › Bays",
        "Appendix: Level 1 assessment",
    ):
        assert expected in text


def test_the_report_gives_the_pages_chance_of_loss_and_its_reason(platform, regulator, web):
    risk, client = PlatformRisk.objects.get(), web(regulator)
    text = text_of(client.get(f"/platforms/{platform.pk}/report.pdf").content)
    for shown in (text, client.get(platform.get_absolute_url()).text):
        assert f"{one_in(risk.annual_chance)} a year" in shown and "even chance of destroying it" in shown
        assert "Notional probability of failure" in shown and "mudslides" in shown


def test_a_platform_of_which_nothing_is_known_fits_one_page(add_platform, regulator, web):
    unknown = dict.fromkeys(["operator", "installed", "water_depth_m", "latitude", "longitude"])
    pdf = web(regulator).get(f"/platforms/{add_platform(type='', **unknown).pk}/report.pdf").content
    assert "No score Neither its type nor its year is known." in text_of(pdf)
    assert len(pages_of(pdf)) == 1


def test_names_and_notes_are_printed_as_they_were_typed(add_platform, regulator, web):
    name = 'Bạch Hổ Łódź Ωμέγα Приразломная <img src="x"/> &amp; 海'
    platform = add_platform(name, notes="line\n" * 790 + "The end")
    response = web(regulator).get(f"/platforms/{platform.pk}/report.pdf")
    text = text_of(response.content)
    assert name.replace("海", "[U+6D77]") in text and "The end" in text
    assert response["Content-Disposition"].startswith('attachment; filename="bach-ho-odz-img-srcx-amp-')


def test_only_those_who_see_a_platform_get_its_report(platform, viewer, teammate, outsider, web, api, client):
    page, route = f"/platforms/{platform.pk}/report.pdf", f"/api/v1/platforms/{platform.pk}/report.pdf"
    assert page in web(viewer).get(platform.get_absolute_url()).text
    for response in (web(viewer).get(page), api(teammate).get(route, HTTP_ACCEPT="application/pdf")):
        assert response["Content-Type"] == "application/pdf" and "Alpha" in text_of(response.content)
    assert web(outsider).get(page).status_code == api(outsider).get(route).status_code == 404
    assert (client.get(page).status_code, client.get(route).status_code) == (302, 401)
