"""A real `mudline serve` on loopback, over a generated fleet that is thrown away afterwards."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import requests


@dataclass
class Site:
    url: str
    token: str
    session: str

    def client(self):
        client = requests.Session()
        client.trust_env = False
        client.headers["Authorization"] = f"Token {self.token}"
        client.cookies["sessionid"] = self.session
        return client


@contextmanager
def scratch_database(server_url):
    """The URL of a new, empty database on that PostgreSQL server."""
    name, parts = f"mudline_scratch_{uuid4().hex}", urlsplit(server_url)
    with psycopg.connect(server_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield f"{parts.scheme}://{parts.netloc}/{name}" + (f"?{parts.query}" if parts.query else "")
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def served(platforms, postgres=None, **settings):
    with ExitStack() as stack:
        env = os.environ | settings
        env["MUDLINE_HOME"] = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        env["DATABASE_URL"] = stack.enter_context(scratch_database(postgres)) if postgres else ""
        env["REDIS_URL"] = ""
        keys = subprocess.check_output([sys.executable, "-m", "benchmarks.generated", str(platforms)], env=env)
        command = [sys.executable, "-m", "mudline", "serve", "--port", "0"]
        server = stack.enter_context(subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True))
        stack.callback(server.terminate)
        announced = next(line for line in server.stdout if line.startswith("Mudline is at"))
        yield Site(announced.split()[3].rstrip("/."), **json.loads(keys))
