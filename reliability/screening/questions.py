"""Yes-or-no question trees that end in a consequence rating (after Aggarwal 1991)."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from reliability.schema import Label, Model, Refusal, about
from reliability.screening.consequences import CATEGORIES, RATINGS, Category, Rating
from reliability.screening.facts import Fact, with_facts

MAX_QUESTIONS = 40
_OUTCOME_HELP = "The next question's number, a rating (very_low, low, medium, high, very_high), or a range."


class Question(Model):
    id: Annotated[str, Field(pattern=r"^[0-9][0-9A-Za-z]{0,9}$"), about("Number")]
    text: Annotated[Label, Field(min_length=1), about("Question")]
    yes: Annotated[Label, about("If yes", help=_OUTCOME_HELP + " A range reads medium..very_high.")]
    no: Annotated[Label, about("If no")]
    stands_for: Annotated[
        Fact | None, about("A yes means", help="Measures and assumptions follow this, not the number.")
    ] = None
    fact: Annotated[Literal["manned"] | None, about("Answered by the register's")] = None

    def outcome(self, answer: bool) -> str:
        """Where an answer leads: the next question's id, a rating, or a range of ratings."""
        return self.yes if answer else self.no


@lru_cache(maxsize=256)
def ratings_in(outcome: str) -> tuple[Rating, ...]:
    """The ratings that an outcome allows, lowest first; none where it leads to another question."""
    low, _, high = outcome.partition("..")
    names = list[str](RATINGS)
    if low not in names or (high or low) not in names:
        return ()
    return RATINGS[names.index(low) : names.index(high or low) + 1]


@dataclass(frozen=True)
class Walk:
    """How far some answers lead: to the ratings allowed, or to the question still open."""

    answered: tuple[Question, ...]
    open: Question | None
    ratings: tuple[Rating, ...]


def walk(tree: list[Question], answers: Mapping[str, bool]) -> Walk:
    """Follow the answers from a tree's first question, to a rating or to a question with no answer."""
    by_id = {question.id: question for question in tree}
    answered: list[Question] = []
    question = tree[0]
    while question.id in answers:
        answered.append(question)
        outcome = question.outcome(answers[question.id])
        if ratings := ratings_in(outcome):
            return Walk(tuple(answered), None, ratings)
        question = by_id[outcome]
    return Walk(tuple(answered), question, ())


def rating_chances(tree: list[Question], chance_yes: Mapping[str, float]) -> dict[Rating, float]:
    """The chance of each rating, taking answers as independent and a range at its upper end."""
    reaching = {question.id: float(question is tree[0]) for question in tree}
    chances = dict.fromkeys(RATINGS, 0.0)
    for question in in_asking_order(tree):
        yes = chance_yes[question.id]
        for outcome, share in ((question.yes, yes), (question.no, 1 - yes)):
            if ratings := ratings_in(outcome):
                chances[ratings[-1]] += reaching[question.id] * share
            else:
                reaching[outcome] += reaching[question.id] * share
    return {rating: chance for rating, chance in chances.items() if chance > 0}


def in_asking_order(tree: list[Question]) -> list[Question]:
    """Every question after all those that can lead to it."""
    by_id = {question.id: question for question in tree}
    led_from = {id: [earlier.id for earlier in tree if id in (earlier.yes, earlier.no)] for id in by_id}
    return [by_id[id] for id in TopologicalSorter(led_from).static_order()]


def _check_tree(tree: list[Question], category: Category) -> None:
    ids = [question.id for question in tree]
    for place, question in enumerate(tree):
        for side, outcome in (("yes", question.yes), ("no", question.no)):
            if outcome not in ids and not ratings_in(outcome):
                raise Refusal(
                    f"is a dead end: “{outcome}” is neither a rating nor a question of this tree",
                    f"{category}.{place}.{side}",
                )
    try:
        in_asking_order(tree)
    except CycleError as error:
        raise Refusal(f"has a loop: {' → '.join(error.args[1])}", category) from None
    led_to = {outcome for question in tree for outcome in (question.yes, question.no)}
    for place, question in enumerate(tree[1:], start=1):
        if question.id not in led_to:
            raise Refusal(f"no answer leads to question {question.id}", f"{category}.{place}.id")


Tree = Annotated[list[Question], Field(min_length=1, max_length=MAX_QUESTIONS)]


class Questionnaires(Model):
    """Each tree starts at its first question."""

    life: Annotated[Tree, about("Loss of life")]
    spill: Annotated[Tree, about("Spill")]
    economic: Annotated[Tree, about("Economic loss")]

    def trees(self) -> dict[Category, list[Question]]:
        return {category: getattr(self, category) for category in CATEGORIES}

    def by_id(self) -> dict[str, Question]:
        """Every question of the three trees, by its id."""
        return {question.id: question for tree in self.trees().values() for question in tree}

    def standing_for(self, fact: str) -> list[Question]:
        """The questions to which a yes means this fact."""
        return [question for question in self.by_id().values() if question.stands_for == fact]

    def answers_from(self, facts: Mapping[str, bool]) -> dict[str, bool]:
        """The answers that these facts give, by question id."""
        return {question.id: holds for fact, holds in facts.items() for question in self.standing_for(fact)}

    @model_validator(mode="before")
    @classmethod
    def _name_their_facts(cls, trees: Any) -> Any:
        return with_facts(trees)

    @model_validator(mode="after")
    def _sound(self) -> Self:
        seen: set[str] = set()
        for category, tree in self.trees().items():
            for place, question in enumerate(tree):
                if question.id in seen:
                    raise Refusal(f"question {question.id} is there twice", f"{category}.{place}.id")
                seen.add(question.id)
            _check_tree(tree, category)
        return self
