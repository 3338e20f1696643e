"""A list of platforms, compared with the register."""

from datetime import date
from typing import Any

from fleet.accounts.models import User
from fleet.importing.kinds import TableKind
from fleet.importing.plans import Entry, Plan
from fleet.importing.platforms import storage
from fleet.importing.platforms.columns import COLUMNS, customs_of
from fleet.importing.platforms.matching import Matcher
from fleet.importing.platforms.rows import Listed, Record, listed_platforms
from fleet.importing.platforms.same_structure import same_value
from fleet.platforms.choices import region_at
from fleet.platforms.editing import KEY_TAKEN, RECORD_FIELDS
from fleet.platforms.models import label_of
from fleet.platforms.regions import following_regions
from toolkit.tables.limits import shown
from toolkit.tables.settings import Options
from toolkit.tables.table import Table

LOOKALIKES = {"new": "Add them as new platforms", "same": "Update the platform that each resembles"}


class PlatformList(TableKind):
    """The kind of file that adds platforms and updates those that are stored."""

    name, title = "platforms", "Platforms"
    help = (
        "BSEE’s or the Norwegian Offshore Directorate’s list as it stands, an export from Mudline, "
        "or a table of your own. Yours needs only a name column; with type, installed and "
        "water depth (ft) or (m), each platform is screened at once."
    )
    columns = COLUMNS
    options = (*TableKind.options, "datum", "grid", "lookalikes")
    max_rows = 100_000

    def customs(self, headings: list[str]) -> Options:
        return customs_of(headings)

    def compare(self, table: Table, user: User, plan: Plan) -> None:
        if not {"name", "key", "complex", "sodir_id"} & table.values.keys():
            table.require_column("Name")
            return
        rows, stored = listed_platforms(table, user, plan), storage.stored_records(user)
        matcher = Matcher(rows, stored, table.settings.options.get("lookalikes"))
        matcher.match(storage.former_records(user, stored))
        if matcher.doubts or matcher.lookalikes:
            table.settings.offer("lookalikes", "Rows that resemble a stored platform", LOOKALIKES)
        _move_regions(rows, matcher.matches, stored)
        taken = set() if user.sees_everything else _keys_of_others(rows, stored)
        for row in rows:
            if row.record.get("key") in taken:
                plan.refuse(row.row, KEY_TAKEN, "key")
            elif row.row in matcher.matches:
                _plan_update(plan, row, matcher.matches[row.row], stored[matcher.matches[row.row]])
            elif row.row in matcher.doubts:
                plan.refuse(row.row, _doubt([stored[id] for id in matcher.doubts[row.row]]))
            elif "name" not in table.values or _is_bare_key(row, user):
                plan.refuse(row.row, "No platform has this key, and a new one needs a name.", "key")
            elif _is_consistent(plan, row.row, record := _merged({"retired": row.retired}, row)):
                plan.new.append(Entry(row.row, _label(record), record))

    def apply(self, plan: Plan, user: User, source: str) -> None:
        storage.write(plan, user, source)


def _is_bare_key(row: Listed, user: User) -> bool:
    """Whether the row holds only a key, as a footnote under the key column does.

    An operator's rows are all given its name, so that does not count.
    """
    return row.record.keys() <= ({"key"} if user.sees_everything else {"key", "operator"})


def _keys_of_others(rows: list[Listed], stored: dict[int, Record]) -> set[str]:
    own = {record.get("key") for record in stored.values()}
    return storage.keys_in_use({row.record["key"] for row in rows if "key" in row.record} - own)


def _move_regions(rows: list[Listed], matches: dict[int, int], stored: dict[int, Record]) -> None:
    """Give a row the region of its position, where its platform's region follows the position.

    A row that only repeats the stored region chooses nothing. Nor does one that repeats the region which the
    platform left on moving, or an export with a corrected position would undo itself when imported again.
    """
    astray = {}
    for row in rows:
        if (id := matches.get(row.row)) and "latitude" in row.record:
            here = region_at(row.record["latitude"], row.record["longitude"])
            if here != row.record.get("region", stored[id].get("region")):
                astray[id] = row.record, here
    for id, left in following_regions(astray).items():
        record, here = astray[id]
        if record.get("region") in (None, left, stored[id].get("region")):
            record["region"] = here


def _merged(stored: Record, row: Listed) -> Record:
    """The stored record with the row's values laid over it.

    An empty cell has no entry in the row, and so erases nothing.
    """
    record = stored | {n: value for n, value in row.record.items() if _is_news(n, value, stored.get(n))}
    if "region" not in record and "latitude" in record:
        record["region"] = region_at(record["latitude"], record["longitude"])
    return row.fallbacks | record


def _is_news(name: str, listed: Any, stored: Any) -> bool:
    # 1 January often means "that year", which is no reason to forget the day.
    if isinstance(stored, date) and listed == date(stored.year, 1, 1):
        return False
    return not same_value(name, listed, stored)


def _plan_update(plan: Plan, row: Listed, id: int, stored: Record) -> None:
    if (record := _merged(stored, row)) == stored:
        plan.unchanged += 1
    elif _is_consistent(plan, row.row, record):
        changed = (name for name in RECORD_FIELDS if record.get(name) != stored.get(name))
        changes = {name: [_plain(stored.get(name)), _plain(record[name])] for name in changed}
        record |= {"id": id, "version": stored["version"] + 1}
        plan.changed.append(Entry(row.row, _label(record), record, changes))


def _is_consistent(plan: Plan, row: int, record: Record) -> bool:
    problems = storage.platform_of(record).inconsistencies()
    for name, message in problems.items():
        plan.refuse(row, message, name)
    return not problems


def _doubt(candidates: list[Record]) -> str:
    first, others = candidates[0], len(candidates) - 1
    installed = f", installed {first['installed']}" if "installed" in first else ""
    return (
        f"This may be the stored platform {shown(_label(first))}{installed}"
        f"{f', or {others:,} more of that name' if others else ''}. "
        "Give the row that platform’s key, or say how to treat rows that resemble a stored platform."
    )


def _label(record: Record) -> str:
    return label_of(record.get("area", ""), record.get("block", ""), record["name"])


def _plain(value: Any) -> Any:
    return value.isoformat() if isinstance(value, date) else value
