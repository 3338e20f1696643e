"""The columns of an inspection table, under the headings and words that reports use."""

from typing import Any

from django.db.models import TextChoices

from fleet.inspections.choices import Condition, DamageKind, Face, Part, Protection, Severity
from fleet.inspections.models import Finding, Inspection
from fleet.inspections.table.levels import survey_level
from toolkit.tables.columns import Choice, Column, Date, Number, Parsed, Text, Whole, yes_or_no
from toolkit.tables.units import METRES, MILLIMETRES, PERCENT, Units

NO_DAMAGE = "none"
_FIELDS: dict[str, Any] = {
    field.name: field for model in (Inspection, Finding) for field in model._meta.fields
}


def _text(name: str, *aliases: str) -> Column:
    return Column(name, Text(_FIELDS[name].max_length, name in ("notes", "description")), aliases)


def _number(name: str, units: Units, *aliases: str, kind: type[Number] = Number) -> Column:
    low, high = (check.limit_value for check in _FIELDS[name].validators[:2])
    return Column(name, kind(low, high, units), aliases)


def _words(choices: type[TextChoices], **more: str) -> dict[str, tuple[str, ...]]:
    """Each value, by its label and by other words, which commas separate."""
    return {
        value: (label, *filter(None, more.get(value, "").split(", "))) for value, label in choices.choices
    }


_KINDS = _words(
    DamageKind,
    dent="dented",
    bow="bowed, bent",
    crack="cracked, cracks, tear",
    corrosion="corroded, pitting",
    buckled="buckle, buckled member",
    severed="broken, parted, severed member",
    missing="missing member",
    leaning="lean",
    collapsed="toppled, destroyed",
) | {NO_DAMAGE: ("no damage", "nil")}
_PARTS = _words(
    Part,
    brace="diagonal, vertical diagonal",
    joint="node, weld",
    structure="platform",
    secondary="boat landing, conductor guide",
)

COLUMNS = [
    Column("key", Text(100), ("platform key", "platform id", "structure id")),
    Column("platform", Text(300), ("platform name", "structure name", "name", "structure", "facility")),
    Column("area", Text(50), ("area code",)),
    Column("block", Text(50), ("block number",)),
    Column("inspected_on", Date(), ("inspection date", "survey date", "date inspected"), "Date", True),
    Column("level", Parsed(survey_level), ("survey level", "inspection level"), required=True),
    _text("reference", "report number", "report"),
    _text("inspector", "contractor", "inspected by"),
    _text("method", "inspection method"),
    _text("extent", "scope"),
    Column("partial", yes_or_no()),
    Column("condition", Choice(_words(Condition)), ("overall condition",)),
    Column(
        "cathodic_protection",
        Choice(_words(Protection, adequate="good, ok", inadequate="poor, depleted")),
        ("cp", "corrosion protection"),
    ),
    _number("potential_mv", {"mV": 1.0, "V": 1000.0}, "cp potential", "cp reading"),
    _number("marine_growth_mm", MILLIMETRES, "marine growth thickness"),
    _number("scour_m", METRES, "scour depth"),
    _text("notes", "remarks", "comments"),
    Column("kind", Choice(_KINDS), ("finding", "finding kind", "finding type", "damage type"), "Damage"),
    Column("part", Choice(_PARTS), ("component", "member type")),
    Column(
        "severity",
        Choice(_words(Severity, minor="low", moderate="medium", significant="major, severe, high, critical")),
    ),
    _text("member", "member or joint", "joint", "location"),
    _number("bay", {}, kind=Whole),
    Column("face", Choice(_words(Face)), ("frame", "direction")),
    _number("member_number", {}, kind=Whole),
    _number("elevation_m", METRES, "elev", "el"),
    Column(
        "size_percent",
        Number(0, 100, PERCENT),
        ("share",),
        "Size in per cent",
        implied_units={"size (%)": "%"},
    ),
    _number("size_mm", MILLIMETRES),
    _number("lean_degrees", {}, "lean"),
    _text("description", "finding description"),
    Column("repaired_on", Date(), ("repair date", "date repaired", "repaired")),
    Column("repair", Text(4_000, multiline=True), ("repair description",)),
]
