"""Lay a file's values over stored platforms by a three-way merge, so that nobody's typing is undone.

Each cell is compared with the stored value, and with what the same source said last time.
"""

from functools import cached_property

from fleet.accounts.models import User
from fleet.importing.plans import Clash, Entry, Plan
from fleet.importing.platforms import storage
from fleet.importing.platforms.operators import Operators
from fleet.importing.platforms.past import Past, Pasts, plain, source_name
from fleet.importing.platforms.rows import Record
from fleet.importing.platforms.same_structure import is_news, metres_apart
from fleet.platforms.choices import Status, region_at
from fleet.platforms.editing import OTHER_KEY, RECORD_FIELDS
from fleet.platforms.keys import other_keys_of
from fleet.platforms.models import Platform, inconsistencies, is_to_come, label_of
from fleet.platforms.regions import POSITION, following_regions
from fleet.platforms.status import status_by_dates
from reliability.schema import Refusal
from toolkit.tables.limits import shown

TYPED = {
    "keep": "Keep every value that a person gave",
    "replace": "Take the file’s, where its cell has changed",
    "overwrite": "Take the file’s, even where its cell has not changed",
}
SAME_POSITION_M = 1
"""A publisher's formats round one position differently."""


class Overlay:
    """The changes that one import makes to stored platforms. `publisher` names whose file it is."""

    def __init__(self, plan: Plan, user: User, publisher: str = "") -> None:
        self.plan, self.user, self.source = plan, user, source_name(publisher, user)
        self.stored = storage.stored_records(user)
        self.operators = Operators(user)
        self.pasts = Pasts(user, self.source, self.stored)
        self.entries: list[Entry] = []
        self.listings: dict[int, Record] = {}
        """What the source has now said of each platform, where that is new."""
        plan.overlay = self

    @cached_property
    def keys(self) -> dict[int, list[str]]:
        """All of each platform's keys, its own first."""
        others = other_keys_of(Platform.objects.visible_to(self.user))
        return {
            id: [record["key"], *others[id]] if "key" in record else others[id]
            for id, record in self.stored.items()
        }

    def lay(
        self, row: int, id: int, values: Record, fallbacks: Record | None = None, keys: Record | None = None
    ) -> Entry | None:
        """Merge a row's values into a platform's, and return the change, if any. A misfit is a bad row.

        `fallbacks` fill only what is empty and was never set. `keys` are a new key or other key for it.
        """
        stored, past = self.stored[id], self.pasts.of(id, values)
        values = {name: value for name, value in values.items() if value is not None}
        clashes, kept = len(self.plan.clashes), len(self.plan.kept)
        taken = self._taken(row, id, values, past)
        unset = {name: value for name, value in (fallbacks or {}).items() if name not in past.setters}
        record = settled(unset | stored | taken | (keys or {}))
        if "latitude" in values:
            self._move_region(id, record)
        arrived = is_to_come(stored.get("installed")) and not is_to_come(record.get("installed"))
        if arrived and record.get("status") == Status.PLANNED and "status" not in values:
            del record["status"]
        if record != stored and not is_consistent(self.plan, row, record):
            del self.plan.clashes[clashes:], self.plan.kept[kept:]
            return None
        if not past.own or past.twins or any(past.own.get(name) != value for name, value in values.items()):
            self.listings[id] = past.own | values
        if record == stored:
            return None
        names = (name for name in (*RECORD_FIELDS, OTHER_KEY) if record.get(name) != stored.get(name))
        changes = {name: [plain(stored.get(name)), plain(record.get(name))] for name in names}
        entry = Entry(row, label(record), record | {"id": id, "version": stored["version"] + 1}, changes)
        self.entries.append(entry)
        return entry

    def _taken(self, row: int, id: int, values: Record, past: Past) -> Record:
        """Those of the values that replace the stored ones."""
        stored = self.stored[id]
        taken: Record = {}
        for name in values:
            if name in ("key", "longitude") or (name != "latitude" and values[name] == stored.get(name)):
                continue
            cell = {each: values[each] for each in (POSITION if name == "latitude" else (name,))}
            news = {each: cell[each] for each in cell if is_news(each, cell[each], stored.get(each))}
            if news and self._wins(row, id, cell, past):
                taken |= news
        return taken

    def _wins(self, row: int, id: int, cell: Record, past: Past) -> bool:
        """Whether a cell replaces a stored value that differs. What a user should know goes in the plan."""
        stored, name = self.stored[id], next(iter(cell))
        now = {each: stored.get(each) for each in cell}
        setters = [past.setters[each] for each in cell if each in past.setters]
        is_a_twins = any(self._repeats(cell, twin) for twin in past.twins)
        if not setters or (self._repeats(now, past.own) and not is_a_twins):
            return True  # Nobody has changed it since this source gave it.
        setter = max(setters, key=lambda step: step.at)
        before, listed = ({each: plain(value) for each, value in side.items()} for side in (now, cell))
        author = setter.author or "the command line"
        clash = Clash(row, label(stored), id, name, before, listed, author, setter.at, setter.file)
        is_old = is_a_twins or self._repeats(cell, past.own if name in past.own else past.others)
        if is_old and self._answer(clash) != "overwrite":
            self.plan.kept.append(clash)
            return False
        if not setter.is_a_persons(self.source):
            return True
        answer = self._answer(clash).replace("overwrite", "replace")
        self.plan.clashes.append(clash._replace(answer=answer))
        return answer != "keep"

    def _repeats(self, cell: Record, said: Record) -> bool:
        """Whether a cell says what was said before."""
        if any(name not in said or value is None for name, value in cell.items()):
            return False
        if "latitude" in cell:
            return (metres_apart(cell, said) or 0) <= SAME_POSITION_M
        ((name, value),) = cell.items()
        return not is_news(
            name, value, self.operators.present(said[name]) if name == "operator" else said[name]
        )

    def _answer(self, clash: Clash) -> str:
        settings = self.plan.settings
        for_all = settings.offer("typed", "Values that differ from a person’s", TYPED).chosen
        if (own := settings.options.get(clash.option)) and own not in TYPED:
            raise Refusal(f"{shown(own)} should be one of: {', '.join(TYPED)}.", clash.option)
        return own or for_all or ""

    def _move_region(self, id: int, record: Record) -> None:
        """Give the record the region of its position, where its platform's region follows the position.

        A row that only repeats the stored region chooses nothing. Nor does one that repeats the region which
        the platform left on moving, or an export with a corrected position would undo itself next time.
        """
        here = region_at(record.get("latitude"), record.get("longitude"))
        if here not in ("", record.get("region")):
            left = following_regions([id]).get(id)
            if left is not None and record.get("region") in (left, self.stored[id].get("region")):
                record["region"] = here


def write_overlay(plan: Plan, file: str) -> None:
    """Save what the plan's `Overlay` has laid, with its history and the base for the next merge."""
    if overlay := plan.overlay:
        storage.change(overlay.entries, overlay.user, file, overlay.source)
        cells = {
            id: {name: plain(value) for name, value in said.items()} for id, said in overlay.listings.items()
        }
        storage.remember(cells, overlay.source)


def settled(record: Record) -> Record:
    """The record, with the region of its position if it has none, and a status that fits its dates."""
    if "region" not in record and "latitude" in record:
        record["region"] = region_at(record["latitude"], record["longitude"])
    if "status" in record:
        record["status"] = status_by_dates(record["status"], record.get("installed"), record.get("removed"))
    return record


def is_consistent(plan: Plan, row: int, record: Record) -> bool:
    """Whether the record's fields agree with each other. If not, its row is refused."""
    problems = inconsistencies(record)
    for name, message in problems.items():
        plan.refuse(row, message, name)
    return not problems


def label(record: Record) -> str:
    return label_of(record.get("area", ""), record.get("block", ""), record["name"])
