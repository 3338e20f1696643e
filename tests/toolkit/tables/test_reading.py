from datetime import UTC, date, datetime
from io import BytesIO

import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from reliability.schema import Refusal
from tests.real_files import real_file
from toolkit.tables.columns import Column, Date, Degrees, Moment, Number, Whole
from toolkit.tables.reading import read_table
from toolkit.tables.units import METRES, PERCENT

COLUMNS = [
    Column("name", required=True),
    Column("depth_m", Number(0, 11_000, METRES), ("water depth",)),
    Column("installed", Date()),
    Column("latitude", Degrees("NS")),
    Column("loss", Number(0, 100, PERCENT)),
]
CLEAN = "name,depth (m),installed,latitude\nØrn,1234.5,1985-04-03,28.5\nB,1500,1990-12-25,-28.125\n"
EXPECTED = [
    {"name": "Ørn", "depth_m": 1234.5, "installed": date(1985, 4, 3), "latitude": 28.5},
    {"name": "B", "depth_m": 1500, "installed": date(1990, 12, 25), "latitude": -28.125},
]
AS_SAVED = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    **{f"separated by {mark!r}": CLEAN.replace(",", mark) for mark in ";\t|"},
    **{f"lines end {end!r}": CLEAN.replace("\n", end) for end in ("\r\n", "\r", ",,,\n", "\n\n,,,\n")},
    "spaces": CLEAN.replace(" (m)", "_m").replace(",", "   "),
    "padded": CLEAN.replace(",", "  ,  "),
    "title": "Name\nOur fleet, in 2024; all of it\n\n" + CLEAN,
    "headings repeated": CLEAN.replace("\nB", "\nname,depth (m),installed,latitude\nB"),
    "other headings": CLEAN.replace("name,depth (m)", " NAME ,Water_Depth in Metres"),
    "row of units": CLEAN.replace(" (m)", "").replace("\nØ", "\n,[m],,\nØ"),
    "rule under the headings": CLEAN.replace("\nØ", "\n----,---,,-\nØ"),
    "full-width": CLEAN.replace("1234.5", "\uff11234\uff0e5").replace("name", "\uff4eame"),
    "units in cells": CLEAN.replace(" (m)", "").replace("1234.5", "1234.5 m").replace("1500", "1500m"),
    "German": "sep=;\nname;depth (m);installed;latitude\n"
    "Ørn;1.234,5;03.04.1985;28,5\nB;1.500;25.12.1990;-28,125",
    "American": "name,depth (m),installed,latitude\n"
    'Ørn,"1,234.5",4/3/85,28 30 N\nB,"1,500",12/25/90,28°07′30″S',
    "day numbers": CLEAN.replace("1985-04-03", "31140").replace("1990-12-25", "33232"),
    "JSON": '[{"name": "Ørn", "depth_m": 1234.5, "installed": "1985-04-03", "latitude": 28.5, "loss": null},'
    '{"latitude": -28.125, "name": "B", "depth_m": 1500, "installed": "1990-12-25"}]',
}


def read(content, **options):
    return read_table(content.encode() if isinstance(content, str) else content, COLUMNS, options)


def values(content, **options):
    return [row.values for row in read(content, **options).require_clean().rows()]


