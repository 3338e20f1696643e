"""The readers of BSEE's files: their spellings, their memory, and damaged files."""

import os
import random
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet.importing import pipeline
from fleet.importing.kinds import kind_named
from fleet.wells import production
from fleet.wells.api_numbers import api_number
from reliability.schema import Refusal
from tests.fixtures.bsee_files import complex_row, report, spot
from tests.fleet.wells.test_imports import WELLS
from toolkit.tables.table import Row

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 15))


def test_spellings_of_a_number_and_a_month():
    numbers = [
        "043112050001",
        "43112050001",
        "04-311-20500-01",
        "04311205000100",
        "431120500",
        "43112050001.0",
    ]
    assert {api_number(text)[:10] for text in numbers} == {"0431120500"}
    months = ["202403", "202403.0", "202,403", "2024-03", "2024-03-01", "3/2024", "3/1/2024"]
    assert set(map(production.month_of, months)) == {"2024-03"}
    for text in ["2024", "202400", "3/4/2024", "Mar-24", "000101"]:
        with pytest.raises(Refusal):
            production.month_of(text)


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 59), min_size=1, unique=True), st.integers(0, 60))
def test_the_latest_year_is_kept_however_the_months_are_ordered_or_split(months, cut):
    def name(month):
        return f"{2015 + month // 12}-{month % 12 + 1:02}"

    stored = {}
    for part in (months[:cut], months[cut:]):
        values = ({"api_well_number": "1" * 12, "month": name(m), "oil_bbl": m, "gas_mcf": 1} for m in part)
        reported = production.gather(Row(1, each) for each in values)
        assert all(len(kept) <= 12 for kept in reported.volumes.values())
        stored |= {output.number: output for output in production.news(reported, stored)}
    assert stored["1" * 10].months == {name(m): [m, 1] for m in months if m > max(months) - 12}


def test_too_many_wells_are_refused(monkeypatch):
    monkeypatch.setattr("fleet.wells.api_numbers.MAX_WELLS", 1)
    for kind, content in [("wells", WELLS), ("production", report(1) + report(2))]:
        with pytest.raises(Refusal, match="more than 1 wells"):
            pipeline.read(kind_named(kind), content.encode(), {})


@pytest.mark.parametrize(
    ("name", "clean"),
    [("wells", WELLS), ("production", report(1, oil=5)), ("complexes", complex_row(100) + complex_row(7))],
    ids=["wells", "production", "complexes"],
)
def test_a_damaged_file_is_read_or_refused(name, clean, regulator, add_platform):
    add_platform(key="100-1", **spot())
    pipeline.apply(kind_named("wells"), pipeline.read(kind_named("wells"), WELLS.encode(), {}), regulator, "")
    chance, kind, read = random.Random(14), kind_named(name), 0
    scraps = [b"", b",", b'"', b"\n", b"-", b"0", b"9", b" ", b"\0", b"\xff", b"1e999", b"nan", "٣".encode()]
    for _ in range(ROUNDS):
        content = bytearray(clean.encode())
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(content))
            content[start : start + chance.choice([0, 1, 1, 2, 12])] = chance.choice(scraps)
        with suppress(Refusal):
            plan = pipeline.apply(
                kind, pipeline.read(kind, bytes(content), {}), regulator, "", skip_bad_rows=True
            )
            assert not plan.new
            read += 1
    assert read
