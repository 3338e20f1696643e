"""Remember how a file's columns, words and units were mapped, for the next file with its headings."""

import hashlib
from collections.abc import Iterable
from contextlib import suppress

from fleet.accounts.models import User, author_of
from fleet.importing.kinds import Kind, TableKind, all_kinds, kind_named, recognized
from fleet.importing.models import Mapping, MappingQuerySet
from fleet.importing.plans import Plan
from reliability.schema import Refusal
from toolkit.tables.limits import shown
from toolkit.tables.settings import Options
from toolkit.web.tags import day

REMEMBERED = "remembered"
"""The option that is "no" to do without a mapping, and "yes" once one has been recalled."""
MOST_KEPT = 200
_MAPPED = ("column:", "unit:", "word:", "rows")


def recall(content: bytes, user: User, kind_name: str, options: Options) -> tuple[Kind, dict[str, str]]:
    """The file's kind, and its options laid over any mapping that the user's organization has for it."""
    if options.get(REMEMBERED, "yes") not in ("yes", "no"):
        raise Refusal("Should be yes or no.", REMEMBERED)
    mappings = Mapping.objects.visible_to(user)
    names = (
        []
        if options.get(REMEMBERED) == "no"
        else list(dict.fromkeys(mappings.values_list("kind", flat=True)))
    )
    for name in names:
        if isinstance(kind := all_kinds().get(name), TableKind) and kind_name in ("", name):
            with suppress(Refusal):
                headings = kind.headings_in(content, options)
                if mapping := mappings.filter(kind=name, headings=_hash(headings)).first():
                    return kind, _not_overruled(mapping.options, options) | {**options, REMEMBERED: "yes"}
    given = {name: value for name, value in options.items() if (name, value) != (REMEMBERED, "yes")}
    return kind_named(kind_name) if kind_name else recognized(content, options), given


def _not_overruled(remembered: Options, given: Options) -> dict[str, str]:
    fields = {value for name, value in given.items() if name.startswith("column:")} - {"ignore"}
    return {
        name: value
        for name, value in remembered.items()
        if not (name.startswith("unit:") and "unit" in given)
        and not (name.startswith("column:") and value in fields)
    }


def tell_of_mapping(kind: Kind, plan: Plan, user: User) -> None:
    """Warn in the plan of the choices that come from a remembered mapping."""
    if plan.settings.options.get(REMEMBERED) != "yes" or not (mapping := _stored(kind, plan, user).first()):
        return
    used = [
        f"{shown(each.label) if name.startswith('column:') else each.label}: {each.choices[each.chosen]}"
        for name, each in plan.settings.items()
        if each.chosen and each.chosen == mapping.options.get(name)
    ]
    if used:
        plan.warnings.insert(
            0,
            f"Read by the mapping remembered from {mapping.filename} ({mapping.author or 'command line'}, "
            f"{day(mapping.saved_at)}). {'; '.join(used)}.",
        )


def remember(kind: Kind, plan: Plan, user: User, filename: str) -> None:
    """Keep the mapping of a file that has been imported, in place of any for the same headings."""
    if not (plan.table and isinstance(kind, TableKind)):
        return
    stored, options = _stored(kind, plan, user), plan.settings.options
    last = stored.first()
    chosen = {
        name: each.chosen
        for name, each in plan.settings.items()
        # A column with no heading, or a repeated one, is known only by its place.
        if name.startswith(_MAPPED) and each.chosen and not _is_by_place(plan, name)
    }
    if "unit" in options:
        asked = (
            h for h in plan.table.headings if h.column and h.unit and not h.remark and len(h.column.units) > 1
        )
        chosen = {f"unit:{h.column.name}": h.unit for h in asked if h.column and h.unit} | chosen
    if last and options.get(REMEMBERED) == "yes":
        # This file may lack a word that the next has.
        chosen |= {
            name: value
            for name, value in last.options.items()
            if name.startswith("word:") and name not in plan.settings
        }
    if chosen == (last.options if last else {}):
        return
    stored.delete()
    if chosen:
        Mapping.objects.create(
            organization_id=user.organization_id,
            for_regulators=user.is_regulator,
            headings=_hash(heading.text for heading in plan.table.headings),
            kind=kind.name,
            options=chosen,
            filename=filename,
            author=author_of(user),
        )
        surplus = Mapping.objects.visible_to(user).values_list("pk", flat=True)[MOST_KEPT:]
        Mapping.objects.filter(pk__in=list(surplus)).delete()


def _is_by_place(plan: Plan, name: str) -> bool:
    assert plan.table
    return any(
        name == f"column:{heading.title}" and heading.title != heading.text for heading in plan.table.headings
    )


def _stored(kind: Kind, plan: Plan, user: User) -> MappingQuerySet:
    headings = [heading.text for heading in plan.table.headings] if plan.table else []
    return Mapping.objects.visible_to(user).filter(kind=kind.name, headings=_hash(headings))


def _hash(headings: Iterable[str]) -> str:
    return hashlib.sha256(repr(sorted(filter(None, headings))).encode()).hexdigest()
