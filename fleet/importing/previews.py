"""A plan, arranged for its page or its reply."""

from typing import Any

from fleet.importing.plans import Clash, Entry, Plan
from fleet.platforms import display
from fleet.platforms.editing import OTHER_KEY, RECORD_FIELDS
from toolkit.tables.columns import Choice, Column, in_words
from toolkit.tables.dates import DATE_ORDERS
from toolkit.tables.settings import Setting
from toolkit.tables.table import Heading
from toolkit.units import format_length
from toolkit.web.tags import day

NEW_SHOWN = 10
CLASHES_SHOWN = 200
ROWS_LISTED = 1_000
_CONVENTIONS = {order: label.partition(":")[0].lower() for order, label in DATE_ORDERS.items()} | {
    "comma": "decimal comma"
}


def arranged(plan: Plan) -> dict[str, Any]:
    """The preview page's context for a plan: its first new rows, its settings and its columns."""
    columns = [_column(plan, heading) for heading in plan.table.headings] if plan.table else []
    return {
        "plan": plan,
        "writes": len(plan.new) + len(plan.changed),
        "unanswered": sum(not clash.answer for clash in plan.clashes),
        "clashes": list(map(clash_in_words, plan.clashes[:CLASHES_SHOWN])),
        "kept": list(map(clash_in_words, plan.kept[:CLASHES_SHOWN])),
        "words": [setting for name, setting in plan.settings.items() if name.startswith("word:")],
        "first_new": plan.new[:NEW_SHOWN],
        "general": [s for s in plan.settings.values() if ":" not in s.name and _offers_a_choice(s)],
        "used": [column for column in columns if column["heading"].column],
        "unused": [column for column in columns if not column["heading"].column],
    }


def _offers_a_choice(setting: Setting | None) -> bool:
    return bool(setting and (len(setting.choices) > 1 or setting.name == "rows"))


def _column(plan: Plan, heading: Heading) -> dict[str, Any]:
    unit = plan.settings.get(f"unit:{heading.column.name}") if heading.column else None
    return {
        "heading": heading,
        "setting": plan.settings[f"column:{heading.title}"],
        "unit": unit if _offers_a_choice(unit) or (unit and unit.question) else None,
        "convention": _CONVENTIONS.get(heading.convention or "", ""),
    }


def changes_in_words(entry: Entry, plan: Plan) -> list[tuple[str, str, str]]:
    """Each changed field of an entry, as its label, its old value and its new one."""
    columns = {h.column.name: h.column for h in plan.table.headings if h.column} if plan.table else {}
    rows = []
    for name, values in entry.changes.items():
        if plan.overlay and name in (*RECORD_FIELDS, OTHER_KEY):
            old, new = ("empty" if value is None else display.shown(name, value) for value in values)
            rows.append((display.title_of(name), old, new))
        else:
            old, new = (_in_words(name, value, columns.get(name)) for value in values)
            rows.append(
                (columns[name].title if name in columns else in_words(name.removesuffix("_m")), old, new)
            )
    return rows


def clash_in_words(clash: Clash) -> dict[str, Any]:
    """A clash, with its field's title, both values as they are shown, and who gave the stored one."""
    how = f"imported from {clash.file}" if clash.file else "typed"
    return {
        "clash": clash,
        "title": display.title_of_cell(clash.field),
        "stored": display.shown_field(clash.field, clash.stored),
        "listed": display.shown_field(clash.field, clash.listed),
        "by": f"{how} by {clash.author} on {day(clash.at)}",
    }


def effects_of(plan: Plan) -> dict[str, list[Any]]:
    """The plan's warnings, and the values and platforms that it replaces, keeps or leaves out, as JSON."""
    kept = [*plan.kept, *(clash for clash in plan.clashes if clash.answer == "keep")]
    return {
        "warnings": plan.warnings,
        "replaced": list(map(_as_json, plan.replaced[:ROWS_LISTED])),
        "kept": list(map(_as_json, kept[:ROWS_LISTED])),
        "left_out": [{"id": id, "name": name} for id, name in plan.left_out.items()][:ROWS_LISTED],
    }


def _as_json(clash: Clash) -> dict[str, Any]:
    return {
        **{
            name: getattr(clash, name)
            for name in ("row", "platform", "stored", "listed", "author", "file", "option")
        },
        "name": clash.label,
        "at": clash.at.isoformat(),
    }


def _in_words(name: str, value: Any, column: Column | None) -> str:
    if value is None:
        return "empty"
    if column and isinstance(column.type, Choice) and not isinstance(value, bool):
        return column.type.offered.get(str(value).lower(), str(value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return format_length(value, 1) if name.endswith("_m") else f"{value:.9g}"
    return str(value)
