"""Real workers and brokers. With TEST_DATABASE_URL these run on PostgreSQL, and otherwise on SQLite."""

import pytest
import redis

from fleet.jobs import queue
from fleet.jobs.models import Job
from mudline.celery import WAKE, celery_app
from screening.analyses.kinds import kinds
from screening.level4 import fleet_run
from screening.level4.platform_jobs import KIND, send_capacities
from tests.fixtures.services import until

pytestmark = pytest.mark.processes


@pytest.fixture
def send(each_broker, workers, operator, platform):
    return lambda: send_capacities(platform, operator, {"platform": kinds()[KIND].example["platform"]})


@pytest.fixture
def held_run(redis_broker, workers, gate, operator, platform):
    """A fleet run, and the id of its one part, which a worker on Redis is computing."""
    run = fleet_run.send_fleet(operator, {})
    gate.close("compute", part := run.parts.get().pk)
    workers.start()
    gate.next_held()
    return run, part


def finished(job):
    return until(lambda: Job.objects.filter(pk=job.pk).exclude(finished_at=None).first())


def level_4_assessments(job):
    return job.platform.assessments.filter(level=4).count()


def test_a_worker_killed_with_its_result_half_written_records_once(send, workers, gate):
    job = send()
    gate.close("commit", job.pk)
    workers.start()
    gate.next_held()
    workers.kill_and_replace()
    assert level_4_assessments(job) == 0

    gate.open("commit", job.pk)
    job = finished(job)
    assert (job.status, job.attempts, level_4_assessments(job)) == ("done", 2, 1)


def test_a_message_delivered_twice_records_once(send, workers, gate):
    job = send()
    gate.close("compute", job.pk)
    workers.start()
    gate.next_held()
    for _ in range(2):
        celery_app().send_task(WAKE, task_id="twice")
    gate.open("compute", job.pk)
    until(lambda: gate.delivered().count("twice") == 2)
    job = finished(job)
    assert (job.status, job.attempts, level_4_assessments(job)) == ("done", 1, 1)


@pytest.mark.thorough
def test_a_fleet_run_outlives_its_worker_and_its_redis(
    redis_broker, workers, gate, operator, add_platform, monkeypatch
):
    monkeypatch.setattr(fleet_run, "PART_SIZE", 2)
    ids = [add_platform(f"P{number}").pk for number in range(6)]
    run = fleet_run.send_fleet(operator, {})
    parts = run.parts.order_by("pk")
    gate.close("commit", second := parts[1].pk)
    workers.start()
    gate.next_held()

    redis_broker.stop()
    workers.kill_and_replace()
    gate.open("commit", second)
    sent_meanwhile = fleet_run.send_fleet(operator, {})
    until(lambda: "broker does not answer" in queue.obstacle())
    assert run.fleet_entries.count() == 2

    redis_broker.start()
    assert [finished(each).status for each in (run, sent_meanwhile)] == ["done", "done"]
    assert [part.attempts for part in parts.all()] == [1, 2, 1]
    for each in (run, sent_meanwhile):
        assert sorted(each.fleet_entries.values_list("platform", flat=True)) == ids


@pytest.mark.thorough
def test_a_worker_outlives_a_redis_that_is_emptied_and_then_restarted(redis_broker, held_run, gate, operator):
    first, part = held_run
    with redis.Redis.from_url(redis_broker.url) as client:
        client.flushall()
    gate.open("compute", part)
    assert finished(first).fleet_entries.count() == 1

    redis_broker.stop()
    second = fleet_run.send_fleet(operator, {})
    redis_broker.start()
    assert finished(second).fleet_entries.count() == 1
    assert set(Job.objects.values_list("status", "attempts")) == {("done", 1)}


@pytest.mark.thorough
def test_a_worker_that_ends_its_job_while_redis_is_down_takes_the_next(
    redis_broker, held_run, gate, operator
):
    first, part = held_run
    redis_broker.stop()
    gate.open("compute", part)
    # The wake-up is acknowledged after the work, so here the acknowledgement fails.
    until(gate.delivered)
    second = fleet_run.send_fleet(operator, {})
    until(lambda: "broker does not answer" in queue.obstacle())

    redis_broker.start()
    assert [finished(each).fleet_entries.count() for each in (first, second)] == [1, 1]
