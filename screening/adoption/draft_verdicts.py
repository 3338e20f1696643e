"""What a stored assessment comes to under a draft. Comparison and adoption share this, so they agree."""

from collections.abc import Hashable
from functools import cache
from types import SimpleNamespace
from typing import Any, NamedTuple

from reliability.screening.acceptance import Verdict, beta_of
from reliability.screening.assumptions import Record
from reliability.screening.condition import Evidence
from reliability.screening.consequences import combined_cf
from reliability.screening.provisional import likeness_under, provisional_rsr
from screening.adoption.carried_answers import Refit, refit
from screening.adoption.misfits import MisfitTriggers
from screening.adoption.originals import originals_under
from screening.assessments.recording import Inputs
from screening.policies.models import PolicyVersion


class Figures(NamedTuple):
    """An assessment's verdict and figures under a draft, and why any of its answers no longer fit."""

    verdict: Verdict
    rsr: float
    cf: float
    required_rsr: float
    shortfall: float
    misfit: str


_UNKNOWN = dict.fromkeys(Record.model_fields)


def _record_in(inputs: Inputs) -> Any:
    """An unchecked stand-in for the inputs' `Record`, which was checked when it was stored."""
    record = SimpleNamespace(**_UNKNOWN | inputs.get("record", {}))
    if record.condition is not None:
        record.condition = Evidence(**record.condition)
    return record


class Rejudge:
    """Judges stored assessments again, by a draft.

    A fleet has few distinct sets of answers and few kinds of record, so each is worked out once.
    """

    def __init__(self, draft: PolicyVersion) -> None:
        self.draft, self.policy = draft, draft.policy
        self.earlier = {v.pk: v for v in PolicyVersion.objects.filter(name=draft.name).exclude(pk=draft.pk)}
        self.triggers, self._originals = MisfitTriggers(draft), originals_under(draft.name)
        self._required = cache(self.policy.required)
        self._likeness = likeness_under(self.policy)
        self._earlier_likeness = cache(lambda id: likeness_under(self.earlier[id].policy))
        self._refits: dict[Hashable, tuple[Refit, float]] = {}
        self._provisional: dict[Hashable, Figures] = {}

    def likeness(self, inputs: Inputs) -> Hashable:
        """A key shared by the inputs whose records the draft cannot tell apart."""
        return self._likeness(_record_in(inputs))

    def from_register(self, policy_id: int, inputs: Inputs) -> Figures:
        """The figures under the draft of a provisional screening, whose only input is the record."""
        if not (figures := self._provisional.get(key := self.likeness(inputs))):
            figures = self._provisional[key] = self.figures(0, policy_id, inputs, 0, provisional=True)
        return figures

    def figures(
        self, id: int, policy_id: int, inputs: Inputs, rsr: float, provisional: bool = False
    ) -> Figures:
        """The figures under the draft of assessment `id`, which version `policy_id` judged.

        `rsr` stands, unless the assessment is provisional or was given as a probability of failure.
        """
        if provisional:
            rsr = provisional_rsr(_record_in(inputs), self.policy)
        elif pf := inputs.get("annual_pf"):
            rsr = self.policy.relation.rsr_at(beta_of(pf))
        fitted, cf = self.refit(id, policy_id, inputs)
        required = self._required(cf, int(inputs.get("level", 1)))
        shortfall = required.shortfall(rsr)
        return Figures(required.verdict(rsr), rsr, cf, required.acceptable, shortfall, fitted.misfit)

    def refit(self, id: int, policy_id: int, inputs: Inputs) -> tuple[Refit, float]:
        """The consequences under the draft, from what was first given for assessment `id`; and their Cf."""
        policy_id, inputs = self._originals.get(id) or (policy_id, inputs)
        how, answers, entered = inputs.get("combination"), inputs.get("answers"), inputs.get("consequences")
        key: Hashable = (
            policy_id,
            how,
            *inputs.get("stand_ins", ()),
            (answers and tuple(answers.items())) or (),
            (entered and tuple(entered.items())) or (),
        )
        found = self._refits.get(key)
        if found and not found[0].uses_record:
            return found
        facts = self.likeness(inputs), self._earlier_likeness(policy_id)(_record_in(inputs))
        if not (found := self._refits.get((key, facts))):
            fitted, rules = (
                refit(inputs, self.earlier[policy_id].policy, self.policy),
                self.policy.combination,
            )
            found = fitted, combined_cf(fitted.ratings, how or rules.default, rules)
            self._refits[key] = self._refits[key, facts] = found
        return found
