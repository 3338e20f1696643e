"""Consequence ratings, and the three ways of combining them into Cf (Staneff, Ibbs and Bea 1995)."""

import math
from collections.abc import Mapping
from itertools import combinations_with_replacement
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from reliability.schema import Model, NonNegative, Number, Refusal, about

Rating = Literal["very_low", "low", "medium", "high", "very_high"]
Category = Literal["life", "spill", "economic"]
Combination = Literal["utility", "tabular", "separate"]
RATINGS: tuple[Rating, ...] = get_args(Rating)
CATEGORIES: tuple[Category, ...] = get_args(Category)
CATEGORY_TITLES: dict[Category, str] = {"life": "Loss of life", "spill": "Spill", "economic": "Economic loss"}
MAX_CF = 5.0
Cf = Annotated[Number, Field(ge=0, le=MAX_CF)]


class Utility(Model):
    aversion: Annotated[
        Number, Field(ge=1e-3, le=1e3), about("Risk aversion (b)", help="1 is neutral; more is more averse.")
    ]
    weight: Annotated[NonNegative, Field(le=1e3), about("Weight (k)")]

    def of(self, value: float) -> float:
        """The utility of a rating's value x, from 1 at x = 0 to 0 at x = 5.

        U = 1 − b/(b − 1)·(1 − b^(−x/5)), which tends to 1 − x/5 as b tends to 1.
        """
        if self.aversion == 1:
            return 1 - value / MAX_CF
        log_b = math.log(self.aversion)
        return 1 - math.expm1(-log_b * value / MAX_CF) / math.expm1(-log_b)


class CombinationRules(Model):
    default: Annotated[Combination, about("Usual way of combining")] = "utility"
    life: Annotated[Utility, about("Utility of life")]
    spill: Annotated[Utility, about("Utility of spill")]
    economic: Annotated[Utility, about("Utility of economic loss")]
    life_floor: Annotated[
        Cf | None,
        about("Least Cf where life is rated very high", help="Stops an average from hiding loss of life."),
    ] = None

    @model_validator(mode="after")
    def _weighs_something(self) -> Self:
        if not self.life.weight + self.spill.weight + self.economic.weight:
            raise Refusal("at least one weight should be above 0", "life.weight")
        return self


def value_of(rating: Rating) -> float:
    """A rating on the scale of Cf: 0.5 for very low, up to 4.5 for very high."""
    return RATINGS.index(rating) + 0.5


def graver(one: Rating, other: Rating) -> Rating:
    return max(one, other, key=RATINGS.index)


def class_of(cf: float) -> Rating:
    """The rating whose class holds this Cf. Each class is a unit interval that includes its upper end."""
    return RATINGS[min(max(math.ceil(cf - 1e-9) - 1, 0), len(RATINGS) - 1)]


def utility_cf(ratings: Mapping[Category, Rating], rules: CombinationRules) -> float:
    """Combine ratings by utility: Cf = 5 − 5·Σ kᵢUᵢ / Σ kᵢ (Staneff et al. 1995, equations 6 and 7)."""
    curves: dict[Category, Utility] = {category: getattr(rules, category) for category in CATEGORIES}
    weighted = sum(curve.weight * curve.of(value_of(ratings[name])) for name, curve in curves.items())
    return MAX_CF - MAX_CF * weighted / sum(curve.weight for curve in curves.values())


def tabular_cf(ratings: Mapping[Category, Rating]) -> float:
    """Combine ratings into Cf by Table 3 of Staneff et al. (1995).

    The top score sets the unit interval, and the other two the place within it.
    """
    top, *rest = sorted((RATINGS.index(rating) + 1 for rating in ratings.values()), reverse=True)
    pairs = sorted(combinations_with_replacement(range(top, 0, -1), 2))
    return top - 1 + (pairs.index((rest[0], rest[1])) + 1) / len(pairs)


def unfloored_cf(ratings: Mapping[Category, Rating], how: Combination, rules: CombinationRules) -> float:
    """Combine ratings into Cf in the chosen way, before any floor for loss of life."""
    if how == "separate":
        # The required RSR rises with Cf, so the worst verdict is that of the highest rating.
        return max(value_of(rating) for rating in ratings.values())
    return utility_cf(ratings, rules) if how == "utility" else tabular_cf(ratings)


def combined_cf(ratings: Mapping[Category, Rating], how: Combination, rules: CombinationRules) -> float:
    """Combine ratings into Cf, and raise it to the policy's floor where life is rated very high."""
    floor = rules.life_floor if ratings["life"] == "very_high" else None
    return max(unfloored_cf(ratings, how, rules), floor or 0)
