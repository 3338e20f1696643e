"""The commands of docker-compose.yml, run directly against a real PostgreSQL and Redis."""

import os
import re
import signal
import subprocess
import sys

import psycopg
import pytest
import yaml

from tests.fixtures.commands import ROOT
from tests.fixtures.services import Api, children, free_port, has_ended, until

COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
WEB, WORKER = COMPOSE["services"]["web"], COMPOSE["services"]["worker"]
DOT_ENV = {
    "POSTGRES_PASSWORD": "unused",
    "MUDLINE_PRODUCTION": "true",
    "MUDLINE_SECRET_KEY": "test-" * 12,
    "MUDLINE_ALLOWED_HOSTS": "mudline.example",
}
FROM_THE_PROXY = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1, 192.0.2.7"}
SLOW_JOB = {
    "kind": "limit_state",
    "variables": {"R": {"distribution": "normal", "mean": 2, "sd": 1}},
    "limit_state": "R",
    "method": "monte_carlo",
    "samples": 10**8,
}


def interpolated(text):
    return re.sub(r"\$\{(\w+)(?::[-?]([^}]*))?\}", lambda found: DOT_ENV.get(found[1], found[2]), text)


def on_loopback(command, port):
    return [word.replace("0.0.0.0", "127.0.0.1").replace("8000", str(port)) for word in command]


def test_every_service_has_a_health_check_and_every_volume_is_declared():
    services = COMPOSE["services"]
    assert list(services) == ["web", "worker", "postgres", "redis"]
    assert all(service["healthcheck"]["test"] for service in services.values())
    mounted = {mount.split(":")[0] for service in services.values() for mount in service.get("volumes", ())}
    assert mounted == set(COMPOSE["volumes"])
    assert WEB["environment"] == WORKER["environment"]


@pytest.mark.processes
def test_the_commands_run_together(scratch_postgres, own_redis, start, site_env, mudline, tmp_path):
    site_env |= {name: interpolated(value) for name, value in WEB["environment"].items()}
    site_env |= {"DATABASE_URL": scratch_postgres, "REDIS_URL": own_redis.url, "no_proxy": "127.0.0.1"}
    port = free_port()

    def ask(query):
        with psycopg.connect(scratch_postgres) as database:
            return database.execute(query).fetchall()

    # All at once on an empty database, and with no disk in common.
    commands = [on_loopback(service["command"], port)[1:] for service in (WEB, WORKER, WORKER)]
    web, *workers = [start(*c, MUDLINE_HOME=str(tmp_path / str(n))) for n, c in enumerate(commands)]
    until(lambda: all(children(worker) for worker in workers))
    until(lambda: len(ask("SELECT name FROM jobs_worker")) == 2)
    health = [sys.executable, *on_loopback(WEB["healthcheck"]["test"], port)[2:]]
    assert subprocess.run(health, env=site_env).returncode == 0
    assert mudline(*WORKER["healthcheck"]["test"][2:]).returncode == 0
    assert not children(web)

    api = Api(port, mudline("token", "admin").stdout, FROM_THE_PROXY)
    job = f"analyses/{api.post('analyses/', SLOW_JOB)['id']}/"
    api.under_way(job)
    for worker in workers:
        os.kill(children(worker)[0], signal.SIGKILL)
    assert api.finished(job)["status"] == "done"
    assert ask("SELECT attempts FROM jobs_job") == [(2,)]

    sign_in_wrongly(api, port)
    assert ask("SELECT host(ip_address) FROM axes_accessattempt") == [("192.0.2.7",)]

    processes = [pid for worker in workers for pid in children(worker)]
    for service in (web, *workers):
        service.terminate()
    assert [service.wait(20) for service in (web, *workers)] == [0, 0, 0]
    assert all(map(has_ended, processes))


def sign_in_wrongly(api, port):
    token, form = "a" * 32, {"username": "admin", "password": "wrong"}
    headers = {"Origin": f"https://127.0.0.1:{port}", "Cookie": f"csrftoken={token}", "X-CSRFToken": token}
    assert api.session.post(f"http://127.0.0.1:{port}/sign-in/", form, headers=headers).status_code == 200
