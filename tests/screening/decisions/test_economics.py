import json

import pytest
from django.conf import settings

from screening.analyses.jobs import send_analysis
from screening.assessments.recording import record_assessment
from screening.decisions.wording import money
from screening.risk.detail import stored_risk
from tests.screening.assessments.inputs import PLATFORM_A, RATINGS

FIGURES = {"failure_cost_million": 80, "clean_up_million": 20, "remaining_life_years": 10, "discount_rate": 0}


def url(platform):
    return f"/api/v1/platforms/{platform.pk}/economics/"


def test_given_figures_replace_the_placeholders(web, api, operator, platform):
    assert api(operator).get(url(platform)).json()["placeholders"].keys() >= FIGURES.keys()
    page = web(operator).post(f"/platforms/{platform.pk}/what-if/figures/", FIGURES, follow=True)
    answer, pf = api(operator).get(url(platform)).json(), stored_risk(platform).annual_chance
    assert answer["figures"] == FIGURES and not answer["placeholders"].keys() & FIGURES.keys()
    assert answer["result"]["present_value_million"] == pytest.approx(pf * 100 * 10)
    assert money(pf * 100) in page.text and "Risk to life" in page.text


def test_the_rsr_of_least_cost_is_the_one_that_gives_that_chance(api, operator, platform, add_platform):
    def assessed(platform, rsr):
        record_assessment(platform, operator, {"rsr": rsr, "level": 2, "consequences": RATINGS})
        return stored_risk(platform).annual_chance

    # New, so that no storm has proved one strength more than another.
    weak, strong = (add_platform(name, installed=None) for name in ("Weak", "Strong"))
    assessed(weak, 0.8)
    result = api(operator).put(url(weak), {"failure_cost_million": 900}).json()["result"]
    assert result["rsr"] == result["curve"]["rsr"][0] == 0.8 < result["optimum"]["rsr"]
    assert assessed(strong, result["optimum"]["rsr"]) == pytest.approx(
        result["optimum"]["annual_pf"], rel=0.01
    )


def test_a_notional_probability_is_never_turned_into_money(web, api, operator, add_platform, offer):
    offer(northern := add_platform(latitude=56.5, longitude=3.2), "grout", 1)
    answer = api(operator).get(url(northern)).json()
    assert answer["result"] is None and "No storm catalogue" in answer["why_not"]
    study = api(operator).get(f"/api/v1/platforms/{northern.pk}/what-if/").json()["study"]
    assert study["now"]["after"]["annual_pf"] > 0 and study["now"]["yearly_loss_million"] is None
    page = web(operator).get(f"/platforms/{northern.pk}/what-if/").text
    assert "so no expected loss" in page and "Economics, as it stands" not in page


def test_a_bad_figure_is_named_and_the_old_ones_stay(api, operator, staneff):
    client = api(operator)
    client.put(url(staneff), FIGURES)
    assert [*client.put(url(staneff), {"discount_rate": 5}).json()] == ["discount_rate"]
    assert client.get(url(staneff)).json()["figures"] == FIGURES


def test_a_crew_that_the_assessment_does_not_know_of_is_still_at_risk(api, operator, platform):
    record_assessment(platform, operator, PLATFORM_A)
    pf = stored_risk(platform).annual_chance
    life = api(operator).put(url(platform), {"people": 10}).json()["result"]["life"]
    assert life["deaths_per_year"] == pytest.approx(10 * pf)


@pytest.mark.parametrize(
    ("kind", "in_form", "in_result"),
    [("economics", "$ million", "Expected deaths a year"), ("budget", "Risk removed", "No other plan")],
)
def test_the_analyses_have_a_form_and_a_result_page(web, operator, run_jobs, kind, in_form, in_result):
    job = send_analysis(json.loads((settings.EXAMPLE_JOBS / f"{kind}.json").read_bytes()), operator)
    run_jobs()
    assert in_result in web(operator).get(f"/analyses/{job.pk}/").text
    assert in_form in web(operator).get(f"/analyses/new/{kind}/").text


@pytest.mark.parametrize(
    ("million", "words"),
    [(0.0045, "$4,500"), (0.9999, "$1 million"), (-3100, "−$3.1 billion"), (-1e-9, "$0")],
)
def test_money(million, words):
    assert money(million).replace("\N{NO-BREAK SPACE}", " ") == words
