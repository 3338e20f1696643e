"""Tables of hindcasts, observations and capacities. The rows for one platform and storm make one record."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, ClassVar

from scipy.constants import foot

from fleet.accounts.models import User
from fleet.importing.kinds import TableKind
from fleet.importing.lookup import PlatformLookup
from fleet.importing.plans import Entry, Plan
from fleet.platforms.editing import differences
from fleet.platforms.models import Platform
from fleet.storms import recording
from fleet.storms.imports import columns
from fleet.storms.inputs import Sea, Sighting, Strength
from fleet.storms.models import Capacity, Hindcast, Observation, Storm
from reliability.schema import Refusal, parse
from toolkit.tables.columns import Column
from toolkit.tables.table import Row, Table

Groups = dict[tuple[Platform, Any], list[Row]]
UNREAD_STORM = object()
"""Groups the rows whose storm is missing or unknown: they may belong to any of their platform's."""


class _RecordTable(TableKind):
    """A kind of table whose rows are grouped by platform and storm, with one record to a group."""

    model: ClassVar[type[recording.Record]]
    everyday_headings = True
    next_page = "/storms/calibration/"

    @abstractmethod
    def record_of(self, platform: Platform, storm: Any, rows: list[Row]) -> recording.Record: ...

    def compare(self, table: Table, user: User, plan: Plan) -> None:
        if not {"key", "platform"} & table.values.keys():
            return table.require_column("Key")
        visible: Iterable[recording.Record] = self.model.objects.visible_to(user)
        stored = {recording.identity(record): recording.content(record) for record in visible}
        groups = _grouped(table, user, plan)
        unread = {problem.row for problem in (*table.problems, *plan.problems)}
        for (platform, storm), rows in groups.items():
            strays = groups.get((platform, UNREAD_STORM), [])
            if storm is UNREAD_STORM:
                continue
            try:
                # Skipping a bad hour might drop the storm's peak.
                if bad := [row.number for row in (*rows, *strays) if row.number in unread]:
                    raise Refusal(f"It goes with row {bad[0]}, which is bad.")
                record = self.record_of(platform, storm, rows)
            except Refusal as refusal:
                for row in (row for row in rows if row.number not in unread):
                    for field, message in refusal.problems:
                        plan.refuse(row.number, message, field.rpartition(".")[2])
            else:
                _enter(plan, rows[0].number, record, stored.get(recording.identity(record)))

    def apply(self, plan: Plan, user: User, source: str) -> None:
        recording.save_records([entry.record for entry in (*plan.new, *plan.changed)], user, source)


def _grouped(table: Table, user: User, plan: Plan) -> Groups:
    lookup, groups = PlatformLookup(user), defaultdict(list)
    storm_named = cache(Storm.objects.visible_to(user).defer("fixes").named)
    for number, *cells in zip(table.numbers, *table.values.values(), strict=True):
        values = {name: cell for name, cell in zip(table.values, cells, strict=True) if cell is not None}
        platform, storm = None, UNREAD_STORM if "storm" in table.values else None
        try:
            platform = lookup.platform_of(values)
            if "storm" in values:
                storm = storm_named(values["storm"])
        except Refusal as refusal:
            plan.refuse(number, refusal.problems[0].message, refusal.problems[0].field)
        if platform:
            groups[platform, storm].append(Row(number, values))
    return groups


def _enter(plan: Plan, row: int, record: recording.Record, before: dict[str, Any] | None) -> None:
    if before is None:
        plan.new.append(Entry(row, str(record), record))
    elif changes := differences(_flat(before), _flat(recording.content(record))):
        plan.changed.append(Entry(row, str(record), record, changes))
    else:
        plan.unchanged += 1


def _flat(content: dict[str, Any]) -> dict[str, Any]:
    """A record's content as single values, which a preview can show."""
    strength = content.get("strength") or {}
    parts = {**strength, **strength.get("capacity_kip", {}), **strength.get("shear", {})}
    hours = "; ".join(
        "{hs_ft:g} ft, {current_kn:g} kn, {tp_s:g} s".format(**h) for h in content.get("hours", ())
    )
    plain = {name: value for name, value in content.items() if name != "strength"} | {"hours": hours}
    return plain | {column.name: parts.get(column.name) for column in columns.STRENGTH}


