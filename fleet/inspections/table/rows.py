"""What one row says, and which platform it says it of."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from fleet.accounts.models import User, fold_name
from fleet.importing.plans import Plan
from fleet.inspections.choices import DamageKind, Part, Severity
from fleet.inspections.editing import editable_fields
from fleet.inspections.models import Event, Finding, Inspection
from fleet.inspections.table.columns import NO_DAMAGE
from fleet.platforms.models import Platform, label_of
from fleet.tables.limits import shown
from fleet.tables.table import Row, Table
from reliability.schema import Refusal

SURVEY_FIELDS, FINDING_FIELDS = editable_fields(Inspection), editable_fields(Finding)
_IMPLIED_PART: dict[str, str] = {
    DamageKind.LEANING: Part.STRUCTURE,
    DamageKind.COLLAPSED: Part.STRUCTURE,
    DamageKind.DECK_DAMAGE: Part.DECK,
}


@dataclass
class Listed:
    """One row. The comparison fills in the records that it adds or corrects."""

    row: int
    platform: Platform
    survey: dict[str, Any]
    found: dict[str, Any]
    repair: Event | None
    inspection: Inspection = field(init=False)
    finding: Finding | None = None
    survey_changes: dict[str, list[Any]] = field(default_factory=dict)
    finding_changes: dict[str, list[Any]] = field(default_factory=dict)

    def new_finding(self) -> Finding:
        part = _IMPLIED_PART.get(self.found["kind"], Part.MEMBER)
        return Finding(
            platform=self.platform, **{"part": part, "severity": Severity.SIGNIFICANT} | self.found
        )


class _Register:
    def __init__(self, user: User) -> None:
        self.keyed: dict[str, Platform] = {}
        self.named: dict[str, list[Platform]] = defaultdict(list)
        needed = ("key", "name", "area", "block", "installed", "removed", "retired", "is_example")
        for platform in Platform.objects.visible_to(user).only(*needed):
            self.keyed[platform.key or ""] = platform
            for name in {_folded(platform.name), _folded(platform.label)}:
                self.named[name].append(platform)

    def platform_of(self, values: dict[str, Any]) -> Platform:
        if key := values.get("key"):
            if key not in self.keyed:
                raise Refusal(f"You have no platform with the key {shown(key)}.", "key")
            return self.keyed[key]
        if "platform" not in values:
            raise Refusal("Give the platform’s key or name.", "key")
        name = label_of(values.get("area", ""), values.get("block", ""), values["platform"])
        found = self.named.get(_folded(name)) or ([self.keyed[name]] if name in self.keyed else [])
        found = [each for each in found if not (each.is_example or each.retired)] or found
        if len(found) != 1:
            why = f"{len(found):,} platforms are" if found else "None of your platforms is"
            raise Refusal(f"{why} named {shown(name)}. Give its key.", "platform")
        return found[0]


def _folded(name: str) -> str:
    """People write "EI-231-A" too."""
    return fold_name(re.sub("[-_]", " ", name))


def listed_rows(table: Table, user: User, plan: Plan) -> list[Listed]:
    register, listed = _Register(user), []
    for row in table.rows():
        try:
            listed.append(_listed(row, register.platform_of(row.values)))
        except Refusal as refusal:
            plan.refuse(row.number, refusal.problems[0].message, refusal.problems[0].field)
    return listed


def _listed(row: Row, platform: Platform) -> Listed:
    values = row.values
    survey, found = (
        {n: values[n] for n in names if n in values} for names in (SURVEY_FIELDS, FINDING_FIELDS)
    )
    if found.get("kind") == NO_DAMAGE:
        found = {}
    if "kind" not in found and (found or "repaired_on" in values):
        raise Refusal("This row describes a finding, so needs the kind of damage.", "kind")
    repair = None
    if day := values.get("repaired_on"):
        work = values.get("repair", "Imported without a description.")
        repair = Event(platform=platform, kind="repair", happened_on=day, description=work)
        if day < survey["inspected_on"]:
            raise Refusal("Should not be before the damage was found.", "repaired_on")
        for message in repair.inconsistencies().values():
            raise Refusal(message, "repaired_on")
    listed = Listed(row.number, platform, survey, found, repair)
    listed.inspection = Inspection(platform=platform, **survey)
    for name, message in listed.inspection.inconsistencies().items():
        raise Refusal(message, name)
    return listed
