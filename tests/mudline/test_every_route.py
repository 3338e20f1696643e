"""Every route, with every method, as each kind of visitor. Whatever a request writes is undone."""

from contextlib import ExitStack, closing
from io import BytesIO
from itertools import product
from zipfile import ZipFile

import pytest
from django.db import connection
from pypdf import PdfReader

from fleet.accounts.models import ApiToken, Organization, User
from screening.assessments.models import Outcome
from screening.policies.models import PolicyVersion
from screening.risk.models import RiskTotal
from tests.fixtures.html_forms import submissions
from tests.fixtures.inspections import DENT
from tests.fixtures.used_site import MARKUP, SECRET
from tests.fixtures.writes import Request, all_rows, differences, pointed_at, route_at, undone
from tests.routes import routes
from tests.screening.assessments.inputs import PLATFORM_A
from tests.valid_requests import IGNORES_POST, PASSWORD, SESSIONS, WRITES, WRITES_NOTHING, record_ids

METHODS = ("get", "post", "put", "patch", "delete")
OPEN_TO_ALL = {"sign-in", "health"}
SHARED = {"storms", "bathymetry", "loss-counts", "sign-in"}
"""Records that belong to no operator."""
NO_SUCH_ID = 10**9
EDITORS = ("operator", "regulator", "administrator")


def attempt(client, method, url):
    """The status, and the text of the answer, be it a page, a workbook or a PDF."""
    with undone():
        answer = getattr(client, method)(url)
        content = answer.getvalue()
    if content.startswith(b"PK"):
        workbook = ZipFile(BytesIO(content))
        content = b"".join(map(workbook.read, workbook.namelist()))
    elif content.startswith(b"%PDF"):
        content = " ".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages).encode()
    return answer, content.decode(errors="replace")


def lines(faults):
    return "\n".join(map(str, faults))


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
                if route.subject in OPEN_TO_ALL:
                    continue
                if route.is_api and route.subject != "docs":
                    assert answer.status_code == 401, (method, url)
                else:
                    assert answer.status_code == 302 and answer.url.startswith("/sign-in/"), (method, url)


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
def test_every_route_finds_its_record(used_site, operator, administrator, client_of):
    """Without this, an outsider's 404s would prove nothing."""

    def first_found(route, method):
        for user, url in product((operator, administrator), route.urls()):
            client = client_of(user, route)
            with undone():
                status = getattr(client, method)(url).status_code
            if status not in (403, 404):
                return status
        return None

    unreached = []
    for route in routes():
        if "pk" in route.names:
            found = {method: first_found(route, method) for method in methods_of(route)}
            if None in found.values() or set(found.values()) == {405}:
                unreached.append((route, found))
    assert not unreached


@pytest.mark.thorough
def test_every_route_answers_and_shows_markup_as_text(used_site, operator, administrator, client_of):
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


def test_every_route_that_can_write_has_a_valid_request(administrator, web):
    """A failure here is mended in `tests/valid_requests.py`."""
    listed = {f"{write.method} {write.route}" for write in WRITES}
    excused = {f"post {route_at(address)}" for address in (*SESSIONS, *WRITES_NOTHING, *IGNORES_POST)}
    client = web(administrator)

    def answer(route, method):
        with undone():
            return client.generic(method, route.urls([NO_SUCH_ID])[0])

    def methods_taken(route):
        if route.is_api:
            return set(answer(route, "TRACE")["Allow"].lower().split(", ")) & set(METHODS[1:])
        # A page that never looks at the method takes them all, but Django reads a form only from a POST.
        if f"post {route}" in listed | excused or answer(route, "POST").status_code != 405:
            return {"post"}
        return {method for method in METHODS[2:] if answer(route, method.upper()).status_code != 405}

    taken = {f"{method} {route}" for route in routes() for method in methods_taken(route)}
    assert taken == listed | excused
    assert not listed & excused


