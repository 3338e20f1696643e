"""Read BSEE's boreholes, and make wells of them."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.utils import timezone

from fleet.importing.plans import Plan
from fleet.importing.platforms.coordinates import Locator
from fleet.importing.platforms.synonyms import DATUM_WORDS
from fleet.platforms.choices import Region, region_at
from fleet.wells.api_numbers import API_COLUMN, WELL_DIGITS, check_room
from fleet.wells.models import Well
from fleet.wells.records import WellRecord, last_day
from reliability.schema import Refusal
from toolkit.tables.columns import Choice, Column, Date, Degrees, Text
from toolkit.tables.table import Row, Table

_SIDETRACKED, _TO_BE_SIDETRACKED = -1, 0
"""These rank below every `Well.State`, so count only where no other borehole has one."""
_STATES = {
    **dict.fromkeys(("COM", "DRL", "DSI"), Well.State.ACTIVE.value),
    "TA": Well.State.SUSPENDED.value,
    "PA": Well.State.PLUGGED.value,
    "AST": _TO_BE_SIDETRACKED,
    **dict.fromkeys(("ST", "BP"), _SIDETRACKED),
}
_NEVER_DRILLED = ("APD", "CNL")
_SUBSEA_COMPLETIONS = ("C", "D", "Y")

COLUMNS = (
    API_COLUMN,
    Column("well_name", Text(50)),
    Column(
        "status",
        Choice(dict.fromkeys((*_STATES, *_NEVER_DRILLED), ())),
        ("borehole stat cd", "status code"),
        required=True,
    ),
    Column("status_date", Date(), ("borehole stat dt",)),
    Column("spud_date", Date(), ("well spud date",)),
    Column("underwater", Text(10), ("undwtr comp stub", "underwater comp stub"), "Underwater completion"),
    Column("latitude", Degrees("NS"), ("surf latitude", "surface latitude"), "Surface latitude"),
    Column("longitude", Degrees("EW"), ("surf longitude", "surface longitude"), "Surface longitude"),
    Column("datum", DATUM_WORDS),
)


class Listed(NamedTuple):
    """A well as the file has it so far: by its most open borehole, and of those the latest."""

    state: int
    status_day: date
    row: int
    name: str
    subsea: bool
    spudded: date | None
    position: tuple[float | None, float | None, str | None]


def gather(rows: Iterator[Row]) -> dict[str, Listed]:
    """Each well that has been drilled, by its number."""
    wells: dict[str, Listed] = {}
    today = timezone.localdate()
    for number, values in rows:
        if values["status"] in _NEVER_DRILLED:
            continue
        # A day in the future is a slip, and would make every later file look older.
        spud, changed = (
            day if (day := values.get(name)) and day <= today else None
            for name in ("spud_date", "status_date")
        )
        well = Listed(
            _STATES[values["status"]],
            max(spud or date.min, changed or date.min),
            number,
            values.get("well_name", "").strip(),
            values.get("underwater", "").upper() in _SUBSEA_COMPLETIONS,
            spud,
            (values.get("latitude"), values.get("longitude"), values.get("datum")),
        )
        api = values["api_well_number"][:WELL_DIGITS]
        wells[api] = _joined(wells[api], well) if api in wells else well
        check_room(len(wells))
    return wells


def _joined(one: Listed, other: Listed) -> Listed:
    lesser, greater = sorted((one, other), key=lambda well: (well.state, well.status_day, well.name))
    return greater._replace(
        status_day=max(one.status_day, other.status_day),
        spudded=min(filter(None, (one.spudded, other.spudded)), default=None),
        position=greater.position if greater.position[0] else lesser.position,
    )


def located(table: Table, plan: Plan) -> list[WellRecord]:
    """The file's wells, in WGS84. Those of unknown place or state are counted in a note."""
    locator, wells, unknown = Locator(table, "nad27"), [], 0
    for number, well in table.digest.items():
        latitude, longitude, datum = well.position
        if not datum and locator.datum == "nad27" and region_at(latitude, longitude) != Region.GULF_OF_MEXICO:
            datum = "nad83"  # BSEE keeps only the Gulf on the old datum.
        try:
            position = locator.locate({"latitude": latitude, "longitude": longitude, "datum": datum})
        except Refusal as refusal:
            plan.refuse(well.row, refusal.problems[0].message, refusal.problems[0].field or "latitude")
            continue
        if position and well.state != _SIDETRACKED:
            dated = None if well.status_day == date.min else well.status_day
            state = Well.State.SUSPENDED.value if well.state == _TO_BE_SIDETRACKED else well.state
            wells.append(WellRecord(number, well.name, *position, state, well.subsea, well.spudded, dated))
        else:
            unknown += 1
    plan.notes.append(f"Wells in the file, each counted once with its sidetracks: {len(wells):,}.")
    if unknown:
        plan.notes.append(
            f"Left out, as they have no position, or their last borehole is missing: {unknown:,}."
        )
    return wells


def news(wells: list[WellRecord], stored: dict[str, WellRecord], plan: Plan) -> list[WellRecord]:
    """The wells to store. A file older than the records changes only a well of which it has later news."""
    changed = [well for well in wells if well != stored.get(well.number)]
    if (last_day(wells) or date.min) >= (last_day(stored.values()) or date.min):
        return changed
    later = [
        well
        for well in changed
        if well.number not in stored or (well.dated or date.min) > (stored[well.number].dated or date.min)
    ]
    if kept := len(changed) - len(later):
        plan.notes.append(f"The file is older than the records. Wells that keep their later state: {kept:,}.")
    return later
