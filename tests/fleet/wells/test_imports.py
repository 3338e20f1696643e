"""BSEE's files reach the platforms by every door, in any order, and undo nobody's work."""

from datetime import date
from itertools import permutations

import pytest
from django.template import Context, Template

from fleet.importing import pipeline
from fleet.importing.kinds import recognized
from fleet.platforms.editing import save_platform
from fleet.platforms.models import Change, Platform
from fleet.wells.idle import idle_filter
from fleet.wells.models import Well
from reliability.schema import Refusal
from screening.assessments.models import Standing
from tests.fixtures.bsee_files import YEAR, borehole, boreholes, complex_row, report, spot
from tests.real_files import real_file

WELLS = boreholes(
    borehole(1, "ST"),
    borehole(1, "PA", sidetrack=70),
    borehole(1, "COM", sidetrack=1),
    borehole(2, "TA", 20),
    borehole(3, "PA", -55, on="4/28/2025"),
    borehole(4, "CNL"),
    borehole(5, "COM", 65),
    borehole(6, "COM", 5, stub="C"),
)
# 2024 has 366 days, so 30,500 a month is 1,000 a day.
PRODUCED = (
    report(1, oil=30_500, gas=61_000, sidetrack=1)
    + report(1, oil=15_250, sidetrack=1, interval="S02")
    + report(5, oil=999)
    + report(6, oil=999)
)
FILES = WELLS, PRODUCED, complex_row(100)
EXPECTED = {
    **{"wells": 2, "wells_plugged": 1, "oil_bbl_per_day": 1_500, "gas_mcf_per_day": 2_000},
    **{"manned": True, "beds": 24, "stores_crude": True},
}


@pytest.fixture
def platform(add_platform):
    return add_platform(key="100-1", water_depth_m=20.0, **spot())


@pytest.fixture
def load(regulator):
    def run(content, user=regulator, **options):
        content = content.encode() if isinstance(content, str) else content
        kind = recognized(content, {})
        return pipeline.apply(kind, pipeline.read(kind, content, options), user, "bsee.zip")

    return run


def figures(*names):
    return list(Platform.objects.order_by("pk").values_list(*names, flat=len(names) == 1))


def idle():
    return {platform.name for platform in Platform.objects.filter(idle_filter())}


def card(platform):
    platform.refresh_from_db()
    return Template("{% load wells %}{% published_facts platform %}").render(Context({"platform": platform}))


def test_every_door_gives_the_figures_and_the_consequences(platform, import_by):
    assert set(Standing.objects.get().assessment.result["consequences"].values()) <= {"very_low", "low"}
    for content in FILES:
        import_by(content)
    assert list(Platform.objects.values(*EXPECTED)) == [EXPECTED]
    ratings = Standing.objects.get().assessment.result["consequences"]
    assert ratings == {"life": "high", "spill": "medium", "economic": "high"}


@pytest.mark.parametrize("order", list(permutations(range(3)))[1::2])
def test_the_order_does_not_matter_and_a_second_time_changes_nothing(platform, load, order):
    for place in order:
        assert load(FILES[place]).changed
    history = Change.objects.count()
    assert [(plan.new, plan.changed) for plan in map(load, FILES)] == [([], [])] * 3
    assert (list(Platform.objects.values(*EXPECTED)), Change.objects.count()) == ([EXPECTED], history)


def test_platforms_added_later_get_their_share(load, add_platform, django_capture_on_commit_callbacks):
    assert "once BSEE’s boreholes are imported" in load(PRODUCED).warnings[0]
    assert "kept for platforms added later" in load(WELLS).warnings[0]
    load(complex_row(100))
    with django_capture_on_commit_callbacks(execute=True):
        add_platform(key="100-1", beds=30, **spot())
    assert list(Platform.objects.values(*EXPECTED)) == [EXPECTED | {"beds": 30}]


def test_a_well_moves_to_a_nearer_platform_and_is_not_counted_twice(load, add_platform):
    add_platform(**spot(40))
    wells = boreholes(borehole(1))
    load(wells), load(report(1, oil=30_500))
    add_platform("Beta", **spot())
    load(wells)
    assert figures("wells", "oil_bbl_per_day") == [(0, 0), (1, 1_000)]


def test_a_newer_month_moves_the_year_and_an_older_one_changes_nothing(platform, load):
    load(WELLS), load(report(1, oil=30_500))
    load(report(1, ["202501"], oil=30_500 + 36_600))
    assert figures("oil_bbl_per_day") == [1_100]
    assert "Feb 2024 to Jan 2025" in card(platform)
    assert not load(report(1, ["202312", "202401"], oil=9)).changed
    load(report(1, ["202501"], oil=30_500))  # As revised.
    assert figures("oil_bbl_per_day") == [1_000]


def test_a_month_that_a_platform_has_not_reported_does_not_dilute_it(platform, load):
    load(WELLS), load(report(1, ["202402"], oil=2_900) * 2 + report(5, oil=1))
    assert figures("oil_bbl_per_day") == [100]


def test_older_boreholes_and_master_rows_undo_nothing(platform, load):
    load(WELLS), load(complex_row(100))
    assert "older than the records" in " ".join(load(boreholes(borehole(3, "COM"))).notes)
    load(complex_row(100, "N", 2, revised="01-JAN-2010"))
    assert figures("wells", "beds") == [(2, 24)]
    load(boreholes(borehole(2, "PA", on="1/2/2025"))), load(complex_row(100, "N", 2, "N", "01-JAN-2024"))
    assert figures("wells", "wells_plugged", "manned", "beds", "stores_crude") == [(1, 2, False, 2, False)]


