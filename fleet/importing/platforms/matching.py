"""Pair rows with stored platforms, one to one: by key, by being identical, by likeness, then by position."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from fleet.accounts.models import fold_name
from fleet.importing.platforms.labels import Labels
from fleet.importing.platforms.neighbours import ByName, BySpot, Stored
from fleet.importing.platforms.rows import UNNAMED, Listed, Record
from fleet.importing.platforms.same_structure import (
    Likeness,
    installed_together,
    is_resurveyed,
    likeness,
    likeness_by_key,
    same_value,
)
from fleet.platforms.keys import publisher_of
from fleet.platforms.names import may_be_one, words_of
from fleet.platforms.twins import SAME_SPOT_M
from reliability.schema import Refusal

IDENTITY = ("name", "area", "block", "latitude", "longitude", "installed")
MAX_COMPARISONS = 1_000_000


class Known(NamedTuple):
    """What a stored platform's keys and history say of it."""

    keys: list[str]
    listed_key: str | None
    """The key that this list's source last gave it."""
    is_imported: bool = False


class _Pair(NamedTuple):
    rank: tuple[Likeness, int, bool]
    """The second is minus the number of fields that disagree; the third, that both stand or neither."""
    row: int
    id: int


class Matcher:
    """Pairs a list's rows with stored platforms, in `matches`.

    `lookalikes` settles doubtful rows: "new", "same", or None to leave them in `doubts`.
    """

    def __init__(
        self,
        rows: list[Listed],
        stored: dict[int, Record],
        lookalikes: str | None,
        known: Mapping[int, Known] | None = None,
    ) -> None:
        self.rows, self.stored, self.lookalikes = rows, stored, lookalikes
        self.known = known or {
            id: Known([record["key"]] if "key" in record else [], record.get("key"))
            for id, record in stored.items()
        }
        self.matches: dict[int, int] = {}
        """Platform id by row number."""
        self.doubts: dict[int, list[int]] = defaultdict(list)
        self.repeats: set[int] = set()
        """Rows for a platform that another row has by another of its keys, as merged twins do."""
        self.labels = Labels([*stored.values(), *(row.record for row in rows if stored)])
        self._taken: set[int] = set()

    def match(self, former: Iterable[Stored]) -> None:
        """Fill `matches` and `doubts`.

        `former` are earlier states of records whose name, place or date has since been corrected.
        """
        if not self.stored:
            return
        former = list(former)
        self._match_keys(former)
        if self._free_rows() and len(self._taken) < len(self.stored):
            self._match_identical()
            self._match_alike([*self.stored.items(), *former])
            self._match_spots()
        free = {
            row: [id for id in dict.fromkeys(ids) if id not in self._taken]
            for row, ids in self.doubts.items()
            if row not in self.matches
        }
        self.doubts = {row: ids for row, ids in free.items() if ids and self.lookalikes != "new"}

    def _keyed_pairs(self, former: list[Stored]) -> list[tuple[Likeness, bool, bool, int, int, str]]:
        """Each row with each platform that has its key, the surest first."""
        holders, states = defaultdict(list), defaultdict(list)
        for id, known in self.known.items():
            for key in known.keys:
                holders[key].append(id)
        for id, state in (*self.stored.items(), *former):
            states[id].append(self.labels.split(state))
        pairs = []
        for row in self.rows:
            for id in holders.get(row.record.get("key", ""), ()):
                record, stored = self.labels.split(row.record), self.stored[id]
                alike = max(likeness_by_key(record, state, row.published) for state in states[id])
                is_theirs = same_value("operator", record.get("operator"), stored.get("operator"))
                pairs.append(
                    (alike, is_theirs, record["key"] == stored.get("key"), -row.row, id, record["key"])
                )
        return sorted(pairs, reverse=True)

    def _match_keys(self, former: list[Stored]) -> None:
        paired_by: dict[int, str] = {}
        for alike, _, _, minus_row, id, key in self._keyed_pairs(former):
            if not alike or (number := -minus_row) in self.matches or number in self.repeats:
                continue
            if alike == Likeness.DOUBTFUL and self.lookalikes != "same":
                self.doubts[number].append(id)
            elif id not in self._taken:
                self._pair(number, id)
                paired_by[id] = key
            elif paired_by[id] != key:
                self.repeats.add(number)

    def _has_rival_key(self, row: Listed, id: int) -> bool:
        """Whether the row's source knows the platform by another key, which makes them two structures."""
        known, key = self.known[id], row.record.get("key")
        if not key or key == known.listed_key or key in known.keys:
            return False
        if (publisher := publisher_of(key)) and row.published:
            return publisher in map(publisher_of, known.keys)
        operators = {
            fold_name(each["operator"]) for each in (row.record, self.stored[id]) if "operator" in each
        }
        if len(operators) > 1 and not publisher:
            return False  # Each operator has ids of its own.
        return bool(known.listed_key) and publisher_of(known.listed_key or "") == publisher

    def _pair(self, row: int, id: int) -> None:
        self.matches[row] = id
        self._taken.add(id)

    def _free_rows(self) -> list[Listed]:
        return [row for row in self.rows if row.row not in self.matches and row.row not in self.repeats]

    def _match_identical(self) -> None:
        """Pair each free row with a stored platform that has the same values.

        Rows that nothing tells apart pair off in order, so twins stay two.
        """
        fields = sorted({*IDENTITY, *(name for row in self.rows for name in row.record)})
        waiting = defaultdict(list)
        for id, record in reversed(self.stored.items()):
            if id not in self._taken:
                waiting[_signature(record, fields)].append(id)
        for row in self._free_rows():
            if ids := waiting.get(_signature(row.record, fields)):
                self._pair(row.row, ids.pop())

    def _match_alike(self, states: list[Stored]) -> None:
        """Pair the remaining rows by likeness, the surest first. A tie or a weak likeness is a doubt."""
        pairs = sorted(self._candidates(states), key=lambda pair: pair.rank, reverse=True)
        least = Likeness.VAGUE if self.lookalikes == "same" else Likeness.BY_NAME
        keyed = {row.row for row in self.rows if "key" in row.record}
        unsure: set[int] = set()
        for (alike, *_), equals in groupby(pairs, key=lambda pair: pair.rank):
            open_pairs = {
                (row, id) for _, row, id in equals if row not in self.matches and id not in self._taken
            }
            rows, ids = Counter(row for row, _ in open_pairs), Counter(id for _, id in open_pairs)
            for row, id in sorted(open_pairs):
                if (
                    alike >= least
                    and rows[row] == ids[id] == 1
                    and row not in self.doubts
                    and id not in unsure
                ):
                    self._pair(row, id)
                # A key of its own outweighs a likeness in name alone.
                elif row not in keyed or alike not in (Likeness.VAGUE, Likeness.BY_NAME):
                    self.doubts[row].append(id)
                    unsure.add(id)

    def _candidates(self, states: list[Stored]) -> Iterator[_Pair]:
        split = self.labels.split
        index = ByName((id, split(record)) for id, record in states if id not in self._taken)
        stored_names = Counter(map(_name, self.stored.values()))
        listed_names = Counter(_name(row.record) for row in self.rows)
        stored_left = Counter(_name(record) for id, record in self.stored.items() if id not in self._taken)
        listed_left = Counter(_name(row.record) for row in self._free_rows())
        comparisons = 0
        for row in self._free_rows():
            name, record = _name(row.record), split(row.record)
            # The only one of its name, or the last when all the others have paired off.
            unique = stored_left[name] <= 1 == listed_left[name] and (
                stored_names[name] - stored_left[name] == listed_names[name] - 1
            )
            for id, state in index.like(record):
                if (comparisons := comparisons + 1) > MAX_COMPARISONS:
                    raise Refusal("Too many rows share a name and have no position. Give the rows keys.")
                if self._has_rival_key(row, id) or not may_be_one(record.get("name", UNNAMED), state["name"]):
                    continue
                keys, key = self.known[id].keys, record.get("key")
                both_keyed = bool(key and keys) and key != self.known[id].listed_key
                by_label = (
                    record is not row.record or self.stored[id]["name"] != split(self.stored[id])["name"]
                )
                alike = likeness(record, state, unique, by_label or both_keyed)
                if alike < Likeness.RESURVEYED and row.published and is_resurveyed(record, state):
                    alike = Likeness.RESURVEYED
                if alike and not (both_keyed and alike in (Likeness.VAGUE, Likeness.BY_NAME)):
                    stands_alike = _is_gone(record) == _is_gone(state)
                    yield _Pair((alike, -_disagreements(record, state), stands_alike), row.row, id)

    def _match_spots(self) -> None:
        """Pair by position alone what is left, where a publisher's structure may have another name."""
        spots = BySpot(
            (id, each)
            for id, each in self.stored.items()
            if id not in self._taken and self.known[id].is_imported
        )
        pairs = [
            (row, id)
            for row in self._free_rows()
            if row.row not in self.doubts
            for id, stored in spots.within(SAME_SPOT_M, row.record)
            if (row.published or any(map(publisher_of, self.known[id].keys)))
            and (dated := installed_together(row.record, stored)) is not False
            and (dated or row.published or _is_gone(row.record) == _is_gone(stored))
            and not self._has_rival_key(row, id)
        ]
        rows, ids = Counter(row.row for row, _ in pairs), Counter(id for _, id in pairs)
        for row, id in pairs:
            ending = words_of(self.stored[id]["name"])
            is_sure = row.published or words_of(row.record.get("name", ""))[-len(ending) :] == ending
            if rows[row.row] == ids[id] == 1 and (
                is_sure or self.lookalikes == "same" or installed_together(row.record, self.stored[id])
            ):
                self._pair(row.row, id)
            else:
                self.doubts[row.row].append(id)


def _is_gone(record: Record) -> bool:
    return "removed" in record or record.get("status") == "removed" or record.get("retired", False)


def _name(record: Record) -> str:
    return fold_name(record.get("name", UNNAMED))


def _signature(record: Record, fields: list[str]) -> tuple[Any, ...]:
    folded = record | {"name": _name(record), "operator": fold_name(record.get("operator", ""))}
    return tuple(round(value, 9) if isinstance(value, float) else value for value in map(folded.get, fields))


def _disagreements(row: Record, stored: Record) -> int:
    return sum(name in stored and not same_value(name, value, stored[name]) for name, value in row.items())
