"""A platform's alternatives side by side, always from the assessment that gives its standing now."""

import hashlib
import json
from dataclasses import dataclass
from functools import cached_property

from django.core.cache import cache

from fleet.accounts.models import User
from fleet.jobs.models import UNFINISHED, Job, Status
from fleet.jobs.queue import enqueue
from fleet.jobs.registry import Handler
from fleet.platforms.models import Platform
from reliability.decisions import economics_job as economics
from reliability.decisions.measures import Measure, title_of
from reliability.decisions.prospects import prospect_of
from reliability.decisions.search import TARGETS, Combination, cheapest, on_offer
from reliability.decisions.strength import BasisName
from reliability.decisions.whatif import Evaluation, Subject
from reliability.schema import Progress, Refusal, no_progress
from screening.assessments.governing import live, newest_by_level
from screening.assessments.models import Assessment, Standing
from screening.assessments.standing_inputs import standing_inputs_of
from screening.decisions.chances import Chance, chances_of
from screening.decisions.economic_figures import economics_job, given_figures
from screening.decisions.models import Alternative
from screening.decisions.studies import METHOD_VERSION, Compared, Study
from screening.decisions.what_if_inputs import subject_of
from screening.risk.detail import stored_risk
from screening.risk.models import NoFigure, PlatformRisk

NO_STANDING = "It has no score, so there is nothing to compare with."
DESTROYED = "It is destroyed, so no measure applies. Make it safe and remove it."
BASES: dict[BasisName, str] = {
    "scores": "Each measure changes a Level 1 score, or an answer about the consequences.",
    "jacket": "Each measure changes the jacket’s model, which is then solved again.",
    "capacities": "The reliability model is solved again. It has no members, so the gain from each measure "
    "but raising the deck is a factor that is assumed, not computed.",
    "rsr": "No model that Mudline can change stands behind this RSR. Each structural measure is assumed to "
    "multiply it by a factor, independently of the others. Confirm any gain by a new analysis.",
}


