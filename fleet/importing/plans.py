"""What importing a file would do."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from toolkit.tables.settings import Setting, Settings
from toolkit.tables.table import RowProblem, Table


class Entry(NamedTuple):
    """One record that an import would add or change."""

    row: int
    label: str
    record: Any
    """Whatever the kind needs to write it."""
    changes: Mapping[str, list[Any]] = {}
    """Each changed field, as [before, after] in plain JSON values."""


class Clash(NamedTuple):
    """A cell that differs from a value which a person, or another list, has since given."""

    row: int
    label: str
    platform: int
    field: str
    """Latitude stands for the whole position."""
    stored: dict[str, Any]
    """The field, or both of the position's, in plain JSON values. So is `listed`."""
    listed: dict[str, Any]
    author: str
    at: datetime
    file: str
    """The import that gave the stored value; empty if it was typed."""
    answer: str = ""
    """"keep" or "replace", once the user has said."""

    @property
    def option(self) -> str:
        """The name of the setting that answers it."""
        return f"typed:{self.platform}:{self.field}"


@dataclass
class Plan:
    """What an import would add, change and refuse, and how its file was read."""

    settings: Settings = field(default_factory=lambda: Settings({}))
    table: Table | None = None
    new: list[Entry] = field(default_factory=list)
    changed: list[Entry] = field(default_factory=list)
    unchanged: int = 0
    problems: list[RowProblem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """Sentences on how the file was read."""
    warnings: list[str] = field(default_factory=list)
    """Sentences on effects that the user may not expect."""
    clashes: list[Clash] = field(default_factory=list)
    """Where both the file and a person have changed a value. The file wins unless the answer is "keep"."""
    kept: list[Clash] = field(default_factory=list)
    """Where only the stored value has changed since the last list, and so stays."""
    left_out: dict[int, str] = field(default_factory=dict)
    """The labels, by id, of standing platforms that the source's earlier lists had and this one lacks."""
    overlay: Any = None
    """The `Overlay` of an import that lays values over platforms."""

    def refuse(self, row: int, message: str, column: str = "") -> None:
        """Mark a bad row. `column` is a declared column's name, which is shown as the file's heading."""
        heading = self.table.heading_of(column) if self.table else ""
        self.problems.append(RowProblem(row, heading or column.replace("_", " "), message))

    @property
    def questions(self) -> list[Setting]:
        """The settings that the user must choose before the file can be imported."""
        return self.settings.questions

    @property
    def replaced(self) -> list[Clash]:
        """The people's values that the file replaces."""
        return [clash for clash in self.clashes if clash.answer != "keep"]

    @property
    def bad_rows(self) -> int:
        return len({problem.row for problem in self.problems})

    @property
    def counts(self) -> dict[str, int]:
        return {
            "new": len(self.new),
            "changed": len(self.changed),
            "unchanged": self.unchanged,
            "bad_rows": self.bad_rows,
        }

    @property
    def fingerprint(self) -> str:
        """A hash of the plan, which differs if it would now write something else than was previewed."""
        digest = hashlib.sha256(repr((sorted(self.settings.options.items()), self.counts)).encode())
        for entry in (*self.new, *self.changed):
            digest.update(repr((entry.row, entry.changes)).encode())
        return digest.hexdigest()


def outcome_in_words(counts: Mapping[str, int]) -> str:
    """A plan's `counts` as a phrase, such as "3 new, 1 changed, 0 unchanged"."""
    words = f"{counts['new']:,} new, {counts['changed']:,} changed, {counts['unchanged']:,} unchanged"
    bad = counts["bad_rows"]
    return f"{words}, {bad:,} bad row{'s' * (bad > 1)} skipped" if bad else words
