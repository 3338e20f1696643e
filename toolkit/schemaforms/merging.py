"""Merge a form that is out of date with what is now stored. A list is taken or kept whole."""

from collections.abc import Iterator
from typing import Any

from django.utils.text import Truncator

from toolkit.conflicts import Difference, merge
from toolkit.schemaforms.scalars import in_full, label_of
from toolkit.schemaforms.shapes import Shape, join
from toolkit.schemaforms.state import ON, locate


def values_in(shape: Shape, state: Any) -> dict[str, Any]:
    """Each single value and each list of a form's state, by path."""
    return {path: value for path, _, _, value in _leaves(shape, state)}


def merge_into(shape: Shape, state: Any, opened: dict[str, Any], stored: dict[str, Any]) -> list[Difference]:
    """Give `state` the changes stored since it was opened, except where it has its own. List them all."""
    taken, clashes = merge(opened, stored, values_in(shape, state))
    differences = [
        Difference(
            label,
            _in_words(part, opened[path]),
            _in_words(part, stored[path]),
            _in_words(part, typed) if path in clashes else None,
        )
        for path, label, part, typed in _leaves(shape, state)
        if path in taken or path in clashes
    ]
    for path, value in taken.items():
        if found := locate(shape, state, path):
            found[1][found[2]] = value
    return differences


def _leaves(
    shape: Shape, state: Any, path: str = "", label: str = ""
) -> Iterator[tuple[str, str, Shape, Any]]:
    if shape.kind != "group":
        yield path, label, shape, state
        return
    if ON in state:
        yield join(path, ON), label, Shape("flag"), state[ON]
    for part in shape.parts:
        inner = f"{label}, {label_of(part)}" if label else label_of(part)
        yield from _leaves(part, state[part.name], join(path, part.name), inner)


def _in_words(shape: Shape, value: Any) -> str:
    if not shape.is_list:
        return in_full(shape, value)
    rows = (", ".join(_in_words(part, cell) for *_, part, cell in _leaves(shape.row, row)) for row in value)
    return Truncator("\n".join(rows)).chars(400) or "No rows"
