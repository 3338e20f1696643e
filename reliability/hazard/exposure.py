"""One storm over a fleet: what each platform met, and the survey that it needs."""

import math
from collections.abc import Hashable, Sequence
from datetime import UTC, date, datetime
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.constants import mph

from reliability.hazard.passage import closest_approach, distance_while_at_least
from reliability.hazard.sphere import Array, unit_vectors
from reliability.hazard.surveys import SurveyLimits
from reliability.hazard.track import CATEGORY_WINDS_KT, MILE_M, Track, category
from reliability.hazard.waves import DEEP_WATER_M, LARGEST_WAVE_RATIO, crest_height, largest_wave
from reliability.hazard.wind import peak_winds
from reliability.schema import Model, Number, Refusal, about

# Sites are taken this many at a time, so memory does not grow with the fleet.
BLOCK = 256


class Hindcast(Model):
    """The peak conditions at one platform. Each value given replaces the estimate."""

    hs_m: Annotated[Number | None, Field(ge=0, le=30), about("Significant wave height", "m")] = None
    max_wave_m: Annotated[Number | None, Field(ge=0, le=50), about("Largest wave", "m")] = None
    wind_m_s: Annotated[Number | None, Field(ge=0, le=120), about("Peak 1-minute wind", "m/s")] = None

    @model_validator(mode="after")
    def _largest_is_largest(self) -> Self:
        if self.hs_m is not None and self.max_wave_m is not None and self.max_wave_m < self.hs_m:
            raise Refusal("should be at least the significant wave height", "max_wave_m")
        return self


class Site(NamedTuple):
    """A platform as a storm sees it. None is "unknown"."""

    key: Hashable
    latitude: float | None
    longitude: float | None
    water_depth_m: float | None = None
    deck_height_m: float | None = None
    """The underside of the lowest deck, above mean sea level."""
    rsr: float | None = None
    installed: date | None = None
    removed: date | None = None
    in_place: bool = True
    hindcast: Hindcast | None = None
    fixed_steel: bool = True
    """Whether it is a fixed steel platform. No assumed RSR can stand for the strength of a floater, say."""
    modelled_hs_m: float | None = None
    """This storm's peak Hs there, from its footprint."""

    def stood_on(self, day: date) -> bool:
        """Whether the platform was in place on this day.

        Both end days count. An unknown installation date is long ago, and so is an undated removal.
        """
        if self.installed is not None and self.installed > day:
            return False
        return self.in_place if self.removed is None else self.removed >= day


class Exposure(NamedTuple):
    """What one storm did at one site. Without a position, only what a hindcast gives is known."""

    site: Site
    distance_miles: float | None
    side: Literal["left", "right"] | None
    passed_at: datetime | None
    peak_at: datetime | None
    """When its wind peaked. A storm that loops may pass nearest days later, as a remnant: Ivan did."""
    category: int | None
    """The storm's Saffir-Simpson category as it passed."""
    strong_track_miles: float | None
    """The distance from the part of the track that counts for Level II; None if there is no such part."""
    wind_mph: float | None
    hs_m: float | None
    max_wave_m: float | None
    crest_m: float | None
    """The height compared with the deck: with surge, and with the margin if the wave is an estimate."""
    waves_estimated: bool
    wave_in_deck: bool | None
    survey_level: int
    score: float | None
    """Load against capacity: the largest wave squared (m²) over the RSR. It is no probability."""
    chance_destroyed: float | None = None
    chance_damaged: float | None = None
    """Of heavy damage or worse."""

    def with_chances(self, destroyed: float, damaged: float, limits: SurveyLimits) -> Self:
        """The same with these chances, and any higher survey that they call for. NaN is "no figure"."""
        if math.isnan(destroyed):
            return self
        level = max(self.survey_level, limits.level_by_chance(destroyed))
        return self._replace(chance_destroyed=destroyed, chance_damaged=damaged, survey_level=level)

    @property
    def depth_assumed(self) -> bool:
        """Whether its waves were estimated with no known depth, so that its own does not limit them."""
        return self.waves_estimated and not (self.site.water_depth_m or 0) > 0


