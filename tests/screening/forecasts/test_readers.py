import gzip
import html
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet.importing.kinds import recognized
from reliability.schema import Refusal, no_progress
from screening.forecasts.imports import found_in
from tests.real_files import real_file
from tests.screening.forecasts.advisories import advisory, deck, next_advisory


def read(content):
    content = content.encode() if isinstance(content, str) else content
    kind = recognized(content, {})
    assert kind.name == "forecasts"
    return kind.read(content, {}, no_progress)


def test_an_advisory_is_read_across_the_end_of_a_month():
    (found,) = read(advisory()).advisories
    now, first, *_, inland, last = found.track.fixes
    assert (found.number, found.track.id, found.track.name) == (7, "AL052020", "TESSA")
    assert now[:5] == (datetime(2020, 8, 31, 21, tzinfo=UTC), 23.0, -91.5, 120, 945)
    assert first[:4] == (datetime(2020, 9, 1, 6, tzinfo=UTC), 24.5, -91.5, 120)
    assert first.radii_nmi == (160, 140, 100, 120, 90, 80, 50, 70, 50, 40, 30, 40)
    assert inland.radii_nmi == (100, 100, 60, 60, *[None] * 8)
    assert last[:4] == (datetime(2020, 9, 3, 18, tzinfo=UTC), 34.5, -91.5, 30)


def test_a_storm_keeps_its_season_into_the_new_year():
    text = advisory(issued=datetime(2021, 1, 1, 3, tzinfo=UTC)).replace("AL052021", "AL052020")
    assert read(text).advisories[0].track.id == "AL052020"
    assert read(advisory(issued=datetime(2020, 12, 31, 21, tzinfo=UTC))).advisories[0].track.end.year == 2021


def item(text):
    title = "<title>Hurricane Tessa Forecast/Advisory Number 7</title>"
    return f"<item>{title}<description>{text}</description></item>"


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\r\n"),
        lambda text: text.replace("\n\n", "\n").replace("  ", "\xa0 ").lower(),
        lambda text: text.encode("utf-16"),
        lambda text: gzip.compress(text.encode()),
        lambda text: "".join(f"> {line}\n" for line in text.splitlines()),
        lambda text: f"<html><h2>Hurricane TESSA Forecast Advisory</h2><pre>000\n{text}</pre>",
        lambda text: f"<rss>{item(f'<![CDATA[<pre>{text}</pre>]]>')}</rss>",
        lambda text: f"<rss>{item(html.escape(text.replace(chr(10), '<br/>')))}</rss>",
        lambda text: text.replace("NUMBER  7", "NUMBER  7...CORRECTED").replace("TESSA F", "TESSA SPECIAL F"),
        lambda text: text.replace("AL052020", "AL0520").replace("2100 UTC", "2100Z"),
    ],
)
def test_the_way_it_was_saved_makes_no_difference(saved):
    found = read(saved(advisory()))
    assert [each.track for each in found.advisories] == [read(advisory()).advisories[0].track]
    assert not found.problems


def test_a_feed_gives_each_of_its_advisories_and_nothing_else():
    public = "HURRICANE TESSA ADVISORY NUMBER 7\nNWS NATIONAL HURRICANE CENTER\nLOCATION...23.0N 91.5W\n$$\n"
    feed = f"<rss>{item(public)}{item(advisory())}{item(next_advisory())}</rss>"
    assert [each.number for each in read(feed).advisories] == [7, 8]
    with pytest.raises(Refusal, match="The public advisory"):
        read(public)


