"""What the risk model knows of platforms: one record for each, and the arrays that it computes on."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import date
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from reliability.failure.platform import DEFAULT_COV, Platform
from reliability.probability.distributions import Floats, log_sd

STRENGTH_SPREADS = np.array([0.35, 0.30, 0.25, 0.20, 0.15])
"""The standard deviation of ln(strength), for a provisional RSR and for Levels 1 to 4."""
REQUIRED_DECK_M = 14.6
DECK_YEARS, DECK_HEIGHTS_M = (1960, 1970, 1976, 1994), (10.7, 12.2, REQUIRED_DECK_M, 15.2)
"""The usual underside of a Gulf platform's lowest deck, by the year of installation."""
UNKNOWN_YEAR = 1972


class Structure(NamedTuple):
    """One platform. None is "unknown"."""

    latitude: float | None = None
    longitude: float | None = None
    water_depth_m: float | None = None
    installed: date | None = None
    deck_height_m: float | None = None
    """The underside of the lowest deck, above mean sea level."""
    rsr: float | None = None
    """Without this or `own`, it gets no figure."""
    level: int = 0
    """The level of the assessment behind the RSR; 0 for a provisional one."""
    deck_score: float = 1.0
    """The score S2 within a scored RSR. It is taken out, since the deck is modelled apart."""
    condition: float = 1.0
    """The share of its strength that its open findings leave."""
    condition_in_rsr: float = 1.0
    """The share that the RSR or the capacities have already been cut to, for findings."""
    damaged_on: date | None = None
    """When significant damage was last found."""
    seen_on: date | None = None
    """When an inspection last found it standing."""
    reference_wave_m: float | None = None
    """The wave against which its RSR was found."""
    assessed_deck_m: float | None = None
    """The deck height in the analysis behind a computed RSR, whose reference load includes the deck's."""
    own: Platform | None = None
    """Its capacities and shear law, which replace the RSR. The model's hazard and storms are not read."""
    cost_million: float | None = None
    chance_aboard: float | None = None
    """The chance that people are aboard when a storm fells it."""


