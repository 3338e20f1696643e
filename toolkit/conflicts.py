"""Two people editing one record: the second to save is told, and overwrites nothing."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from reliability.schema import Refusal


class EditConflict(Refusal):
    """Raised when a record changed after its editor opened it. The API answers this with a 409."""


def require_unchanged(
    noun: str, *, seen: object, stored: object, by: str = "Someone else", field: str = "version"
) -> None:
    """Raise `EditConflict` unless the version that the editor saw is still the stored one.

    Call it while holding the record's lock. Give None as `stored` for a record that has been deleted.
    """
    if stored is None or seen != stored:
        raise EditConflict(f"{by} changed this {noun} after you opened it.", field)


class Difference(NamedTuple):
    """One field that someone else changed, in words."""

    label: str
    opened: str
    theirs: str
    mine: str | None
    """What this editor typed instead, or None if they left it alone or typed the same."""


class Conflict(NamedTuple):
    """What `parts/conflict.html` tells an editor whose form was out of date."""

    noun: str
    by: object
    """Who saved last, if that is known."""
    differences: list[Difference]


def merge(
    opened: Mapping[str, Any], stored: Mapping[str, Any], typed: Mapping[str, Any]
) -> tuple[dict[str, Any], set[str]]:
    """The stored values that a stale form must take over, and the fields that both editors changed.

    Both are empty where saving `typed` would undo nothing. Each argument maps a field to its value.
    """
    theirs = {name for name in stored if name in opened and stored[name] not in (opened[name], typed[name])}
    clashes = {name for name in theirs if typed[name] != opened[name]}
    return {name: stored[name] for name in theirs - clashes}, clashes
