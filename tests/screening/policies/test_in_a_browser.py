import pytest
from playwright.sync_api import expect

from screening.assessments.recording import record_assessment
from screening.policies.drafts import draft_of

pytestmark = pytest.mark.browser


@pytest.mark.thorough
def test_a_regulator_drags_a_line_compares_adopts_and_finds_the_old_verdict(
    browse, regulator, platform, mild, run_jobs
):
    assert record_assessment(platform, regulator, {"rsr": 2, "answers": mild}).verdict == "acceptable"
    page = browse(regulator)
    page.goto("/policies/gulf-of-mexico/edit/guidelines/")
    page.get_by_role("button", name="Drag the lines by hand").click()
    page.get_by_role("button", name="Go back to the equations").click()
    page.get_by_role("button", name="Drag the lines by hand").click()

    # Drag the start of the lower line up to the level of its end, and nudge it by keyboard.
    start = page.get_by_role("slider", name="The marginal line at Cf 0", exact=True)
    end = page.get_by_role("slider", name="The marginal line at Cf 5")
    wanted = float(end.get_attribute("aria-valuenow"))
    start.drag_to(end)
    dragged = float(start.get_attribute("aria-valuenow"))
    assert dragged == pytest.approx(wanted, abs=0.03)
    start.press("PageUp")
    page.get_by_label("Cf for each tenfold cost").press("Enter")
    expect(page.get_by_text("Saved in the draft")).to_be_visible()
    placed = draft_of("gulf-of-mexico").policy.guidelines.placed
    assert [point.marginal for point in placed] == pytest.approx([dragged + 0.1] * 11)

    page.get_by_role("link", name="See what would change").click()
    expect(page.get_by_text("1 of 1 platform would change verdict")).to_be_visible()
    expect(page.locator("#platforms tbody tr")).to_contain_text(
        "Owner Oil Acceptable Unacceptable", use_inner_text=True
    )
    page.get_by_label("What changed, and why").fill("One floor for every platform")
    page.get_by_role("button", name="Adopt version 2").click()
    page.wait_for_url("**/adoption/")
    run_jobs()
    expect(page.get_by_text("1 platform changed verdict")).to_be_visible()

    page.goto(platform.get_absolute_url())
    history = page.locator("#assessments").get_by_role("row").filter(has_text="Level 1")
    expect(history.filter(has=page.get_by_text("Acceptable", exact=True))).to_have_count(1)
    expect(history.filter(has=page.get_by_text("Unacceptable", exact=True))).to_have_count(1)


def test_rows_are_added_and_loaded_without_leaving_the_page(browse, regulator):
    page = browse(regulator)
    page.goto("/policies/gulf-of-mexico/edit/assumptions/")
    rows = {"name": "rules.csv", "mimeType": "text/csv", "buffer": b"Question,Chance of yes\n201,0.25\n"}
    page.get_by_label("Load Assumed answers from a file").set_input_files(rows)
    expect(page.get_by_text("Loaded 1 row from rules.csv")).to_be_visible()
    page.get_by_label("Add a row to Assumed answers").press("Enter")
    expect(page.get_by_label("Question, row 2")).to_be_focused()
    page.keyboard.type("202")
    page.get_by_label("Chance of yes, row 2").fill("0,75")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Saved in the draft")).to_be_visible()
    answers = draft_of("gulf-of-mexico").policy.assumptions.answers
    assert [(rule.question, rule.chance_yes) for rule in answers] == [("201", 0.25), ("202", 0.75)]
