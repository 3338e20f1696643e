import re

import pytest
from playwright.sync_api import expect

from fleet.platforms.models import Platform
from reliability.analyses import compute
from screening.analyses.jobs import send_analysis
from screening.assessments.models import Assessment, Standing
from screening.assessments.recording import record_assessment, record_trigger
from screening.decisions.alternatives import MAX_ALTERNATIVES
from screening.decisions.models import Alternative
from screening.examples.loading import load_examples, remove_examples
from screening.risk.detail import stored_risk
from tests.fixtures.html_forms import untouched
from tests.fixtures.inspections import DENT
from tests.reliability.jacket.builders import STORM, jacket
from tests.screening.assessments.inputs import PLATFORM_A, SCORES

SECOND = {"repair": "on", "repair.score": "1.1", "clear_growth": "on", "clear_growth.score": "0,7"} | {
    "grout": "on",
    "grout.score": "1.2",
}


def tab(platform):
    return f"/platforms/{platform.pk}/what-if/"


def figures(page):
    """The side-by-side table, as {name: [verdict, cost, RSR, …]}."""
    table = page.text.split('id="side-by-side"')[1].split("</table>")[0]
    rows = [re.findall(r"<t[hd]\b.*?</t[hd]>", row, re.S) for row in table.split("<tr>")[2:]]
    cells = [[" ".join(re.sub("<.*?>", "", cell).split()) for cell in row] for row in rows]
    return {name: rest for name, *rest in cells}


def study(client, platform):
    return client.get(f"/api/v1{tab(platform)}").json()["study"]


def test_staneffs_alternatives_are_among_the_examples(web, viewer):
    load_examples()
    shown = figures(web(viewer).get(tab(Platform.objects.get(key="example:staneff"))))
    assert shown["As it stands"][2] == shown["A Automate, and store crude elsewhere"][2] == "0.94"
    assert (shown["B Repair, grout and clean"][2], shown["C Automate, repair and clean"][2]) == (
        "1.96",
        "1.63",
    )
    remove_examples()
    assert not Alternative.objects.exists()


@pytest.mark.browser
def test_staneffs_second_and_third_typed_into_the_page(browse, operator, staneff):
    page = browse(operator)
    page.goto(tab(staneff))
    scores = {"Repair": "1.1", "Clear marine growth": "0.7"}
    for name, measures, rsr in (
        ("Second", scores | {"Grout the legs": "1.2"}, "1.96"),
        ("Third", scores | {"Unman": None}, "1.63"),
    ):
        page.get_by_role("link", name="Add an alternative").click()
        for title, score in measures.items():
            group = page.get_by_role("group", name=title)
            group.get_by_role("checkbox").check()
            if score:
                group.get_by_label("afterwards").fill(score)
        page.get_by_label("Name").fill(name)
        page.get_by_role("button", name="Save and compare").click()
        expect(page.locator("#side-by-side tr", has_text=name).locator("td").nth(2)).to_have_text(rsr)
    expect(page.locator(".annotation-arrow-g").first).to_be_attached()


def test_an_alternative_changes_no_standing(web, operator, staneff):
    before = list(Standing.objects.values()), Assessment.objects.count()
    page = web(operator).post(f"{tab(staneff)}add/", SECOND, follow=True)
    assert figures(page)["A Repair, grout the legs and clear marine growth"][0] == "Marginal"
    assert (list(Standing.objects.values()), Assessment.objects.count()) == before


def test_guesses_are_marked_and_given_figures_are_not(web, operator, staneff, offer):
    offer(staneff, "grout", 3, score=1.2)
    offer(staneff, "repair", None)
    page = web(operator).get(tab(staneff))
    assert figures(page)["A grout"][1:3] == ["$3 million", "1.12"]
    assert figures(page)["B repair"][1:3] == ["$1.5 million*", "1.04†"]
    assert "(placeholder cost, assumed effect)" in page.text


