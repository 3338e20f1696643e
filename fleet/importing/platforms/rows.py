"""What each row of a list says about its platform, in the fields of the record."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from fleet.accounts.models import fold_name
from fleet.importing.plans import Plan
from fleet.importing.platforms.columns import customs_of
from fleet.importing.platforms.coordinates import Locator
from fleet.importing.platforms.operators import Operators
from fleet.platforms.choices import Status
from fleet.platforms.editing import RECORD_FIELDS
from fleet.platforms.models import EXAMPLE_KEY_PREFIX, is_to_come
from fleet.platforms.status import status_by_dates
from reliability.schema import Refusal
from toolkit.tables.limits import shown
from toolkit.tables.settings import Options
from toolkit.tables.table import Row, Table

Record = dict[str, Any]
"""A platform's values by field, with the operator as its name. Whatever is unknown has no entry."""
UNNAMED = "Unnamed"
_FIELDS = frozenset(RECORD_FIELDS) - {"latitude", "longitude"}


class Listed(NamedTuple):
    """What one row says of its platform."""

    row: int
    record: Record
    fallbacks: Record
    """Weaker evidence, which fills only what is still empty."""
    retired: bool
    published: bool = False
    """Whether it is from a publisher's list, and not a user's own."""


def listed_platforms(table: Table, plan: Plan, operators: Operators) -> list[Listed]:
    """What each good row says. Bad rows are refused in `plan`, and examples are left out."""
    customs = customs_of([heading.text for heading in table.headings])
    locator = Locator(table, customs.get("datum"))
    if publisher := customs.get("publisher"):
        plan.notes.append(f"The headings are those of {publisher}.")
    listed = []
    with_key: dict[str, list[Listed]] = defaultdict(list)
    for row in _real_rows(table, plan):
        try:
            platform = _listed(row, locator, customs)
            operators.settle(platform.record)
        except Refusal as refusal:
            plan.refuse(row.number, refusal.problems[0].message, refusal.problems[0].field)
            continue
        earlier = with_key[key] if (key := platform.record.get("key")) else []
        if first := next((each for each in earlier if not _may_share_a_key(each, platform)), None):
            plan.refuse(row.number, f"Row {first.row} has the same key, {shown(key)}.", "key")
        else:
            earlier.append(platform)
            listed.append(platform)
    plan.notes += [*locator.notes(), *operators.notes()]
    if "start_up" in table.values:
        plan.notes.append("The start-up date stands in for installation, where no other date is known.")
    return listed


def _may_share_a_key(one: Listed, other: Listed) -> bool:
    """Whether two rows are different platforms of different operators, each of which has its own ids."""
    operators = {fold_name(each.record.get("operator", "")) for each in (one, other)} - {""}
    differ = any(
        one.record.get(name) != other.record.get(name) for name in ("name", "latitude", "longitude", "block")
    )
    return len(operators) == 2 and differ and not one.published


def _real_rows(table: Table, plan: Plan) -> Iterator[Row]:
    examples = 0
    for row in table.rows():
        if row.values.get("is_example"):
            examples += 1
        else:
            yield row
    if examples:
        plan.notes.append(f"Rows marked as examples were left out: {examples:,}.")


def _listed(row: Row, locator: Locator, customs: Options) -> Listed:
    values = row.values
    record = {name: value for name, value in values.items() if name in _FIELDS}
    fallbacks = {"name": UNNAMED}
    if position := locator.locate(values):
        record["latitude"], record["longitude"] = position
    elif "region" in customs:
        fallbacks["region"] = customs["region"]
    if key := _key(values):
        record["key"] = key
    if not (key or position or "name" in record):
        raise Refusal("A platform needs a name.", "name")
    if "type" in record:
        record["type"], legs = record["type"]
        if legs:
            record.setdefault("legs", legs)
    if "start_up" in values:
        fallbacks["installed"] = record.setdefault("first_production", values["start_up"])
    if "publisher" in customs and record.get("water_depth_m") == 0:
        del record["water_depth_m"]
    if status := _status(values):
        record["status"] = status
    return Listed(row.number, record, fallbacks, values.get("retired", False), "publisher" in customs)


def _status(values: dict[str, Any]) -> str | None:
    installed, removed = values.get("installed"), values.get("removed")
    if "status" in values:
        return status_by_dates(values["status"], installed, removed)
    is_gone = values.get("in_place") is False and not removed and not is_to_come(installed)
    return Status.REMOVED.value if is_gone else None


def _key(values: dict[str, Any]) -> str | None:
    if key := values.get("key"):
        if key.startswith(EXAMPLE_KEY_PREFIX):
            raise Refusal(f"Keys that start with “{EXAMPLE_KEY_PREFIX}” are kept for the examples.", "key")
        return key
    if "complex" in values and "structure_number" in values:
        return f"{_serial(values['complex'])}-{_serial(values['structure_number'])}"
    return f"sodir-{_serial(values['sodir_id'])}" if "sodir_id" in values else None


def _serial(text: str) -> str:
    """A serial number as bare digits. A spreadsheet may have saved 21560 as 21560.0 or 21,560."""
    digits = text.removesuffix(".0").removesuffix(",0").translate(dict.fromkeys(map(ord, ",. '\xa0\u202f")))
    return digits.lstrip("0") or "0" if digits.isdigit() else text
