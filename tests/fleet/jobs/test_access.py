import pytest

from fleet.jobs import queue
from fleet.jobs.models import Job
from fleet.jobs.registry import Handler, register

ECHO = register(Handler("test-echo", lambda job, progress: job.payload))


def start(author, **options):
    return queue.enqueue(ECHO, 7, author, title="<b>Echo</b>", **options)


def sees(user, job):
    return Job.objects.visible_to(user).filter(pk=job.pk).exists()


def test_a_job_belongs_to_its_authors_organization(operator, teammate, outsider, regulator, viewer):
    job = start(operator)
    assert [sees(user, job) for user in (teammate, regulator, viewer, outsider)] == [True, True, True, False]


def test_a_regulators_job_is_hidden_from_the_organization_it_sits_in(regulator, operator):
    regulator.organization = operator.organization
    assert not sees(operator, start(regulator))


def test_a_job_about_a_platform_follows_it_to_a_new_operator(operator, outsider, platform):
    job = start(operator, platform=platform)
    platform.operator = outsider.organization
    platform.save()
    assert (sees(operator, job), sees(outsider, job)) == (False, True)


def test_parts_are_not_listed(api, regulator):
    start(regulator, parts=[1, 2], part_handler=ECHO)
    assert api(regulator).get("/api/v1/jobs/").json()["count"] == 1


@pytest.mark.parametrize("prefix", ["/jobs", "/api/v1/jobs"])
def test_who_may_cancel(web, prefix, regulator, operator, outsider, viewer, platform):
    job = start(regulator, platform=platform)
    answers = [web(u).post(f"{prefix}/{job.pk}/cancel/").status_code for u in (outsider, viewer, operator)]
    assert answers == [404, 403, 403]
    assert Job.objects.get().status == "queued"


def test_cancel_and_retry_over_rest(api, operator, teammate, run_jobs):
    client, url = api(teammate), f"/api/v1/jobs/{start(operator).pk}/"
    assert client.post(f"{url}retry/").status_code == 400
    assert client.post(f"{url}cancel/").json()["status"] == "cancelled"
    assert client.post(f"{url}retry/").json()["status"] == "queued"
    run_jobs()
    assert client.get(url).json()["result"] == 7
    assert client.post(f"{url}cancel/").status_code == 400


def test_the_page_polls_until_the_job_is_over(web, operator, run_jobs):
    client, job = web(operator), start(operator)
    page = client.get(job.get_absolute_url()).text
    assert "No worker is alive" in page
    assert "<b>Echo" not in page
    assert "Waiting for a worker" in client.get(f"/jobs/{job.pk}/progress/").text
    run_jobs()
    assert client.get(f"/jobs/{job.pk}/progress/").headers["HX-Refresh"] == "true"


def test_the_queue_has_a_limit_for_each_user(operator, teammate, monkeypatch):
    monkeypatch.setattr(queue, "MAX_UNFINISHED_PER_USER", 1)
    start(operator)
    start(teammate)
    with pytest.raises(queue.QueueFull):
        start(operator)