def _agreed(rows: list[Row], wanted: Sequence[Column]) -> dict[str, Any]:
    """The one value that a group's rows give for each column. Rows that differ are refused.

    A value may stand on one row of the group, or be repeated on each.
    """
    found = {}
    for column in wanted:
        if len(values := {row.values[column.name] for row in rows if column.name in row.values}) > 1:
            raise Refusal(f"Differs between rows {rows[0].number} and {rows[-1].number}.", column.name)
        if values:
            found[column.name] = values.pop()
    return found


def _hours(rows: list[Row]) -> list[dict[str, float]]:
    seas = [row.values for row in rows if any(column.name in row.values for column in columns.HOUR)]
    for column in columns.HOUR:
        if any(column.name not in sea for sea in seas):
            raise Refusal("An hour needs its Hs, current and Tp.", column.name)
    return [
        {"hs_ft": round(sea["hs_m"] / foot, 6), "current_kn": sea["current_kn"], "tp_s": sea["tp_s"]}
        for sea in seas
        if sea["hs_m"]
    ]


def _strength(rows: list[Row]) -> dict[str, Any]:
    parts = {"capacity_kip": _agreed(rows, columns.CAPACITIES), "shear": _agreed(rows, columns.SHEAR)}
    return parts | _agreed(rows, [columns.DECK])


class HindcastTable(_RecordTable):
    name, title, model, telltale = "hindcasts", "Hindcasts", Hindcast, {"storm"}
    help = (
        "Each platform’s key, the storm, and any of Hs, largest wave and wind, with their units. For a "
        "calibration, give one row for each hour around the peak, with Hs, current and Tp."
    )
    columns = (*columns.PLATFORM, columns.STORM, *columns.HOUR, *columns.PEAKS)
    next_page = "/storms/"

    def allows(self, user: User) -> bool:
        """Whether the user is a regulator, since a hindcast changes who must survey."""
        return user.is_regulator

    def record_of(self, platform: Platform, storm: Storm, rows: list[Row]) -> Hindcast:
        peaks = {
            name: max((row.values[name] for row in rows if name in row.values), default=None)
            for name in ("hs_m", "max_wave_m", "wind_m_s")
        }
        is_hourly = all(any(column.name in row.values for row in rows) for column in columns.HOUR)
        return recording.hindcast_of(
            platform, storm, parse(Sea, peaks | {"hours": _hours(rows) if is_hourly else []})
        )


class ObservationTable(_RecordTable):
    name, title, model, telltale = "observations", "Storm observations", Observation, {"storm", "outcome"}
    help = (
        "Each platform’s key, the storm, and its outcome: survival, damage 1, damage 2, failure 1 or "
        "failure 2. It may also hold the capacities, and one row for each hour with Hs, current and Tp."
    )
    columns = (*columns.PLATFORM, columns.STORM, *columns.OUTCOME, *columns.HOUR, *columns.STRENGTH)

    def record_of(self, platform: Platform, storm: Storm, rows: list[Row]) -> Observation:
        strength = _strength(rows) if _agreed(rows, columns.STRENGTH) else None
        seen = _agreed(rows, columns.OUTCOME) | {"hours": _hours(rows), "strength": strength}
        return recording.observation_of(platform, storm, parse(Sighting, seen))


class CapacityTable(_RecordTable):
    name, title, model, telltale = "capacities", "Platform capacities", Capacity, {"jacket_ultimate"}
    help = (
        "Each platform’s key; jacket damage, jacket ultimate, foundation lateral and foundation axial, "
        "in kip; the base-shear coefficients C1 to C4; and the deck wave height."
    )
    columns = (*columns.PLATFORM, *columns.STRENGTH)

    def record_of(self, platform: Platform, storm: None, rows: list[Row]) -> Capacity:
        return recording.capacity_of(platform, parse(Strength, _strength(rows)))
