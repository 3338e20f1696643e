"""Where each of an assessment's answers and ratings came from: a person, the register or an assumption."""

from typing import NamedTuple

from reliability.screening.assumptions import Record
from reliability.screening.consequences import CATEGORIES, CATEGORY_TITLES, Category
from reliability.screening.questions import walk
from screening.assessments.models import Assessment


class Source(NamedTuple):
    subject: str
    value: str
    source: str


def stand_ins(assessment: Assessment) -> list[Category]:
    """The ratings that nobody gave, which an adoption put in place of answers that no longer fitted."""
    # Release 0.1.0 did not mark them, so they are also known by differing from what the person saved.
    first = assessment
    while first.replaces:
        first = first.replaces
    given, now = (each.inputs.get("consequences") or {} for each in (first, assessment))
    marked = assessment.inputs.get("stand_ins", ())
    return [c for c in CATEGORIES if c in marked or (c in now and _spelt(now[c]) != _spelt(given.get(c)))]


def _spelt(rating: str | None) -> str | None:
    return "medium" if rating == "moderate" else rating


def rating_sources(assessment: Assessment) -> list[Source]:
    """For each kind of consequence, the answers that bear on it and then its rating, each with its source."""
    result, policy, inputs = assessment.result, assessment.policy.policy, assessment.inputs
    given, entered = inputs.get("answers") or {}, inputs.get("consequences") or {}
    assumed, not_given = result["assumed"] or {}, stand_ins(assessment)
    registered = policy.register_answers(record := Record(**inputs.get("record", {})))
    answers, rows = assumed.get("answers", {}) | registered | given, []
    for category, tree in policy.questions.trees().items():
        rating, path = result["consequences"][category], walk(tree, answers)
        is_direct = entered.get(category) and not walk(tree, given).answered
        for question in () if is_direct else path.answered:
            id = question.id
            source = "Entered" if id in given else "Register" if id in registered else "Assumed"
            rows.append(Source(f"{id}. {question.text}", "Yes" if answers[id] else "No", source))
        if category in not_given:
            source = "Assumed: the answers given no longer fit the questions"
        elif entered.get(category):
            source = "Entered"
        elif category in assumed.get("from_records", {}):
            source = f"Register. {policy.amounts.gravest(record)[category].reason}"
        else:
            source = "The answers above" if rating in path.ratings else "Assumed"
        rows.append(
            Source(f"→ {CATEGORY_TITLES[category]} is rated", rating.replace("_", " ").capitalize(), source)
        )
    return rows
