"""A platform's fields and changes, in the reader's words and units."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.utils.text import capfirst

from fleet.platforms.editing import OTHER_KEY, Differences
from fleet.platforms.models import Platform
from toolkit.units import format_length
from toolkit.web.tags import MISSING, day


def title_of(name: str) -> str:
    """The label of a platform's field."""
    return "Other key" if name == OTHER_KEY else capfirst(getattr(Platform, name).field.verbose_name)


def shown(name: str, value: Any) -> str:
    """A field's value as a page shows it. `value` is as `editing.snapshot` gives it."""
    field = getattr(Platform, "key" if name == OTHER_KEY else name).field
    if value is None:
        return MISSING
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if field.get_internal_type() == "DateField":
        return day(date.fromisoformat(value))
    if name.endswith("_m"):
        return format_length(value, 1)
    if name in ("latitude", "longitude"):
        return f"{value:.6f}°"
    return f"{value:,.10g}" if isinstance(value, float) else str(dict(field.flatchoices).get(value, value))


def title_of_cell(name: str) -> str:
    """The label of a field, where latitude stands for the whole position."""
    return "Position" if name == "latitude" else title_of(name)


def shown_field(name: str, record: Mapping[str, Any]) -> str:
    """One field of a snapshot as a page shows it, where latitude stands for the whole position."""
    names = (name, "longitude") if name == "latitude" and record.get(name) is not None else (name,)
    return ", ".join(shown(each, record.get(each)) for each in names)


def shown_differences(fields: Differences | None) -> list[tuple[str, str, str]]:
    """Each changed field, as its label, its old value and its new one."""
    return [
        (title_of(name), shown(name, old), shown(name, new)) for name, (old, new) in (fields or {}).items()
    ]
