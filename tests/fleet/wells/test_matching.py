"""Which structure a well stands on."""

from datetime import date

import pytest

from fleet.wells.matching import Structure, wells_on
from fleet.wells.models import Well
from fleet.wells.records import WellRecord
from tests.fixtures.bsee_files import METRES_PER_DEGREE

PLUGGED, SUSPENDED, ACTIVE = Well.State.values


def structure(name, north_m, type="fixed", installed=1970, removed=None):
    gone = removed and date(removed, 1, 1)
    north = 28 + north_m / METRES_PER_DEGREE
    return Structure(0, name, type, north, -91, date(installed, 1, 1), gone, not removed)


def well(name="A001", state=ACTIVE, subsea=False):
    return WellRecord("1771000001", name, 28, -91, state, subsea, date(1980, 1, 1), date(1990, 1, 1))


@pytest.mark.parametrize(
    ("own", "near", "host"),
    [
        (well(), [structure("B", 59)], "B"),
        (well(), [structure("A", 61)], None),
        (well(), [structure("B", 20), structure("C", -10)], "C"),
        # Of bridged structures, the well's namesake, unless it is clearly further.
        (well(), [structure("A-AUX", 1), structure("A", 9)], "A"),
        (well("004"), [structure("K", 1), structure("#4", 9)], "#4"),
        (well(), [structure("A-AUX", 1), structure("A", 40)], "A-AUX"),
        # A removed structure keeps its wells, but can have no working one, nor one drilled after it went.
        (well(state=SUSPENDED), [structure("A", 0, removed=2001), structure("Z", 50)], None),
        (well(state=PLUGGED), [structure("A", 0, removed=2001), structure("Z", 50)], None),
        (well(), [structure("A", 0, removed=2001), structure("Z", 50)], "Z"),
        (well(state=PLUGGED), [structure("A", 0, removed=1975), structure("Z", 50)], "Z"),
        (well(state=SUSPENDED), [structure("FLARE", 7, removed=1986), structure("Z", 9)], "Z"),
        (well(state=PLUGGED), [structure("A", 0, installed=1995)], None),
        (well(subsea=True), [structure("A", 5)], None),
        (well(subsea=True), [structure("A", 5, "spar")], "A"),
        (well(), [], None),
    ],
)
def test_a_wells_host(own, near, host):
    for structures in (near, near[::-1]):
        assert [each.name for each in wells_on(structures, [own])] == ([host] if host else [])
