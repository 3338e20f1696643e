"""BSEE's fixed-width, headless and GIS files, and files that are too long to hold."""

import gzip
from collections import Counter
from contextlib import suppress
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from fleet.importing import kinds
from fleet.importing.bsee_layouts import LAYOUTS, LOCATIONS, MASTER, STRUCTURES
from fleet.jobs.models import Job, Worker
from fleet.platforms.models import Platform
from fleet.platforms.positions import to_wgs84
from reliability.schema import Refusal, no_progress
from tests.fixtures.packed_files import OGOR, PLATLOC, PLATSTRU, geojson, shapefile_parts, zipped
from tests.real_files import real_file
from tests.toolkit.tables.test_limits import EDITS, damaged
from toolkit.tables.columns import Column, Number
from toolkit.tables.reading import read_table

FEET_AND_INCHES = 'name,type,installed,water depth (ft),deck height (ft)\nA,jacket,1970,142\',"38\' 6"""\n'
BSEE_POINT = (
    (-91.74, 28.26),
    {
        **{"STRUCTURE_": 1, "COMPLEX_ID": 21560, "STRUCTURE1": "A"},
        **{"INSTALL_DA": date(1985, 4, 3), "REMOVAL_DA": date(2020, 1, 2)},
    },
)
SHIFTED = dict(zip(("latitude", "longitude"), to_wgs84("nad27", -91.74, 28.26), strict=True))
FILES = {
    "feet and inches": (FEET_AND_INCHES.encode(), {"water_depth_m": 43.2816, "deck_height_m": 11.7348}),
    "platloc": (gzip.compress(PLATLOC.encode()), {"key": "21560-1", "name": "A (Ten)", **SHIFTED}),
    "platstru": (
        zipped({"platstru.DAT": PLATSTRU}),
        {"key": "21560-1", "type": "fixed", "installed": date(1985, 4, 3)},
    ),
    "shapefile": (zipped(shapefile_parts(BSEE_POINT, epsg=4267)), {"key": "21560-1", "name": "A", **SHIFTED}),
    # GeoJSON is in WGS84, whatever datum its attributes were once in.
    "geojson": (geojson(((-91.74, 28.26), {"name": "A", "NAD_YEAR_CD": 27})), {"latitude": 28.26}),
}


@pytest.mark.parametrize("name", FILES)
def test_each_format_by_each_door(import_by, name):
    content, expected = FILES[name]
    import_by(content)
    assert Platform.objects.values(*expected).get() == expected


def test_a_line_that_has_slipped_is_a_bad_row(imported):
    plan = imported("Platforms\n" + PLATLOC[1:] + PLATLOC + " " + PLATLOC + PLATLOC[:105], skip_bad_rows=True)
    assert (len(plan.new), [problem.row for problem in plan.problems]) == (1, [2, 4, 5])


def test_the_layouts_are_those_that_bsee_publishes():
    lines = [line.split(",") for line in real_file("fleets/bsee-record-layouts.csv").read_text().split()]
    for name, layout in {"platloc": LOCATIONS, "platstru": STRUCTURES, "platmast": MASTER}.items():
        assert list(layout.widths.values()) == [int(line[3]) for line in lines if line[0] == f"{name}.DAT"]


def test_bsees_master_file():
    columns = [Column(name) for name in ("complex_id_num", "manned_24_hr_fl", "bed_count", "water_depth")]
    table = read_table(real_file("fleets/bsee-platmast-sample.dat").read_bytes(), columns, layouts=LAYOUTS)
    assert [list(row.values.values()) for row in table.require_clean().rows()] == [
        ["183", "Y", "4825", "60"],
        ["20453", "N", "28"],
    ]


@pytest.mark.thorough
def test_bsees_locations_and_its_shapefile_agree(imported):
    assert len(imported(real_file("fleets/bsee-platloc.dat").read_bytes()).new) == 7306
    before = dict(Platform.objects.exclude(latitude=None).values_list("key", "latitude"))
    plan = imported(real_file("fleets/bsee-shapefile-2026.zip").read_bytes(), skip_bad_rows=True)
    after = dict(Platform.objects.values_list("key", "latitude"))
    assert len(plan.new) < 20 and sum(abs(after[key] - before[key]) < 1e-5 for key in before) > 7200


class Oil(kinds.LongTableKind):
    name, title, help = "oil", "Oil", ""
    columns = (Column("api_well_number", required=True), Column("mon_o_prod_vol", Number(), required=True))
    telltale = {"mon_o_prod_vol"}

    def digest(self, rows):
        oil = Counter()
        for row in rows:
            oil[row.values["api_well_number"]] += row.values["mon_o_prod_vol"]
        return oil

    def compare(self, table, user, plan):
        plan.unchanged = int(table.digest.total())

    def apply(self, plan, user, source):
        pass


def test_a_long_file_with_no_headings_is_read_by_a_job(monkeypatch, api, regulator, run_jobs):
    monkeypatch.setattr(kinds, "_kinds", kinds.all_kinds() | {"oil": Oil()})
    Worker.objects.create(name="test", seen_at=timezone.now())
    monkeypatch.setattr(kinds, "BYTES_FOR_A_JOB", 200)
    file = SimpleUploadedFile("ogor.zip", zipped({"ogor.txt": OGOR * 3}))
    sent = api(regulator).post("/api/v1/imports/", {"file": file, "kind": "oil"}, format="multipart")
    assert sent.status_code == 202
    run_jobs()
    assert Job.objects.get(kind="import").result["unchanged"] == 360


@pytest.mark.thorough
def test_bsees_production_has_every_row():
    table = Oil().read(real_file("fleets/bsee-ogor-a-2024.zip").read_bytes(), {}, no_progress)
    # By awk, from the sixth column.
    assert (table.row_count, table.problems, table.digest.total()) == (62_591, [], 656280631)


@given(st.sampled_from([PLATLOC, PLATSTRU, OGOR]), EDITS)
def test_damaged_lines_are_read_or_refused(line, edits):
    columns = [Column("complex_id_num", Number()), Column("mon_o_prod_vol", Number())]
    with suppress(Refusal):
        table = read_table(damaged(line.encode() * 3, edits), columns, layouts=LAYOUTS)
        assert all(len(column) == len(table.numbers) for column in table.values.values())
