import random
import re
from datetime import UTC, datetime

import pytest

from fleet.storms.readers import read_tracks, track_format
from reliability.hazard.exposure import Site, exposures
from reliability.hazard.track import Fix
from reliability.schema import Refusal
from tests.real_files import real_file

UNREPORTED = ", -999" * 13
HURDAT2 = f"""\
AL012020,               ANNA,      3,
20200901, 0000,  , TS, 25.0N,  89.5W, -99, -999{UNREPORTED}
20200901, 0600,  , HU, 26.1N,  90.3W, 100,  950, 120, 100, 80, 90, 60, 50, 40, 45, 30, 25, 0, 20, 15
20200901, 0730, L, HU, 26.5N,  90.6W,  95,  955{UNREPORTED}
CP022020,            UNNAMED,      1,
20200903, 1200,  , TD, 10.0S, 179.5E,  25, 1005{UNREPORTED}
"""
ATCF = """\
AL, 01, 2020090100,   , BEST,   0, 250N,  895W,  30,    0, TD,   0,    ,    0,    0,    0,    0,
AL, 01, 2020090106,   , BEST,   0, 261N,  903W, 100,  950, HU,  34, NEQ,  120,  100,   80,   90,1008,200,15,
AL, 01, 2020090106,   , BEST,   0, 261N,  903W, 100,  950, HU,  50, NEQ,   60,   50,   40,   45,1008,200,15,
AL, 01, 2020090106,   , BEST,   0, 261N,  903W, 100,  950, HU,  64, NEQ,   30,   25,    0,   20,1008,200,15,
AL, 01, 2020090107, 30, BEST,   0, 265N,  906W,  95,  955, HU,  34, AAA,   70,0,0,0,,,,,,,,,,, ANNA, D,
"""
SECOND_FIX = Fix(
    datetime(2020, 9, 1, 6, tzinfo=UTC),
    26.1,
    -90.3,
    100,
    950,
    15,
    (120, 100, 80, 90, 60, 50, 40, 45, 30, 25, 0, 20),
)
both_formats = pytest.mark.parametrize("text", [HURDAT2, ATCF], ids=["hurdat2", "atcf"])


def through_a_spreadsheet(text, separator=","):
    rows = [[cell.strip() for cell in line.split(",")] for line in text.splitlines()]
    rows = [[str(int(cell)) if cell.isdigit() else cell for cell in row] for row in rows]
    return "\r\n".join(separator.join(row + [""] * (32 - len(row))) for row in rows)


def test_hurdat2():
    anna, unnamed = read_tracks(HURDAT2)
    assert (anna.id, anna.name, anna.peak_wind_kt) == ("AL012020", "ANNA", 100)
    assert anna.fixes[:2] == (Fix(datetime(2020, 9, 1, tzinfo=UTC), 25, -89.5, None), SECOND_FIX)
    assert anna.end == datetime(2020, 9, 1, 7, 30, tzinfo=UTC)
    assert unnamed.fixes[0][1:3] == (-10, 179.5)


def test_atcf():
    (anna,) = read_tracks(ATCF)
    assert (anna.id, anna.name) == ("AL012020", "ANNA")
    assert anna.fixes[:2] == (Fix(datetime(2020, 9, 1, tzinfo=UTC), 25, -89.5, 30), SECOND_FIX)
    assert anna.end == datetime(2020, 9, 1, 7, 30, tzinfo=UTC)
    assert anna.fixes[2].radii_nmi == (70,) * 4 + (0,) * 8


def test_formats_are_told_from_each_other_and_from_fleet_tables():
    assert (track_format(HURDAT2), track_format(ATCF)) == ("hurdat2", "atcf")
    for table in (
        "",
        "name,depth\nA,30",
        "key,name,legs\nEI000176,A,4",
        "area,block,complex\nEI,17,2156000001",
    ):
        assert track_format(table) is None


