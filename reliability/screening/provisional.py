"""Guesses for what nobody has entered, how wide they are, and which one matters most."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from itertools import product
from operator import attrgetter
from typing import Any

from reliability.schema import Model
from reliability.screening.acceptance import beta_of
from reliability.screening.amounts import AMOUNTS, Amounts
from reliability.screening.assumptions import FactorRule, Record
from reliability.screening.consequences import CATEGORIES, Category, Combination, Rating, combined_cf, graver
from reliability.screening.factors import (
    FACTORS,
    TITLES,
    Factor,
    bands_for,
    era_warnings,
    exponent_of,
    rsr_of,
)
from reliability.screening.known_scores import score_rules
from reliability.screening.policy import Policy
from reliability.screening.questions import Question, rating_chances, walk

TAIL = 0.1
"""The chance beyond each end of a likely range: it runs from the 10th to the 90th percentile."""


class OpenQuestion(Model):
    id: str
    text: str
    chance: float
    """That learning this alone changes the verdict."""


def provisional_rsr(record: Record, policy: Policy, without: Collection[str] = ()) -> float:
    """The Level 1 RSR from the likeliest scores for this record.

    The factors in `without` keep the policy's assumed score, whatever the deck or the inspections say.
    """
    rules = score_rules(record, policy)
    if without:
        rules |= {f: rule for f, rule in policy.assumptions.factor_rules(record).items() if f in without}
    return rsr_of({factor: rule.likely for factor, rule in rules.items()})


def likeness_under(policy: Policy) -> Callable[[Record], Hashable]:
    """A function that gives two records the same key only if the policy screens them alike.

    A fleet has a few dozen keys, or a few hundred once its wells and production are known.
    """
    rules = [*policy.assumptions.factors, *policy.assumptions.answers]
    years = sorted({rule.to_year for rule in rules if rule.to_year})
    depths = sorted({rule.from_depth_m for rule in rules if rule.from_depth_m is not None})

    @cache
    def era(year: int) -> Hashable:
        bands = tuple(band for factor in FACTORS for band in bands_for(policy.bands, factor, year))
        return bisect_left(years, year), tuple(map(id, bands)), *era_warnings(policy.bands, year)

    amounts_of = attrgetter(*AMOUNTS)

    @lru_cache(maxsize=4096)
    def at_stake(amounts: tuple[Any, ...]) -> Hashable:
        known = Amounts.model_construct(**dict(zip(AMOUNTS, amounts, strict=True)))
        return *map(id, policy.amounts.gravest(known).values()), *policy.amounts.facts(known).items()

    def likeness(record: Record) -> Hashable:
        depth = None if record.water_depth_m is None else bisect_right(depths, record.water_depth_m)
        year = record.installed_year
        deck = record.deck_height_m
        clearance = None if deck is None else policy.deck.percent_of_required(deck, record.water_depth_m)
        known = clearance, record.condition, at_stake(amounts_of(record))
        return record.structure, record.legs, record.manned, depth, year and era(year), known

    return likeness


def rsr_range(rsr: float, rules: Mapping[Factor, FactorRule]) -> list[float]:
    """The likely range of a provisional RSR, as [low, high], widened if need be to hold `rsr`.

    It is taken as lognormal, since the log of a product of ten independent scores is close to normal.
    """
    centre = sum(exponent_of(factor) * rule.log_moments[0] for factor, rule in rules.items())
    spread = beta_of(TAIL) * math.sqrt(sum(rule.log_moments[1] for rule in rules.values()))
    return [rsr * math.exp(min(centre - spread, 0)), rsr * math.exp(max(centre + spread, 0))]


@dataclass(frozen=True)
class Beliefs:
    """The chance of yes for every question, and the ratings that need no guessing."""

    policy: Policy
    how: Combination
    chance_yes: Mapping[str, float]
    settled: Mapping[Category, Rating]
    least: Mapping[Category, Rating] = field(default_factory=dict)
    """The least that a rating can be, by the platform's wells and production."""

    def rating(self, category: Category, answers: Mapping[str, bool]) -> Rating:
        """The rating that is settled, or else that these answers and the least rating give."""
        if category in self.settled:
            return self.settled[category]
        return self._raised(category, walk(self.policy.questions.trees()[category], answers).ratings[-1])

    def _raised(self, category: Category, rating: Rating) -> Rating:
        return graver(rating, self.least[category]) if category in self.least else rating

    def likeliest_answers(self) -> dict[str, bool]:
        """The likeliest answer to each question that gets asked, in the trees that are not settled."""
        questions = self.policy.questions
        answers: dict[str, bool] = {}
        for category, tree in questions.trees().items():
            if category not in self.settled:
                guesses = {question.id: self._likeliest(question) for question in tree}
                answers |= {q.id: guesses[q.id] for q in walk(tree, guesses).answered}
        return answers

    def _likeliest(self, question: Question) -> bool:
        if (chance := self.chance_yes[question.id]) != 0.5:
            return chance > 0.5
        # At even odds, take the graver answer. A least rating could hide which that is.
        yes, no = (replace(self, least={}).given({question.id: answer}).mean_cf() for answer in (True, False))
        return yes >= no

    def given(self, answers: Mapping[str, bool]) -> "Beliefs":
        """The same beliefs, with these answers taken as certain."""
        chances = {**self.chance_yes, **{id: float(answer) for id, answer in answers.items()}}
        return replace(self, chance_yes=chances)

    def cf_chances(self) -> list[tuple[float, float]]:
        """Every possible Cf with its chance, lowest first."""
        each = [
            [(self.settled[category], 1.0)]
            if category in self.settled
            else [(self._raised(category, r), p) for r, p in rating_chances(tree, self.chance_yes).items()]
            for category, tree in self.policy.questions.trees().items()
        ]
        return sorted(
            (
                combined_cf(dict(zip(CATEGORIES, ratings, strict=True)), self.how, self.policy.combination),
                math.prod(chances),
            )
            for ratings, chances in (zip(*ways, strict=True) for ways in product(*each))
        )

    def mean_cf(self) -> float:
        return sum(cf * chance for cf, chance in self.cf_chances())

    def cf_range(self, cf: float) -> list[float]:
        """The likely range of Cf, as [low, high], widened if need be to hold `cf`."""
        chances = self.cf_chances()
        return [min(cf, _past_tail(chances)), max(cf, _past_tail(chances[::-1]))]


