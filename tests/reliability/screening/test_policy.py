import pytest

from reliability.schema import Refusal, parse
from reliability.screening.acceptance import Relation
from reliability.screening.policy import Policy, shipped_policy


def edited(path, value):
    document = place = shipped_policy().model_dump()
    *parents, last = [int(step) if step.isdigit() else step for step in path.split(".")]
    for step in parents:
        place = place[step]
    place[last] = value
    return parse(Policy, document)


def line(*points):
    return [dict(zip(("cf", "marginal", "acceptable"), point, strict=True)) for point in points]


@pytest.mark.parametrize(
    ("name", "rsrs"),
    [
        ("gulf-of-mexico", [0.466, 0.877, 1.204, 1.651, 2.266, 3.108]),
        ("north-sea", [0.714, 1.024, 1.226, 1.468, 1.758, 2.105]),
    ],
)
def test_required_rsr_by_beta(name, rsrs):
    relation = shipped_policy(name).relation
    assert [relation.rsr_at(beta) for beta in (1, 2, 2.5, 3, 3.5, 4)] == pytest.approx(rsrs, abs=6e-4)


def test_de_leon_and_ortegas_figures():
    campeche = shipped_policy("bay-of-campeche").relation
    assert campeche.beta_at(6.4) == pytest.approx(4.403, abs=1e-3)
    for sigma_load, rsr in ((1.2, 7.17), (0.2, 1.25)):
        relation = Relation(**campeche.model_dump() | {"sigma_load": sigma_load, "sigma_resistance": 0.15})
        assert relation.rsr_at(4.5) == pytest.approx(rsr, abs=6e-3)


def test_level_factors_from_beas_equation_8():
    guidelines = edited("guidelines.derive_level_factors", True).guidelines
    factors = [guidelines.level_factor(level) for level in (1, 2, 3, 4)]
    assert factors == pytest.approx([2.01, 1.39, 1.21, 1], abs=5e-3)


def test_placed_lines_replace_the_equations_and_take_the_level_factor():
    required = edited("guidelines.placed", line((0, 0.5, 1), (5, 1.5, 3))).required(2.5, 1)
    assert (required.marginal, required.acceptable) == pytest.approx((1.5, 3))


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("questions.spill.4.yes", "202", "questions.spill: has a loop"),
        ("questions.life.0.yes", "101", "loop"),
        ("questions.life.1.no", "103", "questions.life.1.no: is a dead end"),
        ("questions.life.1.no", "201", "dead end"),
        ("questions.life.1.no", "high..low", "dead end"),
        ("questions.life.0.yes", "high", "no answer leads to question 102"),
        ("questions.spill.0.id", "101", "twice"),
        ("bands.0.high", 0.1, "bands.0.high"),
        ("bands", [], "r1 needs"),
        ("guidelines.marginal.slope", 1.5, "stricter"),
        ("guidelines.placed", line((0, 1, 2), (4, 1, 2)), "end at Cf 5"),
        ("guidelines.placed", line((0, 2, 1), (5, 2, 3)), "placed.0.marginal"),
        ("guidelines.placed", line((0, 1, 3), (5, 1, 2)), "neither RSR fall"),
        ("assumptions.factors", [], "no conditions"),
        ("assumptions.answers.0.question", "9", "no question 9"),
    ],
)
def test_an_unsound_policy_is_refused(path, value, message):
    with pytest.raises(Refusal, match=message):
        edited(path, value)
