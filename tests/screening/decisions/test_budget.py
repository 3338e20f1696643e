import io
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from fleet.jobs.models import Job
from reliability.decisions import budget_job
from reliability.decisions.knapsack import Plan
from screening.assessments.models import Standing
from screening.assessments.recording import record_assessment, record_trigger
from screening.decisions.economic_figures import save_figures
from screening.decisions.models import PlanOption
from screening.risk.detail import stored_risk

PLANS = "/api/v1/budget-plans/"


@pytest.fixture
def fleet(add_platform, regulator, offer):
    """Removing A, B or C costs 6, 5 or 5, and ends a yearly loss of 9, 6 or 5. Only A is manned."""
    platforms = {}
    for name, cost, loss in (("A", 6, 9), ("B", 5, 6), ("=C", 5, 5)):
        platform = platforms[name[-1]] = add_platform(name)
        ratings = {"life": "very_high" if name == "A" else "very_low", "spill": "low", "economic": "high"}
        record_assessment(platform, regulator, {"annual_pf": 0.01, "level": 4, "consequences": ratings})
        cost_of_failure = loss / stored_risk(platform).annual_chance
        save_figures(platform, regulator, {"failure_cost_million": cost_of_failure, "clean_up_million": 0})
        offer(platform, "remove", cost)
    return platforms


@pytest.fixture
def plan(api, operator, run_jobs):
    def made(budget=10, user=operator, **more):
        client = api(user)
        url = client.post(PLANS, {"budget_million": budget, **more}).headers["Location"]
        run_jobs()
        return client.get(url).json() | {"chosen": client.get(f"{url}chosen/").json()["results"]}

    return made


def labels(done):
    return [option["label"] for option in done["chosen"]]


def force(platform, way):
    return {"platform": platform.pk, "name": "remove", "force": way}


def test_it_beats_best_value_first_and_changes_no_standing(plan, fleet):
    before = list(Standing.objects.values())
    done = plan()
    assert labels(done) == ["B", "=C"] and done["result"]["optimal"]
    assert done["totals"]["yearly_loss_removed_million"] == pytest.approx(11)
    assert done["totals"]["placeholder_costs"] == done["totals"]["superseded_options"] == 0
    assert list(Standing.objects.values()) == before


def test_it_can_aim_at_risk_to_life(plan, fleet):
    done = plan(aim="life")
    assert labels(done) == ["A"]
    assert done["result"]["risk_reduction"] == pytest.approx(stored_risk(fleet["A"]).annual_chance)


def test_like_scores_in_unlike_seas_are_weighed_apart(plan, add_platform):
    add_platform("Sheltered", latitude=29.9, longitude=-88.2), add_platform("Exposed", latitude=28.3)
    plan()
    removed = dict(
        PlanOption.objects.filter(name="Grout the legs").values_list("platform__name", "loss_removed_million")
    )
    assert removed["Exposed"] != removed["Sheltered"]


def test_the_destroyed_and_those_with_no_figure_get_no_money(
    plan, web, api, operator, fleet, add_platform, survey
):
    survey(fleet["A"], {"kind": "collapsed", "part": "structure", "severity": "significant"})
    add_platform("Northern", latitude=56.5, longitude=3.2)
    done = plan(99)
    assert labels(done) == ["B", "=C"] and "no yearly chance of loss" in done["result"]["warnings"][0]
    tab = f"/platforms/{fleet['A'].pk}/what-if/"
    assert "no measure applies" in (page := web(operator).get(tab).text) and "Add an alternative" not in page
    assert (answer := api(operator).post(f"/api/v1{tab}")).status_code == 200 and not answer.json()["study"]


def test_options_are_forced_in_and_out(plan, fleet):
    assert labels(plan(forced=[force(fleet["A"], "in")])) == ["A"]
    assert labels(plan(forced=[force(fleet["B"], "out")])) == ["A"]
    assert "more than the budget" in plan(5, forced=[force(fleet["A"], "in")])["error"]


def test_forcing_and_freeing_on_the_page(web, operator, fleet, run_jobs):
    client = web(operator)
    url = client.post("/budget/", {"budget_million": "10", "aim": "loss"}).url
    for way, answer in (("out", "on 1 platform."), ("free", "on 2 platforms.")):
        run_jobs()
        option = PlanOption.objects.filter(platform=fleet["B"]).latest("pk")
        assert f'value="{way}:{option.pk}"' in client.get(url).text
        url = client.post(f"{url}again/", {"force": f"{way}:{option.pk}"}).url
        run_jobs()
        assert answer in client.get(url).text
    sheet = load_workbook(io.BytesIO(b"".join(client.get(f"{url}plan.xlsx").streaming_content))).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [("B", "s"), ("=C", "s")]


