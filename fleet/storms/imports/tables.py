"""Tables of hindcasts, observations and capacities. The rows for one platform and storm make one record."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Sequence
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
from fleet.storms.imports.storm_names import StormNames
from fleet.storms.inputs import Sea, Sighting, Strength
from fleet.storms.models import Capacity, Hindcast, Observation, Storm
from reliability.schema import Refusal, parse
from toolkit.batching import batches
from toolkit.tables.columns import Column
from toolkit.tables.table import Row, Table

Kept = dict[str, Any]
Groups = dict[tuple[Platform, Any], list[Row]]
MAX_NOTE = 200
UNREAD_STORM = object()
"""Groups the rows whose storm is missing or unknown: they may belong to any of their platform's."""


class _RecordTable(TableKind):
    """A kind of table whose rows are grouped by platform and storm, with one record to a group.

    An empty cell erases nothing: what the rows leave out is taken from the `kept` content of the record.
    """

    model: ClassVar[type[recording.Record]]
    everyday_headings = True
    next_page = "/storms/calibration/"

    @abstractmethod
    def record_of(self, platform: Platform, storm: Any, rows: list[Row], kept: Kept) -> recording.Record: ...

    def compare(self, table: Table, user: User, plan: Plan) -> None:
        if not {"key", "platform"} & table.values.keys():
            return table.require_column("Key")
        visible: Iterable[recording.Record] = self.model.objects.visible_to(user)
        stored = {recording.identity(record): recording.content(record) for record in visible}
        groups = _grouped(table, user, plan, alternatives=self.model is Observation)
        unread = {problem.row for problem in (*table.problems, *plan.problems)}
        for (platform, storm), rows in groups.items():
            strays = groups.get((platform, UNREAD_STORM), [])
            if storm is UNREAD_STORM:
                continue
            kept = stored.get((platform.pk, storm and storm.pk))
            try:
                # Skipping a bad hour might drop the storm's peak.
                if bad := [row.number for row in (*rows, *strays) if row.number in unread]:
                    raise Refusal(f"It goes with row {bad[0]}, which is bad.")
                record = self.record_of(platform, storm, rows, kept or {})
            except Refusal as refusal:
                for row in (row for row in rows if row.number not in unread):
                    for field, message in refusal.problems:
                        plan.refuse(row.number, message, field.rpartition(".")[2])
            else:
                _enter(plan, rows[0].number, record, kept)

    def apply(self, plan: Plan, user: User, source: str) -> None:
        recording.save_records([entry.record for entry in (*plan.new, *plan.changed)], user, source)


def _grouped(table: Table, user: User, plan: Plan, *, alternatives: bool) -> Groups:
    lookup, groups = PlatformLookup(user), defaultdict(list)
    names = StormNames(user, alternatives=alternatives)
    for number, *cells in zip(table.numbers, *table.values.values(), strict=True):
        values = {name: cell for name, cell in zip(table.values, cells, strict=True) if cell is not None}
        platform, storm = None, UNREAD_STORM if "storm" in table.values else None
        try:
            platform = lookup.platform_of(values)
            if "storm" in values:
                storm, doubt = names.storm_at(values["storm"], platform)
                if doubt:
                    values["note"] = f"{doubt} {values.get('note', '')}".strip()[:MAX_NOTE]
        except Refusal as refusal:
            plan.refuse(number, refusal.problems[0].message, refusal.problems[0].field)
        if platform:
            groups[platform, storm].append(Row(number, values))
    plan.notes += names.notes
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


def _strength(rows: list[Row], kept: Kept) -> dict[str, Any]:
    parts = {"capacity_kip": columns.CAPACITIES, "shear": columns.SHEAR}
    merged = {name: kept.get(name, {}) | _agreed(rows, wanted) for name, wanted in parts.items()}
    return kept | merged | _agreed(rows, [columns.DECK])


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

    def record_of(self, platform: Platform, storm: Storm, rows: list[Row], kept: Kept) -> Hindcast:
        given: dict[str, Any] = {
            name: max(values)
            for name in ("hs_m", "max_wave_m", "wind_m_s")
            if (values := [row.values[name] for row in rows if name in row.values])
        }
        if all(any(column.name in row.values for row in rows) for column in columns.HOUR):
            given["hours"] = _hours(rows)
        if given:
            parse(Sea, given)
        try:
            return recording.hindcast_of(platform, storm, parse(Sea, kept | given))
        except Refusal as refusal:
            if not kept:
                raise
            clash = (
                f"It does not fit the stored hindcast ({refusal}). Give every value, or delete that first."
            )
            raise Refusal(clash, refusal.problems[0].field) from None


class ObservationTable(_RecordTable):
    name, title, model, telltale = "observations", "Storm observations", Observation, {"storm", "outcome"}
    help = (
        "Each platform’s key, the storm, and its outcome: destroyed, damaged or survived, or the types "
        "damage 1, damage 2, failure 1 and failure 2. It may also hold the capacities, and one row for each "
        "hour with Hs, current and Tp."
    )
    columns = (*columns.PLATFORM, columns.STORM, *columns.OUTCOME, *columns.HOUR, *columns.STRENGTH)

    def compare(self, table: Table, user: User, plan: Plan) -> None:
        super().compare(table, user, plan)
        written = (entry.record for entry in (*plan.new, *plan.changed))
        failed = {each.platform_id for each in written if each.outcome in columns.OF_EITHER_TYPE["destroyed"]}
        if count := sum(Platform.objects.in_place().filter(pk__in=ids).count() for ids in batches(failed)):
            plan.notes.append(
                f"The register shows {count:,} of these in place. Each will stand as destroyed."
            )

    def record_of(self, platform: Platform, storm: Storm, rows: list[Row], kept: Kept) -> Observation:
        given = _agreed(rows, columns.OUTCOME)
        if types := columns.OF_EITHER_TYPE.get(given["outcome"]):
            given["outcome"] = kept["outcome"] if kept.get("outcome") in types else types[-1]
        if hours := _hours(rows):
            given["hours"] = hours
        if _agreed(rows, columns.STRENGTH):
            given["strength"] = _strength(rows, kept.get("strength") or {})
        return recording.observation_of(platform, storm, parse(Sighting, kept | given))


class CapacityTable(_RecordTable):
    name, title, model, telltale = "capacities", "Platform capacities", Capacity, {"jacket_ultimate"}
    help = (
        "Each platform’s key; jacket damage, jacket ultimate, foundation lateral and foundation axial, "
        "in kip; the base-shear coefficients C1 to C4; and the deck wave height."
    )
    columns = (*columns.PLATFORM, *columns.STRENGTH)

    def record_of(self, platform: Platform, storm: None, rows: list[Row], kept: Kept) -> Capacity:
        return recording.capacity_of(platform, parse(Strength, _strength(rows, kept.get("strength", {}))))
