import math

import pytest
from playwright.sync_api import expect
from scipy.stats import norm

from screening.examples.loading import load_examples, remove_examples
from screening.sites.models import Site
from screening.sites.platform_site import place

Z100 = norm.ppf(0.99)


def test_the_api_adds_the_three_log_variances(api, operator):
    wave = {"median_m": 10, "log_sd": 0.3, "bias_median": 1.1, "bias_log_sd": 0.1}
    conditions = {"wave": wave | {"depth_factor": 0.9, "depth_factor_cov": 0.2}}
    made = api(operator).post("/api/v1/sites/", {"name": "Shelf", "conditions": conditions}).json()
    spread = math.sqrt(0.3**2 + 0.1**2 + math.log(1.04))
    assert made["hundred_year"] == {"wave": pytest.approx(9.9 * math.exp(Z100 * spread))}


def test_an_operators_site_is_its_own(site, api, web, teammate, outsider, viewer, regulator):
    people = (teammate, regulator, viewer, outsider)
    url = f"/api/v1/sites/{site.pk}/"
    assert [web(user).get(site.get_absolute_url()).status_code for user in people] == [200, 200, 200, 404]
    assert [api(user).patch(url, {"notes": "x"}).status_code for user in people] == [200, 200, 403, 404]
    assert "Shelf" not in web(outsider).get("/sites/").text


def test_a_regulators_site_is_everyones_to_use_but_not_to_change(add_site, regulator, operator, api, web):
    shared = add_site(regulator)
    assert api(operator).get("/api/v1/sites/").json()["count"] == 1
    assert api(operator).delete(f"/api/v1/sites/{shared.pk}/").status_code == 403
    for page in ("edit", "waves", "delete"):
        assert web(operator).post(f"/sites/{shared.pk}/{page}/").status_code == 403


def test_a_shared_site_lists_only_the_readers_platforms(
    add_site, regulator, platform, web, operator, outsider
):
    place(platform, shared := add_site(regulator))
    pages = [web(user).get(shared.get_absolute_url()).text for user in (operator, outsider)]
    assert ["Alpha" in page for page in pages] == [True, False]


def test_a_stale_edit_and_a_bad_one_change_nothing(site, api, operator):
    client, url = api(operator), f"/api/v1/sites/{site.pk}/"
    client.patch(url, {"name": "First"})
    assert client.patch(url, {"name": "Second", "version": 1}).status_code == 409
    bad = client.patch(url, {"name": "Third", "conditions": {"wind": {"median_m_s": -1, "log_sd": 0.2}}})
    assert bad.status_code == 400 and "median_m_s" in bad.text
    assert Site.objects.get().name == "First"


def test_a_site_in_use_is_not_deleted(site, platform, api, operator):
    place(platform, site)
    assert api(operator).delete(f"/api/v1/sites/{site.pk}/").status_code == 400
    place(platform, None)
    assert api(operator).delete(f"/api/v1/sites/{site.pk}/").status_code == 204


def test_the_example_site_serves_only_examples_and_goes_with_them(api, regulator, add_platform):
    load_examples()
    example = Site.objects.get()
    assert example.placements.count() == 2
    url = f"/api/v1/platforms/{add_platform().pk}/site/"
    assert api(regulator).put(url, {"site": example.pk}).status_code == 400
    remove_examples()
    assert not Site.objects.exists()


def test_the_chart_follows_the_typing(browse, operator):
    page = browse(operator)
    page.goto("/analyses/")
    page.get_by_text("More", exact=True).click()
    page.get_by_role("link", name="Sites", exact=True).click()
    page.get_by_role("link", name="New site").click()
    page.locator("#id_name").fill("Shelf")
    page.locator("[name='wave.median_m']").fill("10")
    page.locator("[name='wave.log_sd']").fill("0.25")
    height = f"{10 * math.exp(0.25 * Z100):.1f}"
    expect(page.locator("aside h2")).to_contain_text(f"100-year wave height: {height}", timeout=30_000)
    expect(page.locator("aside .main-svg").first).to_be_visible(timeout=30_000)
    page.get_by_role("button", name="Save the site").click()
    expect(page.locator(".tile")).to_contain_text(height, timeout=30_000)
