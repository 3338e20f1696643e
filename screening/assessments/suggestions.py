"""Scores that the Level 1 form offers, each with its reason."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from fleet.platforms.models import Platform
from reliability.screening.known_scores import score_rules
from reliability.screening.policy import Policy
from screening.assessments.scope import record_of


class Suggestion(NamedTuple):
    """A score to offer for one factor, and why."""

    score: float
    reason: str


SUGGESTERS: list[Callable[[Platform, Policy], Mapping[str, Suggestion]]] = []
"""Functions by which apps suggest scores from their own records. Those outrank the policy's assumptions."""


def from_evidence(platform: Platform, policy: Policy) -> dict[str, Suggestion]:
    """The scores that other apps' records suggest, by factor."""
    return {factor: found for suggest in SUGGESTERS for factor, found in suggest(platform, policy).items()}


def from_register(platform: Platform, policy: Policy) -> dict[str, Suggestion]:
    """The scores that a provisional screening gives, by factor."""
    rules = score_rules(record_of(platform), policy)
    return {factor: Suggestion(rule.likely, rule.reason) for factor, rule in rules.items()}
