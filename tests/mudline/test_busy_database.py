import sqlite3
from contextlib import closing, contextmanager

import pytest
from django.db import connection

from fleet.platforms.models import Platform
from tests.fixtures.html_forms import untouched

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.skipif(connection.vendor != "sqlite", reason="Only SQLite has a single writer."),
]


@contextmanager
def another_writer():
    with connection.cursor() as cursor, closing(sqlite3.connect(connection.settings_dict["NAME"])) as other:
        cursor.execute("PRAGMA busy_timeout = 10")
        other.execute("BEGIN IMMEDIATE")
        yield
    connection.close()


def test_a_program_is_told_to_send_its_write_again(api, regulator):
    client = api(regulator)
    client.get("/api/v1/platforms/")
    with another_writer():
        answer = client.post("/api/v1/platforms/", {"name": "A"})
    assert (answer.status_code, answer["Retry-After"]) == (503, "60")
    assert not Platform.objects.exists()
    assert client.post("/api/v1/platforms/", {"name": "A"}).status_code == 201


def test_a_person_is_told_that_nothing_was_saved(web, regulator):
    client = web(regulator)
    filled = untouched(client.get("/platforms/add/").text) | {"name": "A"}
    with another_writer():
        answer = client.post("/platforms/add/", filled)
    assert (answer.status_code, "was not saved" in answer.text) == (503, True)
    assert not Platform.objects.exists()
    assert client.post("/platforms/add/", filled).status_code == 302
