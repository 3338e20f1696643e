"""Platforms as a storm sees them: the register's facts, an RSR in storms, and any hindcast."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from django.db.models import QuerySet

from fleet.platforms.choices import STEEL_TYPES, Status
from fleet.platforms.models import label_of
from fleet.storms.models import Hindcast, Storm
from reliability.hazard.exposure import Site
from reliability.hazard.surveys import SurveyLimits
from reliability.schema import parse
from reliability.screening.assumptions import Record
from reliability.screening.provisional import likeness_under, provisional_rsr
from screening.assessments.governing import rule
from screening.assessments.models import Assessment, Hazard
from screening.assessments.standing import by_platform
from screening.policies.catalogue import policies_in_force, policy_name_for

_COLUMNS = (
    *("id", "key", "area", "block", "name", "operator", "operator__name", "region", "type", "status"),
    *("latitude", "longitude", "water_depth_m", "deck_height_m", "legs", "manned", "installed", "removed"),
    *("standing__hazard", "standing__rsr", "standing__provisional"),
)


class Subject(NamedTuple):
    site: Site
    """Its key is the platform's id."""
    key: str | None
    label: str
    operator_id: int | None
    operator: str | None
    manned: bool | None
    provisional: bool
    policy: str


class StormPolicies:
    """The storm policies in force, read once."""

    def __init__(self) -> None:
        self.policies = {name: version.policy for name, version in policies_in_force().items()}
        self._likeness = {name: likeness_under(policy) for name, policy in self.policies.items()}
        self._by_likeness: dict[Hashable, float] = {}

    def limits(self, storm: Storm, policy: str) -> SurveyLimits:
        return parse(SurveyLimits, storm.limits) if storm.limits else self.policies[policy].storm_surveys

    def provisional_rsr(self, row: Any, policy: str) -> float | None:
        """Removed platforms have no standing, yet they stood in past storms."""
        if row.type not in STEEL_TYPES and (row.type or not row.installed):
            return None
        record = Record(
            structure=row.type or None,
            installed_year=row.installed and row.installed.year,
            water_depth_m=row.water_depth_m,
            legs=row.legs,
            manned=row.manned,
        )
        key = policy, self._likeness[policy](record)
        if key not in self._by_likeness:
            self._by_likeness[key] = provisional_rsr(record, self.policies[policy])
        return self._by_likeness[key]


def subjects_of(platforms: QuerySet, policies: StormPolicies, storm: Storm | None = None) -> list[Subject]:
    hindcasts = Hindcast.objects.filter(storm=storm, platform__in=platforms).defer("hours") if storm else ()
    peaks = {hindcast.platform_id: hindcast.peaks for hindcast in hindcasts}
    assessed = _rsrs_behind_no_standing(platforms)
    subjects = []
    for row in platforms.order_by("id").values_list(*_COLUMNS, named=True):
        policy = policy_name_for(row.region, "storm")
        if row.standing__hazard == Hazard.STORM:
            rsr, provisional = row.standing__rsr, row.standing__provisional
        elif row.id in assessed:
            rsr, provisional = assessed[row.id], False
        else:
            rsr, provisional = policies.provisional_rsr(row, policy), True
        site = Site(
            key=row.id,
            latitude=row.latitude,
            longitude=row.longitude,
            water_depth_m=row.water_depth_m,
            deck_height_m=row.deck_height_m,
            rsr=rsr,
            installed=row.installed,
            removed=row.removed,
            in_place=row.removed is None and row.status not in (Status.REMOVED, Status.PLANNED),
            hindcast=peaks.get(row.id),
            fixed_steel=not row.type or row.type in STEEL_TYPES,
        )
        label = label_of(row.area, row.block, row.name)
        subjects.append(
            Subject(site, row.key, label, row.operator, row.operator__name, row.manned, provisional, policy)
        )
    return subjects


def _rsrs_behind_no_standing(platforms: QuerySet) -> dict[int, float]:
    """People's storm assessments of platforms since removed, or whose standing is about earthquakes."""
    assessments = Assessment.objects.filter(
        platform__in=platforms, hazard=Hazard.STORM, provisional=False
    ).exclude(platform__standing__hazard=Hazard.STORM)
    grouped = by_platform(assessments.defer("inputs", "reasons", "note"))
    return {id: ruling.assessment.rsr for id, each in grouped.items() if (ruling := rule(each, []))}
