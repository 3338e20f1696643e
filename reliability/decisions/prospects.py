"""What measures do to a platform's risk in storms: to its strength and deck, and to what is at stake."""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from reliability.decisions.measures import RISE_M, STRENGTHENING, Measure
from reliability.decisions.risk import CHANCE_ABOARD, failure_cost_million
from reliability.decisions.whatif import Evaluation, Subject
from reliability.screening.job import MIN_RSR


class Prospect(NamedTuple):
    """A platform after some measures, in the terms of the risk model."""

    gain: float = 1.0
    """The factor on its strength."""
    deck_rise_m: float = 0.0
    repaired: bool = False
    cost_million: float = 0.0
    """Of its loss, with clean-up."""
    chance_aboard: float = 0.0
    stands: bool = True

    def priced(self, evaluation: Evaluation, chance: float) -> Evaluation:
        """The evaluation with its risk filled in, from the yearly chance of loss that is left."""
        chance *= self.stands
        return evaluation.model_copy(
            update={
                "annual_chance": chance,
                "yearly_loss_million": chance * self.cost_million,
                "annual_pf_with_people": chance * self.chance_aboard,
            }
        )


def prospect_of(subject: Subject, measures: Sequence[Measure], *, own_strength: bool = True) -> Prospect:
    """What these measures leave. Raises `Refusal` where the changed model cannot be solved.

    `own_strength` says that the chance of loss rests on the subject's assessment. Where it rests on another,
    as it does under an earthquake's, each measure gives its assumed factor.
    """
    if any(measure.kind == "remove" for measure in measures):
        return Prospect(stands=False)
    lifts = [measure for measure in measures if _lifts_deck(subject, measure)]
    others = [m for m in measures if m.kind in STRENGTHENING and m not in lifts and subject.can_take(m)]
    if not own_strength:
        gain = prod(measure.gain or STRENGTHENING[measure.kind].gain for measure in others)
    else:
        gain = _gain(subject, others)
        if lifts and subject.basis.name == "jacket":
            # Its relief from waves in the deck is the risk model's to find, but longer legs may be weaker.
            gain = min(gain, _gain(subject, [*others, *lifts]))
    stakes, before, after = subject.stakes, subject.result.consequences["life"], subject.ratings(measures)
    costs = [failure_cost_million(subject.policy, cf) for cf in (subject.result.cf, subject.cf_of(after))]
    share = costs[1] / costs[0] if stakes.from_cf else 1
    return Prospect(
        gain=gain,
        deck_rise_m=sum(measure.rise_m or RISE_M for measure in lifts),
        repaired=any(measure.kind == "repair" for measure in measures),
        cost_million=stakes.failure_cost_million * share + stakes.clean_up_million,
        chance_aboard=min(
            stakes.chance_aboard, 1 if after["life"] == before else CHANCE_ABOARD[after["life"]]
        ),
    )


def _lifts_deck(subject: Subject, measure: Measure) -> bool:
    """Whether it raises the deck by a length, and not by a score or a factor that was given in its place."""
    in_its_place = {"scores": measure.score, "rsr": measure.gain}.get(subject.basis.name)
    return measure.kind == "raise_deck" and bool(measure.rise_m or not in_its_place)


def _gain(subject: Subject, measures: Sequence[Measure]) -> float:
    return max(subject.capacity(measures), MIN_RSR) / max(subject.capacity([]), MIN_RSR) if measures else 1.0