@dataclass
class WhatIf:
    """A platform's what-if case: all that its study depends on, and the ways to get that study."""

    platform: Platform
    standing: Standing
    progress: Progress = no_progress

    @classmethod
    def of(cls, platform: Platform, progress: Progress = no_progress) -> "WhatIf | None":
        """The case for a platform as it stands now, or None if it has no standing."""
        standings = Standing.objects.select_related("assessment__policy", "assessment__outcome")
        standing = standings.filter(platform=platform).first()
        return cls(platform, standing, progress) if standing else None

    @cached_property
    def alternatives(self) -> list[Alternative]:
        return list(self.platform.alternatives.all())

    @cached_property
    def subject(self) -> Subject:
        """The governing assessment, as something that measures can be tried on."""
        return subject_of(self.standing.assessment, given_figures(self.platform), self.progress)

    @cached_property
    def risk(self) -> PlatformRisk:
        return stored_risk(self.platform)

    @cached_property
    def chance(self) -> Chance | None:
        """Its yearly chance of loss in storms; None where it has no figure."""
        return dict(chances_of([self.platform])).get(self.platform.pk)

    @cached_property
    def economics_job(self) -> economics.Job:
        """The figures in use. With no chance of loss, it serves only to list the placeholders."""
        chance = self.chance.now if self.chance else 0
        return economics_job(self.standing.assessment, given_figures(self.platform), chance)

    def economics(self) -> economics.Result | None:
        """Its expected loss, and the strength of least cost; None where it has no chance of loss."""
        if not self.chance:
            return None
        job = self.economics_job
        return economics.run(job, rsr_at=self.chance.rsr_at(self.standing.assessment, job.annual_pf or 0))

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the study's inputs, which tells whether a cached or stored study still holds."""
        assessment = self.standing.assessment
        facts = [
            *(METHOD_VERSION, assessment.pk, str(assessment.created_at), dict(self.subject.stakes)),
            *(self.risk.basis, str(self.risk.changed_at) if self.risk.basis else None),
            [(each.pk, each.name, each.measures) for each in self.alternatives],
        ]
        return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()

    @property
    def needs_job(self) -> bool:
        """Whether its study takes too long for a request, as that of a Level 4 model does."""
        return self.subject.basis.is_slow and not self.standing.destroyed

    @property
    def job(self) -> Job | None:
        """The latest job, if it was asked about these very inputs."""
        last = Job.objects.filter(handler=STUDY.name, platform=self.platform).first()
        return last if last and last.payload["fingerprint"] == self.fingerprint else None

    def study(self) -> Study | None:
        """The study: worked out now, cached, or read from its job.

        It is None for a destroyed platform, and for a Level 4 model until a job has solved it.
        """
        if self.standing.destroyed:
            return None
        if self.subject.basis.is_slow:
            job = self.job
            return Study.model_validate(job.result) if job and job.status == Status.DONE else None
        if self.subject.basis.is_model:
            return cache.get_or_set(f"study:{self.fingerprint}", self.work_out, timeout=3600)
        return self.work_out()

    def send(self, user: User) -> Job:
        """Queue the study, unless a job for these inputs is already under way or done. Return the job."""
        if (job := self.job) and job.status in (*UNFINISHED, Status.DONE):
            return job
        payload = {"fingerprint": self.fingerprint}
        title = f"What if, for {self.platform.label}"
        return enqueue(STUDY, payload, user, title=title, kind="what_if", platform=self.platform)

    def work_out(self) -> Study:
        """Evaluate each alternative and removal, and search for the cheapest ways to a better verdict."""
        subject = self.subject
        offered = on_offer(measure for each in self.alternatives for measure in each.parsed)
        best = cheapest(subject, offered)

        def named(way: Combination | None) -> Compared | None:
            return None if way is None else self._compared(title_of([m.kind for m in way]), [*way])

        return Study(
            assessment=self.standing.assessment_id,
            level=self.standing.level,
            basis=subject.basis.name,
            now=self._evaluated([]),
            alternatives=[self._compared(a.name, a.parsed, a.pk) for a in self.alternatives],
            cheapest={target: named(best.found.get(target)) for target in TARGETS},
            nearest=None if "acceptable" in best.found else named(best.nearest or None),
            search_complete=best.complete,
            removal=self._evaluated([min(offered["remove"], key=lambda m: m.cost(subject.scale))]),
            warnings=[] if subject.model_still_agrees() else [_DRIFTED],
        )

    def _evaluated(self, measures: list[Measure]) -> Evaluation:
        """What these measures cost, and the verdict and risk that they leave."""
        evaluation, assessment = self.subject.evaluate(measures), self.standing.assessment
        if not self.chance:
            return evaluation
        prospect = prospect_of(self.subject, measures, own_strength=self.chance.rests_on(assessment))
        return prospect.priced(evaluation, *self.chance.after([prospect], assessment))

    def _compared(self, name: str, measures: list[Measure], alternative: int | None = None) -> Compared:
        """Evaluate one set of measures. If the changed model cannot be solved, `problem` says why."""
        try:
            evaluation, problem = self._evaluated(measures), ""
        except Refusal as refusal:
            evaluation, problem = None, f"The changed model cannot be solved. {refusal}"
        return Compared(
            alternative=alternative, name=name, measures=measures, evaluation=evaluation, problem=problem
        )

    def cautions(self) -> list[str]:
        """What limits the figures, beyond the study itself."""
        standing, cautions = self.standing, []
        if standing.destroyed:
            return [DESTROYED]
        if not self.chance:
            why = NoFigure(self.risk.no_figure or NoFigure.NO_WAVES).label
            cautions.append(f"It has no yearly chance of loss, so no expected loss or risk to life. {why}")
        elif not self.chance.rests_on(standing.assessment):
            cautions.append(
                f"Its chance of loss is for storms, and rests on its {self.chance.source.title}. That is "
                "not the assessment behind its verdict, so each measure’s effect on the chance is assumed."
            )
        if standing.outdated_by:
            cautions.append(
                f"The assessment behind these figures is outdated: {standing.outdated_by.rstrip('.')}. "
                "They do not describe the platform as it is now, so assess it again before deciding."
            )
        if standing.assessment.result["assumed"]:
            guessed = "scores and consequences" if standing.provisional else "consequences"
            cautions.append(f"Its {guessed} are assumed, so every figure here is a guess.")
        if standing.assessment.review == Assessment.Review.SUBMITTED:
            cautions.append("The assessment behind these figures still awaits review.")
        counted = live(standing_inputs_of(self.platform.pk).assessments)
        others = [a for a in counted if a.hazard != standing.hazard]
        for other in newest_by_level(others)[:1]:
            cautions.append(
                f"These verdicts are for {standing.hazard}s alone. Against {other.hazard}s it is now "
                f"{other.verdict}. A measure can change that too, and they may then govern."
            )
        return cautions


_DRIFTED = (
    "Today’s method no longer gives the recorded RSR for this model, so part of each change is not the "
    "measure’s doing. Run the analysis again."
)


def _compute(job: Job, progress: Progress) -> object:
    what_if = WhatIf.of(job.platform, progress) if job.platform else None
    if not what_if or what_if.fingerprint != job.payload["fingerprint"]:
        raise Refusal("The platform’s standing or alternatives have changed since this was asked for.")
    return what_if.work_out().model_dump(mode="json")


STUDY = Handler("what-if", _compute, page="what-if-job")
