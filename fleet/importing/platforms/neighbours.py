"""Find records by name and by place, since thousands may be named "A"."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

from fleet.importing.platforms.rows import UNNAMED, Record
from fleet.importing.platforms.same_structure import metres_apart
from fleet.platforms.names import forms_of, words_of

Stored = tuple[int, Record]
"""A platform's id, and its record as it is or as it once was."""
_SQUARES_PER_DEGREE = 100
_ANY = "any"


class ByName:
    """Records by their names, and then by square of the map or by area."""

    def __init__(self, states: Iterable[Stored]) -> None:
        self._found: dict[tuple[Any, ...], list[Stored]] = defaultdict(list)
        for state in states:
            square, area = _square(state[1]), _area(state[1])
            site = (area, words_of(state[1].get("block", "")))
            for name in forms_of(state[1]["name"]):
                for place in ((square,), site, (bool(square), area), (bool(square), _ANY)):
                    self._found[name, *place].append(state)

    def like(self, record: Record) -> Iterator[Stored]:
        """Those of a like name that may be in the record's place. One may come twice."""
        square, area = _square(record), _area(record)
        site = "block" in record and words_of(record["block"])
        areas = (area, None) if area else (_ANY,)
        places: list[tuple[Any, ...]] = [(False, each) for each in areas]
        if square:
            places += [(each,) for each in _around(square)]
        else:
            places += [(True, each) for each in areas]
        if square and site:
            places.append((area, site))
        for name, place in product(forms_of(record.get("name", UNNAMED)), places):
            yield from self._found.get((name, *place), ())


class BySpot:
    """Records by their positions."""

    def __init__(self, states: Iterable[Stored]) -> None:
        self._found: dict[Any, list[Stored]] = defaultdict(list)
        for state in states:
            self._found[_square(state[1], 10)].append(state)

    def within(self, metres: float, record: Record) -> list[Stored]:
        """Those that stand so close to the record. It looks no further than 50 m, and not at every one."""
        if not (square := _square(record, 10)):
            return []
        near = (state for each in _around(square) for state in self._found.get(each, [])[:100])
        return [state for state in near if (metres_apart(record, state[1]) or 0) <= metres]


def _square(record: Record, finer: int = 1) -> tuple[int, int] | None:
    if "latitude" not in record:
        return None
    scale = finer * _SQUARES_PER_DEGREE
    return round(record["latitude"] * scale), round(record["longitude"] * scale)


def _around(square: tuple[int, int]) -> Iterator[tuple[int, ...]]:
    return product(*((n - 1, n, n + 1) for n in square))


def _area(record: Record) -> tuple[str, ...] | None:
    return words_of(record["area"]) if "area" in record else None
