"""The triggers that an adoption raises where answers no longer fit, and lifts where they fit again."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from screening.assessments.governing import live, newest_by_level, rule
from screening.assessments.models import Assessment
from screening.assessments.standing_inputs import Judged, Outdating, StandingInputs
from screening.policies.models import PolicyVersion

CAUSE = "Its answers do not fit version"


class TriggerChanges(NamedTuple):
    """What an adoption does to one platform's triggers."""

    lifted: list[Outdating]
    misfit: str
    """Why a new trigger is raised; empty where none is."""


class MisfitTriggers:
    """Decides, for the comparison and the adoption alike, which triggers a draft raises and lifts."""

    def __init__(self, draft: PolicyVersion) -> None:
        adopted = PolicyVersion.objects.exclude(adopted_at=None).exclude(pk=draft.pk).order_by("adopted_at")
        self.name = draft.name
        self.adoptions = [(at, name) for at, name in adopted.values_list("adopted_at", "name") if at]

    def of(self, inputs: StandingInputs, misfits: Mapping[int, str]) -> TriggerChanges:
        """`inputs` are one platform's, as judged again, and `misfits` has the reasons by assessment id."""
        earlier = [trigger for trigger in inputs.triggers if self._raised_by_this_policy(trigger)]
        given = {a.pk: a.evidence_at for a in live(inputs.assessments) if a.pk in misfits}
        lifted = [trigger for trigger in earlier if all(trigger.at <= at for at in given.values())]
        fresh = {id: misfits[id] for id, at in given.items() if all(trigger.at <= at for trigger in earlier)}
        kept = [trigger for trigger in inputs.triggers if trigger not in lifted]
        return TriggerChanges(lifted, _that_counts(replace(inputs, triggers=kept), fresh))

    def _raised_by_this_policy(self, trigger: Outdating) -> bool:
        # Adoptions run one at a time, so the last before a trigger is the one that raised it.
        place = bisect_right(self.adoptions, trigger.at, key=lambda adoption: adoption[0])
        return trigger.cause.startswith(CAUSE) and place > 0 and self.adoptions[place - 1][1] == self.name


def _that_counts(inputs: StandingInputs, misfits: Mapping[int, str]) -> str:
    """The misfit that should outdate a platform, if any. Answers long since superseded outdate nothing."""
    if not misfits or not (ruling := rule(inputs.assessments, inputs.triggers)):
        return ""
    counted: Sequence[Judged] = live(inputs.assessments)
    hazard = next((a.hazard for a in counted if a.pk in misfits), None)
    highest = newest_by_level(a for a in counted if a.hazard == hazard)[:1]
    submitted = [a for a in counted if a.review == Assessment.Review.SUBMITTED]
    return next((misfits[a.pk] for a in (ruling.assessment, *highest, *submitted) if a.pk in misfits), "")


def misfit_cause(version: PolicyVersion, misfit: str) -> str:
    """The cause of the trigger that is raised where answers do not fit a version."""
    return f"{CAUSE} {version.number} of the policy: {misfit}"[:300]
