"""What one storm did to each platform: a `Line` to read, and a row of numbers to sort and add up."""

import math
from collections.abc import Sequence
from datetime import timedelta
from typing import Any, NamedTuple

import numpy as np

from fleet.platforms.models import Platform
from fleet.storms.models import Hindcast, Storm
from reliability.hazard import reasons
from reliability.hazard.exposure import Exposure, exposures
from reliability.hazard.surveys import SurveyLimits
from reliability.hazard.urgency import stood, urgency
from reliability.lengths import Message
from reliability.risk.counts import SHIFTS
from reliability.risk.storm import HINDCAST_ERROR, StormWaves, storm_losses
from screening.risk.in_force import calibration_in_force
from screening.risk.loading import Loaded, load_platforms
from screening.risk.models import NoFigure
from screening.storms.exposure_inputs import StormPolicies, Subject, subjects_of
from screening.storms.footprints import Modelled, Waves
from toolkit.units import in_readers_lengths

ROW = np.dtype(
    [
        ("id", int),
        ("urgency", float, 4),
        ("level", np.int8),
        ("operator", int),  # 0 for none.
        ("manned", float),  # NaN for unknown, as in the rest.
        ("in_place", bool),
        ("position", float, 2),
        ("gaps", bool, len(reasons.Gaps._fields)),
        ("chances", float, 3),
        ("hs_error", float),
        ("summands", float, (2, len(SHIFTS))),
    ]
)


class Line(NamedTuple):
    """One platform's place in a storm's list, what it met, and the limits that it was judged by."""

    rank: int
    subject: Subject
    exposure: Exposure
    limits: SurveyLimits

    @property
    def platform_id(self) -> int:
        return self.subject.site.key  # type: ignore[return-value]

    @property
    def level_name(self) -> str:
        """Its survey level as a Roman numeral, or "None"."""
        return reasons.ROMAN[self.exposure.survey_level]

    @property
    def metric_reason(self) -> str:
        """Why it has its survey level and its rank."""
        why = reasons.reason(self.exposure, self.limits)
        return Message("{} It had already been destroyed.", why) if self.subject.destroyed else why

    @property
    def reason(self) -> str:
        """The same, with lengths in the reader's unit."""
        return str(in_readers_lengths(self.metric_reason, digits=0))


def lines_of(
    storm: Storm, platforms: Sequence[Platform], waves: Waves, policies: StormPolicies, *, replay: bool
) -> tuple[list[Line], Any]:
    """The unranked lines of a batch of platforms, and an array of `ROW` in step with them.

    Unless it is a replay, those that did not stand when the storm passed are left out.
    """
    loaded = load_platforms(platforms)
    if not replay:
        loaded = before_its_loss(loaded, storm)
    lines, met = meet(storm, loaded, waves, policies)
    structures = loaded.with_history(None if replay else storm.start.date())
    losses = storm_losses(structures, met, calibration_in_force().constants)
    chances = np.column_stack([losses.chance_destroyed, losses.chance_damaged, losses.chance_wave_in_deck])
    lines = [
        line._replace(exposure=line.exposure.with_chances(destroyed, damaged, line.limits))
        for line, (destroyed, damaged, _) in zip(lines, chances.tolist(), strict=True)
    ]
    table = np.array([(*_numbers(line), 0, 0, 0) for line in lines], ROW)
    table["chances"], table["hs_error"], table["summands"] = chances, met.hs_error, losses.summands
    kept = [row for row, line in enumerate(lines) if replay or stood(line.exposure, storm.track)]
    return [lines[row] for row in kept], table[kept]


def meet(
    storm: Storm, loaded: Loaded, waves: Waves, policies: StormPolicies
) -> tuple[list[Line], StormWaves]:
    """The lines of a batch of platforms, with no chances yet, and their waves for the loss model."""
    sea = waves.at(loaded.structures.latitude, loaded.structures.longitude, loaded.structures.depth_m)
    stored = Hindcast.objects.filter(storm=storm, platform__in=loaded.platforms).defer("hours")
    hindcasts = {each.platform_id: each.peaks for each in stored}
    subjects = subjects_of(loaded, policies)
    sites = [
        each.site._replace(hindcast=hindcasts.get(each.site.key), modelled_hs_m=None if math.isnan(m) else m)  # type: ignore[call-overload]
        for each, m in zip(subjects, sea.hs_m.tolist(), strict=True)
    ]
    found: dict[int, Line] = {}
    for policy in {subject.policy for subject in subjects}:
        rows = [row for row, subject in enumerate(subjects) if subject.policy == policy]
        limits = policies.limits(storm, policy)
        for row, exposure in zip(rows, exposures(storm.track, [sites[n] for n in rows], limits), strict=True):
            found[row] = Line(0, subjects[row], exposure, limits)
    lines = [found[row] for row in range(len(subjects))]
    return lines, storm_waves([line.exposure for line in lines], sea)


def storm_waves(met: Sequence[Exposure], sea: Modelled) -> StormWaves:
    """The exposures' largest waves, each with the error of its source. A hindcast's lasts the usual time."""
    estimated, wave = (
        [each.waves_estimated for each in met],
        np.array([each.max_wave_m for each in met], float),
    )
    error, hours = (
        np.where(estimated, sea.hs_error, HINDCAST_ERROR),
        np.where(estimated, sea.duration_h, np.nan),
    )
    return StormWaves(wave, error, hours)


def before_its_loss(loaded: Loaded, storm: Storm) -> Loaded:
    """Today's platforms, but each that is now destroyed as it was on the eve of the storm."""
    lost = [row for row, source in enumerate(loaded.sources) if source.no_figure == NoFigure.DESTROYED]
    if not lost:
        return loaded
    then = load_platforms([loaded.platforms[row] for row in lost], storm.start.date() - timedelta(days=1))
    rows = np.arange(len(loaded.platforms))
    rows[lost] = len(rows) + np.arange(len(lost))
    structures, sources = (
        then.structures.joined([loaded.structures, then.structures]),
        loaded.sources + then.sources,
    )
    return Loaded(loaded.platforms, structures[rows], [sources[row] for row in rows], None)


def _numbers(line: Line) -> tuple[Any, ...]:
    subject, exposure, site = line.subject, line.exposure, line.subject.site
    position = (math.nan, math.nan) if site.latitude is None else (site.latitude, site.longitude)
    manned = math.nan if subject.manned is None else subject.manned
    owner, gaps = subject.operator_id or 0, reasons.Gaps.of(exposure)
    return site.key, urgency(exposure), exposure.survey_level, owner, manned, site.in_place, position, gaps
