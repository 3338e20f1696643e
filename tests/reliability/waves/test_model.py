"""Whole storms, from a track to a footprint."""

import subprocess
import sys
from datetime import timedelta
from functools import cache

import numba
import numpy as np
import pytest
from numba.core.caching import CacheImpl

from benchmarks import wave_buoys
from benchmarks.storm_facts import LILI, LILI_DAMAGED, load_tracks
from reliability.hazard.track import Track
from reliability.schema import Refusal
from reliability.waves.area import Area
from reliability.waves.coast import Coastline
from reliability.waves.compiled import compiled
from reliability.waves.depths import DepthGrid
from reliability.waves.domain import choose_domain
from reliability.waves.model import reaches, storm_footprint
from reliability.waves.resolution import COARSE, Resolution
from tests.real_files import real_file
from tests.reliability.hazard.storms import START, northbound, track_through

AREA = Area(25, 29, -93, -87)


def seabed(area=AREA, *rings):
    return DepthGrid.from_register(area, Coastline(rings), [], [], [])


@cache
def open_sea():
    return storm_footprint(northbound(), seabed(), COARSE)


def test_the_highest_waves_are_right_of_the_track_as_the_storm_passes():
    right, left, far = np.transpose(open_sea().at(28, [-89.5, -90.5, -87]))
    assert right[0] > 1.15 * left[0] and right[0] > 1.5 * far[0]
    assert right[2] == pytest.approx((START + timedelta(hours=24)).timestamp(), abs=3 * 3600)
    # Hurricane seas have a peak period of about 4·√Hs.
    assert right[1] == pytest.approx(4 * right[0] ** 0.5, rel=0.15)
    assert 2 < right[3] < far[3]


def test_the_southern_hemisphere_mirrors_the_northern():
    track = track_through(*[(-latitude, -90, 110) for latitude in range(24, 31)])
    south = storm_footprint(track, seabed(Area(-29, -25, -93, -87)), COARSE)
    assert south.hs_m[::-1] == pytest.approx(open_sea().hs_m, abs=0.051)


def test_the_date_line_changes_nothing():
    def storm(first):
        track = track_through(*[(15 + i / 2, (first - i + 180) % 360 - 180, 100) for i in range(7)])
        return storm_footprint(track, seabed(Area(15, 19, first - 6, first)), COARSE)

    across, elsewhere = storm(183), storm(133)
    assert across.hs_m == pytest.approx(elsewhere.hs_m, abs=0.051)
    assert across.at(17, -179).hs_m == pytest.approx(elsewhere.at(17, 131).hs_m, abs=0.051)


def test_land_casts_a_shadow():
    track = track_through(*[(latitude, -90, 120) for latitude in (19, 20, 21, 22)])
    island = [(-92.5, 25.6), (-88.5, 25.6), (-88.5, 26.4), (-92.5, 26.4)]
    bare, sheltered = (storm_footprint(track, bed, COARSE) for bed in (seabed(), seabed(AREA, island)))
    assert sheltered.at(27, -90.5).hs_m < 0.6 * bare.at(27, -90.5).hs_m
    assert sheltered.at(25, -87).hs_m == pytest.approx(bare.at(25, -87).hs_m, rel=0.05)


def test_a_larger_or_stronger_storm_raises_higher_waves():
    for other in (
        storm_footprint(northbound(), seabed(), COARSE, size=1.4),
        storm_footprint(northbound(130), seabed(), COARSE),
        storm_footprint(northbound(pressure_hpa=925), seabed(), COARSE),
    ):
        assert other.hs_m.max() > 1.05 * open_sea().hs_m.max()


def test_the_error_is_less_the_more_the_track_says_of_the_size():
    radii = (150,) * 4 + (80,) * 4 + (40,) * 4
    tracks = northbound(radii_nmi=radii), northbound(pressure_hpa=950)
    sized, with_pressure = (storm_footprint(track, seabed(), COARSE).hs_error for track in tracks)
    assert sized < with_pressure < open_sea().hs_error


def test_a_run_repeats_exactly_and_reports_its_progress():
    shares = []
    again = storm_footprint(northbound(), seabed(), COARSE, progress=lambda share, _: shares.append(share))
    assert again.to_bytes() == open_sea().to_bytes()
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1)


@pytest.mark.parametrize(
    "track", [track_through((15, -40, 140), (16, -41, 140)), northbound(25), northbound(None)]
)
def test_a_storm_with_no_gales_nearby_leaves_a_calm(track):
    assert not reaches(track, AREA)
    assert storm_footprint(track, seabed(), COARSE).at(27, -90).hs_m == 0


def test_a_lone_fix_or_an_area_of_land_gives_no_waves():
    assert storm_footprint(track_through((27, -90, 100)), seabed(), COARSE).hs_m.max() < 0.5
    inland = seabed(AREA, [(-110, 10), (-70, 10), (-70, 45), (-110, 45)])
    assert storm_footprint(northbound(), inland, COARSE).at(27, -90).hs_m == 0


def test_days_spent_far_away_are_skipped():
    away = [(27, -90, 90), (27, -88, 90), *[(27, -60, 90)] * 80, (27, -88, 90), (27, -90, 90)]
    domain = choose_domain(track_through(*away), seabed(), COARSE)
    assert len(domain.seconds) < 4 * 24 < np.ptp(domain.seconds) / 3600


def test_runs_past_the_limits_are_refused():
    wide = seabed(Area(10, 40, -100, -70))
    with pytest.raises(Refusal, match="resolution: is too fine for an area"):
        storm_footprint(northbound(), wide, Resolution(step_deg=0.05))
    stalled = Track("AL012020", "", track_through(*[(27, -90, 90)] * 400).fixes)
    with pytest.raises(Refusal, match="stays so long"):
        storm_footprint(stalled, wide)
    with pytest.raises(Refusal, match="size"):
        storm_footprint(northbound(), wide, size=float("nan"))
    with pytest.raises(Refusal, match="step_s"):
        Resolution(step_s=0)


def test_lili_is_near_her_hindcast():
    track = load_tracks(real_file("storms/lili.txt"))[LILI]
    north, east, depth_ft, hs_ft = np.array([place[2:] for place in LILI_DAMAGED]).T
    depths = DepthGrid.from_register(wave_buoys.GULF, wave_buoys.coastline(), north, east, depth_ft * 0.3048)
    found = storm_footprint(track, depths, COARSE).at(north, east, depth_ft * 0.3048)
    assert found.hs_m == pytest.approx(hs_ft * 0.3048, rel=0.2)


def test_the_compiler_loads_only_for_a_run():
    code = "import sys, reliability.waves.model, reliability.analyses; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_loops_compile_with_nowhere_to_keep_them(monkeypatch):
    def double(x):
        return 2 * x

    monkeypatch.setattr(CacheImpl, "_locator_classes", [])
    with pytest.raises(RuntimeError):
        numba.njit(cache=True)(double)
    assert compiled(double)(4) == 8
