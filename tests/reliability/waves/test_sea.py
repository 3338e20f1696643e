"""The model's physics, against closed forms."""

import math

import numpy as np
import pytest
from scipy.constants import g
from scipy.optimize import brentq

from reliability.waves.propagation import propagate
from reliability.waves.resolution import COARSE, STANDARD, Resolution
from reliability.waves.sea import Sea, wavenumber
from reliability.waves.sources import unbroken
from reliability.waves.transfer import quadruplets, transfer

METRES_PER_DEGREE = 6_371_008.8 * math.pi / 180


def basin(depth, resolution=STANDARD, latitude=0):
    rows = len(depth)
    return Sea(latitude + resolution.step_deg * (np.arange(rows) - rows // 2), depth, resolution)


def blow(depth, wind, hours, resolution=STANDARD):
    """Hs and the peak period along the middle row, under a wind from the west."""
    sea = basin(depth, resolution)
    for _ in range(hours * 3600 // resolution.step_s):
        found = sea.step(np.full(depth.size, float(wind)), np.zeros(depth.size))
    return [values.reshape(depth.shape)[len(depth) // 2] for values in found]


def carry(sea):
    propagate(sea.energy, sea._crossing, sea._width, sea._bins.cosine, sea._bins.sine, sea._columns)


def group_velocity(hertz, depth):
    sigma = 2 * math.pi * hertz
    k = brentq(lambda k: g * k * math.tanh(k * depth) - sigma**2, 1e-6, 10)
    return sigma / k * (0.5 + k * depth / math.sinh(2 * k * depth)), k


@pytest.mark.parametrize(("wind", "drag"), [(15, 1.775e-3), (20, 2.1e-3), (30, 2.2e-3)])
def test_fetch_limited_growth_follows_kahma_and_calkoen(wind, drag):
    hs, period = blow(np.full((21, 10), 300.0), wind, 24)
    friction, cells = wind * math.sqrt(drag), np.array([2, 4, 7])
    fetch = g * (cells + 1) * 0.25 * METRES_PER_DEGREE / friction**2
    assert hs[cells] == pytest.approx(4 * np.sqrt(6.5e-4 * fetch**0.9) * friction**2 / g, rel=0.2)
    assert period[cells] == pytest.approx(2 * np.pi / (3.08 * fetch**-0.27) * friction / g, rel=0.15)


def test_a_fully_grown_sea_is_pierson_and_moskowitzs():
    hs, period = blow(np.full((15, 20), 300.0), 15, 72, Resolution(step_deg=1, frequencies=14, directions=12))
    assert hs[-1] == pytest.approx(0.243 * 15**2 / g, rel=0.15)
    assert period[-1] == pytest.approx(15 / (0.13 * g), rel=0.15)


@pytest.mark.parametrize("depth", [3, 10])
def test_a_hurricane_raises_shallow_water_to_the_breaking_limit_and_no_further(depth):
    hs, _ = blow(np.full((9, 12), float(depth)), 50, 12)
    # Measured seas over a flat bed reach a third to a half of its depth.
    assert depth / 3 < hs[-1] < depth / 2


@pytest.mark.parametrize(("latitude", "direction"), [(0, 0), (0, 6), (-50, 9), (25, 13)])
def test_swell_travels_at_its_group_velocity_and_keeps_its_energy(latitude, direction):
    sea = basin(np.full((41, 61), 3000.0), latitude=latitude)
    north, east = np.indices((41, 61)).reshape(2, -1) - np.array([[20], [30]])
    area = np.cos(np.radians(latitude + north / 4))
    sea.energy[4, direction, sea.cells] = start = np.exp(-(north**2 + east**2) / 8)
    for _ in range(10):
        carry(sea)
    energy = sea.energy[4, direction, sea.cells] * area
    cells = g / (4 * math.pi * STANDARD.frequencies_hz[4]) * 10 * 1800 / (0.25 * METRES_PER_DEGREE)
    angle = STANDARD.directions_rad[direction]
    assert energy.sum() == pytest.approx((start * area).sum(), rel=1e-3)
    moved = np.average([east * area, north], axis=1, weights=energy)
    assert moved == pytest.approx([cells * math.cos(angle), cells * math.sin(angle)], abs=0.15)
    assert energy.min() >= -1e-6 and (energy / area).max() > 0.75


def test_swell_crosses_a_calm_sea_with_every_source_on():
    sea = basin(np.full((21, 40), 3000.0))
    east = np.tile(np.arange(40), 21)
    for direction in (0, -1):
        sea.energy[4, direction, sea.cells] = 50 * np.exp(-((east - 6) ** 2) / 8)
    history = np.array([sea.step(0.0 * east, 0.0 * east) for _ in range(48)])[:, :, 10 * 40 + 26]
    speed = g / (4 * math.pi * STANDARD.frequencies_hz[4]) * math.cos(math.radians(10))
    peak = history[:, 0].argmax()
    assert peak + 1 == pytest.approx(20 * 0.25 * METRES_PER_DEGREE / speed / 1800, abs=1)
    assert history[peak, 1] == pytest.approx(1 / STANDARD.frequencies_hz[4], rel=0.01)


def test_shoaling_keeps_the_flux_of_energy():
    depths = np.geomspace(200, 5, 12)
    sea = basin(np.tile(depths, (15, 1)))
    shore = sea.cells.reshape(15, 12)
    for _ in range(60):
        sea.energy[4, 0, shore[:, 0]] = 1
        carry(sea)
    hertz = STANDARD.frequencies_hz[4]
    offshore, inshore = sea.energy[4, 0, shore[10, [2, -2]]]
    expected = group_velocity(hertz, depths[2])[0] / group_velocity(hertz, depths[-2])[0]
    assert inshore / offshore == pytest.approx(expected, rel=0.03)


def test_bottom_friction_wears_swell_down_at_jonswaps_rate():
    sea = basin(np.full((9, 9), 20.0), Resolution(step_deg=1, step_s=120))
    sea.energy[4, 0, sea.cells] = 1
    hs = [sea.step(np.zeros(81), np.zeros(81))[0][40] for _ in range(31)]
    hertz = STANDARD.frequencies_hz[4]
    rate = 0.038 * (2 * math.pi * hertz / (g * math.sinh(20 * group_velocity(hertz, 20)[1]))) ** 2
    assert hs[-1] / hs[0] == pytest.approx(math.exp(-rate * 3600 / 2), rel=0.01)


@pytest.mark.parametrize(("breaking", "waves"), [(1e-3, 200), (0.05, 10), (0.5, 1)])
def test_breaking_solves_battjes_and_janssen(breaking, waves):
    after = (1 - breaking) / -math.log(breaking)
    assert unbroken(after + 2 * breaking * waves, float(waves)) == pytest.approx(after, rel=0.005)


@pytest.mark.parametrize("resolution", [STANDARD, COARSE, Resolution(frequencies=30, directions=36)])
def test_the_transfer_keeps_energy_and_moves_the_peak_to_longer_waves(resolution):
    quads = quadruplets(resolution)
    hertz = 0.04 * resolution.frequency_ratio ** np.arange(-quads.pad, resolution.frequencies + 2 * quads.pad)
    spread = np.maximum(np.cos(resolution.directions_rad), 0) ** 2
    shape = (hertz / 0.1) ** -5 * np.exp(-1.25 * (0.1 / hertz) ** 4 - (hertz / 0.25) ** 4)
    energy = (100 * np.outer(shape, spread))[:, :, None].astype(np.float32)
    rate, slope = np.zeros((2, *energy.shape), np.float32)
    transfer(energy, quads, rate, slope)
    gain = rate.sum(axis=(1, 2)) * hertz
    assert abs(gain.sum()) < 1e-4 * np.abs(gain).sum()
    assert gain[hertz < 0.11].sum() > 0 > gain[(hertz > 0.12) & (hertz < 0.18)].sum()
    assert rate == pytest.approx(rate[:, ::-1], abs=1e-4 * float(rate.max()))


def test_wavenumbers_solve_the_dispersion_relation():
    sigma, depth = np.geomspace(0.2, 2, 9)[:, None], np.geomspace(1, 300, 9)
    k = wavenumber(sigma, depth)
    assert g * k * np.tanh(k * depth) / sigma**2 == pytest.approx(1)