@pytest.mark.parametrize(
    ("good", "bad", "said"),
    [
        ("NUMBER  7", "NUMBER  X", "headline"),
        ("AL052020", "AL5", "code"),
        ("AUG 31 2020", "AUG 32 2020", "time of issue"),
        ("AUG 31 2020", "AUG 31 2002", "time of issue"),
        ("23.0N  91.5W AT", "23.ON  91.5W AT", "cannot be read"),
        ("CENTER LOCATED", "CENTER L0CATED", "cannot be read"),
        ("AT 31/2100Z", "AT 31/2300Z", "not that given above"),
        ("945 MB", "9#5 MB", "cannot be read"),
        ("FORECAST VALID 01/0600Z", "FORCAST VLID 01/0600Z", "cannot be read"),
        ("01/1800Z 26.5N", "21/1800Z 26.5N", "not in the week"),
        ("01/1800Z 26.5N  91.5W", "01/1800Z 26.5N", "cannot be read"),
        ("26.5N  91.5W", "26.5N  91.5E", "impossible jump"),
        ("26.5N  91.5W", "26.5N  81.5W", "swerve"),
        ("MAX WIND  70 KT", "MAX WIND 170 KT", "cannot be right"),
        ("34 KT...100NE 100SE  60SW  60NW.", "34 KT...100NE 100SE  60", "cannot be read"),
        ("34 KT...100NE 100SE  60SW  60NW.", "%#@!", "cannot be read"),
    ],
)
def test_a_garbled_advisory_is_refused_by_its_line(good, bad, said):
    text = advisory()
    found = read(text.replace(good, bad, 1))
    assert not found.advisories
    assert found.problems[0].row == text[: text.index(good)].count("\n") + 1
    assert said in found.problems[0].message


def test_an_advisory_that_is_cut_short_or_lacks_a_wind_is_refused():
    text = advisory()
    assert "cut short" in read(text[: text.index("FORECAST VALID 02/0600Z")]).problems[0].message
    assert "its wind" in read(text.replace("MAX WIND  70 KT...GUSTS  85 KT.\n", "")).problems[0].message


@given(st.integers(0, len(advisory()) - 1), st.sampled_from(["", "9", "X", "\n", ".", "<"]))
def test_a_slip_anywhere_never_drops_a_point_in_silence(place, slip):
    found = found_in(advisory()[:place] + slip + advisory()[place + 1 :])
    assert found.problems or len(found.advisories[0].track.fixes) == 6


def test_a_deck_gives_each_cycle_from_its_hour_of_issue_with_its_members():
    first, second = read(gzip.compress(deck(models=("AP01", "HWRF", "TVCN")).encode())).advisories
    assert (first.track.id, first.track.name, first.number) == ("AL052020", "TESSA", None)
    assert first.track.fixes[0][:4] == (datetime(2020, 8, 31, 21, tzinfo=UTC), 23.0, -91.5, 115)
    assert first.track.fixes[1].radii_nmi == (130,) * 4 + (None,) * 4 + (40,) * 4
    assert second.track.start == datetime(2020, 9, 1, 3, tzinfo=UTC)
    assert [(each.name, each.fixes[-1].longitude) for each in first.members] == [
        ("AP01", -88.5),
        ("HWRF", -85.5),
    ]


def test_a_deck_with_no_line_for_the_hour_of_issue_is_moved_on_to_it():
    assert read(deck(leads=(0, 12, 24))).advisories[0].track.fixes[0][1:3] == (23.0, -91.5)


@pytest.mark.parametrize("bad", ["2x5N, 915W, 115", "245N, 915W, 1115", "245N, 915W, 0", "245N, 415W, 115"])
def test_a_bad_line_of_a_deck_spoils_its_own_cycle(bad):
    found = read(deck().replace("OFCL, 12, 245N, 915W, 115", f"OFCL, 12, {bad}"))
    assert [problem.row for problem in found.problems] == [6]
    assert [each.track.start.hour for each in found.advisories] == [3]


def test_a_garbled_technique_does_not_drop_a_point_in_silence():
    found = read(deck().replace("OFCL, 12, 245N", "OF#L, 12, 245N"))
    assert [problem.row for problem in found.problems] == [6, 7]
    assert [each.track.start.hour for each in found.advisories] == [3]


@pytest.mark.parametrize(
    ("name", "count", "last"),
    [
        ("gustav-25.txt", 1, ("2008-09-04 18", 32.0, -96.0, 30)),
        ("gustav-28.txt", 1, ("2008-09-05 12", 32.0, -95.9, 20)),
        ("isaac-24.txt", 1, ("2012-09-01 00", 36.0, -91.0, 20)),
        ("nate-09.txt", 1, ("2017-10-10 12", 42.0, -70.0, 25)),
        ("aal062018.dat.gz", 77, ("2018-09-19 00", 43.5, -67.7, 25)),
    ],
)
def test_nhcs_own_files(name, count, last):
    found = read(real_file(f"forecasts/{name}").read_bytes())
    fix = found.advisories[-1].track.fixes[-1]
    assert (len(found.advisories), found.problems) == (count, [])
    assert (f"{fix.time:%Y-%m-%d %H}", *fix[1:4]) == last
