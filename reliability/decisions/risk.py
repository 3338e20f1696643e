"""What a platform's loss in a storm puts at stake: money, and lives."""

from reliability.screening.consequences import Rating
from reliability.screening.policy import Policy

LEAST_CF_PER_DECADE = 1.25
"""The least Cf for each tenfold cost with which a failure is priced.

This puts Cf 5 at $10 billion, as Bea's exposure bands do. Staneff's 0.8 would put it at $1.8 trillion.
"""
CHANCE_ABOARD: dict[Rating, float] = {
    "very_low": 0.0,
    "low": 0.01,
    "medium": 0.03,
    "high": 0.1,
    "very_high": 1.0,
}
"""Placeholder chances that people are aboard when a storm fells a platform, by its life rating.

High is a crew that should be evacuated.
"""


def failure_cost_million(policy: Policy, cf: float) -> float:
    """The cost of failure that a Cf stands for, on the policy's scale but no steeper than Bea's."""
    return 10 ** (cf / max(policy.guidelines.cf_per_decade, LEAST_CF_PER_DECADE))
