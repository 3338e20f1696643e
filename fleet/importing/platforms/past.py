"""What lists have said of each platform before, and who last set each of its values."""

from collections import defaultdict
from datetime import date, datetime
from typing import Any, NamedTuple

from fleet.accounts.models import Role, User
from fleet.importing.platforms.rows import Record
from fleet.platforms.editing import RECORD_FIELDS, Differences
from fleet.platforms.models import Change, Listing, Merger, Platform

OWN = "own"
DATES = frozenset(
    name for name in RECORD_FIELDS if Platform._meta.get_field(name).get_internal_type() == "DateField"
)


def source_name(publisher: str, user: User) -> str:
    """Whose list a file is, as "BSEE", or "own@7" for a table from the operator with the id 7."""
    return f"{publisher or OWN}{'' if user.sees_everything else f'@{user.organization_id}'}"


class Step(NamedTuple):
    """One entry of a platform's history."""

    fields: Differences | None
    """None where it added the platform."""
    file: str
    listed_by: str
    author: str | None
    role: str | None
    organization: int | None
    at: datetime

    def is_from(self, source: str) -> bool:
        """Whether it imported a list of this source. Of 0.1.0's imports, only the author is known."""
        if self.listed_by or not self.file:
            return self.listed_by == source
        return source.partition("@")[2] == (str(self.organization) if self.role == Role.OPERATOR else "")

    def is_a_persons(self, source: str) -> bool:
        """Whether it was typed, or came from an operator's list other than this source's."""
        return not self.file or (self.role == Role.OPERATOR and not self.is_from(source))


class Past(NamedTuple):
    """One platform's past, as one source's next list needs it."""

    own: Record
    """What this source last said. It is empty if the source has never listed the platform."""
    others: Record
    """What the last import of any source said."""
    twins: list[Record]
    """The values of twins merged into it: all for a row of the twin, else those not listed since."""
    setters: dict[str, Step]


class Pasts:
    """The history of every platform that a user may see, read in three queries."""

    def __init__(self, user: User, source: str, stored: dict[int, Record]) -> None:
        self.source, self.stored = source, stored
        self.steps: dict[int, list[Step]] = defaultdict(list)
        self.listings: dict[int, Record] = {}
        self.twins: dict[int, list[Record]] = defaultdict(list)
        if not stored:
            return
        changes = Change.objects.visible_to(user).own().order_by("id")
        who = ("author__username", "author__role", "author__organization")
        for id, action, *step in changes.values_list(
            "platform", "action", "fields", "source", "listed_by", *who, "at"
        ):
            if step[0] or action == Change.Action.ADDED:
                self.steps[id].append(Step(*step))
        listings = Listing.objects.visible_to(user).filter(listed_by=source)
        self.listings = {id: native(cells) for id, cells in listings.values_list("platform", "cells")}
        for id, record in Merger.objects.visible_to(user).values_list("platform", "twin_record"):
            self.twins[id].append(native(record))

    def of(self, id: int, row: Record | None = None) -> Past:
        """Wind a platform's record back to when it was added, and play its history forward."""
        steps = self.steps.get(id, [])
        first = {name: value for name, value in self.stored[id].items() if name not in ("retired", "version")}
        for step in reversed(steps):
            first |= {name: before for name, (before, _) in (step.fields or {}).items()}
        past = Past({}, {}, [], {})
        for step in steps:
            values = {name: after for name, (_, after) in step.fields.items()} if step.fields else first
            given = native(values)
            past.setters.update(dict.fromkeys(values if step.fields else given, step))
            if step.file:
                past.others.update(given)
            if step.is_from(self.source):
                past.own.update(given)
        listing = self.listings.get(id, {})
        past.own.update(listing)
        for twin in self.twins.get(id, ()):
            is_its_row = row and any(
                row.get(n) == twin.get(n) != self.stored[id].get(n) for n in ("key", "name") if n in row
            )
            past.twins.append({name: twin[name] for name in twin if is_its_row or name not in listing})
        return past

    def listed_key(self, id: int) -> str | None:
        """The key that this source last gave the platform."""
        steps = self.steps.get(id, ())
        if len(steps) == 1 and id not in self.listings and not steps[0].fields:
            return self.stored[id].get("key") if steps[0].is_from(self.source) else None
        return self.of(id).own.get("key")

    def is_imported(self, id: int) -> bool:
        return any(step.file for step in self.steps.get(id, ()))

    def is_listed(self, id: int) -> bool:
        """Whether a list of this source has had the platform."""
        return id in self.listings or any(step.is_from(self.source) for step in self.steps.get(id, ()))

    def former_states(self, names: tuple[str, ...]) -> list[tuple[int, Record]]:
        """Each record as it was before each correction of one of these fields, and as its merged twins were.

        With these, a keyless list still finds a platform that someone has corrected.
        """
        states = [(id, twin) for id, twins in self.twins.items() for twin in twins if id in self.stored]
        for id, state in self.stored.items():
            for step in reversed(self.steps.get(id, [])):
                before = (
                    native({name: step.fields[name][0] for name in names if name in step.fields})
                    if step.fields
                    else {}
                )
                if before and ("latitude" in (earlier := state | before)) == ("longitude" in earlier):
                    state = earlier
                    states.append((id, state))
        return states


def native(values: dict[str, Any]) -> Record:
    """Plain JSON values as a record: with dates, and with no entry for what is empty."""
    return {
        name: date.fromisoformat(value) if name in DATES and isinstance(value, str) else value
        for name, value in values.items()
        if value is not None
    }


def plain(value: Any) -> Any:
    """A record's value as JSON has it."""
    return value.isoformat() if isinstance(value, date) else value
