"""A real `mudline serve` on loopback, over a generated fleet that is thrown away afterwards."""

import json
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass

import requests

from benchmarks.scratch import scratch_site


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
def served(platforms):
    with scratch_site():
        keys = subprocess.check_output([sys.executable, "-m", "benchmarks.generated", str(platforms)])
        command = [sys.executable, "-m", "mudline", "serve", "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                announced = next(line for line in server.stdout if line.startswith("Mudline is at"))
                yield Site(announced.split()[3].rstrip("/."), **json.loads(keys))
            finally:
                server.terminate()
