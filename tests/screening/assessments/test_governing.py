"""The rule for standings, on assessments that are never saved."""

from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from screening.assessments.governing import badness, rule
from screening.assessments.models import Assessment, Trigger

FACTORS = {1: 1.5, 2: 1.2, 3: 1.1, 4: 1}


def on(day):
    return datetime(2020, 1, 1, tzinfo=UTC) + timedelta(days=day)


def made(day, level, rsr, cf=2.0, **fields):
    """Level 0 is provisional. Acceptable from 1.0 and marginal from 0.8, times the level's factor."""
    required = FACTORS[level or 1] * cf / 2
    verdict = "acceptable" if rsr >= required else "marginal" if rsr >= 0.8 * required else "unacceptable"
    figures = {"rsr": rsr, "cf": cf, "verdict": verdict, "shortfall": 1 - rsr / required, "hazard": "storm"}
    return Assessment(
        pk=day + 1, evidence_at=on(day), level=level or 1, provisional=not level, **figures | fields
    )


def damage(day):
    return Trigger(at=on(day), cause="Severed brace")


@pytest.mark.parametrize(
    ("assessments", "triggers", "governing_day", "outdated"),
    [
        pytest.param([made(1, 0, 0.5)], [], 1, False, id="provisional where there is no other"),
        pytest.param([made(1, 1, 2), made(2, 0, 0.5)], [], 1, False, id="a person outranks a later guess"),
        pytest.param([made(1, 1, 1), made(2, 1, 2)], [], 2, False, id="newest among equals"),
        pytest.param([made(1, 4, 0.5), made(2, 1, 2)], [], 1, False, id="highest level"),
        pytest.param(
            [made(1, 4, 1.4), made(2, 1, 1.1)], [], 1, False, id="a lower level is cautious by design"
        ),
        pytest.param(
            [made(1, 4, 1.4), made(2, 1, 1.1, state_score=0.5)], [], 2, False, id="but a worse state is news"
        ),
        pytest.param(
            [made(1, 2, 1.1), made(2, 4, 1.4), made(3, 2, 1.1)], [], 2, False, id="the same again is no news"
        ),
        pytest.param(
            [made(1, 2, 1.1), made(2, 4, 1.4), made(3, 2, 1)], [], 3, False, id="less than before is news"
        ),
        pytest.param(
            [made(1, 0, 0.5), made(2, 1, 2), made(3, 4, 1.6, review="submitted")],
            [],
            2,
            True,
            id="a submission brings back no guess",
        ),
        pytest.param(
            [made(1, 0, 0.5), made(2, 4, 2)],
            [Trigger(at=on(3), cause="A new question", consequences_only=True)],
            2,
            True,
            id="nor does a question",
        ),
        pytest.param(
            [made(1, 4, 1.2), made(2, 1, 1.3, cf=4)], [], 2, False, id="graver consequences outdate"
        ),
        pytest.param([made(1, 0, 1), made(2, 4, 2)], [damage(3)], 1, True, id="outdated work cannot improve"),
        pytest.param([made(1, 0, 2), made(2, 4, 0.5)], [damage(3)], 2, True, id="but it can make worse"),
        pytest.param(
            [made(1, 4, 0.5), made(3, 1, 2)], [damage(2)], 1, True, id="a lower level does not replace"
        ),
        pytest.param([made(1, 4, 0.5), made(3, 4, 2)], [damage(2)], 3, False, id="its own level replaces it"),
        pytest.param(
            [made(1, 4, 1.5), made(3, 1, 1.6)], [damage(2)], 3, False, id="a newer, worse one governs"
        ),
        pytest.param(
            [made(1, 0, 1), made(2, 4, 0.7)], [damage(3)], 2, True, id="a guess does not raise a failed RSR"
        ),
        pytest.param(
            [made(1, 1, 1), made(2, 4, 0.7)], [damage(3)], 2, True, id="nor does older work of a lower level"
        ),
        pytest.param(
            [made(1, 4, 0.7), made(2, 1, 1, review="submitted")], [], 1, False, id="nor unreviewed work"
        ),
        pytest.param(
            [made(1, 4, 0.7), made(2, 1, 1, cf=4)], [], 2, False, id="but graver consequences count"
        ),
        pytest.param([made(3, 0, 2)], [damage(2)], 3, True, id="a new guess answers no trigger"),
        pytest.param(
            [made(1, 0, 1), made(2, 1, 2, review="submitted")], [], 1, False, id="unreviewed, better"
        ),
        pytest.param(
            [made(1, 4, 2), made(2, 4, 0.5, review="submitted")], [], 2, True, id="unreviewed, worse"
        ),
        pytest.param(
            [made(1, 1, 2), made(2, 1, 1, review="draft")], [], 1, False, id="a draft counts for nothing"
        ),
        pytest.param([made(1, 1, 2), made(2, 1, 1, review="returned")], [], 1, False, id="nor returned work"),
        pytest.param(
            [made(1, 1, 1), made(2, 4, 3, hazard="earthquake")], [], 1, False, id="the worse hazard"
        ),
    ],
)
def test_which_governs(assessments, triggers, governing_day, outdated):
    ruling = rule(assessments, triggers)
    assert (ruling.assessment.evidence_at, bool(ruling.outdated_by)) == (on(governing_day), outdated)


def test_judging_old_inputs_again_does_not_answer_a_trigger():
    first, again = made(1, 1, 2), made(5, 1, 2.1)
    again.replaces_id, again.evidence_at = first.pk, first.evidence_at
    ruling = rule([first, again], [damage(3)])
    assert (ruling.assessment, ruling.outdated_by) == (again, "Severed brace")


def test_unreviewed_work_alone_does_not_make_a_platform_acceptable():
    assert rule([made(1, 1, 2, review="submitted")], []) is None
    assert rule([made(1, 1, 1, review="submitted")], []).assessment.verdict == "unacceptable"


def looks_no_safer(after, before):
    is_graver = badness(after)[0] > badness(before)[0]
    return badness(after) >= badness(before) and (is_graver or after.rsr <= before.rsr + 1e-9)


histories = st.lists(st.tuples(st.integers(0, 4), st.floats(0.3, 2.5)), max_size=7).map(
    lambda steps: [made(0, 0, 1.3), *(made(2 * day + 2, *step) for day, step in enumerate(steps))]
)


@given(history=histories, days=st.lists(st.integers(0, 8), max_size=3), day=st.integers(0, 8))
def test_a_trigger_never_improves_a_standing(history, days, day):
    triggers = [damage(2 * each + 1) for each in days]
    before, after = rule(history, triggers), rule(history, [*triggers, damage(2 * day + 1)])
    assert badness(after.assessment) >= badness(before.assessment)
    assert looks_no_safer(rule(history, [*triggers, damage(99)]).assessment, before.assessment)


@given(history=histories, level=st.integers(1, 4), rsr=st.floats(0.3, 2.5))
def test_unreviewed_work_never_improves_a_standing(history, level, rsr):
    after = rule([*history, made(99, level, rsr, review="submitted")], [])
    assert looks_no_safer(after.assessment, rule(history, []).assessment)
    assert after.awaiting_review
