"""What a site knows of each storm's losses, and which of it may count as a sample of surveys."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from hashlib import sha256

from fleet.inspections.choices import SurveyLevel
from fleet.platforms.models import Platform
from fleet.storms.models import LossCount, Observation, Storm, Survey
from fleet.storms.survey_status import follow
from reliability.risk.evidence import Fate
from screening.storms.survey_orders import damage_calls_for

Outcome = Observation.Outcome
FATES: dict[str, Fate] = {
    Outcome.SURVIVAL: Fate.INTACT,
    Outcome.DAMAGE_1: Fate.DAMAGED,
    Outcome.DAMAGE_2: Fate.DAMAGED,
    Outcome.FAILURE_1: Fate.DESTROYED,
    Outcome.FAILURE_2: Fate.DESTROYED,
}
ENOUGH_REPORTED = 0.75
"""Losses are reported first, so a storm's surveys count only once this share of them has an outcome."""


@dataclass
class LossRecord:
    """One storm's outcomes at real platforms, by their ids, and its count of losses."""

    storm: Storm
    outcomes: dict[int, Fate] = field(default_factory=dict)
    chosen: set[int] = field(default_factory=set)
    """Those ordered under water, and not for damage already found. No lesser survey can show survival."""
    count: LossCount | None = None

    @property
    def destroyed(self) -> set[int]:
        return {id for id, fate in self.outcomes.items() if fate == Fate.DESTROYED}

    @property
    def reported(self) -> dict[int, Fate]:
        """The outcomes of the platforms chosen for a survey."""
        return {id: fate for id, fate in self.outcomes.items() if id in self.chosen}

    @property
    def sample(self) -> dict[int, Fate]:
        """The same, once enough are in to be a fair sample; until then, none."""
        return reported if len(reported := self.reported) >= ENOUGH_REPORTED * len(self.chosen) else {}

    @property
    def named(self) -> dict[str, int]:
        """How many are known to be intact, damaged and destroyed."""
        counts = Counter(self.outcomes.values())
        return {fate.name.lower(): counts[fate] for fate in list(Fate)[1:]}


def loss_records() -> list[LossRecord]:
    """The record of each real storm with an outcome or a count, earliest first. It spans every operator."""
    real = {"platform__in": Platform.objects.real().filter(retired=False), "storm__is_example": False}
    outcomes: defaultdict[int, dict[int, Fate]] = defaultdict(dict)
    chosen = defaultdict(set)
    for each in follow(Survey.objects.filter(**real)):
        survey = each.survey
        if each.outcome:
            outcomes[survey.storm_id][survey.platform_id] = FATES[each.outcome]
        if survey.level >= SurveyLevel.UNDERWATER and survey.reason != damage_calls_for(
            SurveyLevel.UNDERWATER
        ):
            chosen[survey.storm_id].add(survey.platform_id)
    for storm, platform, outcome in Observation.objects.filter(**real).values_list(
        "storm", "platform", "outcome"
    ):
        outcomes[storm][platform] = FATES[outcome]
    counts = LossCount.objects.filter(storm__is_example=False).in_bulk()
    storms = Storm.objects.tracked().filter(pk__in={*outcomes, *counts}).order_by("start", "pk")
    return [LossRecord(each, outcomes[each.pk], chosen[each.pk], counts.get(each.pk)) for each in storms]


def digest_of(records: list[LossRecord]) -> str:
    """A short text that changes whenever the records would give other evidence."""
    facts = [
        (
            each.storm.code,
            each.storm.fixes,
            sorted(each.destroyed),
            sorted(each.sample.items()),
            each.count and (each.count.destroyed, each.count.damaged, each.count.whole),
        )
        for each in records
    ]
    return sha256(repr(facts).encode()).hexdigest()[:16]
