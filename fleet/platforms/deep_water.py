"""Whether a platform stands in deep water, where one of unknown type is not taken for a jacket."""

from typing import Any

from fleet.platforms.choices import STEEL_TYPES

DEEP_M = 200
"""The edge of the continental shelf. Beyond it, most of the Gulf's structures are not jackets."""

# The latitude of the northern Gulf's 200 m contour at each quarter degree of longitude, from NOAA's relief.
_WEST, _SOUTH = -96.25, 24.0
_SHELF_EDGE = (
    26.21, 27.50, 27.62, 27.75, 27.79, 27.86, 27.87, 27.87, 27.86, 27.86, 27.80, 27.83, 27.71, 27.70, 27.88,
    27.92, 27.88, 27.89, 27.88, 27.99, 27.97, 27.98, 28.04, 28.05, 28.13, 28.21, 28.67, 28.60, 28.62, 28.87,
    29.02, 29.15, 29.21, 29.28, 29.30, 29.39, 29.54, 29.81, 29.71, 29.56, 29.43, 29.22, 28.96, 28.60, 28.38,
)  # fmt: skip


def in_deep_water(depth_m: float | None, latitude: float | None, longitude: float | None) -> bool:
    """Whether the depth is over `DEEP_M` or, with no depth, the position is off the northern Gulf's shelf."""
    if depth_m or latitude is None or longitude is None:
        return (depth_m or 0) > DEEP_M
    step, share = divmod((longitude - _WEST) * 4, 1)
    if not 0 <= step < len(_SHELF_EDGE) - 1:
        return False
    west, east = _SHELF_EDGE[int(step) : int(step) + 2]
    return _SOUTH < latitude < west + share * (east - west)


def taken_for_steel(platform: Any) -> bool:
    """Whether the methods for fixed steel structures apply. It reads the type, depth and position."""
    if platform.type:
        return platform.type in STEEL_TYPES
    return not in_deep_water(platform.water_depth_m, platform.latitude, platform.longitude)
