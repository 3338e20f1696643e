"""A list of platforms, compared with the register."""

from fleet.accounts.models import User
from fleet.importing.kinds import TableKind
from fleet.importing.plans import Entry, Plan
from fleet.importing.platforms import effects, storage
from fleet.importing.platforms.columns import COLUMNS, customs_of
from fleet.importing.platforms.matching import IDENTITY, Known, Matcher
from fleet.importing.platforms.new_keys import NewKeys
from fleet.importing.platforms.overlay import Overlay, is_consistent, label, settled, write_overlay
from fleet.importing.platforms.rows import Listed, Record, listed_platforms
from fleet.importing.platforms.subject import ask_if_not_platforms
from fleet.platforms.names import may_be_one
from reliability.schema import Refusal
from toolkit.tables.limits import rows_in_words, shown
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
    options = (*TableKind.options, "datum", "grid", "lookalikes", "typed", "rows")
    max_rows = 100_000

    def customs(self, headings: list[str]) -> Options:
        return customs_of(headings)

    def compare(self, table: Table, user: User, plan: Plan) -> None:
        if not {"name", "key", "complex", "sodir_id"} & table.values.keys():
            table.require_column("Name")
            return
        ask_if_not_platforms(table)
        if plan.questions:
            return
        customs = customs_of([heading.text for heading in table.headings])
        overlay = Overlay(
            plan, user, customs.get("publisher", "export" if "is_example" in table.values else "")
        )
        rows = listed_platforms(table, plan, overlay.operators)
        matcher, keys = _matched(rows, overlay, table), NewKeys(overlay, rows)
        for row in rows:
            try:
                if row.row in matcher.matches:
                    _plan_update(plan, row, matcher, keys)
                elif row.row in matcher.repeats:
                    plan.unchanged += 1
                elif row.row in matcher.doubts:
                    raise Refusal(_doubt([overlay.stored[id] for id in matcher.doubts[row.row]]))
                elif "name" not in table.values or _is_bare_key(row, user):
                    raise Refusal("No platform has this key, and a new one needs a name.", "key")
                else:
                    _plan_addition(plan, row, keys)
            except Refusal as refusal:
                plan.refuse(row.row, refusal.problems[0].message, refusal.problems[0].field)
        plan.notes += keys.notes()
        if matcher.repeats:
            repeats = rows_in_words(sorted(matcher.repeats))
            plan.notes.append(
                f"Passed over, as another row has the same platform by another of its keys: {repeats}."
            )
        matched = {*matcher.matches.values(), *(id for ids in matcher.doubts.values() for id in ids)}
        effects.warn(plan, overlay, matched)
        plan.left_out = effects.left_out(plan, overlay, table, matched, customs.get("region"))

    def apply(self, plan: Plan, user: User, source: str) -> None:
        storage.add(plan.new, user, source, plan.overlay.source)
        write_overlay(plan, source)


def _matched(rows: list[Listed], overlay: Overlay, table: Table) -> Matcher:
    pasts = overlay.pasts
    known = {
        id: Known(keys, pasts.listed_key(id), pasts.is_imported(id)) for id, keys in overlay.keys.items()
    }
    matcher = Matcher(rows, overlay.stored, table.settings.options.get("lookalikes"), known)
    matcher.match(pasts.former_states(IDENTITY))
    if matcher.doubts or matcher.lookalikes:
        table.settings.offer("lookalikes", "Rows that resemble a stored platform", LOOKALIKES)
    return matcher


def _plan_addition(plan: Plan, row: Listed, keys: NewKeys) -> None:
    record = settled({"retired": row.retired} | row.fallbacks | row.record)
    if is_consistent(plan, row.row, record):
        if record.pop("key", None):
            record |= keys.give(row, {})
        plan.new.append(Entry(row.row, label(record), record))


def _plan_update(plan: Plan, row: Listed, matcher: Matcher, keys: NewKeys) -> None:
    id, values = matcher.matches[row.row], row.record
    stored, known, problems = matcher.stored[id], matcher.known[id], len(plan.problems)
    parts = matcher.labels.split(values)
    if parts is not values and may_be_one(parts["name"], matcher.labels.split(stored)["name"]):
        # "MP 41 A" is how the platform is shown, and no new name for it.
        values = {name: value for name, value in values.items() if name != "name"}
    is_new_key = values.get("key") not in (None, known.listed_key, *known.keys)
    new_keys = keys.give(row, stored) if is_new_key else None
    if entry := plan.overlay.lay(row.row, id, values, row.fallbacks, new_keys):
        plan.changed.append(entry)
    elif len(plan.problems) == problems:
        plan.unchanged += 1


def _is_bare_key(row: Listed, user: User) -> bool:
    """Whether the row holds only a key, as a footnote under the key column does.

    An operator's rows are all given its name, so that does not count.
    """
    return row.record.keys() <= ({"key"} if user.sees_everything else {"key", "operator"})


def _doubt(candidates: list[Record]) -> str:
    first, others = candidates[0], len(candidates) - 1
    installed = f", installed {first['installed']}" if "installed" in first else ""
    return (
        f"This may be the stored platform {shown(label(first))}{installed}"
        f"{f', or {others:,} more of that name' if others else ''}. "
        "Give the row that platform’s key, or say how to treat rows that resemble a stored platform."
    )
