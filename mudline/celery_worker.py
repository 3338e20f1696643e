"""One worker process, started by `mudline.supervision`. It takes one job at a time."""

import os
import signal
import sys
from collections.abc import Callable
from threading import Thread

import django


def main(name: str) -> None:
    """Run the worker called `name` until it is told to stop, or is stuck or deaf. Then end the process."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the supervisor to answer.
    django.setup()
    from django.db import close_old_connections

    from fleet.jobs.recovery import worker_stopped
    from fleet.jobs.worker import WorkerLoop
    from mudline.celery import WAKE, celery_app, prune_embedded_broker, send_wake_up
    from screening.forecasts.polling import keep_polling

    loop, app = WorkerLoop(name), celery_app()

    @app.task(name=WAKE)
    def wake() -> None:
        close_old_connections()
        loop.work()
        prune_embedded_broker()

    def watch() -> None:
        try:
            loop.keep_watch(send_wake_up)
            loop.over.set()
            worker_stopped(name)
        finally:
            # The main thread may be deep in a computation. An open transaction rolls back.
            os._exit(0)

    signal.signal(signal.SIGTERM, lambda *_: loop.over.set())
    _when_supervisor_lets_go(loop.over.set)
    Thread(target=watch, name="watch", daemon=True).start()
    Thread(target=keep_polling, args=[loop.over], name="advisories", daemon=True).start()
    alone = {"without_gossip": True, "without_mingle": True, "without_heartbeat": True}
    app.WorkController(hostname=name, pool_cls="solo", concurrency=1, **alone).start()


def _when_supervisor_lets_go(stop: Callable[[], None]) -> None:
    """Call `stop`, from another thread, once standard input closes.

    Standard input is a pipe from the supervisor, which closes however that process ends.
    """
    # On Windows, a pending read of standard input itself would block the loading of libraries.
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait() -> None:
        os.read(lifeline, 1)
        stop()

    Thread(target=wait, name="lifeline", daemon=True).start()


if __name__ == "__main__":
    main(sys.argv[1])