def exposures(track: Track, sites: Sequence[Site], limits: SurveyLimits | None = None) -> list[Exposure]:
    """What the storm did at each site, in the order given."""
    limits = limits or SurveyLimits()
    blocks = (sites[start : start + BLOCK] for start in range(0, len(sites), BLOCK))
    return [exposure for block in blocks for exposure in _block(track, block, limits)]


def _block(track: Track, sites: Sequence[Site], limits: SurveyLimits) -> list[Exposure]:
    points = unit_vectors(_array([s.latitude for s in sites]), _array([s.longitude for s in sites]))
    located = ~np.isnan(points.sum(axis=1))
    points[~located] = track.points[0]
    depth = _array([site.water_depth_m for site in sites])
    depth = np.where(depth > 0, np.maximum(depth, 0.01), DEEP_WATER_M)

    passage = closest_approach(track, points)
    strong = distance_while_at_least(track, CATEGORY_WINDS_KT[limits.level_2_category - 1], points)
    wind, peak_seconds = peak_winds(track, points)
    peak_seconds, hs = _or(peak_seconds, passage.seconds), _array([site.modelled_hs_m for site in sites])
    distance, strong, wind, hs = np.where(located, [passage.distance_m, strong, wind, hs], np.nan)
    wind, hs, wave, estimated = _with_hindcasts(sites, wind, hs, depth)
    doubted = np.where(estimated, largest_wave(limits.wave_margin * hs, depth), wave)
    crest = crest_height(doubted, depth) + limits.surge_m
    rsr = _array([site.rsr for site in sites])
    assumed_rsr = _array([limits.assumed_rsr if site.fixed_steel else None for site in sites])
    score = wave**2 / np.maximum(_or(rsr, assumed_rsr), 0.01)

    found = []
    columns = np.stack([distance / MILE_M, strong / MILE_M, wind / mph, hs, wave, crest, score], axis=1)
    for i, (site, row) in enumerate(zip(sites, columns.tolist(), strict=True)):
        miles, strong_miles, wind_mph, hs_m, wave_m, crest_m, load = (
            v if math.isfinite(v) else None for v in row
        )
        in_deck = None if crest_m is None or site.deck_height_m is None else crest_m >= site.deck_height_m
        found.append(
            Exposure(
                site=site,
                distance_miles=miles,
                side=("right" if passage.on_right[i] else "left") if located[i] else None,
                passed_at=_minute(passage.seconds[i]) if located[i] else None,
                peak_at=_minute(peak_seconds[i]) if located[i] else None,
                category=category(float(passage.storm_wind_kt[i])) if located[i] else None,
                strong_track_miles=strong_miles,
                wind_mph=wind_mph,
                hs_m=hs_m,
                max_wave_m=wave_m,
                crest_m=crest_m,
                waves_estimated=estimated[i],
                wave_in_deck=in_deck,
                survey_level=limits.survey_level(wind_mph, strong_miles, in_deck),
                score=load,
            )
        )
    return found


def _with_hindcasts(
    sites: Sequence[Site], wind: Array, hs: Array, depth: Array
) -> tuple[Array, Array, Array, list[bool]]:
    """Put each site's hindcast, where it has one, in place of the estimates.

    Returns the wind in m/s, Hs and the largest wave in m, and whether the waves are still estimates. Every
    array has the shape (sites,), with NaN for unknown.
    """
    given = [site.hindcast for site in sites]
    rows = [(h.wind_m_s, h.hs_m, h.max_wave_m) if h else (None, None, None) for h in given]
    given_wind, given_hs, given_wave = np.array(rows, dtype=float).T
    given_hs = _or(given_hs, given_wave / LARGEST_WAVE_RATIO)
    hs = _or(given_hs, hs)
    return _or(given_wind, wind), hs, _or(given_wave, largest_wave(hs, depth)), np.isnan(given_hs).tolist()


def _minute(seconds: float) -> datetime:
    return datetime.fromtimestamp(60 * round(seconds / 60), UTC)


def _or(values: Array, otherwise: Array) -> Array:
    return np.where(np.isnan(values), otherwise, values)


def _array(values: list[float | None]) -> Array:
    return np.array(values, dtype=float)