def _past_tail(chances: list[tuple[float, float]]) -> float:
    total = 0.0
    return next(value for value, chance in chances if (total := total + chance) >= TAIL)


def open_questions(
    rsr: float, cf: float, level: int, rules: Mapping[Factor, FactorRule], beliefs: Beliefs
) -> list[OpenQuestion]:
    """Rank the guesses by the chance that learning one alone changes the verdict, highest first.

    Ties go by how far it moves the RSR or its requirement.
    """
    policy = beliefs.policy
    required = policy.required(cf, level)
    verdict = required.verdict(rsr)
    ranked: list[tuple[float, float, str, str]] = []

    floor = {"acceptable": required.acceptable, "marginal": required.marginal}.get(verdict)
    ceiling = {"marginal": required.acceptable, "unacceptable": required.marginal}.get(verdict)
    for factor, rule in rules.items():
        chance = _chance_under(floor / rsr, factor, rule) if floor else 0.0
        chance += 1 - _chance_under(ceiling / rsr, factor, rule) if ceiling else 0.0
        if rule.low < rule.high:
            ranked.append((chance, math.sqrt(rule.log_moments[1]), factor, _factor_question(factor)))

    guessed = beliefs.likeliest_answers()
    for id, answer in guessed.items():
        if chance_wrong := abs(float(answer) - beliefs.chance_yes[id]):
            outcomes = [
                (policy.required(other_cf, level), chance_wrong * chance)
                for other_cf, chance in beliefs.given(guessed | {id: not answer}).cf_chances()
            ]
            changes = sum(chance for other, chance in outcomes if other.verdict(rsr) != verdict)
            moves = sum(c * math.log(other.acceptable / required.acceptable) ** 2 for other, c in outcomes)
            ranked.append((changes, math.sqrt(moves), id, policy.questions.by_id()[id].text))
    return [OpenQuestion(id=id, text=text, chance=chance) for chance, _, id, text in sorted(ranked)[::-1]]


def _chance_under(ratio: float, factor: Factor, rule: FactorRule) -> float:
    """The chance that this factor alone takes the RSR below `ratio` times its likeliest value."""
    if exponent_of(factor) > 0:
        return rule.chance_below(rule.likely * ratio)
    return 1 - rule.chance_below(rule.likely / ratio)


def _factor_question(factor: Factor) -> str:
    return f"What is its true score for {TITLES[factor]}?"
