"""A newer list undoes nobody's typing."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from fleet.platforms.editing import save_platform
from fleet.platforms.models import Change, Listing, Platform

HEADINGS = "key,name,operator,depth (m),manned,notes,legs,lat,lon\n"
BSEE = "Complex Id Num,Structure Number,Structure Name,Bus Asc Name,Water Depth\n7,1,A,Owner Oil,{}"


def listing(depth=40, manned="no", legs=4):
    return f"{HEADINGS}1,A,Owner Oil,{depth},{manned},As listed,{legs},28.5,-91.5"


def typed(user, **values):
    platform = Platform.objects.get()
    vars(platform).update(values)
    save_platform(platform, user)


def now(*names):
    return Platform.objects.values_list(*names, flat=len(names) == 1).get()


@pytest.fixture
def corrected(imported, operator):
    imported(listing())
    typed(operator, water_depth_m=45.0, manned=True, notes="Seen by hand", latitude=28.501)


@pytest.mark.parametrize("by_release", ["this", "0.1.0"])
def test_an_unchanged_cell_changes_nothing(corrected, import_by, by_release):
    assert not Listing.objects.exists()
    if by_release == "0.1.0":
        Change.objects.update(listed_by="")
    import_by(listing(legs=8))
    assert now("water_depth_m", "manned", "notes", "latitude", "legs") == (
        45,
        True,
        "Seen by hand",
        28.501,
        8,
    )


def test_an_erased_value_stays_erased(imported, operator):
    imported(listing())
    typed(operator, legs=None)
    assert [clash.field for clash in imported(listing()).kept] == ["legs"]
    assert now("legs") is None
    imported(listing(), typed="overwrite")
    assert now("legs") == 4


def test_by_rest_a_changed_cell_wins_and_the_reply_says_what_it_replaced(corrected, api, regulator):
    file = SimpleUploadedFile("new.csv", listing(50).encode())
    reply = api(regulator).post("/api/v1/imports/", {"file": file}, format="multipart").json()
    [replaced] = reply["replaced"]
    assert (replaced["stored"], replaced["listed"]) == ({"water_depth_m": 45}, {"water_depth_m": 50})
    assert (replaced["author"], len(reply["kept"]), now("water_depth_m", "manned")) == (
        "operator",
        3,
        (50, True),
    )


def test_by_command_too(corrected, cli, tmp_path):
    (path := tmp_path / "new.csv").write_text(listing(50))
    assert "“50.0 m” replaces “45.0 m”, typed by operator" in cli("import", path).stderr.replace("\xa0", " ")
    assert now("water_depth_m") == 50


@pytest.mark.parametrize(("answer", "depth"), [("keep", 45), ("replace", 50)])
@pytest.mark.parametrize("for_all", [True, False])
def test_the_page_asks_once(corrected, imported, web, regulator, answer, depth, for_all):
    client = web(regulator)
    url = client.post(reverse("import"), {"file": SimpleUploadedFile("new.csv", listing(50).encode())}).url
    page = client.get(url)
    assert "Typed by operator" in page.text
    client.post(f"{url}apply/")
    assert now("water_depth_m") == 45
    client.post(url, {"for-all" if for_all else f"set-{page.context['plan'].clashes[0].option}": answer})
    client.post(f"{url}apply/", {"fingerprint": client.get(url).context["plan"].fingerprint})
    assert now("water_depth_m") == depth
    assert not imported(listing(50)).clashes
    assert now("water_depth_m") == depth


def test_a_list_that_catches_up_can_change_again(corrected, imported):
    imported(listing(manned="yes"))
    assert not imported(listing(manned="no")).clashes
    assert now("manned") is False


def test_an_older_list_can_be_put_back(imported):
    for depth in (40, 50, 40):
        imported(listing(depth))
        assert now("water_depth_m") == depth


@pytest.mark.parametrize("by_release", ["this", "0.1.0"])
def test_each_source_has_its_own_base(imported, operator, by_release):
    imported(BSEE.format(100))
    imported("key,depth (m)\n7-1,45", operator)
    if by_release == "0.1.0":
        Change.objects.update(listed_by="")
        Listing.objects.all().delete()
    assert imported(BSEE.format(100)).unchanged == 1
    assert imported(BSEE.format(200)).replaced[0].author == "operator"
    assert imported("key,depth (m)\n7-1,45", operator).unchanged == 1
    assert now("water_depth_m") == 60.96


def test_a_corrected_key_name_and_position_bring_no_twin(imported, regulator):
    imported(listing())
    typed(regulator, name="Heron", latitude=27.9)
    assert imported(listing()).unchanged == 1
    typed(regulator, key="H")
    assert imported(listing()).unchanged == 1
    assert now("key", "name") == ("H", "Heron")


def test_the_preview_lists_what_a_newer_list_leaves_out(imported, add_platform):
    add_platform("Typed")
    imported("name,operator\nElse,Other Oil")
    imported("name,operator,legs,removed\nA,Owner Oil,4,\nB,Owner Oil,4,\nC,Owner Oil,4,\nD,Owner Oil,4,2001")
    plan = imported("name,operator,legs\nA,Owner Oil,4\nC,Owner Oil,many", skip_bad_rows=True)
    assert list(plan.left_out.values()) == ["B"]


def test_previews_show_words(imported, web, regulator):
    imported("key,name,type,status,region\n1,A,jacket,planned,other")
    file = SimpleUploadedFile("new.csv", b"key,type,status,region\n1,wp,active,gom\n2,teapot,asleep,")
    page = web(regulator).post(reverse("import"), {"file": file}, follow=True)
    assert page.context["changes"][0][1] == [
        ("Type", "Steel jacket", "Well protector"),
        ("Status", "Not yet installed", "In service"),
        ("Region", "Elsewhere", "Gulf of Mexico"),
    ]
    assert "_" not in "".join(problem.message for problem in page.context["problems"])


def test_dates_overrule_a_status(import_by):
    coming = date.today().year + 5
    import_by(
        f"name,type,status,installed,removed\nA,jacket,active,{coming},\nB,jacket,active,1970,2001\nC,jacket,,{coming},"
    )
    assert list(Platform.objects.order_by("name").values_list("status", "standing")) == [
        ("planned", None),
        ("removed", None),
        ("", None),
    ]
    assert not Platform.objects.in_place().exists()
