import pytest
from playwright.sync_api import expect

from fleet.platforms.models import Platform
from screening.assessments.models import Standing
from tests.fixtures.services import PATIENCE

pytestmark = [pytest.mark.browser, pytest.mark.processes]


@pytest.mark.thorough
def test_an_engineer_sends_a_platform_to_level_4_and_watches(browse, operator, platform, workers, gate):
    Platform.objects.update(is_example=True)
    page, before = browse(operator), Standing.objects.get(platform=platform)
    page.set_default_timeout(PATIENCE * 1000)
    page.goto(f"/platforms/{platform.pk}/level4/")
    page.get_by_role("link", name="Try an example").click()
    page.locator("[name='platform.jacket.capacity_kn']").fill("9000")
    page.locator("[name='platform.survived_storms.0.wave_height_m']").fill("5")
    page.get_by_role("button", name="Send to Level 4").click()
    page.get_by_text("No worker is alive").wait_for()

    gate.close("compute", "Platform reliability")
    workers.start()
    page.get_by_role("heading", name="Running: 40%").wait_for()
    expect(page.get_by_role("progressbar")).to_have_attribute("value", "0.400")
    page.get_by_role("button", name="Cancel the job").click()
    page.get_by_role("button", name="Try again").click()
    page.get_by_role("heading", name="Running: 40%").wait_for()
    gate.open("compute", "Platform reliability")

    page.locator(".js-plotly-plot").nth(2).wait_for()
    expect(page.locator(".answer .badge").first).to_have_text("Unacceptable")
    after = Standing.objects.get(platform=platform)
    assert (after.level, after.provisional, platform.assessments.filter(level=4).count()) == (4, False, 1)
    plotted = "p => p.data.filter(t => t.mode?.includes('markers')).flatMap(t => t.y)"
    assert page.locator(".js-plotly-plot").first.evaluate(plotted) == [pytest.approx(after.rsr, abs=0.005)]
    assert after.rsr < before.rsr
