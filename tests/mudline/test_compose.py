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
from tests.fixtures.services import PATIENCE, Api, children, free_port, has_ended, until

COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
WEB, WORKER = COMPOSE["services"]["web"], COMPOSE["services"]["worker"]
DOT_ENV = {
    "POSTGRES_PASSWORD": "unused",
    "MUDLINE_PRODUCTION": "true",
    "MUDLINE_SECRET_KEY": "test-" * 12,
    "MUDLINE_ALLOWED_HOSTS": "mudline.example",
}
FROM_THE_PROXY = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1, 192.0.2.7"}
JOB = {"kind": "screening", "rsr": 1, "assume_missing": True}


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
def test_the_commands_run_together(scratch_postgres, own_redis, start, site_env, mudline, gate, tmp_path):
    site_env |= {name: interpolated(value) for name, value in WEB["environment"].items()}
    site_env |= {"DATABASE_URL": scratch_postgres, "REDIS_URL": own_redis.url, "no_proxy": "127.0.0.1"}
    port = free_port()

    def ask(query):
        with psycopg.connect(scratch_postgres) as database:
            return database.execute(query).fetchall()

    # All at once on an empty database, and with no disk in common.
    web, worker = [
        start(*on_loopback(service["command"], port)[1:], MUDLINE_HOME=str(tmp_path / name), **gate.env)
        for name, service in (("web", WEB), ("worker", WORKER))
    ]
    until(lambda: children(worker) and ask("SELECT name FROM jobs_worker"))
    health = [sys.executable, *on_loopback(WEB["healthcheck"]["test"], port)[2:]]
    until(lambda: subprocess.run(health, env=site_env).returncode == 0)
    assert mudline(*WORKER["healthcheck"]["test"][2:]).returncode == 0
    assert not children(web)

    api = Api(port, mudline("token", "admin").stdout, FROM_THE_PROXY)
    gate.close("compute", "Screening verdict")
    job = api.post("analyses/", JOB)["id"]
    os.kill(gate.next_held(), signal.SIGKILL)
    gate.open("compute", "Screening verdict")
    assert api.finished(f"analyses/{job}/")["status"] == "done"
    assert ask(f"SELECT attempts FROM jobs_job WHERE id = {job}") == [(2,)]

    sign_in_wrongly(api, port)
    assert ask("SELECT host(ip_address) FROM axes_accessattempt") == [("192.0.2.7",)]

    web.terminate()
    assert web.wait(PATIENCE) == 0
    # Even a supervisor that is killed outright takes its worker with it.
    (process,) = children(worker)
    worker.kill()
    until(lambda: has_ended(process))


def sign_in_wrongly(api, port):
    token, form = "a" * 32, {"username": "admin", "password": "wrong"}
    headers = {"Origin": f"https://127.0.0.1:{port}", "Cookie": f"csrftoken={token}", "X-CSRFToken": token}
    assert api.session.post(f"http://127.0.0.1:{port}/sign-in/", form, headers=headers).status_code == 200
