"""What a policy assumes about a platform of which only the register's facts are known."""

from collections.abc import Callable, Iterable
from math import log, log1p
from typing import Annotated, Literal, Self, TypeVar

from pydantic import Field, model_validator

from reliability.schema import Label, Model, NonNegative, Probability, Refusal, Whole, about
from reliability.screening.amounts import Amounts
from reliability.screening.condition import Evidence
from reliability.screening.factors import FACTORS, Factor, Score, Year

Structure = Literal["fixed", "caisson", "well_protector"]
Legs = Annotated[Whole, Field(ge=1, le=100)]
MAX_RULES = 100


class _Structure(Model):
    structure: Annotated[Structure | None, about("Type")] = None
    installed_year: Annotated[Year | None, about("Year installed")] = None
    water_depth_m: Annotated[NonNegative | None, about("Water depth", "m")] = None
    legs: Annotated[Legs | None, about("Legs")] = None
    manned: Annotated[bool | None, about("Permanently manned")] = None
    deck_height_m: Annotated[NonNegative | None, about("Deck height", "m")] = None


class Record(Amounts, _Structure):
    """What the register and the inspections say of a platform. Any of it may be unknown."""

    condition: Annotated[Evidence | None, about("Inspections")] = None


class Rule(Model):
    """Applies where every condition that it states is known to hold."""

    structure: Annotated[Structure | None, about("Type")] = None
    to_year: Annotated[Year | None, about("Installed until")] = None
    from_depth_m: Annotated[NonNegative | None, about("Depth from", "m")] = None
    from_legs: Annotated[Legs | None, about("Legs from")] = None

    def applies(self, record: Record) -> bool:
        """Whether the record is known to meet every condition of this rule."""
        return (
            self.structure in (None, record.structure)
            and (self.to_year is None or _at_least(self.to_year, record.installed_year))
            and (self.from_depth_m is None or _at_least(record.water_depth_m, self.from_depth_m))
            and (self.from_legs is None or _at_least(record.legs, self.from_legs))
        )


def _at_least(value: float | None, least: float | None) -> bool:
    return value is not None and least is not None and value >= least


class _Scored(Model):
    factor: Annotated[Factor, about("Factor")]


class FactorRule(Rule, _Scored):
    """The score has a triangular distribution."""

    low: Annotated[Score, about("Lowest")]
    likely: Annotated[Score, about("Likeliest")]
    high: Annotated[Score, about("Highest")]
    reason: Annotated[Label, about("Reason")]

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if not self.low <= self.likely <= self.high:
            raise Refusal("should lie between the lowest and the highest", "likely")
        return self

    def chance_below(self, score: float) -> float:
        """The chance that the true score is below this one."""
        if score <= self.low or score >= self.high:
            return float(score > self.low)
        width = self.high - self.low
        if score <= self.likely:
            return (score - self.low) ** 2 / (width * (self.likely - self.low))
        return 1 - (self.high - score) ** 2 / (width * (self.high - self.likely))

    @property
    def log_moments(self) -> tuple[float, float]:
        """Mean and variance of ln(score / likeliest), by the lognormal of the same mean and variance."""
        a, b, c = self.low, self.likely, self.high
        mean, variance = (a + b + c) / 3, ((a - b) ** 2 + (b - c) ** 2 + (a - c) ** 2) / 36
        log_variance = log1p(variance / mean**2)
        return log(mean / b) - log_variance / 2, log_variance


class _Asked(Model):
    question: Annotated[Label, about("Question")]


class AnswerRule(Rule, _Asked):
    chance_yes: Annotated[Probability, about("Chance of yes")]


R = TypeVar("R", bound=Rule)


def _first_that_fit(rules: list[R], subject: Callable[[R], str], record: Record) -> dict[str, R]:
    found: dict[str, R] = {}
    for rule in rules:
        if subject(rule) not in found and rule.applies(record):
            found[subject(rule)] = rule
    return found


class Assumptions(Model):
    """The first row that fits a platform is used."""

    factors: Annotated[list[FactorRule], Field(max_length=MAX_RULES), about("Assumed scores")]
    answers: Annotated[
        list[AnswerRule],
        Field(max_length=MAX_RULES),
        about("Assumed answers", help="A question with no row is taken as an even chance."),
    ]

    @model_validator(mode="after")
    def _covers_every_factor(self) -> Self:
        for factor in FACTORS:
            if not any(rule.factor == factor and rule.applies(Record()) for rule in self.factors):
                raise Refusal(f"{factor} needs a last row with no conditions", "factors")
        return self

    def factor_rules(self, record: Record) -> dict[Factor, FactorRule]:
        """The first rule that fits the record, for each factor."""
        found = _first_that_fit(self.factors, lambda rule: rule.factor, record)
        return {factor: found[factor] for factor in FACTORS if factor in found}

    def chances_of_yes(self, questions: Iterable[str], record: Record) -> dict[str, float]:
        """The chance of yes for each question id, from the first rule that fits; 0.5 where none does."""
        found = _first_that_fit(self.answers, lambda rule: rule.question, record)
        return {id: found[id].chance_yes if id in found else 0.5 for id in questions}
