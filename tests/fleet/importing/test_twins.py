"""Lists from several sources describe one fleet."""

import pytest

from fleet.accounts.models import Organization
from fleet.importing.lookup import PlatformLookup
from fleet.importing.pipeline import Unready
from fleet.platforms.keys import keys_of
from fleet.platforms.models import Platform
from reliability.schema import Refusal
from screening.assessments.models import Standing
from screening.risk.models import PlatformRisk
from tests.fixtures.packed_files import geojson
from tests.real_files import real_file

BSEE = (
    "Area Code,Block Number,Structure Name,Structure Number,Struc Type Code,Bus Asc Name,Complex Id Num,"
    "Install Date,Removal Date,Water Depth (feet),Latitude,Longitude\n"
)
MAIN_PASS = (
    f"{BSEE}MP,41,A,1,FIXED,Owner Oil,100,6/5/1970,,40,29.4,-89.0\n"
    "MP,41,A,1,FIXED,Owner Oil,99,6/5/1950,1/2/1969,40,29.41,-89.0\n"
    "MP,42,A,1,FIXED,Owner Oil,101,6/5/1970,,40,29.5,-89.0"
)
TYPED = f"{BSEE}EB,602,A(NANSEN SPAR),1,SPAR,Anadarko,821,11/10/2001,,3675,27.3671371,-94.46765355"
UNTYPED = (
    "BUS_ASC_NAME,AREA_CODE,BLOCK_NUMBER,STRUCTURE_NAME,MANNED_24_HR_FL,WATER_DEPTH,INSTALL_DATE\n"
    "Anadarko,EB,602,A (Nansen),YES,3675,11/10/2001"
)


def test_a_spar_under_two_names_is_one_spar(import_by):
    import_by(TYPED)
    import_by(UNTYPED)
    assert Platform.objects.values_list("key", "type", "manned", "standing").get() == (
        "821-1",
        "spar",
        True,
        None,
    )


@pytest.mark.parametrize("name", ["A (Nansen)", "A-Nansen", "a", "EB 602 A", "Platform A"])
def test_whichever_comes_first(imported, name):
    imported(UNTYPED.replace("A (Nansen)", name))
    assert not Standing.objects.exists() and not PlatformRisk.objects.exclude(annual_chance=None).exists()
    imported(TYPED)
    assert Platform.objects.values_list("key", "type").get() == ("821-1", "spar")


@pytest.mark.parametrize("name", ["A (Aux)", "A-AUX", "B"])
def test_a_neighbour_stays_apart(imported, name):
    imported(TYPED)
    assert len(imported(UNTYPED.replace("A (Nansen)", name)).new) == 1


@pytest.mark.parametrize(
    "own",
    [
        "name,legs\nMP 41 A,8",
        "name,legs\nMP-041-A,8",
        "name,legs\nMain Pass 41A,8",
        "name,legs,lat,lon\nMP 41 A,8,29.4,-89.0",
        "key,name,legs\n7,MP 41 A,8",
        "key,name,area,block,legs,lat,lon\n7,A,MP,41,8,29.4,-89.0",
        "key,name,legs,lat (NAD27),lon\n7,A,8,29.4,-89.0",
    ],
)
def test_an_operators_list_finds_bsees_platform(imported, operator, own):
    imported(MAIN_PASS)
    assert imported(own, operator).counts == {"new": 0, "changed": 1, "unchanged": 0, "bad_rows": 0}
    assert Platform.objects.values_list("key", "name").get(legs=8) == ("100-1", "A")
    assert (imported(own, operator).unchanged, imported(MAIN_PASS).unchanged) == (1, 3)
    if own.startswith("key"):
        assert Platform.objects.keyed("7").get() == PlatformLookup(operator).platform_of({"key": "7"})


def test_bsees_list_finds_an_operators_platform(imported, operator):
    imported("key,name,installed\n7,MP 41 A,1970", operator)
    assert len(imported(MAIN_PASS).new) == 2
    assert ["7", "100-1"] in keys_of(Platform.objects.all()).values()


def test_another_name_on_bsees_spot_is_a_question(imported, operator):
    imported(MAIN_PASS)
    own = "key,name,lat (NAD27),lon\n7,Heron,29.4,-89.0"
    with pytest.raises(Unready, match="may be the stored platform “MP 41 A”"):
        imported(own, operator)
    assert "Heron beside MP 41 A" in imported(own, operator, lookalikes="new").warnings[0]


