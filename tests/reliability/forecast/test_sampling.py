from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability.forecast.cone import cone_pieces, gaps
from reliability.forecast.courses import sampled_tracks, track_so_far
from reliability.forecast.errors import LEADS_H, MEASURED, cone_radius_nmi, draw_errors
from reliability.forecast.outlook import HS_ERROR, outlook
from reliability.forecast.sampled import SampledStorms, sample_storms
from reliability.forecast.shortcut import estimated, telling_storms
from reliability.hazard.track import Fix, Track
from reliability.risk.calibration import Calibration
from reliability.risk.storm import StormWaves, count_over_samples, wave_from_hs
from reliability.risk.structures import Structure, Structures
from reliability.waves.area import Area
from reliability.waves.coast import Coastline
from reliability.waves.depths import DepthGrid
from reliability.waves.model import storm_footprint
from reliability.waves.resolution import COARSE

ISSUED = datetime(2024, 9, 1, 3, tzinfo=UTC)
RADII = (150, 140, 100, 120, 80, 70, 50, 60, 40, 35, 25, 30)
# A straight coast along 30° N.
DEPTHS = DepthGrid.from_register(
    Area(26, 30, -93, -89), Coastline([[(-110, 30), (-70, 30), (-70, 50), (-110, 50)]]), [], [], []
)


def forecast(*points, longitude=-91.0):
    fixes = (
        Fix(ISSUED + timedelta(hours=hours), north, longitude, wind, radii_nmi=RADII)
        for hours, north, wind in points
    )
    return Track("AL012024", "TEST", tuple(fixes))


NORTHWARD = forecast((0, 24, 110), (9, 25.5, 115), (21, 27.5, 120), (45, 31.5, 50))


def tracks_of(official, samples=8, seed=0):
    return sampled_tracks(official, track_so_far(official, []), DEPTHS, samples, seed)


def wind_at(track, hours):
    return np.interp(ISSUED.timestamp() + 3600 * hours, track.seconds, track.winds_kt)


def test_two_thirds_of_the_track_errors_lie_within_nhcs_cone():
    errors = draw_errors(2024, 40, np.zeros(len(LEADS_H)), 2048, 0, MEASURED)
    inside = np.hypot(errors.east_nmi, errors.north_nmi)[:, :8] <= (16, 26, 41, 55, 70, 102, 151, 220)
    assert inside.mean(axis=0) == pytest.approx(2 / 3, abs=0.02)
    assert errors.north_nmi.std(axis=0) / errors.east_nmi.std(axis=0) == pytest.approx(
        MEASURED.along_over_across, abs=0.02
    )
    assert np.corrcoef(errors.east_nmi[:, [2, 4]].T)[0, 1] == pytest.approx(
        0.5**MEASURED.track_fading, abs=0.02
    )
    assert errors.strength[:, 2].std() == pytest.approx(MEASURED.strength, abs=0.01)


def test_the_sampled_tracks_carry_those_errors_and_follow_their_seed():
    tracks = tracks_of(NORTHWARD, 256)
    radius = 41 * (110 / 40) ** -MEASURED.steadiness
    assert np.mean([gaps(NORTHWARD, track)[2].apart_nmi <= radius for track in tracks[1:]]) == pytest.approx(
        2 / 3, abs=0.04
    )
    assert tracks_of(NORTHWARD) == tracks_of(NORTHWARD) != tracks_of(NORTHWARD, seed=1)


def test_with_no_error_the_track_is_the_forecast_at_sea_and_decays_only_inland():
    central = tracks_of(NORTHWARD)[0]
    fix = next(fix for fix in central.fixes if fix.time == NORTHWARD.fixes[2].time)
    assert fix[1:4] == (27.5, -91, 120)
    assert fix.radii_nmi == pytest.approx(RADII)
    # It lands at 36 hours. Kaplan and DeMaria's law then gives 26.7 + 93.3·exp(−0.095·9) at 45.
    assert wind_at(central, 33) == 120
    assert wind_at(central, 45) == pytest.approx(66.4, abs=4)


