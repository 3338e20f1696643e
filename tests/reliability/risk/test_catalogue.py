import json
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest

from reliability.hazard.track import Fix, Track
from reliability.risk.building import build_catalogue, extend_catalogue
from reliability.risk.calibration import Calibration
from reliability.risk.catalogue import Catalogue, fingerprint
from reliability.schema import Refusal
from reliability.waves.area import Area
from reliability.waves.depths import DepthGrid

DEPTHS = DepthGrid(Area(27, 29, -92, -90), np.ones((1, 1)))


def track(year, wind_kt=100, longitude=-91):
    start = datetime(year, 9, 1, tzinfo=UTC)
    fixes = (Fix(start + timedelta(days=day), 26 + 2 * day, longitude, wind_kt) for day in range(3))
    return Track(f"AL{-longitude}{year}", "TEST", tuple(fixes))


@pytest.fixture(scope="module")
def model(even_sea):
    return lambda track, _: even_sea(track.peak_wind_kt / 12)


@pytest.fixture(scope="module")
def built(model):
    distant = [track(year, longitude=-60) for year in (1950, *range(1981, 2011))]
    return build_catalogue([track(2005), track(1990), track(1995, 55), *distant], DEPTHS, model=model)


def test_it_keeps_the_storms_that_matter_over_unbroken_seasons(built):
    assert [storm.code for storm in built.storms] == ["AL911990", "AL912005"]
    assert (built.first_season, built.last_season, built.seasons_by(None)) == (1981, 2010, 30)
    assert [built.seasons_by(date(2001, month, 1)) for month in (6, 12)] == [20, 21]
    assert built.covers([28, 60, np.nan], [-91, 2, -91]).tolist() == [True, False, False]


def test_only_the_very_same_track_gets_the_stored_footprint(built):
    stored = Track.from_rows("renamed", "", json.loads(json.dumps(track(2005).rows())))
    assert fingerprint(stored) == fingerprint(track(2005, 100.0))
    assert built.footprint_of(stored) is built.storms[1].footprint
    assert built.footprint_of(track(2005, 105)) is None


def test_it_is_extended_by_whole_later_seasons(built, model):
    longer = extend_catalogue(built, [track(2005), track(2011, 40), track(2012)], DEPTHS, model=model)
    assert [storm.start.year for storm in longer.storms] == [1990, 2005, 2012]
    assert (longer.last_season, longer.version == built.version) == (2012, False)
    with pytest.raises(Refusal, match="No track is from 2011"):
        extend_catalogue(built, [track(2012)], DEPTHS, model=model)
    with pytest.raises(Refusal, match="later than 2010"):
        extend_catalogue(built, [track(2005)], DEPTHS, model=model)


@pytest.mark.parametrize("tracks", [[], [track(year) for year in range(2000, 2010)]])
def test_too_few_seasons_are_refused(tracks, model):
    with pytest.raises(Refusal, match="20 seasons"):
        build_catalogue(tracks, DEPTHS, model=model)


def test_it_survives_storage_and_refuses_other_bytes(built):
    read = Catalogue.from_bytes(built.to_bytes())
    assert (read.version, read.storms[0][:-1]) == (built.version, built.storms[0][:-1])
    for data in (b"", b"text", built.to_bytes()[:-5], Calibration.prior().to_bytes()):
        with pytest.raises(Refusal, match="not a storm catalogue"):
            Catalogue.from_bytes(data)
