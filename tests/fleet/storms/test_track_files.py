"""Track files with slips, gaps and reused codes, by each door that imports them."""

import gzip
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet.importing.kinds import kind_named
from fleet.storms.imports.track_merging import KnownStorms
from fleet.storms.models import Storm
from fleet.storms.readers import read_lines, read_tracks
from fleet.storms.readers.winds import wind_cautions
from reliability.hazard.sphere import unit_vectors
from reliability.hazard.wind import peak_winds
from reliability.schema import Refusal, no_progress
from tests.fixtures.packed_files import zipped
from tests.fixtures.storms import hurdat2, northward
from tests.real_files import real_file
from tests.toolkit.tables.test_limits import EDITS, damaged

TRACK = northward()
CLEAN = hurdat2(TRACK)
IBTRACS = """\
SID,SEASON,NAME,ISO_TIME,LAT,LON,WMO_WIND,WMO_PRES,WMO_AGENCY,TRACK_TYPE,USA_ATCF_ID,USA_WIND,USA_R34_NE
 ,Year, , ,degrees_north,degrees_east,kts,mb, , , ,kts,nmile
2019326S08163,2020,RITA,2019-11-22 00:00:00,-7.5,179.5,88,950,nadi,main,SH012020,105,60
2019326S08163,2020,RITA,2019-11-22 06:00:00,-7.7,180.5,88,950,nadi,main, , ,
1950001S10100,1950,NOT_NAMED,1950-01-01 00:00:00,-10,100, , , ,main, , ,
1951001S10100,1951,NOT_NAMED,1951-01-01 00:00:00,-10,100,50, ,bom,spur, , ,
"""


def atcf(storm, first, name="INVEST", east=-91.0, north=26, fixes=4):
    start, side = datetime.fromisoformat(first), "NS"[north < 0]
    return "".join(
        f"{storm}, {start + timedelta(hours=6 * n):%Y%m%d%H}, , BEST, 0, {10 * (abs(north) + n)}{side}, "
        f"{abs(10 * east):.0f}{'EW'[east < 0]}, 40, 1000, TS{', 0' * 16}, {name}\n"
        for n in range(fixes)
    )


def part(start, end=None):
    return hurdat2(replace(TRACK, fixes=TRACK.fixes[start:end]))


def wind_beside(track):
    return peak_winds(track, unit_vectors([28], [-91.2]))[0][0]


@pytest.mark.parametrize("slip", ["28.0N, 91.5E", "0.0N, 0.0W"])
def test_an_impossible_jump_stops_the_import_or_is_skipped(import_by, slip):
    text = CLEAN.replace("28.0N, 91.5W", slip)
    assert ("impossible jump" if "E" in slip else "no position") in import_by(text)
    assert not Storm.objects.exists()
    import_by(text, skip_bad_rows=True)
    assert wind_beside(Storm.objects.get().track) == pytest.approx(wind_beside(TRACK), rel=0.01)


@pytest.mark.parametrize(
    ("right", "wrong", "line"),
    [
        ("25.0N, 91.5W", "25.0N, 91.5E", 2),
        ("31.0N, 91.5W", "31.0S, 91.5W", 8),
        ("28.0N, 91.5W", "28.0N, 19.5W", 5),
        ("28.0N, 91.5W", "28.0N, 96.5W", 5),
        (f"{TRACK.fixes[1].time:%Y%m%d}, 0000", f"{TRACK.fixes[1].time:%Y}1130, 0000", 3),
        ("W,", "E,", 1),
        ("120, 945", "-99, -999", 1),
    ],
)
def test_the_line_that_is_named_is_the_one_at_fault(right, wrong, line):
    assert [problem.row for problem in read_lines(CLEAN.replace(right, wrong)).problems] == [line]


def test_noaas_own_slips_stop_nothing(import_by):
    import_by(CLEAN.replace("945", "  0", 1).replace("28.0N, ", "28.0N    "))
    assert Storm.objects.get().track.fixes == (TRACK.fixes[0]._replace(pressure_hpa=None), *TRACK.fixes[1:])


def test_winds_follow_from_the_pressure_with_a_caution(import_by):
    assert "estimated from the pressure" in import_by(CLEAN.replace("120, 945", "-99, 930"))
    # In the Gulf, HURDAT2's storms of about 930 hPa are of category 4.
    assert Storm.objects.get().category == 4 and wind_cautions(Storm.objects.get().track)
    import_by(CLEAN)
    import_by(CLEAN.replace("120, 945", "-99, 945"))
    assert Storm.objects.get().track == TRACK and not wind_cautions(TRACK)


