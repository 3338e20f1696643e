import json
from datetime import date
from io import BytesIO

from openpyxl import load_workbook

from tests.fixtures.inspections import CRACK, DENT


def test_the_report_covers_twelve_months_and_names_the_uninspected(
    platform, add_platform, survey, web, operator, outsider
):
    survey(platform, DENT, inspected_on=date(2019, 10, 31))
    survey(
        platform, CRACK | {"size_mm": 80}, inspected_on=date(2019, 11, 1), method="=ROV()", condition="fair"
    )
    survey(platform, level=1, inspected_on=date(2020, 10, 31))
    survey(platform, level=1, inspected_on=date(2020, 11, 1))
    add_platform("Beta")
    add_platform("Gone", removed=date(2015, 1, 1))
    add_platform("Later", installed=date(2021, 1, 1))
    add_platform("Theirs", operator=outsider.organization)
    sheet = load_workbook(BytesIO(web(operator).get("/inspections/report/?year=2020").getvalue())).active
    headings, *cells = sheet.values
    rows = [dict(zip(headings, row, strict=True)) for row in cells]
    assert [(row["Platform"], row["Level"], row["Inspected"]) for row in rows] == [
        ("Alpha", "Level II", True),
        ("Alpha", "Level I", True),
        ("Beta", None, False),
    ]
    assert rows[0]["Results"] == "Crack: joint (significant, 80\N{NO-BREAK SPACE}mm)"
    assert (rows[0]["Repairs needed"], rows[0]["Open findings from earlier years"]) == ("Crack: joint", 1)
    assert (sheet["K2"].value, sheet["K2"].data_type) == ("=ROV()", "s")


def test_each_operator_gets_only_its_own(platform, api, regulator, outsider):
    url = "/api/v1/inspections/report.json"
    assert json.loads(api(regulator).get(f"{url}?operator=owner+oil").getvalue())[0]["Key"] == "100-1"
    assert api(regulator).get(url).json() == {"operator": ["Choose an operator."]}
    assert api(outsider).get(f"{url}?operator=Owner+Oil").json() == {
        "operator": ["There is no such operator."]
    }
