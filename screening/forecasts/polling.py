"""Reads new advisories from the one address that the administrator has set. Without one it does nothing."""

import logging
import socket
from contextlib import closing, suppress
from datetime import timedelta
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from threading import Event, Timer
from urllib.parse import urlsplit

from django.conf import settings
from django.db import close_old_connections
from django.db.models import Q
from django.db.models.functions import Now

from fleet.accounts.models import console_user
from fleet.importing import pipeline
from fleet.importing.kinds import kind_named
from reliability.schema import Refusal
from screening.forecasts.imports import NONE_FOUND
from screening.forecasts.models import Poll

log = logging.getLogger(__name__)
EVERY = timedelta(minutes=5)
MAX_SECONDS, MAX_BYTES = 30, 16 * 2**20
LOOK_SECONDS = 20


def address() -> str:
    return getattr(settings, "FORECAST_URL", "")


def keep_polling(over: Event) -> None:
    """Poll whenever it is due, until the worker is `over`. It has a thread of its own, so holds up no job."""
    while address() and not over.is_set():
        try:
            poll_if_due()
        except Exception:
            # The database may come back.
            log.exception("The feed of advisories could not be polled.")
        close_old_connections()
        over.wait(LOOK_SECONDS)


def poll_if_due() -> bool:
    """Import what is new at the address, unless some worker did so lately. Returns whether this one tried."""
    if not address():
        return False
    Poll.objects.bulk_create([Poll(pk=1)], ignore_conflicts=True)
    if not Poll.objects.filter(Q(tried_at=None) | Q(tried_at__lte=Now() - EVERY)).update(tried_at=Now()):
        return False
    try:
        _take(fetch(address()))
    except Refusal as refusal:
        log.warning("The feed of advisories: %s", refusal)
        Poll.objects.update(error=str(refusal)[:1_000])
    else:
        Poll.objects.update(error="", succeeded_at=Now())
    return True


def fetch(url: str) -> bytes:
    """What the address serves, within `MAX_SECONDS` and `MAX_BYTES`. No redirect is followed."""
    try:
        parts = urlsplit(url)
        kind = {"http": HTTPConnection, "https": HTTPSConnection}[parts.scheme]
        if not parts.hostname:
            raise ValueError
        connection = kind(parts.hostname, parts.port, timeout=MAX_SECONDS)
    except (KeyError, ValueError, HTTPException):
        raise Refusal("MUDLINE_FORECAST_URL should be an http or https address.") from None
    late = Event()
    with closing(connection):
        try:
            connection.connect()
            # The socket's own limit is for each read, which a server that drips would never reach.
            timer = Timer(MAX_SECONDS, _hang_up, (connection.sock, late))
            timer.daemon = True
            timer.start()
            try:
                content = _answer(
                    connection, parts._replace(scheme="", netloc="", fragment="").geturl() or "/"
                )
            finally:
                timer.cancel()
        except (OSError, HTTPException, UnicodeError) as error:
            if not (late.is_set() or isinstance(error, TimeoutError)):
                raise Refusal(f"The address could not be read ({type(error).__name__}).") from None
            late.set()
    if late.is_set():
        raise Refusal(f"The address did not answer in full within {MAX_SECONDS} seconds.")
    return content


def _answer(connection: HTTPConnection, path: str) -> bytes:
    connection.request("GET", path, headers={"User-Agent": "Mudline"})
    with connection.getresponse() as response:
        if response.status != 200:
            moved = " Redirects are not followed: set the final address." * (300 <= response.status < 400)
            raise Refusal(f"The address answered with status {response.status}.{moved}")
        content = response.read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            raise Refusal(f"The address serves more than the limit of {MAX_BYTES / 2**20:g} MB.")
        if response.length:
            raise ConnectionAbortedError
        return content


def _hang_up(line: socket.socket, late: Event) -> None:
    late.set()
    with suppress(OSError):
        line.shutdown(socket.SHUT_RDWR)


def _take(content: bytes) -> None:
    """Import the good advisories, and then refuse any bad one: it must not hold up another storm's."""
    kind = kind_named("forecasts")
    try:
        found = pipeline.read(kind, content, {})
    except Refusal as refusal:
        # Between storms a feed has no advisory. Any other page without one is the wrong address.
        if str(refusal) == NONE_FOUND and b"<rss" in content[:1_000]:
            return
        raise
    plan = pipeline.apply(kind, found, console_user(), "the feed", skip_bad_rows=True)
    if plan.problems:
        raise pipeline.Unready(plan)
