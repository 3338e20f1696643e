import os
import signal
import socket
import sqlite3
from contextlib import closing

import pytest
from scipy.stats import norm

from tests.fixtures.services import PATIENCE, Api, children, free_port, has_ended, listens, until

pytestmark = pytest.mark.processes
JOB = {
    "kind": "limit_state",
    "variables": {"R": {"distribution": "normal", "mean": 2, "sd": 1}},
    "limit_state": "R",
    "method": "form",
}


def test_a_busy_port_is_a_plain_refusal(mudline):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        refused = mudline("serve", "--port", port := busy.getsockname()[1])
    assert refused.returncode == 1
    assert refused.stderr == f"Error: Port {port} is already in use. Choose another with --port.\n"


@pytest.mark.thorough
def test_two_servers_share_a_home_and_a_job_outlives_a_kill_and_a_stop(
    start, mudline, site_env, gate, tmp_path
):
    home = tmp_path / "José’s 100%25 #1 site?"
    site_env["MUDLINE_HOME"] = str(home)

    def ask(database, query):
        with closing(sqlite3.connect(home / f"{database}.sqlite3", timeout=PATIENCE)) as connection:
            return connection.execute(query).fetchall()

    ports = {}
    for _ in range(2):
        port = until(lambda: (found := free_port()) not in ports.values() and found)
        ports[start("serve", "--port", port, **gate.env)] = port
    until(lambda: all(map(children, ports)))
    assert ask("mudline", "SELECT username FROM accounts_user") == [("admin",)]
    token = mudline("token", "admin").stdout

    gate.close("compute", "Limit state")
    job = Api(port, token).post("analyses/", JOB)["id"]
    os.kill(gate.next_held(), signal.SIGKILL)
    worker = gate.next_held()

    stopped, other = sorted(ports, key=lambda server: worker not in children(server))
    os.killpg(stopped.pid, signal.SIGINT)  # As Ctrl-C does.
    assert stopped.wait(PATIENCE) == 0
    assert has_ended(worker)
    assert not listens(ports[stopped])

    gate.open("compute", "Limit state")
    assert Api(ports[other], token).finished(f"analyses/{job}/")["result"]["pf"] == pytest.approx(
        norm.cdf(-2)
    )
    # The kill cost an attempt, and the orderly stop none.
    assert ask("mudline", f"SELECT status, attempts FROM jobs_job WHERE id = {job}") == [("done", 2)]
    until(lambda: ask("broker", "SELECT count(*) FROM kombu_message") == [(0,)])

    (worker,) = children(other)
    other.terminate()
    assert other.wait(PATIENCE) == 0
    assert has_ended(worker)
    assert ask("mudline", "SELECT name FROM jobs_worker") == []
