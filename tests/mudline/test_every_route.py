"""Every route, with every method, as each kind of visitor. Whatever a request writes is undone."""

from io import BytesIO
from itertools import product
from zipfile import ZipFile

import pytest
from django.db import connection, transaction
from pypdf import PdfReader

from tests.fixtures.inspections import DENT
from tests.fixtures.used_site import MARKUP, SECRET
from tests.routes import routes
from tests.screening.assessments.inputs import PLATFORM_A

METHODS = ("get", "post", "put", "patch", "delete")
OPEN_TO_ALL = {"sign-in", "health"}
SHARED = {"storms", "sign-in"}
"""Records that belong to no operator."""
NO_SUCH_ID = 10**9
WRITES = ("INSERT", "UPDATE", "DELETE")


def attempt(client, method, url):
    """The status, and the text of the answer, be it a page, a workbook or a PDF."""
    with transaction.atomic():
        answer = getattr(client, method)(url)
        content = answer.getvalue()
        transaction.set_rollback(True)
    if content.startswith(b"PK"):
        workbook = ZipFile(BytesIO(content))
        content = b"".join(map(workbook.read, workbook.namelist()))
    elif content.startswith(b"%PDF"):
        content = " ".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages).encode()
    return answer, content.decode(errors="replace")


def methods_of(route):
    return METHODS if route.is_api else METHODS[:2]


@pytest.fixture
def client_of(web, api):
    made = {}

    def client(user, route):
        # Signing out must not end the session that the other routes use.
        key = user, route.is_api, route.subject == "sign-out"
        if key not in made:
            made[key] = (api if route.is_api else web)(user)
        return made[key]

    return client


def test_an_anonymous_visitor_is_sent_to_sign_in(used_site, client):
    for route in routes():
        for url in route.urls()[:1]:
            for method in methods_of(route):
                answer, text = attempt(client, method, url)
                assert SECRET not in text
                to_sign_in = answer.status_code == 302 and answer.url.startswith("/sign-in/")
                assert to_sign_in or answer.status_code == 401 or route.subject in OPEN_TO_ALL, (method, url)


def test_an_outsider_finds_no_trace_of_another_operator(used_site, request, client_of):
    """A record that exists is answered exactly as one that does not."""
    owned = {route: route.urls() for route in routes()}
    outsider, leaks = request.getfixturevalue("outsider"), []
    for route, urls in owned.items():
        client, is_private = client_of(outsider, route), "pk" in route.names and route.subject not in SHARED
        refusals = (404, 405) if route.subject == "platforms" else (403, 404, 405)
        for method in methods_of(route):
            if_absent = is_private and attempt(client, method, route.urls([NO_SUCH_ID])[0])[0].status_code
            for url in urls:
                answer, text = attempt(client, method, url)
                is_refused = answer.status_code == if_absent and if_absent in refusals
                if SECRET.lower() in text.lower() or (is_private and not is_refused):
                    leaks.append((method, url, answer.status_code))
    assert not leaks


@pytest.mark.thorough
def test_every_route_finds_its_record_and_shows_markup_as_text(used_site, operator, administrator, client_of):
    """Without this, an outsider's 404s would prove nothing."""

    def reaches(user, route):
        statuses = set()
        for url, method in product(route.urls(), methods_of(route)):
            answer, text = attempt(client_of(user, route), method, url)
            assert "html" not in answer.get("Content-Type", "") or MARKUP not in text, url
            statuses.add(answer.status_code)
        return statuses - {403, 404, 405}

    assert not [
        route for route in routes() if not (reaches(operator, route) or reaches(administrator, route))
    ]


@pytest.mark.thorough
def test_a_viewer_changes_nothing_but_their_own_account(used_site, viewer, client_of):
    written = []

    def note_writes(execute, sql, *rest):
        if sql.startswith(WRITES) and "accounts_apitoken" not in sql:
            written.append((method, url, sql))
        return execute(sql, *rest)

    for route in routes():
        if route.subject not in {"account", "tokens", "sign-out", *OPEN_TO_ALL}:
            client = client_of(viewer, route)
            for url, method in product(route.urls(), methods_of(route)[1:]):
                with connection.execute_wrapper(note_writes):
                    attempt(client, method, url)
    assert not written


@pytest.mark.thorough
def test_no_query_count_grows_with_the_fleet(used_site, administrator, client_of, add_platform, survey, api):
    def grow(count):
        for number in range(count):
            survey(platform := add_platform(f"More {number}"), DENT, ago=4_000)
            api(administrator).post("/api/v1/assessments/", PLATFORM_A | {"platform": platform.pk})

    def queries(route, url):
        client, counted = client_of(administrator, route), []
        with connection.execute_wrapper(lambda execute, *args: counted.append(1) or execute(*args)):
            attempt(client, "get", url)
        return len(counted)

    pages = [(route, url) for route in routes() if route.subject != "schema" for url in route.urls()[:3]]
    grow(2)
    few = {url: queries(route, url) for route, url in pages}
    grow(12)
    assert not {url: (few[url], now) for route, url in pages if (now := queries(route, url)) > few[url]}
