"""Scores that the Level 1 form offers, each with its reason."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from fleet.platforms.models import Platform
from reliability.screening.policy import Policy
from screening.assessments.scope import record_of


class Suggestion(NamedTuple):
    score: float
    reason: str


SUGGESTERS: list[Callable[[Platform, Policy], Mapping[str, Suggestion]]] = []
"""Apps add what their own records show, by factor. That outranks the policy's assumptions."""


def from_evidence(platform: Platform, policy: Policy) -> dict[str, Suggestion]:
    return {factor: found for suggest in SUGGESTERS for factor, found in suggest(platform, policy).items()}


def from_register(platform: Platform, policy: Policy) -> dict[str, Suggestion]:
    rules = policy.assumptions.factor_rules(record_of(platform))
    return {factor: Suggestion(rule.likely, rule.reason) for factor, rule in rules.items()}
