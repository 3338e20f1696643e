"""The wind that raises waves, and the size of a storm whose track does not give it."""

import numpy as np
import pytest
from pyproj import Geod

from benchmarks.storm_facts import load_tracks
from reliability.hazard.sphere import unit_vectors
from reliability.hazard.track import Track
from reliability.hazard.vortex import vortex_at
from reliability.hazard.wind import peak_winds, surface_wind
from tests.real_files import real_file
from tests.reliability.hazard.storms import northbound, track_through

RADII = (200,) * 4 + (100,) * 4 + (50,) * 4


def middle(track):
    return vortex_at(track, track.seconds[[len(track.fixes) // 2]])


def wind(track, bearing, metres):
    """The speed in knots, and the bearing toward which it blows."""
    fix = track.fixes[len(track.fixes) // 2]
    longitude, latitude, _ = Geod(a=6_371_008.8, f=0).fwd(fix.longitude, fix.latitude, bearing, metres)
    east, north = (part.item() for part in surface_wind(middle(track), unit_vectors([latitude], [longitude])))
    return np.hypot(east, north) * 3600 / 1852, np.degrees(np.arctan2(east, north)) % 360


@pytest.mark.parametrize(("latitude", "toward"), [(25, 360 - 22.6), (-25, 180 + 22.6)])
def test_a_storm_at_rest_spirals_inward_with_ten_minute_winds_at_the_mean_radius(latitude, toward):
    track = track_through(*[(latitude, -90, 110)] * 3, radii_nmi=RADII)
    assert wind(track, 90, 0.85 * 100 * 1852) == pytest.approx((0.93 * 50, toward))
    assert wind(track, 90, 801e3)[0] == 0


def test_motion_turns_the_wind_forward():
    moving, at_rest = northbound(radii_nmi=RADII), track_through(*[(27, -90, 110)] * 3, radii_nmi=RADII)
    # 0.55 of 10 kt, toward 340°, across a wind of 46.5 kt toward 247.4°.
    turn = wind(moving, 0, 85 * 1852)[1] - wind(at_rest, 0, 85 * 1852)[1]
    assert turn == pytest.approx(np.degrees(np.arcsin(5.5 * np.sin(np.radians(92.6)) / 46.5)), abs=0.1)


def test_a_low_pressure_for_its_wind_makes_a_storm_large():
    small, usual, large = (middle(northbound(pressure_hpa=hpa)) for hpa in (965, None, 925))
    assert (small.radii < usual.radii).all() and (usual.radii < large.radii).all()
    assert small.max_wind_radius < usual.max_wind_radius < large.max_wind_radius


def test_a_storm_keeps_its_size_when_its_radii_stop():
    fixes = northbound().fixes
    track = Track("AL012020", "", (*northbound(radii_nmi=(350,) * 4 + RADII[4:]).fixes[:3], *fixes[3:]))
    assert (
        middle(northbound()).radii[0, 0].mean() < 170 * 1852 < 300 * 1852 < middle(track).radii[0, 0].mean()
    )


@pytest.mark.thorough
def test_the_stated_error_of_an_estimated_size_holds_on_real_storms():
    scores = []
    for track in load_tracks(real_file("storms/hurdat2-atlantic-1851-2024.txt")).values():
        if track.has_radii and track.peak_wind_kt >= 64:
            bare = Track(track.id, "", tuple(fix._replace(radii_nmi=None) for fix in track.fixes))
            known, guess = vortex_at(track, track.seconds), vortex_at(bare, track.seconds)
            kept = (track.winds_kt >= 64) & (np.abs(track.points[:, 2]) < 0.57)
            ratio = guess.radii[kept, 0].mean(axis=1) / known.radii[kept, 0].mean(axis=1)
            scores += list(np.log(ratio) / guess.size_error[kept])
    assert (np.mean(scores), np.std(scores)) == pytest.approx((0, 1), abs=0.1)


def test_peak_winds_of_many_sites_are_those_of_each():
    sites = unit_vectors(np.full(1200, 27), np.linspace(-90, -75, 1200))
    highest, seconds = peak_winds(northbound(), sites)
    assert highest.max() * 3600 / 1852 == pytest.approx(110, abs=0.5)
    assert highest[600] == pytest.approx(peak_winds(northbound(), sites[600:601])[0][0])
    assert seconds[100] == pytest.approx(northbound().seconds[3], abs=3 * 3600)
    assert highest[-1] == 0 and np.isnan(seconds[-1])
