"""Whether a row and a record are the same structure: where no key says so, or a key may mislead."""

import math
from datetime import date
from enum import IntEnum
from typing import Any

from fleet.accounts.models import fold_name
from fleet.importing.platforms.rows import Record
from fleet.platforms.names import may_be_one, words_of
from fleet.platforms.twins import NEAR_M, SAME_SPOT_M, metres_between

FAR_M = 2_000
"""A correction of a position seldom moves it further."""


class Likeness(IntEnum):
    """How surely a row and a record are one structure. Higher is surer."""

    DIFFERENT = 0
    VAGUE = 1
    """Nothing tells them apart, and too little ties them together."""
    DOUBTFUL = 2
    """In much the same place, but something disagrees."""
    BY_NAME = 3
    RESURVEYED = 4
    """A publisher's structure, whose position it has since corrected."""
    BY_BLOCK = 5
    BY_POSITION = 6


def same_value(name: str, one: Any, other: Any) -> bool:
    """Whether two values of the field `name` agree, but for rounding or an operator's case and spacing."""
    if one == other or one is None or other is None:
        return one == other
    if isinstance(one, float):
        # A spreadsheet keeps only 15 digits.
        return math.isclose(one, other, rel_tol=1e-11, abs_tol=1e-12)
    return name == "operator" and fold_name(one) == fold_name(other)


def is_news(name: str, listed: Any, known: Any) -> bool:
    """Whether a listed value says anything that the known one does not."""
    # 1 January often means "that year", which is no reason to forget the day.
    if isinstance(known, date) and listed == date(known.year, 1, 1):
        return False
    return not same_value(name, listed, known)


def likeness_by_key(row: Record, stored: Record, published: bool) -> Likeness:
    """How surely a row is the record that has its key. Anyone may number their platforms from 1."""
    renamed = "name" in row and not may_be_one(row["name"], stored["name"])
    sold = _agree("operator", row, stored) is False
    if not (renamed or sold):
        return Likeness.BY_POSITION
    apart, dated = metres_apart(row, stored), installed_together(row, stored)
    elsewhere = False in (_agree("area", row, stored), _agree("block", row, stored))
    moved = elsewhere if apart is None else apart > FAR_M
    if sold and moved and (renamed or not published):
        return Likeness.DIFFERENT
    if published or (apart is not None and apart <= NEAR_M):
        return Likeness.BY_POSITION
    unlike = dated is False or (renamed and not dated)
    return Likeness.DOUBTFUL if (moved and renamed) or (sold and unlike) else Likeness.BY_POSITION


def likeness(row: Record, stored: Record, name_is_unique: bool, identified: bool = False) -> Likeness:
    """How surely a row and a record of like name are one structure, by place, date and operator.

    A row is `identified` if it is another source's, and only one platform can be meant by its label.
    """
    found = _likeness(row, stored, name_is_unique, identified)
    if words_of(row.get("name", "")) == words_of(stored["name"]) or "name" not in row:
        return found
    # A nickname alone may tell two neighbours apart.
    if (
        found == Likeness.BY_BLOCK
        and metres_apart(row, stored) is None
        and not (identified or installed_together(row, stored))
    ):
        return Likeness.DOUBTFUL
    return Likeness.DIFFERENT if found in (Likeness.VAGUE, Likeness.BY_NAME) else found


def is_resurveyed(row: Record, stored: Record) -> bool:
    """Whether a publisher's row and a record of the same name differ only a little, and only in position."""
    apart, dated = metres_apart(row, stored), installed_together(row, stored)
    if apart is None or False in (dated, _agree("area", row, stored), _agree("block", row, stored)):
        return False
    same_end = "removed" in row and row["removed"] == stored.get("removed")
    return words_of(row.get("name", "")) == words_of(stored["name"]) and apart <= (
        FAR_M if dated and same_end else NEAR_M
    )


def _likeness(row: Record, stored: Record, name_is_unique: bool, identified: bool) -> Likeness:
    apart, dated = metres_apart(row, stored), installed_together(row, stored)
    if apart is not None and apart <= SAME_SPOT_M and dated:
        return Likeness.BY_POSITION
    area, block = _agree("area", row, stored), _agree("block", row, stored)
    if identified and area and block and dated is not False and apart is not None:
        return Likeness.BY_BLOCK if apart <= NEAR_M else Likeness.DOUBTFUL
    if area is False or block is False or (apart or 0) > NEAR_M:
        return Likeness.DIFFERENT
    if apart is None and not (area and (block or dated)):
        return _without_a_place(row, stored, dated, name_is_unique)
    if dated is False:
        replaced = _gone_before(row, stored) or _gone_before(stored, row)
        return Likeness.DIFFERENT if replaced else Likeness.DOUBTFUL
    return Likeness.DOUBTFUL if (apart or 0) > SAME_SPOT_M else Likeness.BY_BLOCK


def _without_a_place(row: Record, stored: Record, dated: bool | None, name_is_unique: bool) -> Likeness:
    operator, depth = _agree("operator", row, stored), _agree("water_depth_m", row, stored)
    # A bare "A" is not one of the hundreds that a published list places.
    alike = all((name in row) == (name in stored) for name in ("area", "latitude"))
    if dated is False:
        return Likeness.VAGUE if name_is_unique and operator is not False else Likeness.DIFFERENT
    if operator is False:
        if alike and (dated or depth):
            return Likeness.VAGUE if depth is False else Likeness.BY_NAME
        return Likeness.VAGUE if name_is_unique and depth is not False else Likeness.DIFFERENT
    return Likeness.BY_NAME if name_is_unique or (alike and (dated or operator)) else Likeness.VAGUE


def _agree(name: str, row: Record, stored: Record) -> bool | None:
    """Whether the row and the record agree on a field, or None where either is silent."""
    if name not in row or name not in stored:
        return None
    one, other = row[name], stored[name]
    return same_value(name, one, other) or (isinstance(one, str) and words_of(one) == words_of(other))


def metres_apart(row: Record, stored: Record) -> float | None:
    if "latitude" not in row or "latitude" not in stored:
        return None
    return metres_between(row["latitude"], row["longitude"], stored["latitude"], stored["longitude"])


def installed_together(row: Record, stored: Record) -> bool | None:
    if "installed" not in row or "installed" not in stored:
        return None
    first, last = sorted((row["installed"], stored["installed"]))
    # 1 January often means "that year".
    return first in (last, date(last.year, 1, 1))


def _gone_before(earlier: Record, later: Record) -> bool:
    return "removed" in earlier and earlier["removed"] <= later["installed"]