ONE, OTHER = "1,A,Owner Oil,28.5,-91.5", "1,A,Rival Gas,28.5,-89.5"


@pytest.mark.parametrize("how", ["together", "by a regulator", "by each"])
def test_two_operators_key_1(imported, regulator, operator, outsider, how):
    users = (operator, outsider) if how == "by each" else (regulator, regulator)
    files = (
        [(f"{ONE}\n{OTHER}", regulator)] if how == "together" else list(zip((ONE, OTHER), users, strict=True))
    )
    for count in ("new", "unchanged"):
        assert (
            sum(imported(f"key,name,operator,lat,lon\n{rows}", user).counts[count] for rows, user in files)
            == 2
        )
    for user, longitude in ((operator, -91.5), (outsider, -89.5)):
        assert PlatformLookup(user).platform_of({"key": "1"}).longitude == longitude
    with pytest.raises(Refusal, match="Several platforms have the key"):
        PlatformLookup(regulator).platform_of({"key": "1"})
    for name in ("Owner Oil", "Rival Gas"):
        assert PlatformLookup(regulator).platform_of({"key": f"{name}:1"}).operator.name == name


def test_a_key_far_away_with_another_name_is_a_question(imported):
    imported("key,name,lat,lon\n1,A,28.5,-91.5")
    with pytest.raises(Unready, match="may be the stored platform"):
        imported("key,name,lat,lon\n1,B,28.5,-89.5")
    assert "move far (1): A by 195 km" in imported("key,name,lat,lon\n1,A,28.5,-89.5").warnings[0]


def test_a_renamed_organization_keeps_its_platforms(imported, api, regulator, operator):
    imported(MAIN_PASS)
    for name in ("Second Oil", "Third Oil"):
        reply = api(regulator).patch(f"/api/v1/organizations/{operator.organization_id}/", {"name": name})
    assert reply.json()["former_names"] == ["Owner Oil", "Second Oil"]
    operator.refresh_from_db()
    assert imported(MAIN_PASS).unchanged == imported(MAIN_PASS, operator).unchanged == 3
    assert Organization.objects.count() == 1


def test_the_preview_warns_of_a_new_organization_and_of_lost_access(imported, operator):
    imported(MAIN_PASS)
    assert imported(MAIN_PASS.replace("Owner Oil,100", "Buyer Oil,100")).warnings == [
        "1 user of “Owner Oil” will lose access to 1 platform: MP 41 A.",
        "Organizations that will be added (1): “Buyer Oil”.",
    ]


@pytest.mark.parametrize(
    "properties",
    [
        {"COMPLEX_ID_NUM": 100, "STRUCTURE_NUMBER": 1, "STRUCTURE_NAME": "A", "INSTALL_DATE": 13392000000},
        {
            "COMPLEX_ID": 100,
            "STRUCTURE_": 1,
            "STRUCTURE1": "A",
            "INSTALL_DA": "1970-06-05",
            "REMOVAL_DA": None,
        },
        {"name": "MP 41 A"},
    ],
)
def test_geojson_finds_bsees_platform(imported, properties):
    imported(MAIN_PASS)
    at = Platform.objects.values_list("longitude", "latitude").get(key="100-1")
    assert imported(geojson((at, properties))).unchanged == 1


def test_a_bad_row_hides_only_its_own_platform_from_those_left_out(imported):
    imported(MAIN_PASS)
    newer = f"{BSEE}MP,41,A,1,BARGE,Owner Oil,100,6/5/1970,,40,29.4,-89.0"
    assert list(imported(newer, skip_bad_rows=True).left_out.values()) == ["MP 42 A"]


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("name", "added", "in_doubt"), [("bsee-platloc.dat", 250, 2), ("bsee-shapefile-2026.zip", 255, 0)]
)
def test_bsees_other_forms_find_the_gulf_fleet(imported, name, added, in_doubt):
    """Each has about 240 more structures, nearly all on the seabed, and lacks those with no position."""
    imported(real_file("fleets/gulf-fleet.csv").read_bytes())
    plan = imported(real_file(f"fleets/{name}").read_bytes(), skip_bad_rows=True)
    assert len(plan.new) < added and plan.bad_rows <= in_doubt
    assert plan.unchanged + len(plan.changed) >= 7_077 - 15