def saved(workbook):
    workbook.save(file := BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("how", AS_SAVED)
def test_a_file_as_people_save_it_gives_the_clean_result(how):
    assert values(AS_SAVED[how]) == EXPECTED


@pytest.mark.parametrize("from_1904", [False, True])
def test_a_workbook_with_a_cover_sheet_and_a_title(from_1904):
    workbook = Workbook()
    if from_1904:
        workbook.epoch = CALENDAR_MAC_1904
    workbook.active["A1"] = "Confidential"
    sheet = workbook.create_sheet("Fleet")
    for row in (["Our fleet"], [], [None, *EXPECTED[0]], *([None, *row.values()] for row in EXPECTED)):
        sheet.append(row)
    assert values(saved(workbook)) == EXPECTED
    assert read(saved(workbook)).numbers == [4, 5]


def test_a_cell_shown_as_a_percentage_is_that_percentage():
    workbook = Workbook()
    workbook.active.append(["name", "loss (%)"])
    workbook.active.append([129, 0.45])
    workbook.active["B2"].number_format = "0%"
    assert values(saved(workbook)) == [{"name": "129", "loss": 45}]


def test_two_sheets_alike_are_a_question():
    workbook = Workbook()
    for sheet in (workbook.active, workbook.create_sheet("Newer")):
        sheet.append(["name"])
        sheet.append([sheet.title])
    assert [setting.name for setting in read(saved(workbook)).settings.questions] == ["sheet"]
    assert values(saved(workbook), sheet="Newer") == [{"name": "Newer"}]


@pytest.mark.parametrize(
    ("content", "asks", "option", "answer", "value"),
    [
        ("name,installed\nA,3/4/1985", "3 April or 4 March", "dates", "dmy", date(1985, 4, 3)),
        ("name,installed\nA,3/4/1985\nB,13/4/1985\nC,4/13/1985", "3 April", "dates", "mdy", date(1985, 3, 4)),
        ("name,depth\nA,100", "no unit", "unit:depth_m", "ft", 30.48),
        ("name,depth (fathoms)\nA,100", "is in “fathoms”", "unit:depth_m", "m", 100),
        ('name,depth (m)\nA,"1,234"', "1234 or 1.234", "decimal", "point", 1234),
        ("name;depth (m)\nA;1.234", "1234 or 1.234", "decimal", "comma", 1234),
        ("name;depth (m);latitude\nA;2.125;\nB;1,5;28.5", "2125 or 2.125", "decimal", "point", 2.125),
        ("name,depth (m),depth (m)\nA,1,2", "Both", "column:depth (m) #3", "ignore", 1),
    ],
)
def test_an_ambiguity_is_named_and_an_option_settles_it(content, asks, option, answer, value):
    (setting,) = read(content).settings.questions
    assert (setting.name, asks in setting.question) == (option, True)
    settled = read(content, **{option: answer})
    assert not settled.settings.questions
    assert list(next(settled.rows()).values.values()) == ["A", value]


@pytest.mark.parametrize(
    ("name", "encoding"), [("Приразломная", "cp1251"), ("渤海一号", "gb18030"), ("磐城沖", "cp932")]
)
def test_another_alphabet_is_not_read_as_western(name, encoding):
    content = f"name\n{name}".encode(encoding)
    with pytest.raises(Refusal, match=r"[Ll]ine 2 .* choose its encoding"):
        values(content)
    assert values(content, encoding=encoding) == [{"name": name}]


def test_a_row_of_totals_is_no_record():
    assert read("name,depth (m)\nA,10\nB,20\nTotal,30").problems == [
        (4, "", "Looks like a row of totals, not a record.")
    ]
    assert len(values("operator,name\nTotal,Frigg\nTotal,Alwyn")) == 2


def test_a_name_that_only_a_late_json_object_has_is_read():
    assert values("[" + '{"name": "A"},' * 60 + '{"name": "B", "loss": 5}]')[-1] == {"name": "B", "loss": 5}


def test_a_heading_or_a_neighbouring_column_settles_a_column():
    assert values("name,installed (DD/MM/YYYY)\nA,3/4/1985")[0]["installed"] == date(1985, 4, 3)
    assert values("name;depth (m);latitude\nA;1.234;28,123")[0]["depth_m"] == 1234
    assert values("name,depth (m)\nA,1.234")[0]["depth_m"] == 1.234


def test_the_user_can_say_what_a_column_is():
    content = "Rig,Tiefe (ft)\nA,100"
    with pytest.raises(Refusal, match="No column is headed “Name”"):
        values(content)
    assert values(content, **{"column:Rig": "name", "column:Tiefe (ft)": "depth_m"}) == [
        {"name": "A", "depth_m": 30.48}
    ]


def test_problems_name_their_row_and_column_and_missing_data_is_none():
    table = read("Title\nname,depth (ft),latitude\nA,deep,\nN/A,n/a,-\n\n,1,91\nD,-1,\nE,1,2,5\n")
    assert [problem[:2] for problem in table.problems] == [
        *((3, "depth (ft)"), (6, "name"), (6, "latitude"), (7, "depth (ft)"), (8, ""))
    ]
    assert list(table.rows()) == [(4, {"name": "N/A"})]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('name,loss\nA,1\n"B,2\nC,3\n', "Row 3 opens a quotation mark"),
        ('name,loss\n"B,2\n"C",3\n', "Row 2 opens a quotation mark"),
        ("name\nØrn\n".encode() + "Ærø".encode("cp1252"), "Line 3 is not text"),
        (b"\xd0\xcf\x11\xe0", "xls"),
        ('[{"name": "A"}, {"name"', "Row 2"),
        ("\n,,\n", "no table"),
    ],
)
def test_a_broken_file_is_refused(content, message):
    with pytest.raises(Refusal, match=message):
        values(content)


def test_real_metocean_records():
    height = Column("hs_m", Number(0, 30, METRES, missing=(99,)), ("significant wave height", "WVHT"))
    buoy = real_file("metocean/buoy-42001-1996-2005.txt").read_bytes()
    table = read_table(buoy, [Column("time", Moment()), height]).require_clean()
    assert table.values["time"][0] == datetime(1996, 2, 8, 11, tzinfo=UTC)
    assert max(table.values["hs_m"]) == pytest.approx(11.246, abs=1e-3)

    parts = [Column("month", Whole(), ("MM",)), Column("minute", Whole(), ("mm",)), height]
    table = read_table(real_file("metocean/ndbc-46097-2019-08.txt").read_bytes(), parts).require_clean()
    assert next(table.rows()) == (3, {"month": 8, "minute": 0})


@pytest.mark.parametrize("space", ["\xa0", "\u2007", "\u202f"])
def test_a_no_break_space_in_text_is_a_space(space):
    table = read_table(
        f"key,name\nEI{space}1,Heron{space}A{space}\n".encode(), [Column("key"), Column("name")], {}
    )
    assert [row.values for row in table.rows()] == [{"key": "EI 1", "name": "Heron A"}]
