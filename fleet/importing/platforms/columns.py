"""The columns of a platform list, under every heading that they are known by."""

from typing import Any

from fleet.importing.platforms.cells import Company, Identifier, ListedDate
from fleet.importing.platforms.synonyms import DATUM_WORDS, REGIONS, STATUSES, TYPES
from fleet.platforms.choices import Region
from fleet.platforms.models import Platform
from toolkit.tables.columns import Choice, Column, Degrees, Number, Text, Whole, yes_or_no
from toolkit.tables.settings import Options
from toolkit.tables.units import METRES, MILES, squeeze

_CUBIC_METRE_IN_BARRELS, _CUBIC_METRE_IN_MCF = 1 / 0.158987294928, 1 / 28.316846592


def _field(name: str) -> Any:
    return Platform._meta.get_field(name)


def _text(name: str, *aliases: str) -> Column:
    kind = Text if name in ("name", "notes") else Identifier
    return Column(name, kind(_field(name).max_length, multiline=name == "notes"), aliases)


def _limits(name: str) -> tuple[float, float]:
    low, high = (check.limit_value for check in _field(name).validators[:2])
    return low, high


def _sexagesimal(axis: str, prefix: str, sides: str) -> list[Column]:
    """The columns that give one axis as degrees, minutes, seconds and hemisphere."""
    # Published seconds run past 60, and the publisher's own decimal positions simply add them up.
    return [
        Column(f"{axis}_d", Number(0, 180), (f"{prefix}Deg",), f"{axis.title()}: whole degrees"),
        Column(
            f"{axis}_min", Number(0, 100), (f"{prefix}Min", f"{axis[:3]} min"), f"{axis.title()}: minutes"
        ),
        Column(
            f"{axis}_sec", Number(0, 100), (f"{prefix}Sec", f"{axis[:3]} sec"), f"{axis.title()}: seconds"
        ),
        Column(
            f"{axis}_side",
            Choice(dict.fromkeys(sides, ())),
            (f"{prefix}Code",),
            f"{axis.title()}: {sides[0]} or {sides[1]}",
        ),
    ]


COLUMNS = [
    _text("key", "platform key", "platform id", "structure id", "facility id"),
    _text(
        "name",
        "platform name",
        "structure name",
        "facility name",
        "fclName",
        "platform",
        "structure",
        "facility",
    ),
    Column(
        "operator",
        Company(),
        (
            "operator name",
            "bus asc name",
            "fclCurrentOperatorName",
            "organization",
            "company",
            "company name",
            "owner",
        ),
    ),
    Column("type", TYPES, ("structure type", "platform type", "struc type code", "fclKind")),
    Column("status", STATUSES, ("fclPhase", "phase")),
    Column("region", REGIONS),
    _text("area", "area code"),
    _text("block", "block number", "block no"),
    _text("lease", "lease number", "lease no"),
    Column("latitude", Degrees("NS"), ("lat", "latitude deg", "latitude degrees", "lat deg", "lat dd")),
    Column(
        "longitude",
        Degrees("EW"),
        ("lon", "long", "lng", "longitude deg", "longitude degrees", "lon deg", "long deg", "lon dd"),
    ),
    Column(
        "water_depth_m",
        Number(*_limits("water_depth_m"), METRES),
        ("depth", "wd"),
        "Water depth",
        implied_units={"fclWaterDepth": "m"},
    ),
    Column("deck_height_m", Number(*_limits("deck_height_m"), METRES), ("deck elevation",), "Deck height"),
    Column(
        "miles_to_land",
        Number(*_limits("miles_to_land"), MILES),
        ("distance to shore",),
        "Distance to land",
        implied_units={"miles to land": "mi", "miles to shore": "mi"},
    ),
    Column("legs", Whole(*_limits("legs")), ("number of legs", "no of legs", "leg count")),
    Column("wells", Whole(*_limits("wells")), ("number of wells", "no of wells", "well count")),
    Column("wells_plugged", Whole(*_limits("wells_plugged")), ("plugged wells",), "Plugged wells"),
    Column("beds", Whole(*_limits("beds")), ("number of beds", "no of beds", "bed count", "berths")),
    Column("stores_crude", yes_or_no(), ("stores oil",)),
    Column(
        "storage_bbl",
        Number(*_limits("storage_bbl"), {"bbl": 1, "m3": _CUBIC_METRE_IN_BARRELS}),
        ("crude storage", "oil storage", "storage capacity"),
        "Crude storage",
    ),
    Column(
        "manned",
        yes_or_no(("manned", "staffed"), ("unmanned", "nui", "normally unmanned")),
        ("permanently manned", "manned 24 hr fl", "manned 24 hr flag", "manning"),
    ),
    Column(
        "installed",
        ListedDate(),
        (
            "install date",
            "installation date",
            "date installed",
            "year installed",
            "install year",
            "installation year",
        ),
    ),
    Column("first_production", ListedDate(), ("first production date",)),
    Column("removed", ListedDate(), ("removal date", "date removed", "year removed")),
    Column(
        "oil_bbl_per_day",
        Number(*_limits("oil_bbl_per_day"), {"bbl/d": 1, "m3/d": _CUBIC_METRE_IN_BARRELS}),
        ("oil production", "daily oil production"),
        "Daily oil",
    ),
    Column(
        "gas_mcf_per_day",
        Number(*_limits("gas_mcf_per_day"), {"mcf/d": 1, "mmcf/d": 1000, "m3/d": _CUBIC_METRE_IN_MCF}),
        ("gas production", "daily gas production"),
        "Daily gas",
    ),
    _text("notes", "note", "comments", "remarks"),
    # The rest are not fields of the record, but go to make them.
    Column("complex", Identifier(40), ("complex id num", "complex id"), "BSEE complex number"),
    Column("structure_number", Identifier(40), (), "BSEE structure number"),
    Column("sodir_id", Identifier(40), ("fclNpdidFacility",), "Sodir facility number"),
    Column("start_up", ListedDate(), ("fclStartupDate", "start-up date"), "Start-up"),
    Column("in_place", yes_or_no()),
    Column("retired", yes_or_no()),
    Column("is_example", yes_or_no(), label="Example"),
    Column("datum", DATUM_WORDS, ("geodetic datum", "fclGeodeticDatum", "nad year cd")),
    Column("x", Number(), ("easting", "lambert x", "x coordinate", "ptfrm x location"), "X (easting)"),
    Column("y", Number(), ("northing", "lambert y", "y coordinate", "ptfrm y location"), "Y (northing)"),
    Column("zone", Text(), ("lambert zone", "grid", "proj code"), "Zone of X and Y"),
    *_sexagesimal("latitude", "fclNs", "NS"),
    *_sexagesimal("longitude", "fclEw", "EW"),
]

_PUBLISHERS: list[tuple[set[str], Options]] = [
    (
        {"structypecode", "busascname", "complexidnum"},
        {
            "publisher": "BSEE",
            "unit:water_depth_m": "ft",
            "dates": "mdy",
            "datum": "nad27",
            "region": Region.GULF_OF_MEXICO.value,
        },
    ),
    (
        {"fclnpdidfacility", "fclname"},
        {
            "publisher": "the Norwegian Offshore Directorate",
            "datum": "ed50",
            "region": Region.NORTH_SEA.value,
        },
    ),
]


def customs_of(headings: list[str]) -> Options:
    """What the publisher of a list with these headings is known to use. Empty for any other list."""
    found = set(map(squeeze, headings))
    return next((customs for own, customs in _PUBLISHERS if own & found), {})
