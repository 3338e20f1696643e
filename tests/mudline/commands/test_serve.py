import os
import signal
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
from scipy.stats import norm

from tests.fixtures.commands import ROOT
from tests.fixtures.services import Api, children, free_port, has_ended, listens, until

pytestmark = pytest.mark.processes
PLATFORMS = 100


def sampling(samples):
    variables = {"R": {"distribution": "normal", "mean": 2, "sd": 1}}
    job = {"kind": "limit_state", "variables": variables, "limit_state": "R"}
    return job | {"method": "monte_carlo", "samples": samples}


def ask(site_env, database, query):
    with closing(sqlite3.connect(f"{site_env['MUDLINE_HOME']}/{database}.sqlite3")) as connection:
        return connection.execute(query).fetchall()


def test_a_busy_port_is_a_plain_refusal(mudline):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        refused = mudline("serve", "--port", port := busy.getsockname()[1])
    assert refused.returncode == 1
    assert refused.stderr == f"Error: Port {port} is already in use. Choose another with --port.\n"


def test_on_the_embedded_broker_a_killed_worker_loses_nothing(start, mudline, site_env):
    server = start("serve", "--port", port := free_port())
    (worker,) = until(lambda: children(server))
    api = Api(port, mudline("token", "admin").stdout)

    job = f"analyses/{api.post('analyses/', sampling(10**8))['id']}/"
    api.under_way(job)
    os.kill(worker, signal.SIGKILL)
    assert api.finished(job)["result"]["pf"] == pytest.approx(norm.cdf(-2), rel=0.01)
    assert ask(site_env, "mudline", "SELECT status, attempts FROM jobs_job") == [("done", 2)]

    endless = f"analyses/{api.post('analyses/', [sampling(10**8) | {'seed': n} for n in range(200)])['id']}/"
    api.under_way(endless)
    api.post(f"{endless}cancel/")
    assert api.finished(f"analyses/{api.post('analyses/', sampling(100))['id']}/")["status"] == "done"
    until(lambda: ask(site_env, "broker", "SELECT count(*) FROM kombu_message") == [(0,)])

    api.post(f"{endless}retry/")
    api.under_way(endless)
    (worker,) = children(server)
    os.killpg(server.pid, signal.SIGINT)
    assert server.wait(20) == 0
    assert has_ended(worker)
    assert not listens(port)
    assert ask(site_env, "mudline", "SELECT status, attempts FROM jobs_job WHERE id = 2") == [("queued", 0)]


def test_a_fleet_run_outlives_its_worker_and_its_redis(start, site_env, own_redis):
    site_env["REDIS_URL"] = own_redis.url
    fill = [sys.executable, ROOT / "benchmarks" / "level4_fleet.py", str(PLATFORMS)]
    token = subprocess.run(fill, env=site_env, capture_output=True, text=True, check=True).stdout
    server = start("serve", "--port", port := free_port())
    (worker,) = until(lambda: children(server))
    api = Api(port, token)

    run = f"fleet-runs/{api.post('fleet-runs/', {})['id']}/"
    api.under_way(run)
    os.kill(worker, signal.SIGKILL)
    own_redis.stop()
    sent_meanwhile = f"analyses/{api.post('analyses/', sampling(100))['id']}/"
    until(lambda: ask(site_env, "mudline", "SELECT 1 FROM jobs_worker WHERE NOT reaches_broker"))
    assert api.get(run)["status"] == "running"
    own_redis.start()

    assert api.finished(run)["result"]["on_capacities"] == PLATFORMS
    assert api.get(f"{run}entries/")["count"] == PLATFORMS
    assert api.finished(sent_meanwhile)["status"] == "done"

    # Even a server that is killed outright takes its worker with it.
    (worker,) = children(server)
    server.kill()
    until(lambda: has_ended(worker), 20)