def test_what_the_search_found_can_be_kept_changed_and_deleted(web, api, operator, staneff):
    client, found = web(operator), study(api(operator), staneff)["cheapest"]["acceptable"]
    client.post(f"{tab(staneff)}keep/", {"name": found["name"]})
    assert study(api(operator), staneff)["alternatives"][0]["evaluation"] == found["evaluation"]
    url = f"/alternatives/{Alternative.objects.get().pk}/"
    client.post(
        url,
        {n: v or "on" * (n.isidentifier()) for n, v in untouched(client.get(url).content).items()}
        | {"name": "<b>Ours"},
    )
    assert "&lt;b&gt;Ours" in (text := client.get(tab(staneff)).text) and "<b>Ours" not in text
    assert study(api(operator), staneff)["alternatives"][0]["evaluation"] == found["evaluation"]
    client.post(f"{url}delete/")
    assert not Alternative.objects.exists()


@pytest.mark.parametrize(
    ("sent", "field"),
    [
        ({}, "__all__"),
        ({"remove": "on", "unman": "on"}, "__all__"),
        ({"unman": "on", "unman.cost_million": "-1"}, "unman.cost_million"),
        ({"unman": "on", "grout": "on", "grout.score": "0"}, "grout.score"),
        ({"unman": "on", "grout.cost_million": "2"}, "grout.cost_million"),
        ({"unman": "on", "name": "repair"}, "name"),
    ],
)
def test_the_form_says_what_is_wrong(web, operator, staneff, offer, sent, field):
    offer(staneff, "repair", 1)
    assert [*web(operator).post(f"{tab(staneff)}add/", sent).context["form"].errors] == [field]
    assert Alternative.objects.count() == 1


def test_alternatives_over_rest(api, operator, staneff, add_platform):
    client, sent = api(operator), {"platform": staneff.pk, "measures": [{"kind": "grout", "score": 1.2}]}
    made = [
        client.post("/api/v1/alternatives/", sent | {"name": f"N{n}"}) for n in range(MAX_ALTERNATIVES + 1)
    ]
    assert [each.status_code for each in made] == [201] * MAX_ALTERNATIVES + [400]
    url = f"/api/v1/alternatives/{made[0].json()['id']}/"
    assert [*client.patch(url, {"measures": [{"kind": "paint"}]}).json()] == ["measures.0.kind"]
    assert [*client.patch(url, {"platform": add_platform().pk}).json()] == ["platform"]
    client.patch(url, {"measures": [{"kind": "grout", "score": 1.5}]})
    assert study(client, staneff)["alternatives"][0]["evaluation"]["after"]["rsr"] == pytest.approx(
        0.936 * 1.5
    )


def test_the_nearest_miss_can_be_kept_too(web, api, operator, platform):
    record_assessment(platform, operator, PLATFORM_A | {"factors": SCORES | {"r4": 1, "r5": 1}})
    nearest = study(api(operator), platform)["nearest"]
    assert f'value="{nearest["name"]}">Keep as an alternative' in web(operator).get(tab(platform)).text
    web(operator).post(f"{tab(platform)}keep/", {"name": nearest["name"]})
    assert [each["evaluation"] for each in study(api(operator), platform)["alternatives"]] == [
        nearest["evaluation"]
    ]


def test_an_outsider_finds_nothing_and_a_viewer_changes_nothing(web, api, outsider, viewer, staneff, offer):
    own, at = f"/alternatives/{offer(staneff, 'grout', 1).pk}/", tab(staneff)
    economics = f"/api/v1/platforms/{staneff.pk}/economics/"
    for user, reading, writing in ((outsider, 404, 404), (viewer, 200, 403)):
        browser, program = web(user), api(user)
        reads = [browser.get(at), *map(program.get, (f"/api/v1{at}", f"/api/v1{own}", economics))]
        assert {each.status_code for each in reads} == {reading}
        pages = [own, f"{own}delete/", *(at + each for each in ("add/", "keep/", "work-out/", "figures/"))]
        writes = [browser.post(url, SECOND) for url in pages]
        writes += [program.delete(f"/api/v1{own}"), program.put(economics, {}), program.post(f"/api/v1{at}")]
        assert {each.status_code for each in writes} == {writing}
    assert api(outsider).get("/api/v1/alternatives/").json()["count"] == 0
    sent = {"platform": staneff.pk, "name": "Theirs", "measures": [{"kind": "unman"}]}
    assert [*api(outsider).post("/api/v1/alternatives/", sent).json()] == ["platform"]
    assert "Add an alternative" not in web(viewer).get(at).text


