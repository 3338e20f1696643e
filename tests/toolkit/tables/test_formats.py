"""Tables in zips, gzips, GeoJSON and shapefiles, and tables too long to hold."""

import gzip
import tracemalloc
import zipfile
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability.schema import Refusal
from tests.fixtures.packed_files import geojson, shapefile_parts, zipped
from tests.fixtures.workbooks import SAMPLES
from tests.toolkit.tables.test_limits import EDITS, damaged
from tests.toolkit.tables.test_reading import CLEAN, EXPECTED, read, values
from toolkit.tables import archives, limits
from toolkit.tables.columns import Column, Date, Degrees, Number
from toolkit.tables.reading import read_table
from toolkit.tables.text import decode

PLACES = [
    *(Column("name"), Column("installed", Date(), ("install date",)), Column("datum")),
    *(Column("latitude", Degrees("NS")), Column("longitude", Degrees("EW"))),
]
EAGLE = (-91.5, 28.25), {"name": "Ørn", "INSTALL_DA": date(1985, 4, 3)}
AT_SEA = {"longitude": -91.5, "latitude": 28.25, "datum": "WGS84"}


def places(content):
    return [row.values for row in read_table(content, PLACES).require_clean().rows()]


@pytest.mark.parametrize(
    "packed",
    [
        gzip.compress(CLEAN.encode("utf-16")),
        gzip.compress(CLEAN[:50].encode()) + gzip.compress(CLEAN[50:].encode()),
        zipped({"a/": "", "a/fleet.csv": CLEAN.encode("cp1252"), "__MACOSX/a/._fleet.csv": b"\0\5"}),
        zipped({"fleet.csv.gz": gzip.compress(CLEAN.encode()), "README.txt": "name,depth (m)"}),
        zipped({"a.csv": "name,code\nA,1", "b.csv": CLEAN, "logo.png": b"\x89PNG\0\0a"}),
    ],
    ids=range(5),
)
def test_a_packed_table_gives_the_clean_result(packed):
    assert values(packed) == EXPECTED


def test_a_workbook_in_a_zip():
    assert read(zipped({"fleet.xlsx": SAMPLES["xlsx"]})).values == read(SAMPLES["xlsx"]).values


def test_two_files_alike_are_a_question_and_the_other_is_named():
    both = zipped({"old.csv": "name\nOld", "new.csv": "name\nNew"})
    assert [setting.name for setting in read(both).settings.questions] == ["file"]
    assert values(both, file="old.csv") == [{"name": "Old"}]
    assert "“new.csv”" in read(both, file="old.csv").notes[0]


def test_any_text_is_unpacked():
    assert decode(gzip.compress(b"AL, 06")) == decode(zipped({"a.dat": "AL, 06"})) == "AL, 06"


