"""Make a storm's list for one reader. A process keeps the last few, and redoes only changed lines."""

from copy import deepcopy
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from django.db.models import QuerySet
from django.forms import model_to_dict
from django.utils import timezone

from fleet.accounts.models import Organization, User
from fleet.jobs.models import Job
from fleet.platforms.models import Platform, PlatformQuerySet
from fleet.storms.models import Bathymetry, Storm
from screening.policies.catalogue import policy_name_for
from screening.risk.in_force import basis_in_force, calibration_in_force
from screening.storms import fleet_changes
from screening.storms.exposure_inputs import StormPolicies
from screening.storms.footprints import Waves, complete, find_waves, fleet_areas, waves_of
from screening.storms.handlers import job_for
from screening.storms.lines import ROW, lines_of
from screening.storms.storm_list import Ranking
from toolkit.batching import batches

LISTS_REMEMBERED = 8


class StillModelling(Exception):
    """Raised, for a caller that can wait, while a job models the storm's waves."""

    def __init__(self, job: Job) -> None:
        self.job = job


class _Kept(NamedTuple):
    ranking: Ranking
    basis: list[Any]
    """All that it was made from, but for the platforms."""
    seen: fleet_changes.Seen


def platforms_for(storm: Storm, user: User) -> PlatformQuerySet:
    """The platforms that a user's list may hold: the examples for an example storm, or else the fleet."""
    if storm.is_example:
        return Platform.objects.visible_to(user).filter(is_example=True, retired=False)
    return Platform.objects.fleet_of(user)


def rank(storm: Storm, user: User, *, replay: bool = False, can_wait: bool = False) -> Ranking:
    """Rank the user's platforms that stood on the storm's date, or in a replay those in place today.

    Missing waves are modelled on the spot. With `can_wait` a worker does it, if there is one, and this raises
    `StillModelling`.
    """
    storm.require_track()
    seen = fleet_changes.changes_so_far()
    platforms, policies = platforms_for(storm, user), StormPolicies()
    basis = _basis(storm, policies, platforms)
    shelf = _shelf(storm.pk, replay, user.is_active, user.sees_everything, user.organization_id)
    kept = last if (last := shelf.get("last")) and last.basis == basis else None
    if kept and kept.seen == seen:
        return kept.ranking
    if replay:
        platforms = platforms.in_place()
    else:
        platforms = platforms.exclude(installed__gt=storm.end.date()).exclude(removed__lt=storm.start.date())
    waves = find_waves(storm, fleet_areas(platforms))
    if can_wait and not waves.is_ready and (job := job_for(storm, waves)):
        raise StillModelling(job)
    storm = deepcopy(storm)  # The caller may go on to edit its own.
    waves, changed = complete(storm, waves), kept and fleet_changes.changed_between(kept.seen, seen)
    if kept and changed is not None and waves.version == kept.ranking.waves.version:
        ranking = _ranked(
            storm, platforms.filter(pk__in=changed), waves, policies, replay, kept.ranking, changed
        )
    else:
        fleet_changes.forget_old_changes()
        ranking = _ranked(storm, platforms, waves, policies, replay)
    shelf["last"] = _Kept(ranking, basis, seen)
    return ranking


def rank_platforms(storm: Storm, platforms: QuerySet[Platform], *, replay: bool = False) -> Ranking:
    """Rank these platforms for a storm, afresh."""
    return _ranked(storm, platforms, waves_of(storm, platforms), StormPolicies(), replay)


def _basis(storm: Storm, policies: StormPolicies, platforms: PlatformQuerySet) -> list[Any]:
    return [
        model_to_dict(storm),
        policies.policies,
        basis_in_force(),
        timezone.localdate(),
        platforms.real().exists(),
        set(Organization.objects.order_by().values_list("pk", "name")),
        list(Bathymetry.objects.values_list("digest", flat=True)),
    ]


@lru_cache(maxsize=LISTS_REMEMBERED)
def _shelf(*storm_and_reader: object) -> dict[str, _Kept]:
    """The place where the last such list is kept."""
    return {}


def _ranked(
    storm: Storm,
    platforms: QuerySet[Platform],
    waves: Waves,
    policies: StormPolicies,
    replay: bool,
    earlier: Ranking | None = None,
    changed: set[int] | None = None,
) -> Ranking:
    """The list of these platforms, and of those in an `earlier` list that have not `changed`."""
    by_id, parts = {}, [np.empty(0, ROW)]
    if earlier:
        by_id = dict(earlier.by_id)
        for id in changed or ():
            by_id.pop(id, None)
        parts.append(earlier.table.compress(~np.isin(earlier.table["id"], list(changed or ()))))
    for batch in batches(platforms.order_by("pk")):
        lines, table = lines_of(storm, batch, waves, policies, replay=replay)
        by_id |= {line.platform_id: line for line in lines}
        parts.append(table)
    table = np.concatenate(parts)
    table = table.take(np.lexsort([table["id"], *table["urgency"].T[::-1]]))
    policy = by_id[table["id"][0]].subject.policy if by_id else policy_name_for("", "storm")
    limits, title = policies.limits(storm, policy), policies.policies[policy].title
    return Ranking(storm, replay, waves, table, by_id, calibration_in_force().constants, limits, title)
