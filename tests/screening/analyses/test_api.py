import math

import pytest
from scipy.stats import norm

from fleet.jobs import queue
from fleet.jobs.models import Job
from reliability.analyses import ANALYSES, compute

URL = "/api/v1/analyses/"


def margin(resistance=10):
    variables = {
        "S": {"distribution": "normal", "mean": 4, "sd": 1.2},
        "R": {"distribution": "normal", "mean": resistance, "sd": 1.6},
    }
    return {"kind": "limit_state", "variables": variables, "limit_state": "R - S", "method": "form"}


def test_a_job_is_accepted_then_answered(api, operator, run_jobs):
    client = api(operator)
    sent = client.post(URL, margin())
    assert (sent.status_code, sent.json()["status"], sent.json()["result"]) == (202, "queued", None)
    run_jobs()
    done = client.get(sent.headers["Location"]).json()
    assert (done["id"], done["status"], done["conclusion"]) == (sent.json()["id"], "done", None)
    assert done["result"]["pf"] == pytest.approx(norm.cdf(-6 / math.hypot(1.2, 1.6)))


def test_a_sampled_result_is_the_one_that_compute_gives(api, operator, run_jobs):
    job = margin(7) | {"method": "monte_carlo", "samples": 2000, "seed": 5}
    client = api(operator)
    address = client.post(URL, job).headers["Location"]
    run_jobs()
    assert client.get(address).json()["result"] == compute(job)


def test_an_array_is_answered_in_order(api, operator, run_jobs):
    client = api(operator)
    address = client.post(URL, [margin(10), margin(8)]).headers["Location"]
    run_jobs()
    assert [each["beta"] for each in client.get(address).json()["result"]] == pytest.approx([3, 2])


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "kind"),
        ("text", "non_field_errors"),
        (margin() | {"limit_state": "R - T"}, "limit_state"),
        (margin() | {"sede": 1}, "sede"),
        ([margin(), margin() | {"method": "guess"}], "job 2.method"),
        ([{}] * 10_001, "non_field_errors"),
    ],
)
def test_bad_input_is_refused_at_once(api, operator, body, field):
    answer = api(operator).post(URL, body)
    assert (answer.status_code, list(answer.json())) == (400, [field])
    assert not Job.objects.exists()


def test_a_refusal_found_while_running_is_the_error(api, operator, run_jobs):
    row = {"wave_height_m": 10, "base_shear_kn": 100}
    client = api(operator)
    address = client.post(URL, {"kind": "shear_fit", "shears": [row, row]}).headers["Location"]
    run_jobs()
    failed = client.get(address).json()
    assert failed["status"] == "failed"
    assert failed["error"].startswith("shears: needs at least two wave heights")


def test_only_a_visible_platform_can_be_named(api, operator, outsider, platform):
    assert api(outsider).post(f"{URL}?platform={platform.pk}", margin()).status_code == 400
    assert api(operator).post(f"{URL}?platfrom={platform.pk}", margin()).status_code == 400
    assert api(operator).post(f"{URL}?platform={platform.pk}", [margin()]).status_code == 400
    assert api(operator).post(f"{URL}?platform={platform.pk}", margin()).json()["platform"] == platform.pk


def test_an_outsider_finds_nothing_and_a_viewer_starts_nothing(api, web, operator, outsider, viewer):
    pk = api(operator).post(URL, margin()).json()["id"]
    assert api(outsider).get(URL).json()["count"] == 0
    for path in (f"{URL}{pk}/", f"/analyses/{pk}/", f"/analyses/{pk}/job.json", f"/jobs/{pk}/progress/"):
        assert web(outsider).get(path).status_code == 404
    assert web(outsider).get(f"/analyses/new/limit_state/?from={pk}").status_code == 404
    assert api(viewer).post(URL, margin()).status_code == 403


def test_a_full_queue_is_a_429(api, operator, monkeypatch):
    monkeypatch.setattr(queue, "MAX_UNFINISHED_PER_USER", 1)
    assert [api(operator).post(URL, margin()).status_code for _ in range(2)] == [202, 429]


def test_each_kind_is_described(api, viewer):
    described = api(viewer).get(f"{URL}kinds/").json()
    assert [each["kind"] for each in described] == list(ANALYSES)
    assert all(each["summary"] and "kind" in each["job_schema"]["properties"] for each in described)
