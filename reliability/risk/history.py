"""The storms that platforms have survived, and how sure it is that they did."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from reliability.probability.distributions import Floats
from reliability.risk.catalogue import Catalogue, PastStorm
from reliability.risk.site_hazard import GULF, built_for_site, site_hazards
from reliability.risk.storm import wave_from_hs
from reliability.risk.structures import Structures

STORMS_COUNTED = 4
"""Only a platform's worst few storms prove anything."""
DELISTING_DAYS = 3 * 365.25
"""The mean time for which a toppled platform is taken to stay on the register."""
NOTABLE_HS_M = 3.0
BLOCK = 1_024
"""Platforms are taken this many at a time, so memory does not grow with the fleet."""


class Met(NamedTuple):
    """A storm that a platform stood in."""

    storm: PastStorm
    hs_m: float
    wave_m: float
    credit: float
    """How far it counts as survived: from 0, where damage was found since, to 1."""


def with_history(
    structures: Structures, catalogue: Catalogue | None, before: date | None = None
) -> Structures:
    """The platforms with the worst of the catalogue's storms that each survived before this day."""
    if catalogue is None or not len(structures):
        return structures
    place = structures.latitude, structures.longitude
    if (catalogue.covers(*place) & ~GULF.holds(*place)).any():
        structures = built_for_site(structures, site_hazards(structures, catalogue, before))
    parts = (structures[start : start + BLOCK] for start in range(0, len(structures), BLOCK))
    return Structures.joined(
        [proved(part, catalogue, past_waves(part, catalogue)[0], before) for part in parts]
    )


def storms_met(structure: Structures, catalogue: Catalogue, before: date | None = None) -> list[Met]:
    """The notable storms that the first of these platforms stood in, worst first."""
    one = structure[:1]
    hs, _ = catalogue.stack.at(one.latitude, one.longitude, one.depth_m)
    stood, credit = _stood(one, catalogue, before), credits(one, catalogue, before)
    columns = np.hstack([hs, wave_from_hs(one, hs), credit]).tolist()
    met = [
        Met(storm, *row)
        for storm, row, there in zip(catalogue.storms, columns, stood, strict=True)
        if there[0]
    ]
    return sorted((each for each in met if each.hs_m >= NOTABLE_HS_M), key=lambda each: -each.hs_m)


def past_waves(structures: Structures, catalogue: Catalogue) -> tuple[Floats, Floats]:
    """Each storm's largest wave, 0 outside the area, and its duration. Both are (storms, platforms)."""
    hs, duration = catalogue.stack.at(structures.latitude, structures.longitude, structures.depth_m)
    return np.nan_to_num(wave_from_hs(structures, hs)), duration


def proved(structures: Structures, catalogue: Catalogue, waves: Floats, before: date | None) -> Structures:
    """`with_history`, where the `past_waves` are at hand."""
    credit = credits(structures, catalogue, before) * (waves > 0)
    waves = np.where(credit > 0, waves, 0)
    worst = np.argsort(-waves, axis=0, kind="stable")[:STORMS_COUNTED]
    waves, credit = (np.take_along_axis(each, worst, axis=0).T for each in (waves, credit))
    return replace(structures, survived_m=waves, survived_credit=credit, survived_storm=worst.T)


def credits(structures: Structures, catalogue: Catalogue, before: date | None) -> Floats:
    """How far each storm counts as survived, shape (storms, platforms).

    It counts in full once an inspection has found the platform standing. Till then it counts more with each
    year that the platform stays on the register. It does not count if damage was found since.
    """
    start, end = _days(catalogue)
    today = (before or date.max).toordinal()
    # Time stops with the catalogue, so that a stored result does not drift from day to day.
    waited = np.maximum(min(today, date(catalogue.last_season + 1, 1, 1).toordinal()) - end, 1)
    seen = (structures.seen_on > end) & (structures.seen_on <= today)
    damaged = (structures.damaged_on >= start) & (structures.damaged_on <= today)
    return np.where(seen, 1, -np.expm1(-waited / DELISTING_DAYS)) * (
        _stood(structures, catalogue, before) & ~damaged
    )


def _stood(structures: Structures, catalogue: Catalogue, before: date | None) -> Floats:
    """Whether each platform is known to have stood in each storm, shape (storms, platforms)."""
    days = np.datetime64("0000-12-31") + np.nan_to_num(structures.installed).astype(int)
    # Registers give 1 January where they know only the year.
    surely_by = structures.installed + 364 * (days == days.astype("datetime64[Y]"))
    return (surely_by < _days(catalogue)[0]) & catalogue.over_by(before)[:, None]


def _days(catalogue: Catalogue) -> Floats:
    """The storms' first and last days as ordinals, shape (2, storms, 1)."""
    return np.array([(storm.start.toordinal(), storm.end.toordinal()) for storm in catalogue.storms]).T[
        ..., None
    ]
