from playwright.sync_api import expect


def test_from_failing_level_1_to_a_level_2_verdict(browse, operator, failing, run_jobs):
    page = browse(operator)
    page.goto(failing.get_absolute_url())
    expect(page.locator("#verdict")).to_contain_text("Unacceptable")
    page.get_by_role("link", name="Go on to Level 2").click()
    page.get_by_label("Template").select_option("four_leg")
    page.get_by_role("button", name="Describe the jacket").click()

    weight, aside = page.locator('[name="jacket.deck.weight_kn"]'), page.locator("aside")
    expect(weight).to_have_class("assumed")
    weight.fill("9000")
    expect(weight).not_to_have_class("assumed")
    page.locator('[name="jacket.deck.underside_m"]').fill("17.5")
    expect(aside.locator("svg").first).to_contain_text("+17.5")

    wave = page.locator('[name="storm.wave_height_m"]')
    wave.fill("35")
    expect(aside).to_contain_text("past breaking")
    page.get_by_role("button", name="Save the model").click()
    expect(page.locator(".field", has=wave)).to_contain_text("past breaking")
    wave.fill("17")
    for tick in page.locator("#confirm input").all():
        tick.check()
    expect(aside).to_contain_text("Nothing is assumed")
    # A second click within a second of the first is taken for a double click.
    page.wait_for_timeout(1_000)
    page.get_by_role("button", name="Save the model").click()

    page.get_by_role("button", name="Record at Level 2").click()
    page.locator("progress").wait_for()
    run_jobs()
    expect(page.locator("#level-2")).to_contain_text("Acceptable at Level 2")
    expect(page.locator(".plot").first).to_contain_text("Fails first")
    expect(page.locator("#ladder tr", has_text="Governs")).to_contain_text("Level 2")
