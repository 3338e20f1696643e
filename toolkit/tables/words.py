"""Let the user say what a word means, where a column's choices do not know it."""

from typing import Any

from toolkit.tables.columns import Choice, Style, UnknownWord, as_text
from toolkit.tables.limits import Cell, shown
from toolkit.tables.settings import Settings
from toolkit.tables.table import Heading

NOT_KNOWN = "unknown"
MAX_OFFERED = 60
"""A column with more unknown words than this is the wrong column."""


def mapped_word(settings: Settings, heading: Heading, cell: Cell, fault: UnknownWord) -> Any:
    """What the user has said that the word means, by the setting "word:COLUMN:WORD". If nothing, `fault`."""
    assert heading.column
    choice, word = heading.column.type, _folded(as_text(cell)[:100])
    name = f"word:{heading.column.name}:{word}"
    chosen = next((value for given, value in settings.options.items() if _folded(given) == name), None)
    is_full = name not in settings and sum(each.startswith("word:") for each in settings) >= MAX_OFFERED
    if not isinstance(choice, Choice) or not word.isprintable() or (is_full and not chosen):
        raise fault
    choices = choice.offered | ({} if heading.column.required else {NOT_KNOWN: "Not known"})
    setting = settings.offer(name, f"{shown(cell)} in {shown(heading.title)}", choices, chosen=chosen)
    if not setting.chosen:
        raise fault
    return choice.read(setting.chosen, Style()) if setting.chosen in choice.offered else None


def _folded(text: str) -> str:
    return " ".join(text.split()).casefold()
