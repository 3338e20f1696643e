"""The options that a budget plan chooses among: each platform's alternatives, or else placeholders."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from fleet.platforms.grouping import by_platform
from reliability.decisions.measures import ANSWERS, STRENGTHENING, Measure, cost_scale, title_of
from reliability.decisions.prospects import Prospect, prospect_of
from reliability.decisions.search import cheapest, on_offer
from reliability.decisions.whatif import Evaluation, Subject
from reliability.schema import Progress, Refusal
from reliability.screening.assumptions import Record
from screening.assessments.models import Assessment, Standing
from screening.decisions.chances import Chance, chances_of
from screening.decisions.models import Alternative, PlanOption, Valuation
from screening.decisions.what_if_inputs import subject_of
from screening.policies.models import PolicyVersion
from toolkit.batching import batches

LEAST_LOSS_MILLION, LEAST_RISK_TO_LIFE = 1e-6, 1e-12
"""A placeholder option is offered if it removes more than either: a dollar a year is the first."""


class Way(NamedTuple):
    """An option, before it is priced by a platform's own chance of loss."""

    alternative: int | None
    name: str
    evaluation: Evaluation
    prospect: Prospect


class Weighing:
    """Works out the cost of each platform's options, and the risk that each removes.

    Thousands of provisional platforms share a few dozen outcomes, whose options are each worked out once.
    Only the chance of loss is every platform's own.
    """

    def __init__(self, *, placeholders: bool, progress: Progress) -> None:
        self.placeholders, self.progress = placeholders, progress
        self.versions = PolicyVersion.objects.in_bulk()
        self.shared: dict[Hashable, tuple[Prospect, list[Way]]] = {}
        self.unsolved, self.without_figure, self.share = 0, 0, 0.0

    def options(self, platform_ids: Sequence[int]) -> Iterator[PlanOption]:
        """Yield each platform's options, unsaved.

        Those that cannot be solved are counted in `unsolved`. A platform with no chance of loss is counted in
        `without_figure`: its own alternatives remove nothing, but can be forced in.
        """
        done = 0
        for ids in batches(platform_ids):
            alternatives = by_platform(Alternative.objects.filter(platform__in=ids))
            figures = dict(Valuation.objects.filter(platform__in=ids).values_list("pk", "figures"))
            standings = Standing.objects.filter(platform__in=ids).select_related("assessment", "platform")
            standings = standings.order_by("pk").prefetch_related("assessment__outcome")
            chances = dict(chances_of([standing.platform for standing in standings]))
            for standing in standings:
                self.share = (done := done + 1) / len(platform_ids)
                self.progress(self.share, "Weighing each platform’s options")
                own, chance = alternatives[standing.pk], chances.get(standing.pk)
                self.without_figure += not chance
                if own or (self.placeholders and chance):
                    yield from self._options(standing.assessment, own, figures.get(standing.pk, {}), chance)

    def _options(
        self, assessment: Assessment, own: list[Alternative], figures: dict, chance: Chance | None
    ) -> Iterator[PlanOption]:
        now, ways = self._weigh(assessment, own, figures, bool(chance and chance.rests_on(assessment)))
        prospects = [now, *(way.prospect for way in ways)]
        before, *afters = chance.after(prospects, assessment) if chance else [0.0] * len(prospects)
        for (alternative, name, then, prospect), after in zip(ways, afters, strict=True):
            loss = before * now.cost_million - after * prospect.cost_million
            life = before * now.chance_aboard - after * prospect.chance_aboard
            if own or loss > LEAST_LOSS_MILLION or life > LEAST_RISK_TO_LIFE:
                yield PlanOption(
                    platform_id=assessment.platform_id,
                    assessment_id=assessment.pk,
                    alternative_id=alternative,
                    name=name,
                    placeholder=not own,
                    placeholder_cost=then.placeholder_cost,
                    provisional=assessment.provisional,
                    cost_million=then.cost_million,
                    loss_removed_million=loss,
                    life_risk_removed=life,
                    verdict_before=assessment.verdict,
                    verdict_after=then.after.verdict if then.after else "",
                )

    def _weigh(
        self, assessment: Assessment, own: list[Alternative], figures: dict, own_strength: bool
    ) -> tuple[Prospect, list[Way]]:
        """A platform as it stands, and its options."""
        record = Record(**assessment.inputs.get("record", {}))
        apart = assessment.platform_id if own or figures else None
        key = (assessment.outcome_id, record.structure, cost_scale(record), own_strength, apart)
        if key not in self.shared:
            assessment.policy = self.versions[assessment.policy_id]
            subject = subject_of(assessment, figures, lambda _, step: self.progress(self.share, step))
            offered = [(each.pk, each.name, each.parsed) for each in own] or _placeholder_options(subject)
            ways = []
            for alternative, name, measures in offered:
                try:
                    prospect = prospect_of(subject, measures, own_strength=own_strength)
                    ways.append(Way(alternative, name, subject.evaluate(measures), prospect))
                except Refusal:
                    self.unsolved += bool(own)
            self.shared[key] = prospect_of(subject, []), ways
        return self.shared[key]


def _placeholder_options(subject: Subject) -> list[tuple[int | None, str, list[Measure]]]:
    """Each measure, and the cheapest ways to a better verdict.

    Removal is not offered: its true cost is the production given up, which only the operator knows.
    """
    ways = [(Measure(kind=kind),) for kind in (*STRENGTHENING, *ANSWERS)]
    searched = [] if subject.basis.is_slow else cheapest(subject, on_offer([])).found.values()
    return [(None, title_of([m.kind for m in way]), [*way]) for way in dict.fromkeys([*ways, *searched])]
