import pytest

from reliability.schema import parse
from reliability.screening.policy import Policy, shipped_policy
from screening.adoption.carried_answers import refit
from screening.policies.assumed_answers import assumptions_for


def edited(change):
    document = shipped_policy().model_dump(mode="json")
    change(document["questions"])
    assumptions = assumptions_for(document["questions"], shipped_policy().model_dump(mode="json"))
    return parse(Policy, document | {"assumptions": assumptions})


def ask_about_diesel(yes, no):
    def change(trees):
        trees["spill"][3]["no"] = "206"
        trees["spill"].append({"id": "206", "text": "Does it store diesel?", "yes": yes, "no": no})

    return edited(change)


def test_a_new_question_takes_its_graver_answer(mild):
    fitted = refit({"rsr": 1, "answers": mild}, shipped_policy(), ask_about_diesel("high", "very_low"))
    assert fitted.ratings == {"life": "very_low", "spill": "high", "economic": "low"}
    assert fitted.misfit == "spill (question 206 has no answer)"
    assert not any(id.startswith("2") for id in fitted.answers)


def test_a_question_that_is_not_reached_changes_nothing(mild):
    inputs = {"rsr": 1, "answers": mild | {"201": True}}
    assert not refit(inputs, shipped_policy(), ask_about_diesel("high", "very_low")).misfit


def test_a_reworded_question_never_lowers_a_rating(mild):
    """Read as an answer to the new words, "yes, it stores crude" would mean no spill at all."""
    opposite = edited(lambda trees: trees["spill"][0].update(text="Is it dry?", yes="very_low", no="202"))
    fitted = refit({"rsr": 1, "answers": mild | {"201": True}}, shipped_policy(), opposite)
    assert (fitted.ratings["spill"], fitted.misfit) == ("very_high", "spill (question 201 is reworded)")


@pytest.mark.parametrize(
    "change",
    [
        lambda trees: trees["spill"][0].update(text="does it store  crude"),
        lambda trees: trees["spill"].pop(0),
    ],
    ids=["tidied", "removed"],
)
def test_answers_still_fit_a_question_that_is_only_tidied_or_removed(mild, change):
    fitted = refit({"rsr": 1, "answers": mild}, shipped_policy(), edited(change))
    assert (fitted.ratings["spill"], fitted.misfit) == ("very_low", "")


def test_a_pick_outside_the_new_range_no_longer_fits(mild):
    inputs = {"rsr": 1, "answers": mild | {"303": True}, "consequences": {"economic": "medium"}}
    narrower = edited(lambda trees: trees["economic"][2].update(yes="high..very_high"))
    fitted = refit(inputs, shipped_policy(), narrower)
    assert fitted.ratings["economic"] == "very_high"
    assert "no longer allow medium" in fitted.misfit