def test_the_routes_that_are_said_to_write_nothing_do_not(used_site, administrator, client_of):
    ids = record_ids()
    for address in (*WRITES_NOTHING, *IGNORES_POST):
        url = address.format_map(ids)
        answer, tried, _ = Request(address, "post", url, {}).send(client_of(administrator, route_at(url)))
        assert not tried, url
        if address in IGNORES_POST:
            assert answer.status_code == 200, url
            assert not submissions(answer.getvalue().decode(errors="replace"), url, url), url


@pytest.fixture
def valid_requests(used_site, web, api, viewer, operator, regulator, administrator):
    """`valid_requests(*roles)` gives each `Write` of those roles, its request, its user and their client."""
    viewer.set_password(PASSWORD)
    viewer.save()
    users, ids = {user.username: user for user in (viewer, operator, regulator, administrator)}, record_ids()

    def each(*roles):
        for write in WRITES:
            if write.by in roles:
                with undone():
                    client = (api if write.route.is_api else web)(user := users[write.by])
                    for request in write.requests(client, ids):
                        yield write, request, user, client

    with ExitStack() as stack:
        # Closed here, so that a failed test leaves no savepoint open.
        yield lambda *roles: stack.enter_context(closing(each(*roles)))


def sent_in_role(request, user, client, role, organization=None):
    """Only the role differs from the control, so the user's own uploads, drafts and jobs are still found."""
    with undone():
        User.objects.filter(pk=user.pk).update(role=role, organization=organization, is_administrator=False)
        return request.send(client)


def test_a_viewer_changes_nothing_but_their_own_account(valid_requests, organization):
    """Each request is also sent by a user who may. It must then write, or its refusal would prove nothing."""
    invalid, let_through = [], []
    for _, request, user, client in valid_requests(*EDITORS):
        for limited_to in (None, organization):
            answer, tried, _ = sent_in_role(request, user, client, "viewer", limited_to)
            if tried or answer.status_code != 403:
                let_through.append((request.title, answer.status_code, tried[:1]))
        with undone():
            answer, _, kept = request.send(client)
        if answer.status_code >= 400 or not kept:
            invalid.append((request.title, answer.status_code))

    for _, request, viewer, client in valid_requests("viewer"):
        before = all_rows()
        with undone():
            request.send(client)
            changes = differences(before, after := all_rows())
        if not changes:
            invalid.append(request.title)
        for key, fields in changes.items():
            is_own_setting = key == (User, viewer.pk) and fields <= {"units", "password"}
            is_own_token = key[0] is ApiToken and (before | after)[key]["user_id"] == viewer.pk
            if not (is_own_setting or is_own_token):
                let_through.append((request.title, key, fields))
    assert not invalid, lines(invalid)
    assert not let_through, lines(let_through)


def test_a_role_cannot_do_the_work_of_the_one_above(valid_requests, organization):
    below = {"regulator": ("operator", organization), "administrator": ("regulator", None)}
    let_through = [
        request.title
        for write, request, user, client in valid_requests(*below)
        if sent_in_role(request, user, client, *below[write.by]).tried
    ]
    assert not let_through, lines(let_through)


def test_an_outsider_writes_nothing_on_another_operators_records(valid_requests, outsider, web, api):
    """What the outsider adds may point only at their own records, and at those that all operators share."""
    own = {(User, outsider.pk), (Organization, outsider.organization_id)}
    clients, touched = {True: api(outsider), False: web(outsider)}, []
    for write, request, _, _ in valid_requests("operator"):
        with undone():
            if not request.send(clients[write.route.is_api]).tried:
                continue
            after = all_rows()
        before = all_rows()
        for key in differences(before, after):
            if key[0] is RiskTotal:
                continue  # The whole site's total takes in every operator's platforms.
            if key in before:
                touched.append((request.title, key))
            else:
                parents = (pointed_at(key[0], after[key]) & before.keys()) - own
                touched += [
                    (request.title, each) for each in parents if each[0] not in (PolicyVersion, Outcome)
                ]
    assert not touched, lines(touched)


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