def test_the_end_of_a_track_does_not_erase_its_start(import_by):
    for text in (part(0, 4), part(5), part(3, 6), part(5)):
        import_by(text)
    assert Storm.objects.get().track == TRACK


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(1, 7)), min_size=1, max_size=5))
def test_pieces_in_any_order_make_one_storm(pieces):
    known = KnownStorms([], [])
    for start, length in pieces:
        storm = known.add(replace(TRACK, fixes=TRACK.fixes[start : start + length]))
    covered = {n for start, length in pieces for n in range(start, start + length)}
    assert (storm.id, storm.fixes) == (TRACK.id, tuple(f for n, f in enumerate(TRACK.fixes) if n in covered))


JUNE, SEPTEMBER = atcf("AL, 91", "2023-06-10"), atcf("AL, 91", "2023-09-10", east=-40, north=15)
JANUARY = atcf("SH, 05", "2022-01-05", "BRAVO", 150, -17)
DECEMBER = atcf("SH, 05", "2022-12-30", "ALPHA", 116, -17)
FOUR = {"AL912023": 6, "AL912023-0910": 9, "SH052022": 1, "SH052023": 12}


def first_months():
    return {storm.code: storm.start.month for storm in Storm.objects.all()}


def test_storms_that_share_a_number_are_all_kept(import_by):
    for text in (JUNE, SEPTEMBER, DECEMBER, JANUARY, SEPTEMBER):
        import_by(gzip.compress(text.encode()))
    assert first_months() == FOUR


@pytest.mark.parametrize(
    "pack", ["".join, lambda texts: zipped({f"{n}.dat": t for n, t in enumerate(texts)})]
)
def test_so_they_are_from_one_file(imported, pack):
    imported(content := pack([JUNE, SEPTEMBER, JANUARY, DECEMBER]))
    assert first_months() == FOUR and imported(content).unchanged == 4


def test_a_storm_that_runs_into_the_next_year_or_is_stored_under_another_stays_one(imported):
    Storm.of(replace(read_tracks(DECEMBER)[0], id="SH052022")).save()
    imported(DECEMBER)
    imported(atcf("AL, 30", "2005-12-31", "ZETA"))
    imported(atcf("AL, 30", "2006-01-01", "ZETA", north=30))
    assert {storm.code: len(storm.fixes) for storm in Storm.objects.all()} == {"SH052022": 4, "AL302005": 8}


@pytest.mark.parametrize("forecast", ["OFCL, 0", "BEST, 12"])
def test_a_forecast_is_never_a_best_track(regulator, forecast):
    deck = JUNE + atcf("AL, 91", "2023-06-11", north=30).replace("BEST, 0", forecast)
    with pytest.raises(Refusal, match=r"line 5: .*forecast"):
        kind_named("storms").read(gzip.compress(deck.encode()), {}, no_progress)


def test_ibtracs_is_read_as_tracks_with_one_minute_winds(import_by):
    said, rita = import_by(zipped({"ibtracs.csv": IBTRACS})), Storm.objects.get().track
    assert (rita.id, rita.name, rita.start) == ("SH012020", "RITA", datetime(2019, 11, 22, tzinfo=UTC))
    assert [fix[2:5] for fix in rita.fixes] == [(179.5, 105, 950), (-179.5, 100, 950)]
    assert "1950001S10100" in said and "1951001S10100" in said


def test_the_real_ibtracs_and_a_real_a_deck(imported):
    imported(real_file("storms/ibtracs-sample.csv").read_bytes())
    assert [(storm.code, len(storm.fixes)) for storm in Storm.objects.all()] == [("SH012020", 10)]
    with pytest.raises(Refusal, match="forecast"):
        kind_named("storms").read(real_file("forecasts/aal062018.dat.gz").read_bytes(), {}, no_progress)


@settings(max_examples=40)
@given(EDITS)
def test_a_damaged_ibtracs_is_read_or_refused(edits):
    with suppress(Refusal):
        for track in kind_named("storms").read(damaged(IBTRACS.encode(), edits), {}, no_progress).tracks:
            assert len(Storm.of(track).code) <= 20 and track.peak_wind_kt
