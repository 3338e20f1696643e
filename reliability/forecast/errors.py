"""How wrong an official forecast may be in position, strength and size, and samples of those errors."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from reliability.hazard.sphere import Array
from reliability.hazard.track import Track

CYCLE_S = 6 * 3600
LEADS_H = np.array([3, 12, 24, 36, 48, 72, 96, 120, 144])
"""Errors are drawn at these lead times, and are linear between them."""
CONE_NMI = {
    2008: (16, 39, 67, 92, 118, 170, 233, 305),
    2011: (16, 36, 59, 79, 98, 144, 190, 239),
    2014: (16, 33, 52, 72, 92, 125, 170, 226),
    2018: (16, 26, 43, 56, 74, 103, 151, 198),
    2024: (16, 26, 41, 55, 70, 102, 151, 220),
}
"""The radii of NHC's Atlantic cone to 120 hours, in some seasons. Two thirds of its errors lie within."""
EARLY_SEASON, EARLY_SHARE = 2003, 1.34
"""Up to this season the radii are this many times 2008's, as in the Gulf's forecasts of 1998 to 2002."""
CONE_SHARE = 2 / 3
CONE_WIND_KT = 40
"""The cone is one for all storms, and fits those of about this strength."""
STRONGEST_KT = 185
"""Strength errs on the logit of its share of this, so a weak storm has more to gain than a strong one."""
SATURATED_H = 72
"""Errors of strength and size grow no further after this."""


class ErrorModel(NamedTuple):
    """What the cone does not say. Errors at leads a < b have the correlation (a/b) to the power `_fading`."""

    steadiness: float
    """How much better a strong storm's track is forecast than the cone says. See `strength_lever`."""
    along_over_across: float
    track_fading: float
    strength: float
    """The standard deviation of the logit at 24 hours. It follows the lead to the power `strength_growth`."""
    strength_growth: float
    strength_fading: float
    size: float
    """That of the logarithm of the wind radii, likewise."""
    size_growth: float
    size_fading: float


MEASURED = ErrorModel(0.49, 1.14, 0.55, 0.37, 0.50, 0.85, 0.18, 0.40, 0.59)
"""From NHC's advisories for 97 Gulf storms of 1998 to 2018, by `benchmarks/forecast_errors.py`."""


class Errors(NamedTuple):
    """What happens less what was forecast. Every field has the shape (samples, leads)."""

    east_nmi: Array
    north_nmi: Array
    strength: Array
    size: Array


def leads_h(official: Track, seconds: Array) -> Array:
    """The lead times of these POSIX times. NHC counts from the last of 00, 06, 12 and 18 UTC."""
    return (seconds - official.seconds[0] // CYCLE_S * CYCLE_S) / 3600


def cone_radius_nmi(season: int, lead_h: ArrayLike) -> Array:
    """The distance within which two thirds of that season's track errors lay, at each lead time."""
    table = np.array([EARLY_SHARE * np.array(CONE_NMI[2008]), *CONE_NMI.values()])
    radii = [np.interp(season, [EARLY_SEASON, *CONE_NMI], column) for column in table.T]
    return np.interp(np.asarray(lead_h, float), LEADS_H, [*radii, 2 * radii[-1] - radii[-2]])


def strength_lever(wind_kt: float, lead_h: Array) -> Array:
    """A track's errors are the cone's times exp(−steadiness × this), which fades with the lead."""
    return np.log(max(wind_kt, 30) / CONE_WIND_KT) * np.sqrt(24 / np.maximum(lead_h, 12))


def draw_errors(
    season: int, wind_kt: float, heading_rad: Array, samples: int, seed: int, model: ErrorModel
) -> Errors:
    """Equally likely errors at `LEADS_H`, for a storm with this wind now and these headings then."""
    from scipy.stats import qmc  # Slow to load, and most processes never need it.

    points = qmc.Sobol(4 * len(LEADS_H), rng=seed).random_base2(int(np.ceil(np.log2(samples))))[:samples]
    # Sobol's first dimensions are the most even, so they go to the largest pattern of each kind of error.
    scores = ndtri(points.clip(1e-9, 1 - 1e-9)).reshape(samples, len(LEADS_H), 4).transpose(2, 0, 1)
    fadings = model.track_fading, model.track_fading, model.strength_fading, model.size_fading
    east, north, strength, size = (
        each @ _patterns(fading) for each, fading in zip(scores, fadings, strict=True)
    )

    # Drawn east and north, then stretched along the track, so that errors do not swing round at a turn.
    stretch, forward = np.sqrt(model.along_over_across), np.array([np.sin(heading_rad), np.cos(heading_rad)])
    along = (stretch - 1 / stretch) * (east * forward[0] + north * forward[1])
    spread = cone_radius_nmi(season, LEADS_H) / np.sqrt(-2 * np.log(1 - CONE_SHARE))
    spread *= np.exp(-model.steadiness * strength_lever(wind_kt, LEADS_H))
    days = np.minimum(LEADS_H, SATURATED_H) / 24
    return Errors(
        spread * (east / stretch + along * forward[0]),
        spread * (north / stretch + along * forward[1]),
        strength * model.strength * days**model.strength_growth,
        size * model.size * days**model.size_growth,
    )


def _patterns(fading: float) -> Array:
    """The rows that turn independent scores into ones correlated over `LEADS_H`, the largest first."""
    ratio = np.minimum.outer(LEADS_H, LEADS_H) / np.maximum.outer(LEADS_H, LEADS_H)
    variances, vectors = np.linalg.eigh(ratio**fading)
    # An eigenvector's sign is the library's choice, and a seed must mean the same on every machine.
    return (vectors * np.sign(vectors[0]) * np.sqrt(variances)).T[::-1]
