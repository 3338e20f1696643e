"""A site to throw away: on SQLite or, with DATABASE_URL, in a new database on that server."""

import os
from contextlib import ExitStack, contextmanager
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg

SERVER_URL = os.environ.get("DATABASE_URL")


@contextmanager
def scratch_site():
    """Sets the environment, for this process and for those that it starts."""
    with ExitStack() as stack:
        os.environ.update(
            MUDLINE_HOME=stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True)),
            DATABASE_URL=stack.enter_context(_scratch_database()) if SERVER_URL else "",
            REDIS_URL="",
        )
        yield


@contextmanager
def _scratch_database():
    name, parts = f"mudline_benchmark_{uuid4().hex}", urlsplit(SERVER_URL)
    _administer(f"CREATE DATABASE {name}")
    try:
        yield f"{parts.scheme}://{parts.netloc}/{name}?{parts.query}"
    finally:
        _administer(f"DROP DATABASE {name} WITH (FORCE)")


def _administer(statement):
    with psycopg.connect(SERVER_URL, autocommit=True) as server:
        server.execute(statement)
