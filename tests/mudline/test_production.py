import subprocess
import sys

import pytest
from django.db import OperationalError, connection
from rest_framework.throttling import UserRateThrottle

from tests.fixtures.commands import ROOT

PRODUCTION = {
    "MUDLINE_PRODUCTION": "true",
    "MUDLINE_SECRET_KEY": "only for this test: " * 3,
    "MUDLINE_ALLOWED_HOSTS": "mudline.example",
}


def test_the_deployment_check_is_clean(site_env):
    """It also builds the OpenAPI schema, and fails on any warning there."""
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    checked = subprocess.run(command, env=site_env | PRODUCTION, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stderr
    assert "no issues (0 silenced)" in checked.stdout


@pytest.mark.parametrize("lacking", ["MUDLINE_SECRET_KEY", "MUDLINE_ALLOWED_HOSTS"])
def test_production_refuses_to_start_without(lacking, site_env, mudline):
    site_env |= PRODUCTION | {lacking: ""}
    refused = mudline("serve", "--port", 0)
    assert refused.returncode == 1
    assert lacking in refused.stderr and "Traceback" not in refused.stderr


def test_pages_allow_no_script_but_their_own(db, client):
    policy = client.get("/sign-in/")["Content-Security-Policy"]
    assert "default-src 'self';" in policy and "script-src" not in policy


def test_health_follows_the_database(db, client):
    def refuse(*_):
        raise OperationalError

    assert client.get("/health/").json() == {"status": "ok"}
    with connection.execute_wrapper(refuse):
        assert client.get("/health/").status_code == 503


def test_each_user_has_a_request_rate(api, viewer, regulator, monkeypatch):
    monkeypatch.setitem(UserRateThrottle.THROTTLE_RATES, "user", "3/minute")
    UserRateThrottle.cache.clear()
    program = api(viewer)
    answers = [program.get("/api/v1/platforms/") for _ in range(4)]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert 0 < int(answers[-1]["Retry-After"]) <= 60
    assert api(regulator).get("/api/v1/platforms/").status_code == 200


@pytest.mark.parametrize(
    ("body", "status", "word"),
    [
        (b" " * (16 * 2**20 + 1), 413, "16 MB"),
        (b"[" * 100_000, 400, "nested"),
        (b'{"kind": "screening", "rsr": 1, "rsr": 2}', 400, "twice"),
        (b'{"kind": "screening", "rsr": 1e999}', 400, "finite"),
        (rb'{"kind": "\ud800"}', 400, "Unicode"),
        (rb'{"kind": "\u0000"}', 400, "null character"),
        (rb'{"kind": "\\u0000"}', 400, "should be one of"),
    ],
    ids=range(7),
)
def test_a_json_body_has_limits(body, status, word, api, regulator):
    refused = api(regulator).post("/api/v1/analyses/", body, content_type="application/json")
    assert refused.status_code == status
    assert word in refused.text