@both_formats
@pytest.mark.parametrize(
    "save",
    [
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: "\n" + text.replace("\n", ",,\n\n,,,\n"),
        lambda text: "Best track\n# saved today\n" + text,
        lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text),
        lambda text: re.sub(r"[^\n]+", r'"\g<0>"', text),
        str.lower,
        through_a_spreadsheet,
        lambda text: through_a_spreadsheet(text, ";"),
        lambda text: through_a_spreadsheet(text, "\t"),
    ],
)
def test_files_as_people_save_them(text, save):
    assert read_tracks(save(text)) == read_tracks(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HURDAT2.replace("   3,", "   4,"), "line 1: AL012020 should have 4 fixes, but has 3"),
        (HURDAT2.replace("   1,", "   2,"), "line 5: CP022020 should have 2 fixes, but has 1"),
        (HURDAT2.replace("   3,", "   2,"), "line 4: expected a storm's header"),
        (HURDAT2.replace("   3,", " 9999,"), "line 1: the number of fixes"),
        (HURDAT2.replace("AL012020", "AL01202"), "line 2: expected a storm's header"),
        (HURDAT2[:-30], "line 6: .* cut short"),
        (HURDAT2.replace("26.1N", "96.1N"), "line 3: the latitude"),
        (HURDAT2.replace("90.3W", "90.3"), "line 3: the longitude"),
        (HURDAT2.replace("100,  950", "nan,  950"), "line 3: the wind"),
        (HURDAT2.replace("0730", "0530"), "line 4: .* not later"),
        (HURDAT2.replace("20200901, 0730", "20210901, 0730"), "line 4: .* 120 days"),
        (HURDAT2.replace("20200903", "20200931"), "line 6: the date"),
        (HURDAT2.replace("CP02", "AL01"), "line 5: AL012020 is in the file twice"),
        (HURDAT2 + "x" * 3000, "line 7: is longer"),
        (ATCF.replace("BEST", "OFCL"), "line 1: .*forecasts"),
        (ATCF.replace("2020090100", "2.02E+09"), "line 1: .*spreadsheet"),
        (ATCF.replace("250N", "25.0N"), "line 1: the latitude"),
        (ATCF.replace("2020090100", "20200901"), "line 1: the date"),
        (ATCF.replace("100,  950, HU,  50", "105,  950, HU,  50"), "line 3: .*another position or wind"),
        (ATCF[: ATCF.index("40,   45")], "line 3: .*cut short"),
        (ATCF[: ATCF.index("5,  955")], "line 5: .*cut short"),
        ("name,depth", "not a storm track"),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_refusals_name_the_line(text, message):
    with pytest.raises(Refusal, match=message):
        read_tracks(text)


@both_formats
@pytest.mark.filterwarnings("error")
def test_damaged_files_give_usable_tracks_or_a_refusal(text):
    rng = random.Random(4)
    pieces = [
        "",
        ",",
        "\n",
        "-",
        "0",
        "9",
        "999999",
        ".",
        "e9",
        "inf",
        "²",
        "٣",
        "\0",
        '"',
        "S",
        "-99",
        ";",
        "\ud800",
    ]
    outcomes = set()
    for _ in range(600):
        damaged = text
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(damaged))
            damaged = damaged[:at] + rng.choice(pieces) + damaged[at + rng.choice([0, 1, 2, 40]) :]
        try:
            tracks = read_tracks(damaged)
        except Refusal as refusal:
            outcomes.add("refused")
            assert re.match(rb"line \d+: |This is not a storm track", str(refusal).encode())
        else:
            outcomes.add("read")
            assert exposures(tracks[0], [Site(0, 26, -90)])[0].wind_mph >= 0
    assert outcomes == {"refused", "read"}


def test_the_whole_archive_and_that_it_agrees_with_atcf():
    tracks = read_tracks(real_file("storms/hurdat2-atlantic-1851-2024.txt").read_text())
    assert (len(tracks), sum(len(track.fixes) for track in tracks)) == (1991, 55230)
    (ike,) = read_tracks(real_file("storms/ike-atcf.dat").read_text())
    archived = next(track for track in tracks if track.id == ike.id)
    assert (ike.name, [fix[:5] for fix in ike.fixes]) == ("IKE", [fix[:5] for fix in archived.fixes])
