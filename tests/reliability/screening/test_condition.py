import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability.screening.condition import ConditionRules, Evidence, suggest_r2
from reliability.screening.factors import Band
from reliability.screening.policy import shipped_policy


def r2(evidence, bands=None):
    return suggest_r2(evidence, ConditionRules(), bands or shipped_policy().bands, 1970)


@pytest.mark.parametrize(
    ("evidence", "score"),
    [
        (Evidence(condition="excellent", seen_under_water=True), 1.1),
        (Evidence(condition="excellent"), 0.9),
        (Evidence(condition="excellent", seen_under_water=True, minor=1), 0.89),
        (Evidence(condition="good", minor=50), 0.8),
        (Evidence(condition="good", significant=1), 0.7),
        (Evidence(condition="fair", moderate=2, protection_inadequate=True), 0.69),
        (Evidence(significant=1, member_lost=True), 0.55),
        (Evidence(significant=1, leaning_or_collapsed=True), 0.3),
    ],
)
def test_scores(evidence, score):
    assert r2(evidence) == score


def test_a_score_between_bands_goes_down():
    bands = [Band(factor="r2", guideline="Band", low=low, high=low + 0.25) for low in (0.25, 0.75)]
    assert r2(Evidence(significant=1), bands) == 0.5


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.sampled_from([None, "excellent", "good", "fair", "poor"]),
    st.tuples(*[st.integers(0, 12)] * 3),
    st.sampled_from(["minor", "moderate", "significant"]),
)
def test_another_finding_never_raises_the_score(condition, counts, more):
    found = dict(zip(("minor", "moderate", "significant"), counts, strict=True))
    before = Evidence(condition=condition, seen_under_water=True, **found)
    assert 0.3 <= r2(before.model_copy(update={more: found[more] + 1})) <= r2(before) <= 1.2
