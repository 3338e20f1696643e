"""A storm's size where its track does not report it.

The constants are least-squares fits to HURDAT2's Atlantic storms of 2004 to 2024, within 35° of the equator.
`benchmarks/storm_size.py` repeats the fits, and measures their error on storms left out.
"""

import numpy as np

from reliability.hazard.sphere import Array
from reliability.hazard.track import KNOT_M_S, RADII_WINDS_KT

AMBIENT_PRESSURE_HPA = 1013
RADII_WINDS_M_S = np.array(RADII_WINDS_KT) * KNOT_M_S
QUADRANTS_RAD = np.radians([45, 135, 225, 315])
# A quadrant's radius is its farthest reach; the mean is about this share (Chavas and Knaff 2022).
MEAN_RADIUS_SHARE = 0.85
MAX_WIND_RADIUS_RANGE_M = (8e3, 150e3)
LATITUDE_RANGE = (10, 35)
MAX_PRESSURE_ANOMALY = 0.6

# ln Δp[hPa], on 1, ln(V / 100 kt) and latitude − 25°.
PRESSURE_FIT = (4.034, 1.828, 0.0156)
# ln R[km] for each wind w, on 1, ln(1 − w/V), latitude − 25° and the pressure's anomaly.
RADII_FIT = np.array(
    [(5.877, 1.098, 0.0308, 1.102), (5.286, 0.781, 0.0362, 1.163), (4.905, 0.725, 0.0411, 1.526)]
)
# A quadrant's radius over the mean, less 1: on its facing the strong side (times m/s), east and the pole.
LOPSIDED_FIT = np.array([(0.025, 0.130, 0.095), (0.034, 0.125, 0.128), (0.042, 0.103, 0.122)])
# ln Rm[km], on 1, ln(V / 100 kt) and ln(the longest 64 kt radius / 60 km).
CORE_FIT = (3.331, -1.463, 0.871)

# The standard deviation of ln(size), by what it comes from. The first is a judgment; the rest are measured.
ERROR_WITH_RADII = 0.15
ERROR_WITH_PRESSURE = 0.32
ERROR_WITH_WIND_ALONE = 0.38


def pressure_anomaly(pressure_hpa: Array, max_wind: Array, latitude: Array) -> Array:
    """The logarithm of the pressure deficit over that usual for this wind. It is high in a large storm."""
    level, by_wind, by_latitude = PRESSURE_FIT
    usual = level + by_wind * _log_strength(max_wind) + by_latitude * _poleward(latitude)
    deficit = np.maximum(AMBIENT_PRESSURE_HPA - pressure_hpa, 1)
    return np.clip(np.log(deficit) - usual, -MAX_PRESSURE_ANOMALY, MAX_PRESSURE_ANOMALY)


def mean_radii(max_wind: Array, latitude: Array, anomaly: Array) -> Array:
    """The 34, 50 and 64 kt radii in metres, as means of the four quadrants, shape (steps, 3).

    A radius is zero where the storm lacks that wind.
    """
    level, by_wind, by_latitude, by_pressure = RADII_FIT.T
    excess = np.maximum(1 - RADII_WINDS_M_S / np.maximum(max_wind[:, None], 1), 0)
    spread = level + by_latitude * _poleward(latitude)[:, None] + by_pressure * anomaly[:, None]
    return 1e3 * excess**by_wind * np.exp(spread)


def quadrant_shares(speed: Array, heading_rad: Array, latitude: Array) -> Array:
    """Each quadrant's radius over the mean of the four, shape (steps, 3, 4)."""
    by_motion, by_east, by_pole = LOPSIDED_FIT.T[:, :, None]
    north = np.where(latitude < 0, -1, 1)[:, None, None]
    strong_side = north * np.sin(QUADRANTS_RAD - heading_rad[:, None, None])
    motion = by_motion * np.minimum(speed, 12)[:, None, None] * strong_side
    return 1 + motion + by_east * np.sin(QUADRANTS_RAD) + by_pole * north * np.cos(QUADRANTS_RAD)


def max_wind_radius(radii: Array, max_wind: Array, coriolis: Array) -> Array:
    """The radius of maximum wind in metres, from the wind radii of shape (steps, 3, 4).

    It follows the 64 kt radii from 75 kt up, and the 34 kt radii in a storm that has none.
    """
    gales = np.nan_to_num(radii[:, 0])
    gale_radius = MEAN_RADIUS_SHARE * gales.sum(axis=1) / np.maximum((gales > 0).sum(axis=1), 1)
    # A depression has no radii at all, and a broad centre.
    outer = radius_from_gales(np.maximum(gale_radius, 60e3), max_wind, coriolis)
    level, by_wind, by_core = CORE_FIT
    core = np.nan_to_num(radii[:, 2]).max(axis=1)
    inner = 1e3 * np.exp(level + by_wind * _log_strength(max_wind)) * (core / 60e3) ** by_core
    trust = np.where(core > 0, np.interp(max_wind / KNOT_M_S, (64, 75), (0, 1)), 0)
    return np.clip(trust * inner + (1 - trust) * outer, *MAX_WIND_RADIUS_RANGE_M)


def radius_from_gales(gale_radius: Array, max_wind: Array, coriolis: Array) -> Array:
    """The radius of maximum wind in metres, from the angular momentum lost inward of the 34 kt radius.

    It follows Chavas and Knaff (2022). The arguments are in m, m/s and 1/s.
    """
    gale, spin = RADII_WINDS_M_S[0], coriolis * gale_radius / 2
    kept = 0.699 * np.exp(-(max_wind - gale) * (0.00618 + 0.00210 * spin))
    momentum = kept * gale_radius * (gale + spin)
    return 2 * momentum / np.maximum(max_wind + np.sqrt(max_wind**2 + 2 * coriolis * momentum), 1)


def _log_strength(max_wind: Array) -> Array:
    return np.log(np.maximum(max_wind, 1) / (100 * KNOT_M_S))


def _poleward(latitude: Array) -> Array:
    return np.clip(np.abs(latitude), *LATITUDE_RANGE) - 25