def test_what_a_person_typed_stays_and_the_card_says_so(platform, load, operator):
    for content in FILES:
        load(content)
    platform.refresh_from_db()
    platform.wells = 7
    save_platform(platform, operator)
    load(WELLS), load(report(1, ["202501"], oil=5))
    assert figures("wells") == [7]
    page = card(platform)
    assert "Its record says 7" in page
    assert "boreholes, up to 28 Apr 2025" in page and "platform master, revised 3 Mar 2020" in page


def test_the_master_reaches_each_standing_structure_of_its_complex(load, add_platform):
    for key, more in [("100-1", {}), ("100-2", {}), ("100-3", {"removed": date(2000, 1, 1)}), ("1000-1", {})]:
        add_platform(key, key=key, **more)
    add_platform("Norwegian", key="100-4", latitude=60.0, longitude=3.0)
    plan = load(complex_row(100, "N", "") + complex_row(7))
    assert "no standing platform: 1 of 2" in plan.notes[-1]
    assert figures("manned", "beds") == [(False, None)] * 2 + [(None, None)] * 3
    assert Standing.objects.get(platform__key="100-1").assessment.result["consequences"]["spill"] == "medium"


def test_which_platforms_are_idle(load, add_platform):
    places = {"Producing": 0, "Bridged": 100, "Dry": 1_000, "Plugged": 2_000, "New": 3_000, "Hub": 4_000}
    for name, north in (places | {"Unreported": 5_000}).items():
        add_platform(name, **spot(north))
    add_platform("Spar", type="spar", **spot(6_000))
    states = [(0, "COM"), (100, "PA"), (1_000, "TA"), (2_000, "PA"), (5_000, "COM"), (6_000, "TA")]
    rows = [borehole(north, state, north) for north, state in states]
    load(boreholes(*rows, borehole(3_000, "COM", 3_000, on="12/20/2024")))
    assert idle() == set()
    for months, expected in [(YEAR[1:], {"Plugged"}), (YEAR, {"Plugged", "Dry"})]:
        load(report(0, months, gas=1) + "".join(report(well, months) for well in (1_000, 3_000, 6_000)))
        assert idle() == expected
    assert figures("gas_mcf_per_day") == [0.033, 0, 0, 0, 0, None, None, None]
    dry = Platform.objects.get(name="Dry")
    assert "It is idle" in card(dry)
    Platform.objects.filter(pk=dry.pk).update(oil_bbl_per_day=40)
    assert idle() == {"Plugged"}


def test_a_well_that_produces_after_it_was_plugged_is_open(platform, load):
    load(boreholes(borehole(1, "PA"))), load(report(1, oil=30_500))
    assert figures("wells", "oil_bbl_per_day") == [(1, 1_000)]


def test_a_well_between_sidetracks_is_open_only_if_the_next_is_approved(platform, load):
    approved = [borehole(well, "AST", sidetrack=1) for well in (1, 3)]
    load(boreholes(borehole(1, "ST"), borehole(2, "ST"), borehole(3, "PA"), *approved))
    assert figures("wells", "wells_plugged") == [(1, 1)]


def test_only_the_gulf_is_on_the_old_datum(load):
    load("API Well Number,Status Code,Surface Latitude*,Surface Longitude*\n43112050000,COM,34.39,-120.12\n")
    assert list(Well.objects.values_list("number", "latitude", "longitude")) == [
        ("0431120500", 34.39, -120.12)
    ]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (WELLS.replace('"177100000200"', "1.771E+11"), "row 5, API_WELL_NUMBER.*rounded"),
        (WELLS.replace('"TA"', '"XX"'), "row 5, BOREHOLE_STAT_CD"),
        (WELLS.replace('"-91.5"', '"91.5"'), "West is negative"),
        (WELLS.replace("SURF_LATITUDE", "Other"), "Surface latitude"),
        (PRODUCED + report(1, ["209901"]), "row 49.*future"),
        (PRODUCED + report(1, ["202413"]), "row 49.*year and month"),
        (PRODUCED + report(1, ["202401"], oil=-5), "row 49, MON_O_PROD_VOL"),
        (boreholes(*map(borehole, range(1_001))), "1,001 wells"),
    ],
    ids=range(8),
)
def test_a_bad_file_is_named_and_writes_nothing(platform, load, content, words):
    with pytest.raises(Refusal, match=words):
        load(content)
    assert not Well.objects.exists() and figures("wells") == [None]


def test_only_a_regulator_imports_them_or_is_told_to(platform, load, operator, regulator):
    for content in FILES:
        with pytest.raises(Refusal, match="Your role cannot"):
            load(content, operator)
    told = Template("{% load wells %}{% public_files %}").render
    assert "HURDAT2" in told(Context({"user": regulator}))
    assert not told(Context({"user": operator})).strip()


@pytest.mark.thorough
def test_the_gulf(load):
    for name in (
        "gulf-fleet.csv",
        "bsee-ogor-a-2024.zip",
        "bsee-boreholes-2025.zip",
        "bsee-platmast-sample.dat",
    ):
        load(real_file(f"fleets/{name}").read_bytes())
    assert Platform.objects.count() == 7_077
    producing = Platform.objects.filter(oil_bbl_per_day__gt=0) | Platform.objects.filter(
        gas_mcf_per_day__gt=0
    )
    assert producing.in_place().count() == producing.count() == pytest.approx(380, rel=0.05)
    assert Platform.objects.filter(key="183-1", manned=True, beds=60, stores_crude=True).exists()
