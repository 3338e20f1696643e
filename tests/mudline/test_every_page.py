"""Every page in Chromium: no console error, no other host, nothing that axe faults, no sideways scroll."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.routes import routes

pytestmark = [pytest.mark.thorough, pytest.mark.browser]
WIDTHS = {"desktop": 1360, "tablet": 820}
ALL_DRAWN = """() => !document.querySelector('.htmx-request')
    && [...document.querySelectorAll('.chart')].every(chart => chart.querySelector('.main-svg'))"""


def pages(client):
    for route in routes():
        for url in [] if route.is_api else route.urls():
            answer = client.get(url)
            if answer.status_code == 200 and answer.getvalue().lstrip().startswith(b"<!doctype html>"):
                yield url


@pytest.mark.parametrize("width", WIDTHS.values(), ids=WIDTHS)
def test_every_page_is_accessible_and_fits(width, browse, used_site, web, administrator):
    page, urls, faults = browse(administrator), list(pages(web(administrator))), []
    page.set_viewport_size({"width": width, "height": 1000})
    assert len(urls) > 80
    for url in urls:
        page.goto(url)
        page.wait_for_function(ALL_DRAWN)
        violations = Axe().run(page).response["violations"]
        faults += [f"{url}: {found['id']}: {found['nodes'][0]['html']:.150}" for found in violations]
        if page.evaluate("() => document.documentElement.scrollWidth > innerWidth"):
            faults.append(f"{url}: wider than the window")
        if page.locator("img[src=x]").count():
            faults.append(f"{url}: a name was read as markup")
    assert not faults, "\n".join(faults)