def test_the_page_says_what_limits_its_figures(web, operator, platform, staneff, add_platform):
    client = web(operator)
    assert "every figure here is a guess" in client.get(tab(platform)).text
    record_trigger(staneff, "A vessel struck it", operator)
    assert "outdated: A vessel struck it" in client.get(tab(staneff)).text
    shaken = {
        "level": 4,
        "annual_pf": 2e-5,
        "consequences": {"life": "low", "spill": "low", "economic": "low"},
    }
    record_assessment(staneff, operator, shaken, hazard="earthquake")
    assert "Against earthquakes it is now acceptable" in client.get(tab(staneff)).text
    floating = add_platform("Afloat", type="spar")
    assert "nothing to compare with" in client.get(f"{tab(floating)}add/", follow=True).text


def test_an_alternative_leaves_the_chance_that_the_work_would(api, operator, add_platform, offer, survey):
    low, high = (add_platform(deck_height_m=deck, installed=None) for deck in (9.0, 12.0))
    offer(low, "raise_deck", 1, rise_m=3)
    found = study(api(operator), low)
    assert found["now"]["annual_chance"] == pytest.approx(stored_risk(low).annual_chance)
    assert found["alternatives"][0]["evaluation"]["annual_chance"] == pytest.approx(
        stored_risk(high).annual_chance
    )

    record_assessment(high, operator, {"rsr": 1.2, "level": 3, "consequences": PLATFORM_A["consequences"]})
    sound = stored_risk(high).annual_chance
    survey(high, DENT)
    offer(high, "repair", 1, gain=1)
    assert stored_risk(high).annual_chance > sound
    assert study(api(operator), high)["alternatives"][0]["evaluation"]["annual_chance"] == pytest.approx(
        sound
    )


def test_an_outside_rsr_asks_for_a_factor(web, operator, platform):
    ratings = {"life": "high", "spill": "low", "economic": "high"}
    record_assessment(platform, operator, {"rsr": 0.4, "level": 3, "consequences": ratings})
    page = web(operator).post(f"{tab(platform)}add/", {"grout": "on", "grout.gain": "1.5"}, follow=True)
    assert figures(page)["A Grout the legs"][2] == "0.60†"
    assert "makes it marginal or acceptable" in page.text and "Comes nearest" in page.text


def test_a_level_2_jacket_is_solved_again(web, api, operator, platform, run_jobs):
    job = {
        "kind": "jacket",
        "storm": STORM | {"wave_height_m": 20},
        "jacket": jacket(deck={"underside_m": 11}),
    }
    send_analysis(job, operator, platform)
    run_jobs()
    operator.units = "ft"
    operator.save()
    web(operator).post(f"{tab(platform)}add/", {"raise_deck": "on", "raise_deck.rise_m": "10"})
    found, raised = study(api(operator), platform), job | {"jacket": jacket(deck={"underside_m": 14.048})}
    assert (found["level"], found["basis"], found["warnings"]) == (2, "jacket", [])
    assert found["alternatives"][0]["evaluation"]["after"]["rsr"] == pytest.approx(compute(raised)["rsr"])


def test_level_4_is_worked_out_by_a_job_and_never_shown_stale(web, api, operator, platform, offer, run_jobs):
    model = {
        "jacket": {"capacity_kn": 600, "cov": 0.15},
        "shear": {"c1": 1, "c3": 2},
        "hazard": {"law": "lognormal", "mean_m": 10, "sd_m": 2.5},
    }
    send_analysis({"kind": "platform_reliability", "platform": model}, operator, platform)
    run_jobs()
    client = api(operator)
    assert "Work them out" in web(operator).get(tab(platform)).text
    assert client.post(f"/api/v1{tab(platform)}").status_code == 202
    assert "Cancel the job" in web(operator).get(tab(platform)).text
    run_jobs()
    assert study(client, platform)["basis"] == "capacities"
    offer(platform, "grout", 2)
    assert study(client, platform) is None
