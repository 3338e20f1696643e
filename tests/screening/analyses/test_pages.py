import json

import pytest

from fleet.jobs.models import Job
from reliability.analyses import ANALYSES, parse_job
from screening.analyses.jobs import send_analysis
from screening.analyses.kinds import kinds

PRESENTED_HERE = [
    "screening",
    "limit_state",
    "annual_failure",
    "platform_reliability",
    "rsr_curve",
    "shear_fit",
]
CERTAIN = {"kind": "limit_state", "variables": {"R": {"distribution": "uniform", "lower": 1, "upper": 2}}}


def page_of(web, user, given, run_jobs, query=""):
    job = send_analysis(given, user)
    run_jobs()
    return web(user).get(f"/analyses/{job.pk}/{query}")


def test_the_index_offers_every_kind(web, operator):
    page = web(operator).get("/analyses/").text
    assert all(f'href="{kind.form_url}"' in page for kind in kinds().values())


@pytest.mark.parametrize("kind", ANALYSES)
def test_the_form_sends_its_example_unchanged(web, operator, kind):
    client = web(operator)
    assert client.get(f"/analyses/new/{kind}/").status_code == 200
    assert client.post(f"/analyses/new/{kind}/?example=1").status_code == 302
    assert parse_job(Job.objects.get().payload["job"]) == parse_job(kinds()[kind].example)


def test_an_unfinished_form_starts_nothing(web, operator):
    assert "mending" in web(operator).post("/analyses/new/limit_state/").text
    assert not Job.objects.exists()


@pytest.mark.parametrize("kind", PRESENTED_HERE)
def test_an_examples_result_has_an_answer_and_a_chart(web, operator, run_jobs, kind):
    page = page_of(web, operator, kinds()[kind].example, run_jobs)
    assert any(
        character.isdigit() for character in page.context["shown"].headline + page.context["shown"].reason
    )
    assert 'class="chart' in page.text


def test_wave_heights_follow_the_readers_unit(web, operator, run_jobs):
    operator.units = "ft"
    operator.save()
    bins = [{"wave_height_m": 3.048 * n, "annual_rate": 0.1**n, "pf": 0.1 * n} for n in (1, 2)]
    page = page_of(web, operator, {"kind": "annual_failure", "bins": bins}, run_jobs)
    figure = page.context["shown"].charts[0].figure
    assert figure["data"][0]["x"] == pytest.approx([10, 20])
    assert figure["layout"]["xaxis"]["title"]["text"] == "Wave height (ft)"


def test_a_failure_that_cannot_happen_is_not_shown_as_a_number(web, operator, run_jobs):
    page = page_of(
        web, operator, CERTAIN | {"limit_state": "R", "method": "monte_carlo", "samples": 100}, run_jobs
    )
    assert "No failure was found" in page.context["shown"].headline
    assert "This analysis did not converge" in page.text


def test_markup_in_a_name_stays_text(web, operator, run_jobs):
    points = [{"mode": "<b>x</b>", "rsr": rsr, "annual_pf": 0.01**rsr} for rsr in (1, 2)]
    page = page_of(web, operator, {"kind": "rsr_curve", "name": "<b>y</b>", "points": points}, run_jobs)
    assert "<b>" not in page.text
    assert "<b>" not in json.dumps(page.context["shown"].charts[0].figure)


def test_a_batch_lists_its_answers_and_opens_each(web, operator, run_jobs):
    batch = [CERTAIN | {"limit_state": f"R - {limit}", "method": "form"} for limit in (1.1, 1.2)]
    assert "failure is 0.1." in page_of(web, operator, batch, run_jobs).text
    second = page_of(web, operator, batch, run_jobs, "?item=2")
    assert second.context["shown"].headline == "The probability of failure is 0.2."


def test_a_result_in_an_earlier_shape_still_opens(web, operator, run_jobs):
    page_of(web, operator, kinds()["screening"].example, run_jobs)
    Job.objects.update(result={"kind": "screening", "reserve": 1.25})
    assert "1.25" in web(operator).get(Job.objects.get().get_absolute_url(), follow=True).text


def test_a_reader_of_feet_is_given_the_deck_height_that_the_law_takes(web, operator, run_jobs):
    operator.units = "ft"
    operator.save()
    page = page_of(web, operator, kinds()["shear_fit"].example, run_jobs)
    assert "ft, or 21.00 m in the law" in page.text