@settings(max_examples=15)
@given(st.floats(-40, 40), st.floats(-180, 180), st.floats(10, 200), st.integers(1, 3))
def test_any_forecast_gives_storms_that_could_be(north, longitude, wind, points):
    official = forecast(*[(12 * n, north + n, wind) for n in range(points)], longitude=longitude)
    for track in tracks_of(official, 2):
        assert (np.diff(track.seconds) > 0).all()
        assert np.isfinite(track.points).all()
        future = [fix for fix in track.fixes if fix.time >= ISSUED]
        assert all(0 < fix.wind_kt < 185 for fix in future)
        assert (np.diff(np.reshape([fix.radii_nmi for fix in future], (-1, 3, 4)), axis=1) <= 0).all()


def test_the_track_so_far_leaves_out_what_is_later_and_what_is_another_storm():
    early, late = (Fix(ISSUED + timedelta(hours=hours), 24 + hours / 6, -91, 90) for hours in (-27, 3))
    recent = Fix(ISSUED - timedelta(hours=9), 22.5, -91, 100)
    assert track_so_far(NORTHWARD, [early, recent, late]) == (early, recent)
    filled = track_so_far(NORTHWARD, [recent._replace(longitude=-40)])
    assert [fix.latitude for fix in filled] == pytest.approx([20, 22], abs=0.05)


def test_the_cone_has_its_radius_either_side_of_each_point():
    last = cone_pieces(NORTHWARD)[-1]
    assert last[:, 1].max() == pytest.approx(31.5 + 70 / 60)
    assert np.ptp(last[:, 0]) == pytest.approx(2 * 70 / 60 / np.cos(np.radians(31.5)))
    assert cone_radius_nmi(2008, 72) == 170


def test_the_shortcut_recovers_a_law_that_it_can_express():
    hints = np.random.default_rng(0).uniform(0, 1, (40, 60, 4))
    truth = 8 * hints[..., 0] + 4 * hints[..., 3] ** 2
    run = telling_storms(hints, 6)
    assert (run[0], len(set(run))) == (0, 6)
    assert estimated(hints, np.full(60, 60.0), run, truth[run]) == pytest.approx(truth, abs=0.05)
    assert telling_storms(0 * hints, 6) == [0]


@pytest.fixture(scope="module")
def sampled():
    north, east = (each.ravel() for each in np.mgrid[27:29.1:0.5, -92.5:-89.4:0.5])
    structures = Structures.of([Structure(y, x, 80.0, rsr=1.2) for y, x in zip(north, east, strict=True)])
    tracks = tracks_of(NORTHWARD, 16)
    storms = sample_storms(tracks, ISSUED.timestamp(), DEPTHS, (north, east), COARSE, runs=6)
    return tracks, SampledStorms.from_bytes(storms.to_bytes()), structures


def test_the_shortcut_is_near_the_wave_model_on_storms_that_it_did_not_run(sampled):
    tracks, storms, structures = sampled
    where = structures.latitude, structures.longitude, structures.depth_m
    full = np.array([storm_footprint(track, DEPTHS, COARSE).at(*where).hs_m for track in tracks[1:7]])
    errors = np.log(storms.at(*where).hs_m[:6] / full)
    assert (np.abs(errors).max(axis=1) > 0.02).any()
    assert np.sqrt(np.mean(errors**2)) < 0.1


def test_the_counts_agree_with_the_risk_models_own_for_the_fleet_and_each_owner(sampled):
    _, storms, structures = sampled
    constants, groups = Calibration.prior().constants, np.arange(len(structures)) % 2
    found = outlook(structures, [storms], constants, groups)
    for count, part in zip(
        [found.destroyed, *found.destroyed_by_group],
        [structures, structures[::2], structures[1::2]],
        strict=True,
    ):
        met = storms.at(part.latitude, part.longitude, part.depth_m)
        waves = StormWaves(wave_from_hs(part, met.hs_m), HS_ERROR, met.duration_h)
        assert count == pytest.approx(count_over_samples(part, waves, constants))
    assert (found.figures.chance_hurricane_winds <= found.figures.chance_gales).all()


def test_a_site_that_was_not_sampled_has_no_figure(sampled):
    met = sampled[1].at(np.array([26.1, 40]), np.array([-92.9, -91]), np.array([80.0, 80]))
    assert np.isnan(met).all()
