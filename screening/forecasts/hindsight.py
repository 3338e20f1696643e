"""What an advisory foretold, against what the storm then did."""

from datetime import timedelta
from typing import NamedTuple

import numpy as np
from django.utils import timezone

from fleet.accounts.models import User
from fleet.storms.models import LossCount, Observation
from reliability.forecast.cone import Gap, gaps
from reliability.risk.counts import Count
from screening.forecasts.models import LIVE
from screening.forecasts.situation import Situation
from screening.storms.ranking import platforms_for, rank

HALF_A_DAY = timedelta(hours=12)


class Hindsight(NamedTuple):
    gaps: list[Gap]
    waves: dict[str, int]
    """How many platforms in the path met waves below, within and above the forecast's 80% range."""
    destroyed: Count
    """Expected, from the best track."""
    recorded: int | None
    to_survey: int
    unwarned: int
    """Those that need a survey, and were not in the path."""


def has_passed(situation: Situation) -> bool:
    """Whether the best track has run on past the platforms, or to its end."""
    storm, issued = situation.advisory.storm, situation.advisory.issued
    if not storm.has_track or storm.end < issued + HALF_A_DAY:
        return False
    last = max((line.gales_from for line in situation.in_path if line.gales_from), default=issued)
    return storm.end >= last + HALF_A_DAY or timezone.now() - storm.end > LIVE


def hindsight(situation: Situation, user: User) -> Hindsight:
    storm = situation.advisory.storm
    ranking = rank(storm, user)
    met = {line.platform_id: line.exposure for line in ranking.lines}
    sides = [
        int(np.searchsorted([round(line.hs_low_m, 1) - 0.05, round(line.hs_high_m, 1) + 0.05], hs))
        for line in situation.in_path
        if line.hs_low_m is not None
        and line.hs_high_m is not None
        and (each := met.get(line.platform.pk))
        and (hs := each.hs_m) is not None
    ]
    to_survey = {pk for pk, exposure in met.items() if exposure.survey_level}
    out_of_path = {line.platform.pk for line in situation.lines if not line.gales_from}
    return Hindsight(
        [gap for gap in gaps(situation.advisory.track, storm.track) if gap.lead_h >= 12],
        {name: sides.count(side) for side, name in enumerate(("below", "within", "above"))},
        ranking.losses.destroyed,
        _recorded(situation, user),
        len(to_survey),
        len(to_survey & out_of_path),
    )


def _recorded(situation: Situation, user: User) -> int | None:
    """How many of the reader's platforms are on record as destroyed. A storm's count is of all fleets."""
    storm = situation.advisory.storm
    seen = Observation.objects.filter(storm=storm, platform__in=platforms_for(storm, user))
    named = seen.filter(outcome__startswith="failure").count() if seen.exists() else None
    count = LossCount.objects.filter(storm=storm).first() if user.sees_everything else None
    return max(count.destroyed, named or 0) if count and count.destroyed is not None else named
