"""Keep a policy's assumed answers with their questions, when the trees are edited."""

from collections.abc import Mapping
from typing import Any

from reliability.schema import Refusal, parse
from reliability.screening.facts import counterparts
from reliability.screening.questions import Questionnaires


def assumptions_for(trees: Any, document: Mapping[str, Any]) -> dict[str, Any]:
    """A document's assumptions, as they apply to edited `trees`.

    Assumed answers follow a question that is renumbered or reworded, and go with one that is taken out.
    """
    assumptions: dict[str, Any] = document["assumptions"]
    try:
        edited = parse(Questionnaires, trees).model_dump()
    except Refusal:
        # Validating the whole policy will say what is wrong with them.
        return assumptions
    numbers = {
        before: now
        for category, tree in edited.items()
        for now, before in counterparts(document["questions"][category], tree).items()
    }
    kept = [rule for rule in assumptions["answers"] if rule["question"] in numbers]
    return assumptions | {"answers": [rule | {"question": numbers[rule["question"]]} for rule in kept]}
