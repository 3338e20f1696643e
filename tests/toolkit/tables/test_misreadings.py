"""Units, percentages and spreadsheet accidents, each of which could pass for another value."""

from datetime import date, datetime

import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from reliability.schema import Refusal
from tests.fixtures.workbooks import workbook as with_rows
from tests.toolkit.tables.test_reading import read, saved, values
from toolkit.tables.columns import Column, Number
from toolkit.tables.reading import read_table


@pytest.mark.parametrize(
    ("heading", "cell", "metres"),
    [
        *(("depth (ft)", feet, 38.5 * 0.3048) for feet in ('"38\' 6"""', "38'-6\"", "38 ft 6 in", "38′6″")),
        ("depth (m)", "38' 6 1/2\"", 462.5 * 0.0254),
        ("depth", "142'", 142 * 0.3048),
        ("depth (m)", "1'234", 1234),
        ("depth (m)", "810 cm", 8.1),
        *(
            (heading, "810", 8.1)
            for heading in ("Depth (cm)", "depth_cm", "Depth in centimetres", "depth\n,cm")
        ),
        ("depth [mm below MSL]", "8100", 8.1),
        ("depth ft (MSL)", "100", 30.48),
    ],
)
def test_a_length_in_any_unit_that_the_file_names(heading, cell, metres):
    assert values(f"name,{heading}\nA,{cell}")[0]["depth_m"] == pytest.approx(metres)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("depth (fathoms)\nA,9", "is in “fathoms”"),
        ("depth_fathoms\nA,9", "is in “fathoms”"),
        ("depth\n,fathoms\nA,9", "is in “fathoms”"),
        ("depth (m)\nA,9 fathoms", "is in “fathoms”"),
        ("depth (1000 ft)\nA,9", "is in “1000 ft”"),
        ("depth (ft)\nA,38' 14\"", "more inches"),
    ],
)
def test_an_unknown_unit_is_named_and_the_unit_for_all_does_not_cover_it(content, words):
    with pytest.raises(Refusal, match=words):
        values(f"name,{content}", unit="ft")


def ratio(content):
    table = read_table(f"name,{content}".encode(), [Column("name"), Column("use", Number(0, 2))])
    return table.require_clean().values["use"]


@pytest.mark.parametrize(
    "content",
    [
        *(
            f"{heading}\nA,91"
            for heading in ("Use (%)", "Use %", "use%", "use_pct", "Use [in percent]", "use\n,%")
        ),
        *("use\nA,91%", "use (%)\nA,91 %", "use (‰)\nA,910", "use (-)\nA,0.91"),
    ],
)
def test_a_plain_number_in_percent(content):
    assert ratio(content) == [0.91]


@pytest.mark.parametrize("remark", ["x 10^-3", "×1000", "1e-4", "thousandths"])
def test_a_plain_number_with_a_factor_is_not_taken_as_it_stands(remark):
    with pytest.raises(Refusal, match="scales its numbers"):
        ratio(f"use ({remark})\nA,1")


def sheet_of(*rows):
    workbook = Workbook()
    for row in (["name", "installed", "depth (m)"], *rows):
        workbook.active.append(row)
    return workbook


@pytest.mark.parametrize("from_1904", [False, True])
def test_a_year_in_a_date_cell_is_that_year(from_1904):
    workbook = sheet_of(["A", 1985], ["B", datetime(1990, 12, 25)])
    workbook.active["B2"].number_format = "dd/mm/yyyy"
    if from_1904:
        workbook.epoch = CALENDAR_MAC_1904
    assert read(saved(workbook)).values["installed"] == [date(1985, 1, 1), date(1990, 12, 25)]


def test_so_it_is_in_a_csv_unless_the_column_really_goes_back_so_far():
    assert values("name,installed\nA,1905-06-07")[0]["installed"] == date(1985, 1, 1)
    assert values("name,installed\nA,1905-06-07\nB,1906-08-02")[0]["installed"] == date(1905, 6, 7)


@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#NAME?", "#DIV/0!"])
def test_an_error_value_is_a_bad_row(error):
    for content in (saved(sheet_of([error], ["#2"])), f"name\n{error}\n#2"):
        table = read(content)
        assert (table.problems[0][:2], list(table.rows())) == ((2, "name"), [(3, {"name": "#2"})])


def test_a_formula_with_no_saved_value_is_noted():
    table = read(saved(sheet_of(["A", None, "=100*0.3048"], ["=A2"])))
    assert "“depth (m)” has formulas with no saved value, which were read as empty: row 2." in " ".join(
        table.notes
    )
    assert (list(table.rows()), table.problems[0].row) == ([(2, {"name": "A"})], 3)
    assert "no saved value" in read(with_rows("<row><c><f>B2</f><v>0</v></c></row>")).problems[0].message


def test_a_second_table_is_not_read_under_the_first_ones_headings():
    with pytest.raises(Refusal, match="Row 3 starts another table"):
        read("name,depth (m)\nA,30\nname,depth (ft)\nB,100")


def test_between_spaces_a_missing_value_shifts_nothing():
    assert [problem.row for problem in read("name depth_m latitude\nA 30 28\nB 28\n# checked").problems] == [
        3
    ]
