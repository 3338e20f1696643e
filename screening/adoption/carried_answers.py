"""Carry the consequences given under one version's question trees over to another's."""

from dataclasses import dataclass
from typing import Any

from reliability.schema import parse
from reliability.screening.consequences import CATEGORY_TITLES, RATINGS, Category, Rating
from reliability.screening.facts import counterparts, gist
from reliability.screening.job import Job, ratings_of
from reliability.screening.policy import Policy
from reliability.screening.questions import Question, walk
from screening.assessments.recording import Inputs


@dataclass(frozen=True)
class Refit:
    """An assessment's answers and ratings, as carried over to another version's question trees."""

    answers: dict[str, bool]
    consequences: dict[Category, Rating]
    """The ratings as entered, or as fixed where the answers no longer fit."""
    ratings: dict[Category, Rating]
    misfit: str
    """Why some answers no longer fit; empty where all do."""
    uses_record: bool
    """Whether the ratings rest on assumptions, and so differ with the register's facts."""
    stand_ins: list[Category]
    """Those of `consequences` that nobody gave."""

    def applied_to(self, inputs: Inputs) -> Inputs:
        """A copy of `inputs` with these answers and consequences in place of its own."""
        own: dict[str, Any] = {
            "answers": self.answers,
            "consequences": self.consequences,
            "stand_ins": self.stand_ins,
        }
        return {name: value for name, value in (inputs | own).items() if value or name not in own}


@dataclass(frozen=True)
class _TreeFit:
    answers: dict[str, bool]
    entered: Rating | None
    rating: Rating | None = None
    """The rating that results; None where the assumptions have a say."""
    misfit: str = ""


def refit(inputs: Inputs, old: Policy, new: Policy) -> Refit:
    """Carry the answers and ratings in `inputs` from the `old` policy's trees to the `new` one's.

    Where answers no longer fit, the rating is the graver of the old one and the one now assumed.
    """
    given, entered = inputs.get("answers") or {}, inputs.get("consequences") or {}
    old_trees, stand_ins = old.questions.trees(), inputs.get("stand_ins", [])
    fits = {
        category: _fit(old_trees[category], tree, given, _rating(entered.get(category)))
        for category, tree in new.questions.trees().items()
    }
    answers = {id: answer for fit in fits.values() for id, answer in fit.answers.items()}
    consequences = {category: fit.entered for category, fit in fits.items() if fit.entered}
    ratings = {category: fit.rating for category, fit in fits.items() if fit.rating}
    if len(ratings) == len(fits):
        return Refit(answers, consequences, ratings, "", False, stand_ins)

    ratings = _assumed(inputs | {"answers": answers, "consequences": consequences}, new)
    misfits = {category: fit for category, fit in fits.items() if fit.misfit}
    earlier = _assumed(inputs, old) if misfits else {}
    for category, fit in misfits.items():
        ratings[category] = consequences[category] = max(
            ratings[category], earlier[category], key=RATINGS.index
        )
        answers = {id: answer for id, answer in answers.items() if id not in fit.answers}
    misfit = "; ".join(f"{CATEGORY_TITLES[name].lower()} ({fit.misfit})" for name, fit in misfits.items())
    return Refit(answers, consequences, ratings, misfit, True, [*dict.fromkeys([*stand_ins, *misfits])])


def _fit(
    old: list[Question],
    new: list[Question],
    given: dict[str, bool],
    entered: Rating | None,
) -> _TreeFit:
    before = walk(old, given)
    if entered and not before.answered:
        return _TreeFit({}, entered, entered)
    # A reworded question may mean its opposite, so an answer holds only for the words that it was given to.
    words = {question.id: gist(question.text) for question in old}
    numbers = counterparts(*([vars(question) for question in tree] for tree in (old, new)))
    answered = [question for question in new if numbers.get(question.id) in given]
    reworded = [question.id for question in answered if gist(question.text) != words[numbers[question.id]]]
    kept = {question.id: given[numbers[question.id]] for question in answered if question.id not in reworded}
    path = walk(new, kept)
    if path.open and before.open is None:
        fault = "is reworded" if path.open.id in reworded else "has no answer"
        return _TreeFit(kept, None, misfit=f"question {path.open.id} {fault}")
    if path.open:
        return _TreeFit(kept, None, misfit=f"question {reworded[0]} is reworded" if reworded else "")
    if entered and entered not in path.ratings:
        return _TreeFit(kept, None, misfit=f"the answers no longer allow {entered.replace('_', ' ')}")
    return _TreeFit(kept, entered, entered or path.ratings[-1])


def _rating(entered: Any) -> Rating | None:
    """An entered rating in our spelling. A job may spell "medium" as the papers do, "moderate"."""
    return "medium" if entered == "moderate" else entered


def _assumed(inputs: Inputs, policy: Policy) -> dict[Category, Rating]:
    return ratings_of(parse(Job, inputs | {"policy": policy, "assume_missing": True}))
