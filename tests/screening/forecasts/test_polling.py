"""The poller, against a feed of the test's own on loopback."""

from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread

import pytest
from django.urls import reverse

from screening.forecasts import polling
from screening.forecasts.models import Advisory, Poll
from tests.screening.forecasts.advisories import advisory, next_advisory


class Feed(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        with suppress(OSError):
            self.server.answer(self)

    def log_message(self, *args):
        pass


def serves(text, status=200, **headers):
    def answer(request):
        request.send_response(status)
        for name, value in ({"Content-Length": len(text)} | headers).items():
            request.send_header(name, value)
        request.end_headers()
        request.wfile.write(text.encode())

    return answer


def hangs(request):
    request.server.over.wait()


def drips(request):
    request.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
    while not request.server.over.wait(0.02):
        request.wfile.write(b" ")


@pytest.fixture
def feed(db, settings):
    with ThreadingHTTPServer(("127.0.0.1", 0), Feed) as server:
        server.asked, server.over = [], Event()
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        settings.FORECAST_URL = f"http://127.0.0.1:{server.server_port}/feed.xml?basin=at"

        def poll(answer):
            server.answer = answer
            Poll.objects.update(tried_at=None)
            assert polling.poll_if_due()
            return Poll.objects.get().error

        poll.asked = server.asked
        yield poll
        server.over.set()
        server.shutdown()


def test_it_is_off_by_default(db):
    assert not polling.address()
    assert not polling.poll_if_due()
    polling.keep_polling(Event())
    assert not Poll.objects.exists()


def test_it_takes_what_is_new_however_often_the_feed_repeats_itself(feed):
    for text in ("", advisory(), advisory() * 2, next_advisory(), advisory()):
        assert not feed(serves(f"<rss><item><description>{text}</description></item></rss>"))
    assert list(Advisory.objects.values_list("number", "source")) == [(8, "the feed"), (7, "the feed")]
    assert not polling.poll_if_due()
    assert feed.asked == ["/feed.xml?basin=at"] * 5


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (hangs, "within 0.2 seconds"),
        (drips, "within 0.2 seconds"),
        (lambda request: None, "could not be read"),
        (serves("", 503), "status 503"),
        (serves("", 302, Location="/elsewhere"), "Redirects are not followed"),
        (serves("x" * 10_001), "limit"),
        (serves(advisory(), **{"Content-Length": 9_000}), "could not be read"),
        (serves("<html>Down for maintenance</html>"), "no official forecast"),
    ],
)
def test_a_failure_is_shown_and_the_next_poll_recovers(feed, answer, said, monkeypatch, web, regulator):
    with monkeypatch.context() as patch:
        patch.setattr(polling, "MAX_BYTES", 10_000)
        patch.setattr(polling, "MAX_SECONDS", 0.2 if "seconds" in said else 30)
        assert said in feed(answer)
    assert not Advisory.objects.exists()
    assert said in web(regulator).get(reverse("forecasts")).text
    assert not feed(serves(advisory()))
    assert "/elsewhere" not in feed.asked


def test_a_garbled_advisory_holds_up_no_other(feed):
    assert "line 20" in feed(serves(advisory().replace("26.5N", "26.5") + next_advisory()))
    assert Advisory.objects.get().number == 8


def test_a_setting_that_is_no_web_address_is_named(feed, settings):
    settings.FORECAST_URL = "feed.xml"
    assert "MUDLINE_FORECAST_URL" in feed(hangs)