@dataclass(frozen=True)
class Structures:
    """Many platforms. Every array has a row for each, with NaN for unknown. Days are ordinals."""

    latitude: Floats
    longitude: Floats
    depth_m: Floats
    installed: Floats
    damaged_on: Floats
    seen_on: Floats
    level: Floats
    log_strength: Floats
    """The log of the intact RSR, without its deck score; with a law of its own, of the capacity over C1."""
    spread: Floats
    """The standard deviation of that log."""
    condition: Floats
    gain: Floats
    """The factor by which a what-if strengthens it."""
    deck_m: Floats
    """The deck's height, known or assumed."""
    deck_assumed: Any
    reference_wave_m: Floats
    assessed_deck_m: Floats
    law: Floats
    """Its own shear law as C2·u, C3, C4/C1 and hd, shape (platforms, 4); NaN where it has none."""
    cost_million: Floats
    chance_aboard: Floats
    survived_m: Floats
    """The largest waves of the worst storms that it has survived, shape (platforms, storms)."""
    survived_credit: Floats
    """How sure it is that it survived each, from 0 to 1, in the same shape."""
    survived_storm: Any
    """Their places in the catalogue, in the same shape."""
    site_built: Any
    """Whether its reference wave and assumed deck have been set from its own site, outside the Gulf."""

    @classmethod
    def of(cls, records: Sequence[Structure]) -> Self:
        """The arrays for these platforms, with no storm survived."""

        def column(name: str) -> Floats:
            return np.array([getattr(record, name) for record in records], dtype=float)

        def days(name: str) -> Floats:
            return np.array([(day := getattr(r, name)) and day.toordinal() for r in records], dtype=float)

        level, installed, deck = column("level"), days("installed"), column("deck_height_m")
        deck_score = np.where(level < 2, column("deck_score"), 1)
        log_strength, spread = np.log(column("rsr") * deck_score), STRENGTH_SPREADS[level.astype(int)]
        law = np.full((len(records), 4), np.nan)
        for row, record in enumerate(records):
            if record.own:
                log_strength[row], spread[row], law[row] = _own_model(record.own)
        depth, in_rsr = column("water_depth_m"), column("condition_in_rsr")
        assumed = np.where(np.isnan(deck), _assumed_deck_m(installed, level, deck_score), np.nan)
        return cls(
            latitude=column("latitude"),
            longitude=column("longitude"),
            depth_m=np.where(depth > 0, depth, np.nan),
            installed=installed,
            damaged_on=days("damaged_on"),
            seen_on=days("seen_on"),
            level=level,
            log_strength=log_strength - np.log(in_rsr),
            spread=spread,
            # A repair earns nothing until a new assessment says so.
            condition=np.minimum(column("condition"), in_rsr),
            gain=np.ones(len(records)),
            deck_m=np.fmin(deck, assumed),
            deck_assumed=np.isnan(deck),
            reference_wave_m=column("reference_wave_m"),
            assessed_deck_m=np.where(np.isnan(assessed := column("assessed_deck_m")), assumed, assessed),
            law=law,
            cost_million=column("cost_million"),
            chance_aboard=column("chance_aboard"),
            survived_m=np.zeros((len(records), 0)),
            survived_credit=np.zeros((len(records), 0)),
            survived_storm=np.zeros((len(records), 0), int),
            site_built=np.zeros(len(records), bool),
        )

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The platforms of all the parts, in order. There must be a part."""
        return cls(**{f.name: np.concatenate([getattr(part, f.name) for part in parts]) for f in fields(cls)})

    def __len__(self) -> int:
        return len(self.level)

    def __getitem__(self, rows: Any) -> Self:
        """The platforms that a mask, a slice or a list of rows picks."""
        return type(self)(**{field.name: getattr(self, field.name)[rows] for field in fields(self)})

    @property
    def has_law(self) -> Any:
        """Whether each has capacities and a shear law of its own."""
        return ~np.isnan(self.law[:, 0])

    @property
    def is_scored(self) -> Any:
        """Whether each one's strength comes from scores, and so takes the fitted correction."""
        return (self.level < 2) & ~self.has_law

    def changed(self, gain: ArrayLike = 1, deck_rise_m: ArrayLike = 0, repaired: ArrayLike = False) -> Self:
        """The same platforms after measures. What past storms proved of them is kept."""
        law = self.law.copy()
        # Cautious: a crest rises by less than the height of its wave does.
        law[:, 3] += np.asarray(deck_rise_m)
        return replace(
            self,
            gain=self.gain * np.asarray(gain),
            deck_m=self.deck_m + np.asarray(deck_rise_m),
            condition=np.where(repaired, np.maximum(self.condition, 1), self.condition),
            law=law,
        )


def _assumed_deck_m(installed: Floats, level: Floats, deck_score: Floats) -> Floats:
    """The deck of its era; or, where a person scored it, the required height over that score."""
    usual = np.interp(np.nan_to_num(1 + installed / 365.2425, nan=UNKNOWN_YEAR), DECK_YEARS, DECK_HEIGHTS_M)
    return np.where(level == 1, np.maximum(usual, REQUIRED_DECK_M) / deck_score, usual)


def _own_model(model: Platform) -> tuple[float, float, tuple[float, ...]]:
    """The centre and spread of ln(capacity / C1), and the shear law's other constants.

    The least of the capacities is taken as lognormal, through its median and a low quantile.
    """
    modes = model.capacities
    covs = [(each.cov or DEFAULT_COV[mode], each.bias_cov) for mode, each in modes.items()]
    spreads = np.linalg.norm(log_sd(covs), axis=1)
    centres = np.log([each.mean_kn for each in modes.values()]) - spreads**2 / 2
    logs = centres.min() + spreads.max() * np.linspace(-4, 1, 501)
    below = 1 - ndtr((centres - logs[:, None]) / spreads).prod(axis=1)
    low, median = np.interp(ndtr([-1.5, 0]), below, logs)
    shear, load_spread = model.shear, float(log_sd(model.load_bias_cov))
    centre = median - np.log(shear.c1 * model.load_bias_mean) + load_spread**2 / 2
    law = shear.c2 * model.current_m_s, shear.c3, shear.c4 / shear.c1, shear.deck_wave_height_m or np.inf
    return centre, np.hypot((median - low) / 1.5, load_spread), law
