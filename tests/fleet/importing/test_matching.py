"""Rows without keys: the same structure is found, and a look-alike is never taken for it."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fleet.importing.platforms.matching import Matcher
from fleet.importing.platforms.rows import Listed

BARE = {"name": "A", "operator": "Tern", "installed": date(1970, 1, 1), "water_depth_m": 40.0}
PLACED = BARE | {"area": "SM", "latitude": 29.322546, "longitude": -92.024974}
NEW, DOUBT = "new", "doubt"


def matched(rows, stored, lookalikes=None):
    listed = [Listed(number, row, {}, False) for number, row in enumerate(rows)]
    matcher = Matcher(listed, dict(enumerate(stored, 1)), lookalikes)
    matcher.match([])
    return [matcher.matches.get(n, DOUBT if n in matcher.doubts else NEW) for n in range(len(rows))]


@pytest.mark.parametrize("stored", [BARE, PLACED])
@pytest.mark.parametrize(
    "change",
    [
        *({"water_depth_m": 42.0}, {"operator": "Auk"}, {"removed": date(2020, 1, 1)}),
        *({"key": "1-1"}, {"name": "a"}, {"installed": date(1970, 6, 5)}),
    ],
)
def test_a_newer_row_finds_its_platform(stored, change):
    assert matched([stored | change], [stored | {"installed": date(1999, 1, 1)}, stored]) == [2]


@pytest.mark.parametrize(
    ("row", "stored", "outcome"),
    [
        (PLACED | {"latitude": 29.4}, PLACED, NEW),
        (PLACED | {"name": "B"}, PLACED, NEW),
        (PLACED | {"key": "2"}, PLACED | {"key": "1"}, NEW),
        (PLACED | {"installed": date(1990, 1, 1)}, PLACED | {"removed": date(1988, 1, 1)}, NEW),
        (BARE | {"operator": "Auk", "installed": date(1990, 1, 1)}, BARE, NEW),
        (PLACED | {"installed": date(1990, 1, 1)}, PLACED, DOUBT),
        (PLACED | {"latitude": 29.322381}, PLACED, DOUBT),
        (BARE | {"operator": "Auk", "water_depth_m": 9.0}, BARE, DOUBT),
    ],
)
def test_a_lookalike_is_not_merged(row, stored, outcome):
    assert matched([row], [stored]) == [outcome]
    assert matched([row], [stored], "new") == [NEW]
    assert matched([row], [stored], "same") == [1 if outcome == DOUBT else NEW]


def test_neighbours_keep_apart_when_both_change():
    stored = [PLACED, PLACED | {"latitude": 29.322381}]
    assert matched([record | {"operator": "Auk"} for record in reversed(stored)], stored) == [2, 1]


def test_a_bare_name_is_not_one_of_many():
    stored = [PLACED, PLACED | {"latitude": 28.0}]
    assert matched([{"name": "A", "manned": True}], stored) == [DOUBT]
    assert matched([{"name": "A", "manned": True}], stored, "same") == [DOUBT]


def test_a_second_twin_is_added():
    assert matched([BARE, BARE], [BARE]) == [1, NEW]


def test_twins_are_still_found_after_a_person_has_added_to_them():
    assert matched([{"name": "A"}] * 2, [{"name": "A", "installed": date(1970, 1, 1)}, {"name": "A"}]) == [
        2,
        1,
    ]


RECORDS = st.fixed_dictionaries(
    {"name": st.sampled_from("AB")},
    optional={"operator": st.sampled_from("XY"), "installed": st.dates(date(1970, 1, 1), date(1970, 1, 2))},
)


@given(st.lists(RECORDS, max_size=8), st.randoms())
def test_the_same_rows_in_any_order_each_find_their_own_record(stored, random):
    rows = random.sample(stored, len(stored))
    ids = matched(rows, stored)
    assert len(set(ids)) == len(rows)
    assert [stored[id - 1] for id in ids] == rows
