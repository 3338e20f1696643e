"""Fifty clients read and write while fleet runs follow one another. No error, and no lost write.

    python -m benchmarks.concurrency

Half read pages and lists. Half add assessments, and add one to the number of wells of five platforms that
they share, sending the version that they read. Every addition that was answered with 200 must be there.
"""

import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from statistics import quantiles

from benchmarks.served import served

PLATFORMS, CLIENTS, ROUNDS, SHARED = 3_700, 50, 12, 5
READS = ("/", "/platforms/", "/platforms/7/", "/api/v1/platforms/", "/api/v1/summary/")
ASSESSMENT = {"level": 2, "rsr": 1.7, "consequences": {"life": "low", "spill": "low", "economic": "low"}}
ANSWERED = {200, 201, 202, 409}


class Client:
    def __init__(self, site):
        self.site, self.session, self.log = site, site.client(), []

    def ask(self, method, path, body=None):
        answer = self.session.request(method, self.site.url + path, json=body, timeout=120)
        self.log.append((answer.status_code, answer.elapsed.total_seconds()))
        return answer

    def read(self, number):
        for turn in range(ROUNDS):
            self.ask("GET", READS[(number + turn) % len(READS)])
        return Counter()

    def write(self, number):
        written = Counter()
        for turn in range(ROUNDS):
            path = f"/api/v1/platforms/{1 + (number + turn) % SHARED}/"
            seen = self.ask("GET", path).json()
            change = {"wells": (seen["wells"] or 0) + 1, "version": seen["version"]}
            written["wells"] += self.ask("PATCH", path, change).status_code == 200
            added = self.ask("POST", "/api/v1/assessments/", ASSESSMENT | {"platform": seen["id"]})
            written["assessments"] += added.status_code == 201
        return written


def totals(watcher):
    platforms = watcher.ask("GET", f"/api/v1/platforms/?page_size={SHARED}").json()["results"]
    assessments = watcher.ask("GET", "/api/v1/assessments/?origin=entered").json()["count"]
    return Counter(wells=sum(platform["wells"] or 0 for platform in platforms), assessments=assessments)


def runs_whole(watcher):
    run = f"/api/v1/fleet-runs/{watcher.ask('POST', '/api/v1/fleet-runs/', {}).json()['id']}/"
    deadline = time.monotonic() + 900
    while not (job := watcher.ask("GET", run).json())["finished_at"] and time.monotonic() < deadline:
        time.sleep(1)
    return job["status"] == "done" and watcher.ask("GET", f"{run}entries/").json()["count"] == PLATFORMS


def main():
    with served(PLATFORMS) as site, ThreadPoolExecutor(CLIENTS) as threads:
        watcher, clients = Client(site), [Client(site) for _ in range(CLIENTS)]
        before, roles, runs = totals(watcher), cycle([Client.read, Client.write]), []
        tasks = [threads.submit(next(roles), client, number) for number, client in enumerate(clients)]
        while not all(task.done() for task in tasks):
            runs.append(runs_whole(watcher))
        promised, kept = sum((task.result() for task in tasks), Counter()), totals(watcher) - before
    statuses, waits = zip(*(entry for client in clients for entry in client.log), strict=True)
    slow = quantiles(waits, n=20)
    print(f"{len(statuses):,} requests, by status: {dict(Counter(statuses))}")
    print(f"Median {slow[9]:.2f} s, 95th percentile {slow[18]:.2f} s.")
    print(f"Writes confirmed: {dict(promised)}. Kept: {dict(kept)}. Runs whole: {sum(runs)} of {len(runs)}.")
    if set(statuses) - ANSWERED or kept != promised or not (runs and all(runs)):
        sys.exit("There was an error, or a lost write.")


if __name__ == "__main__":
    main()
