"""Schemathesis sends valid and invalid requests to every operation of the schema. None may crash."""

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode

from fleet.accounts.models import ApiToken
from tests.routes import Route

pytestmark = pytest.mark.thorough
EXAMPLES = 15
PARTS = 2


@pytest.fixture
def application():
    """As Django's test client does, keep a request from closing the test's connection."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield get_wsgi_application()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def crashes_of(operation, headers):
    # A random id finds nothing, so most requests get that of a real record.
    ids = Route(operation.path.split("{")[0].lstrip("/")).ids() if "{id}" in operation.path else []
    cases = st.one_of(operation.as_strategy(generation_mode=mode) for mode in GenerationMode)
    crashes = []

    @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    @given(cases, st.sampled_from([*ids, *ids, None]))
    def send(case, id):
        if id:
            case.path_parameters["id"] = id
        if "{name}" in operation.path:
            case.path_parameters["name"] = "gulf-of-mexico"
        with transaction.atomic():
            if case.call(headers=headers).status_code >= 500:
                crashes.append(f"{operation.label} {case.path_parameters} {case.query} {case.body!r:.500}")
            transaction.set_rollback(True)

    send()
    return crashes[:1]


@pytest.mark.parametrize("part", range(PARTS))
def test_no_request_gets_a_server_error(part, used_site, application, administrator, settings):
    settings.ALLOWED_HOSTS = ["localhost"]
    headers = {"Authorization": f"Token {ApiToken.issue(administrator, 'fuzzing')[1]}"}
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", application, headers=headers)
    operations = [operation.ok() for operation in schema.get_all_operations()]
    assert len(operations) > 100
    assert not [crash for operation in operations[part::PARTS] for crash in crashes_of(operation, headers)]