def test_with_no_alternatives_it_offers_placeholders_and_says_so(plan, web, operator, platform):
    done = plan()
    assert [(o["placeholder"], o["placeholder_cost"], o["provisional"]) for o in done["chosen"]] == [
        (True,) * 3
    ]
    assert "not ready to be funded" in web(operator).get(f"/budget/{done['id']}/").text
    bare = plan(placeholders=False)
    assert "nothing to choose from" in web(operator).get(f"/budget/{bare['id']}/").text


def test_a_solver_stopped_early_says_so_on_the_page(plan, web, operator, fleet, monkeypatch):
    monkeypatch.setattr(budget_job, "best_plan", lambda menus, *_: Plan([menus[0][1]], 12, optimal=False))
    page = web(operator).get(f"/budget/{plan()['id']}/").text
    assert "stopped early" in page and "25% short" in page and "no other choice" not in page


@pytest.mark.parametrize("change", ["trigger", "alternative", "figures"])
def test_a_plan_says_when_it_is_no_longer_current(plan, web, operator, fleet, offer, change):
    url = f"/budget/{plan()['id']}/"
    assert "not current" not in web(operator).get(url).text
    {
        "trigger": lambda: record_trigger(fleet["B"], "A storm", operator),
        "alternative": lambda: offer(fleet["B"], "grout", 1),
        "figures": lambda: save_figures(fleet["B"], operator, {}),
    }[change]()
    assert "not current" in web(operator).get(url).text


@pytest.mark.parametrize(
    ("sent", "field"),
    [
        ({"budget_million": -1}, "budget_million"),
        ({"filters": {"colour": "red"}}, "filters.colour"),
        ({"forced": [{"platform": 10**6, "name": "remove", "force": "in"}]}, "forced.0.platform"),
    ],
)
def test_a_bad_request_names_its_field(api, operator, platform, sent, field):
    assert [*api(operator).post(PLANS, {"budget_million": 1} | sent).json()] == [field]


def test_who_may_see_and_make_a_plan(
    plan, web, api, outsider, viewer, regulator, operator, fleet, add_platform
):
    add_platform("Theirs", operator=outsider.organization)
    pk = plan()["id"]
    for user, status in ((outsider, 404), (viewer, 200)):
        pages = [web(user).get(f"/budget/{pk}/{more}") for more in ("", "?q=A", "plan.xlsx")]
        pages += [api(user).get(f"{PLANS}{pk}/{more}") for more in ("", "chosen/", "weighed/")]
        assert {page.status_code for page in pages} == {status}
    writes = [web(viewer).post(url) for url in ("/budget/", f"/budget/{pk}/again/")]
    assert {each.status_code for each in (*writes, api(viewer).post(PLANS, {"budget_million": 1}))} == {403}
    assert Job.objects.count() == 1
    assert labels(plan(99, outsider)) == ["Theirs"]
    assert web(operator).get(f"/budget/{plan(99, regulator)['id']}/").status_code == 404
    assert {lead["label"] for lead in api(outsider).get("/api/v1/closer-looks/").json()["results"]} == {
        "Theirs"
    }


def test_closer_looks_put_the_borderline_first(api, operator, add_platform):
    ratings = {"life": "very_low", "spill": "low", "economic": "high"}
    for name, rsr, level in (("Strong", 9, 1), ("Weak", 0.9, 1), ("Borderline", 1.3, 1), ("Done", 1, 4)):
        record_assessment(add_platform(name), operator, {"rsr": rsr, "level": level, "consequences": ratings})
    found = api(operator).get("/api/v1/closer-looks/").json()["results"]
    assert [(lead["label"], lead["step"]) for lead in found] == [
        (name, "Go on to Level 2") for name in ("Borderline", "Weak")
    ]


def test_closer_looks_page_through_platforms_that_are_alike(web, api, operator, add_platform):
    def queries():
        with CaptureQueriesContext(connection) as made:
            assert "Score it at Level 1" in browser.get("/budget/").text
        return len(made)

    def listed(query):
        return client.get(f"/api/v1/closer-looks/?{query}").json()["results"]

    browser, client = web(operator), api(operator)
    add_platform("First", installed=date(1985, 1, 1))
    few = queries()
    for n in range(6):
        add_platform(f"P{n}", installed=date(1985, 1, 1), type=("fixed", "caisson")[n % 2])
    assert queries() == few
    whole = listed("")
    assert [
        lead for n in range(0, len(whole), 2) for lead in listed(f"page_size=2&page={n // 2 + 1}")
    ] == whole
    assert len(listed("way=level")) == 7
    assert listed("way=question") == [lead for lead in whole if lead["way"] == "question"] != []
