"""Lists in other people's words, and tables that are no list of platforms."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from fleet.accounts.models import Organization
from fleet.importing.pipeline import Unready
from fleet.platforms.models import Platform
from tests.real_files import real_file

CITATIONS = (
    "ID_NUMBER,INC_NUMBER,INC_ENFRC_CODE,STRUCTURE_NUMBER,STRUCTURE_NAME,MMS_COMPANY_NUM,COMPANY_NAME,"
    "INC_ISSUE_DATE,INSP_DATE\n21967,G231,C,4,D,1764,Tern,3/27/1996,3/27/1996\n"
    "21967,G309,C,4,D,1764,Tern,3/27/1996,3/27/1996"
)
SODIR_2013 = (
    "fclName,fclPhase,fclCurrentOperatorName,fclKind,fclStartupDate,fclGeodeticDatum,fclNsDeg,"
    "fclNsMin,fclNsSec,fclNsCode,"
    "fclEwDeg,fclEwMin,fclEwSec,fclEwCode,fclWaterDepth,fclNpdidFacility,fclDateUpdated\n"
    "10/1-CDP1,REMOVAL,NULL,CONCRETE STRUCTURE,1979-09-01,ED50,"
    "59,52,31.04,N,2,3,42.44,E,100,271861,9999-12-31\n"
    "25/11-A-8 H,INSTALLATION,Tern,SINGLE WELL TEMPLATE,9999-12-31,ED50,"
    "59,11,29.83,N,2,21,32.63,E,127,284629,"
)
OSPAR = (
    "name,type,status\nA,Subsea steel,Operational\nB,Gravity based concrete,Operational\n"
    "C,Fixed steel,Closed down\nD,PLATFORM,NOT IN USE"
)


def stored(*names):
    return list(Platform.objects.order_by("name").values_list(*names))


def test_citations_are_no_platforms(import_by):
    assert "does not look like a list of platforms" in import_by(CITATIONS, skip_bad_rows=True)
    assert not Platform.objects.exists()


def test_ibtracs_is_no_list_of_platforms(import_by, cli):
    path = real_file("storms/ibtracs-sample.csv")
    import_by(path.read_bytes(), skip_bad_rows=True)
    assert cli("import", path, "--kind", "platforms", "--skip-bad-rows").exit_code
    assert not Platform.objects.exists()


@pytest.mark.parametrize(
    "table",
    [
        "name,time,lat,lon,vmax\nRITA,2019-11-22 00:00,-7.5,163\nRITA,2019-11-22 03:00,-7.6,163.4",
        "Structure Name,Area Code,Block Number,Incident Date,Incident Type\nA,MP,41,2019-01-02,Fire",
        "name,email,phone,city\nAnn,a@example.com,1,Houma",
        "MMSI,name,timestamp,lat,lon\n1,Tug,2020-01-01,28,-91",
    ],
)
def test_nor_are_other_tables_unless_the_user_says_so(imported, table):
    with pytest.raises(Unready, match="does not look like"):
        imported(table)
    assert imported(table, rows="platforms").new


@pytest.mark.parametrize(
    "table", ["name\nA\nA", "name,lat,lon,permit no\nA,28,-91,7", "name,type,a,b,c,d\nA,jacket,1,2,3,4"]
)
def test_a_sparse_list_is_still_one(imported, table):
    assert imported(table).new


def test_sodirs_list_of_2013(import_by):
    import_by(SODIR_2013)
    assert stored("key", "type", "status", "operator__name", "installed__year", "water_depth_m") == [
        ("sodir-271861", "concrete", "removed", None, 1979, 100),
        ("sodir-284629", "subsea", "planned", "Tern", None, 127),
    ]
    assert Organization.objects.count() == 1


def test_ospars_words(import_by):
    import_by(OSPAR)
    assert stored("type", "status") == [
        ("subsea", "in_service"),
        ("concrete", "in_service"),
        ("fixed", "shut_in"),
        ("", "shut_in"),
    ]


def test_a_mapping_is_made_in_the_preview_and_remembered_for_one_organization(
    web, api, operator, teammate, outsider, regulator
):
    def file(row):
        return {"file": SimpleUploadedFile("ours.csv", f"Navn,type,status,depth\n{row}".encode())}

    client = web(operator)
    url = client.post(reverse("import"), file("A,Stål,Hvile,100")).url
    choices = {"set-column:Navn": "name", "set-unit:water_depth_m": "ft"}
    assert len(client.post(url, choices, follow=True).context["words"]) == 2
    client.post(url, choices | {"set-word:type:stål": "fixed", "set-word:status:hvile": "unknown"})
    client.post(f"{url}apply/")

    reply = api(teammate).post("/api/v1/imports/", file("B,STÅL,,200"), format="multipart").json()
    assert "mapping remembered from ours.csv (operator" in reply["warnings"][0]
    assert stored("name", "type", "status", "water_depth_m") == [
        ("A", "fixed", "", 30.48),
        ("B", "fixed", "", 60.96),
    ]
    for other in (outsider, regulator):
        assert api(other).post("/api/v1/imports/", file("C,Stål,,100"), format="multipart").status_code == 400

    page = client.post(reverse("import"), file("C,Stål,Hvile,100"), follow=True)
    assert "mapping remembered" in page.text and not page.context["problems"]
    assert client.post(page.request["PATH_INFO"], {"forget": ""}, follow=True).context["plan"].questions


def test_a_mapping_by_command_can_be_overruled(db, cli, tmp_path):
    def run(row, *settings):
        (path := tmp_path / "list.csv").write_text(f"name,type,depth\n{row}")
        return cli("import", path, *(word for each in settings for word in ("--set", each)))

    assert "--set word:type:teapot=VALUE" in run("A,Teapot,100", "unit=ft").stderr
    run("A,Teapot,100", "unit=ft", "word:type:Teapot=caisson")
    assert "mapping remembered" in run("B,Teapot,100").stderr
    assert run("C,Teapot,100", "remembered=no").exit_code
    run("C,Teapot,100", "unit=m")
    assert stored("type", "water_depth_m") == [("caisson", 30.48), ("caisson", 30.48), ("caisson", 100)]
