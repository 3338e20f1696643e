"""Platforms as a storm sees them: the register's facts, and an RSR in storms."""

from collections.abc import Hashable
from typing import NamedTuple

from fleet.accounts.models import Organization
from fleet.platforms.models import Platform
from fleet.storms.models import Storm
from reliability.hazard.exposure import Site
from reliability.hazard.surveys import SurveyLimits
from reliability.schema import parse
from reliability.screening.assumptions import Record
from reliability.screening.provisional import likeness_under, provisional_rsr
from screening.assessments.governing import contenders
from screening.assessments.models import Assessment, Hazard, Standing
from screening.assessments.scope import records_of
from screening.assessments.standing_inputs import StandingInputs, load_standing_inputs
from screening.policies.catalogue import policies_in_force, policy_name_for
from screening.risk.loading import Loaded
from screening.risk.models import NoFigure


class Subject(NamedTuple):
    """One platform in a storm's list: the `site` that the storm meets, and what is shown beside it."""

    site: Site
    """Its key is the platform's id."""
    key: str | None
    label: str
    operator_id: int | None
    operator: str | None
    manned: bool | None
    provisional: bool
    policy: str
    destroyed: bool
    """Whether it was lost before the storm."""


class StormPolicies:
    """The storm policies in force, read once."""

    def __init__(self) -> None:
        self.policies = {name: version.policy for name, version in policies_in_force().items()}
        self._likeness = {name: likeness_under(policy) for name, policy in self.policies.items()}
        self._by_likeness: dict[Hashable, float] = {}

    def limits(self, storm: Storm, policy: str) -> SurveyLimits:
        """The storm's own survey limits, or else those of the named policy."""
        return parse(SurveyLimits, storm.limits) if storm.limits else self.policies[policy].storm_surveys

    def provisional_rsr(self, record: Record, policy: str) -> float:
        """The RSR that a policy assumes. Removed platforms have no standing, yet stood in past storms."""
        key = policy, self._likeness[policy](record)
        if key not in self._by_likeness:
            self._by_likeness[key] = provisional_rsr(record, self.policies[policy])
        return self._by_likeness[key]


def subjects_of(loaded: Loaded, policies: StormPolicies) -> list[Subject]:
    """A subject for each of a batch of platforms, with its RSR in storms."""
    ids = [platform.pk for platform in loaded.platforms]
    work = load_standing_inputs(ids, provisional=False)
    guessed = Standing.objects.filter(platform__in=ids, hazard=Hazard.STORM, provisional=True)
    guesses = dict(guessed.values_list("platform", "rsr"))
    unscreened = [platform for platform in loaded.platforms if platform.pk not in guesses]
    records = dict(zip((platform.pk for platform in unscreened), records_of(unscreened), strict=True))
    owners = Organization.objects.filter(pk__in={platform.operator_id for platform in loaded.platforms})
    names: dict[int | None, str] = dict(owners.values_list("pk", "name"))
    subjects = []
    for platform, source in zip(loaded.platforms, loaded.sources, strict=True):
        policy, is_steel = policy_name_for(platform.region, "storm"), source.no_figure != NoFigure.NOT_COVERED
        rsrs, is_settled = _assessed(work[platform.pk])
        if platform.pk in guesses:
            rsrs.append((guesses[platform.pk], True))
        elif is_steel and not is_settled and (platform.type or platform.installed):
            rsrs.append((policies.provisional_rsr(records[platform.pk], policy), True))
        rsr, provisional = min(rsrs, default=(None, True))
        subjects.append(
            Subject(
                site=_site(platform, rsr, is_steel),
                key=platform.key,
                label=platform.label,
                operator_id=platform.operator_id,
                operator=names.get(platform.operator_id),
                manned=platform.manned,
                provisional=provisional,
                policy=policy,
                destroyed=source.no_figure == NoFigure.DESTROYED,
            )
        )
    return subjects


def _site(platform: Platform, rsr: float | None, is_steel: bool) -> Site:
    return Site(
        key=platform.pk,
        latitude=platform.latitude,
        longitude=platform.longitude,
        water_depth_m=platform.water_depth_m,
        deck_height_m=platform.deck_height_m,
        rsr=rsr,
        installed=platform.installed,
        removed=platform.removed,
        in_place=platform.in_place,
        fixed_steel=is_steel,
    )


def _assessed(inputs: StandingInputs) -> tuple[list[tuple[float, bool]], bool]:
    """People's storm RSRs in contention, none provisional, and whether one is accepted and up to date.

    The standing's own will not do: it goes by verdict, so damage can raise it, and it may be an earthquake's.
    """
    found = contenders(inputs.assessments, inputs.triggers) if inputs.assessments else []
    in_storms = [(each, outdated_by) for each, outdated_by in found if each.hazard == Hazard.STORM]
    is_settled = any(each.review == Assessment.Review.ACCEPTED and not cause for each, cause in in_storms)
    return [(each.rsr, False) for each, _ in in_storms], is_settled
