from datetime import timedelta

import pytest
from playwright.sync_api import expect

from screening.assessments.models import Standing
from screening.assessments.recording import record_assessment
from tests.fixtures.storms import PASSED, hurdat2, northward

pytestmark = pytest.mark.browser


def follow(page, link):
    page.get_by_role("link", name=link, exact=True).first.click()
    page.wait_for_load_state()


def press(page, button):
    page.get_by_role("button", name=button, exact=True).click()
    page.wait_for_load_state()


def test_from_a_storms_track_to_an_accepted_assessment(browse, regulator, operator, platform):
    record_assessment(platform, regulator, {"level": 2, "rsr": 2.4, "assume_missing": True})
    office, offshore = browse(regulator), browse(operator)
    for page in (office, offshore):
        page.set_default_timeout(90_000)

    office.goto("/storms/")
    follow(office, "Import a track or hindcast")
    track = {"name": "tessa.txt", "mimeType": "text/plain", "buffer": hurdat2(northward()).encode()}
    office.locator("input[type=file]").set_input_files(track)
    press(office, "Preview")
    press(office, "Import")
    follow(office, "Tessa (2020)")
    expect(office.locator(".answer")).to_contain_text("1 of them under water")
    office.locator(".js-plotly-plot").wait_for()
    press(office, "Order the surveys")
    expect(office.locator(".answer h2")).to_have_text("1 of 1 survey still open")

    offshore.goto("/storms/")
    follow(offshore, "Tessa (2020): 1 survey still open")
    follow(offshore, "Record the inspection")
    expect(offshore.locator("[name=level]")).to_have_value("2")
    offshore.locator("[name=inspected_on]").fill(str(PASSED + timedelta(days=9)))
    press(offshore, "Save")
    follow(offshore, "Add a finding")
    for name, choice in (("kind", "severed"), ("part", "brace"), ("severity", "significant")):
        offshore.locator(f"[name={name}]").select_option(choice)
    press(offshore, "Save")
    follow(offshore, platform.label)
    expect(offshore.get_by_text("This standing is outdated.")).to_be_visible()

    offshore.goto(f"/platforms/{platform.pk}/rsr/")
    offshore.locator("[name=rsr]").fill("1.9")
    offshore.locator("[name=note]").fill("Pushover without the severed brace")
    press(offshore, "Submit for review")
    expect(offshore.locator("#review")).to_contain_text("Until it is accepted")
    assert Standing.objects.get().outdated_by

    office.reload()
    expect(office.locator("tbody")).to_contain_text("Damaged, in jacket or foundation")
    expect(office.locator(".answer")).to_contain_text("1 ordered survey now needs a higher level")
    follow(office, "Reviews")
    follow(office, f"{platform.label}, Level 2")
    press(office, "Accept")
    expect(office.locator("#review h2")).to_contain_text("Accepted")
    standing = Standing.objects.get()
    assert (standing.rsr, standing.outdated_by, standing.awaiting_review) == (1.9, "", False)

    office.goto(f"/platforms/{platform.pk}/timeline/")
    for entry in ("Tessa (2020)", "Level II survey ordered after Tessa (2020)"):
        expect(office.locator(".timeline").get_by_role("link", name=entry, exact=True)).to_be_visible()
