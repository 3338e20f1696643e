"""What a question stands for. Measures and assumptions follow that, whatever its number or its words."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import lru_cache
from typing import Any, Literal

from reliability.screening.shipped import QUESTIONS

Fact = Literal[
    "manned",
    "evacuated",
    "stores_crude",
    "producing_wells",
    "well_valves_work",
    "has_risers",
    "riser_valves_work",
    "significant_production",
    "several_functions",
    "linked_to_others",
    "affects_others",
    "breaks_contracts",
    "costly_to_replace",
]
"""Each is what a yes means."""
Row = Mapping[str, Any]
"""A question, as a policy's document has it."""


@lru_cache(maxsize=1024)
def gist(question: str) -> str:
    """A question's words, less case, spacing and the closing mark, which do not change what is asked."""
    return " ".join(re.sub(r"[?.\s]+$", "", question).casefold().split())


def counterparts(old: Sequence[Row], new: Sequence[Row]) -> dict[str, str]:
    """For each question of an edited tree, the number that it had before; a new question has none.

    It is known by its fact, else by its words, else by its number.
    """
    found: dict[str, str] = {}
    keys: list[Callable[[Row], Hashable]] = [
        lambda row: row.get("stands_for"),
        lambda row: gist(row["text"]),
        lambda row: row["id"],
    ]
    for key in keys:
        groups: dict[Hashable, tuple[list[Row], list[Row]]] = defaultdict(lambda: ([], []))
        for side, (rows, taken) in enumerate(((old, set(found.values())), (new, set(found)))):
            for row in rows:
                if row["id"] not in taken and key(row):
                    groups[key(row)][side].append(row)
        for before, after in groups.values():
            found |= {now["id"]: was["id"] for was, now in _paired(before, after) if _may_be_one(was, now)}
    return found


def _paired(before: list[Row], after: list[Row]) -> list[tuple[Row, Row]]:
    """Pair questions that are alike, as a tree may ask one thing on several branches."""
    by_number = [(was, now) for was in before for now in after if was["id"] == now["id"]]
    renumbered = len(by_number) < len(before) == len(after)
    return list(zip(before, after, strict=True)) if renumbered else by_number


def _may_be_one(was: Row, now: Row) -> bool:
    return len({was.get("stands_for"), now.get("stands_for")} - {None}) < 2


def with_facts(trees: Any) -> Any:
    """Trees that say nothing of facts, as those of release 0.1.0, with the shipped questions' facts."""
    try:
        if any("stands_for" in row for tree in trees.values() for row in tree):
            return trees
        return {name: _with_facts(tree, QUESTIONS[name]) for name, tree in trees.items()}
    except (AttributeError, KeyError, TypeError):
        # They are malformed, and validation will say where.
        return trees


def _with_facts(tree: list[Row], shipped: list[dict[str, Any]]) -> list[Row]:
    rows = [{**row, "stands_for": row.get("fact")} for row in tree]
    by_id, numbers = {row["id"]: row for row in shipped}, counterparts(shipped, rows)
    for row in rows:
        if row["stands_for"]:
            continue
        if was := by_id.get(numbers.get(row["id"], "")):
            # Other words may mean the opposite, so then an answer must still lead where it did.
            same = (
                gist(was["text"]) == gist(row["text"]) or was["yes"] == row["yes"] or was["no"] == row["no"]
            )
            row["stands_for"] = was["stands_for"] if same else None
    return list(rows)