@pytest.mark.parametrize("pack", [gzip.compress, lambda text: zipped({"a.csv": text})])
def test_unpacking_stops_at_its_limit(monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(Refusal, match="unpacks to more than 1 MB"):
        read(pack(b"name\n" + b"A\n" * 2**20))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (gzip.compress(CLEAN.encode())[:-9], "cut short"),
        (zipped({"a.csv": CLEAN})[:-30], "cut short"),
        (zipped({}), "holds no file"),
        (zipped({"a.zip": zipped({"a.csv": CLEAN})}), "zip inside"),
        (zipped({"a.csv": CLEAN}, zipfile.ZIP_BZIP2), "Unpack it first"),
        (shapefile_parts(EAGLE)["gis/fleet.shp"], "Zip this one together"),
        (zipped({"a.shp": shapefile_parts(EAGLE)["gis/fleet.shp"]}), "needs its .dbf"),
        (zipped(shapefile_parts(EAGLE) | {"gis/fleet.prj": "LOCAL_CS[]"}), "not known"),
        (zipped(shapefile_parts(((650_000, 3_125_000), EAGLE[1]), epsg=None)), "row 1: .*its .prj"),
        (geojson(((650_000, 3_125_000), {})), "row 1: .*no longitude and latitude"),
        (geojson(({"type": "Polygon", "coordinates": [[]]}, {})), "row 1: .*Polygon"),
        (geojson((EAGLE[0], {}))[:-1], "cut short"),
        (b'{"name": "A"}', "FeatureCollection"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(content, words):
    with pytest.raises(Refusal, match=words):
        places(content)


def test_a_point_outranks_the_attributes_which_serve_where_there_is_none():
    attributes = {"name": "A", "LATITUDE": 1, "longitude": 2, "datum": "nad27"}
    assert places(geojson((EAGLE[0], attributes), (None, attributes), name="features")) == [
        {"name": "A", **AT_SEA},
        {"name": "A", "latitude": 1, "longitude": 2, "datum": "nad27"},
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_shapefile_with_a_heading_cut_short(encoding):
    content = zipped(shapefile_parts(EAGLE, encoding=encoding))
    assert places(content) == [{"name": "Ørn", "installed": date(1985, 4, 3), **AT_SEA}]


@pytest.mark.parametrize(
    ("epsg", "point", "expected"),
    [
        (4267, (-91.5, 28.25), (-91.5, 28.25, "NAD27")),
        # Each grid's origin, from its definition.
        (26782, (2_000_000, 0), (-91 - 1 / 3, 28 + 2 / 3, "NAD27")),
        (23031, (500_000, 0), (3, 0, "ED50")),
        (3857, (-10_018_754.171, 0), (-90, 0, "WGS84")),
        (4277, (1, 53), (1, 53, "OSGB36")),
    ],
)
def test_a_grid_is_undone_and_its_datum_named(epsg, point, expected):
    crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{epsg}"}}
    for content in (
        zipped(shapefile_parts((point, {"name": "A"}), epsg=epsg)),
        geojson((point, {}), crs=crs),
    ):
        (row,) = places(content)
        assert (row["longitude"], row["latitude"], row["datum"]) == pytest.approx(expected, abs=1e-6)


def test_a_long_table_passes_in_little_memory_and_its_last_row_settles_its_first():
    rows = "".join(f"{n},{'x' * 400},3/4/1985\n" for n in range(12_000))
    content = gzip.compress(f"volume,remark,day\n{rows}bad,,3/4/1985\n0,,13/4/1985\n".encode(), 1)
    columns = [Column("volume", Number()), Column("day", Date())]
    tracemalloc.start()
    table = read_table(
        content,
        columns,
        digest=lambda rows: sum(row.values["volume"] * row.values["day"].month for row in rows),
    )
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (table.digest, table.row_count) == (4 * 11_999 * 12_000 / 2, 12_002)
    assert [problem.row for problem in table.problems] == [12_002] and peak < len(rows) / 1.5


@given(
    st.integers(2, 40), st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]), st.sampled_from(["utf-8", "utf-16"])
)
def test_where_a_block_ends_makes_no_difference(block, end, encoding):
    content = CLEAN.replace("\n", end).encode(encoding)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(archives, "BLOCK", len(content) // 2 + block)
        assert list(read(content).rows()) == list(enumerate(EXPECTED, 2))


PARTS = shapefile_parts(EAGLE, EAGLE)
WHOLE = {
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "zip": zipped({"a.csv": CLEAN, "b.csv": "name"}),
    "geojson": geojson((EAGLE[0], {"name": "A"}), (None, {}), crs={"properties": {"name": "EPSG:4267"}}),
}


@settings(max_examples=80)
@given(st.sampled_from([*WHOLE, *PARTS]), EDITS)
def test_a_damaged_file_is_read_or_refused(target, edits):
    if target in WHOLE:
        content = damaged(WHOLE[target], edits)
    else:
        part = PARTS[target]
        content = zipped(PARTS | {target: damaged(part.encode() if isinstance(part, str) else part, edits)})
    with suppress(Refusal):
        table = read_table(content, PLACES)
        assert all(abs(row.values.get("latitude", 0)) <= 90 for row in table.rows())
