"""One platform's assessment, judged again as if some measures had been taken (Staneff et al. 1995)."""

from collections.abc import Sequence
from math import fsum, isclose

from reliability.decisions.measures import ANSWERS, EMPTIES, STRENGTHENING, Kind, Measure, cost_scale
from reliability.decisions.strength import Effect, Inputs, Strength, basis_of
from reliability.schema import Model, Progress, Refusal, no_progress
from reliability.screening import job as screening
from reliability.screening.acceptance import Required, Verdict, beta_of, pf_of
from reliability.screening.assumptions import Record
from reliability.screening.consequences import CATEGORY_TITLES, RATINGS, Category, Rating, combined_cf, graver
from reliability.screening.factors import outside_bands
from reliability.screening.policy import Policy
from reliability.screening.questions import rating_chances, walk

Ratings = dict[Category, Rating]


class Stakes(Model):
    """What a failure would cost the platform as it stands."""

    failure_cost_million: float
    clean_up_million: float
    chance_aboard: float
    from_cf: bool
    """The cost of failure is read from Cf, and so falls with it. One that somebody gave stays as it is."""


class Step(Model):
    kind: Kind
    title: str
    cost_million: float
    placeholder_cost: bool
    effect: str
    assumed_effect: bool


class State(Model):
    """A platform that is still there."""

    verdict: Verdict
    rsr: float
    cf: float
    required_rsr: Required
    annual_pf: float
    """Notional: it goes with the verdict, and is never turned into money."""
    consequences: Ratings


class Evaluation(Model):
    steps: list[Step]
    cost_million: float
    placeholder_cost: bool
    assumed_effect: bool
    after: State | None
    """None for a platform that is removed."""
    annual_chance: float | None = None
    """Of being destroyed by a storm. It and the next two are None where the platform has no such figure."""
    yearly_loss_million: float | None = None
    annual_pf_with_people: float | None = None
    warnings: list[str]


class Subject:
    """An assessment to try measures on. A model is solved once for each set of changes to it."""

    def __init__(
        self,
        policy: Policy,
        result: screening.Result,
        record: Record,
        answers: dict[str, bool],
        stakes: Stakes,
        analysis: Inputs | None = None,
        progress: Progress = no_progress,
    ) -> None:
        self.policy, self.result, self.record, self.stakes = policy, result, record, stakes
        guessed = policy.register_answers(record) | result.assumed.answers if result.assumed else {}
        self.given, self.answers = answers, guessed | answers
        self.basis = basis_of(result.rsr, result.factors, analysis)
        self.scale, self.progress = cost_scale(record), progress
        self._solved: dict[tuple[Measure, ...], Strength] = {}
        self._capacities: dict[frozenset[Measure], float] = {}

    def cost_of(self, measures: Sequence[Measure]) -> float:
        """The total cost of these measures, in $ million."""
        return fsum(measure.cost(self.scale) for measure in measures)

    def evaluate(self, measures: Sequence[Measure]) -> Evaluation:
        """What these measures cost, and the verdict that they leave. `Prospect.priced` adds the risk.

        Raises `Refusal` where the changed model cannot be solved.
        """
        steps = [self._step(measure, measures) for measure in measures]
        removed = any(measure.kind == "remove" for measure in measures)
        strength = self.strength(measures)
        after = None if removed else self.state(strength, self.ratings(measures))
        return Evaluation(
            steps=steps,
            cost_million=self.cost_of(measures),
            placeholder_cost=any(step.placeholder_cost for step in steps),
            assumed_effect=any(step.assumed_effect for step in steps),
            after=after,
            warnings=[*strength.warnings],
        )

    def state(self, strength: Strength, ratings: Ratings) -> State:
        """Judge a strength and a set of ratings by the policy, at the assessment's level."""
        relation = self.policy.relation
        if strength.rsr is None:
            rsr = relation.rsr_at(beta_of(min(max(strength.annual_pf or 0, 1e-15), 1 - 1e-9)))
        else:
            rsr = max(strength.rsr, screening.MIN_RSR)
        cf = self.cf_of(ratings)
        required = self.policy.required(cf, self.result.level)
        return State(
            verdict=required.verdict(rsr),
            rsr=rsr,
            cf=cf,
            required_rsr=required,
            annual_pf=strength.annual_pf or pf_of(relation.beta_at(rsr)),
            consequences=ratings,
        )

    def cf_of(self, ratings: Ratings) -> float:
        return combined_cf(ratings, self.result.combination, self.policy.combination)

    def capacity(self, measures: Sequence[Measure]) -> float:
        """The basis's `capacity` after these strengthening measures."""
        if (key := frozenset(measures)) not in self._capacities:
            self._capacities[key] = self.basis.capacity(self.basis.changed(measures)[0])
        return self._capacities[key]

    def can_take(self, measure: Measure) -> bool:
        return not (measure.kind == "grout" and self.record.structure == "caisson")

    def strength(self, measures: Sequence[Measure]) -> Strength:
        """The strength after these measures; as recorded, where none of them changes it."""
        acting = tuple(m for m in measures if m.kind in STRENGTHENING and self.effect_on_strength(m).changes)
        if not acting:
            return Strength(self.result.rsr, self.result.annual_pf)
        key = tuple(m.model_copy(update={"cost_million": None}) for m in sorted(acting, key=lambda m: m.kind))
        if key not in self._solved:
            inputs, _ = self.basis.changed(acting)
            strength = self.basis.solve(inputs, self.progress)
            self._solved[key] = strength._replace(warnings=[*strength.warnings, *self._outside_bands(inputs)])
        return self._solved[key]

    def model_still_agrees(self) -> bool:
        """Whether today's method, with no measure taken, gives the strength that was recorded."""
        if not self.basis.is_model:
            return True
        try:
            unchanged = self.state(self.basis.solve(self.basis.inputs, self.progress), self.ratings([]))
        except Refusal:
            return False
        return isclose(unchanged.rsr, self.result.rsr, rel_tol=0.005)

    def effect_on_strength(self, measure: Measure) -> Effect:
        """What one strengthening measure would do on its own, without solving the model."""
        if not self.can_take(measure):
            return Effect("No gain: a caisson has no legs to grout.", changes=False)
        return self.basis.changed([measure])[1][0]

    def ratings(self, measures: Sequence[Measure]) -> Ratings:
        """The consequence ratings after these measures.

        A question that nobody has answered is taken at its worst, and no rating ever rises.
        """
        ratings = dict(self.result.consequences)
        for category, tree in self.policy.questions.trees().items():
            if changed := self._new_answers(measures, category):
                chances = {q.id: float((self.answers | changed).get(q.id, 0.5)) for q in tree}
                worst = max(rating_chances(tree, chances), key=RATINGS.index)
                least = self._least(measures, category)
                ratings[category] = min(ratings[category], graver(worst, least), key=RATINGS.index)
        return ratings

    def _least(self, measures: Sequence[Measure], category: Category) -> Rating:
        """The least that an assumed rating can become, by the wells and production that remain."""
        tree = self.policy.questions.trees()[category]
        if not self.result.assumed or walk(tree, self.given).ratings:
            return RATINGS[0]
        gone = {EMPTIES[measure.kind]: 0 for measure in measures if measure.kind in EMPTIES}
        step = self.policy.amounts.gravest(self.record.model_copy(update=gone)).get(category)
        return step.rating if step else RATINGS[0]

    def _new_answers(self, measures: Sequence[Measure], category: Category) -> dict[str, bool]:
        unwarned = ["evacuate"] if self.policy.hazard == "earthquake" else []
        given = [ANSWERS[m.kind] for m in measures if m.kind in ANSWERS and m.kind not in unwarned]
        return {
            id: answer
            for acts_on, facts in given
            for id, answer in self.policy.questions.answers_from(facts).items()
            if acts_on == category and self.answers.get(id) != answer
        }

    def _step(self, measure: Measure, together: Sequence[Measure]) -> Step:
        if measure.kind in STRENGTHENING:
            effect = self.effect_on_strength(measure)
        elif measure.kind in ANSWERS:
            effect = self._effect_on_rating(measure, together)
        else:
            effect = Effect("Its risk goes with it. The cost should include any production given up.")
        return Step(
            kind=measure.kind,
            title=measure.title,
            cost_million=measure.cost(self.scale),
            placeholder_cost=measure.cost_million is None,
            effect=effect.sentence,
            assumed_effect=effect.assumed,
        )

    def _effect_on_rating(self, measure: Measure, together: Sequence[Measure]) -> Effect:
        category, facts = ANSWERS[measure.kind]
        if not self.policy.questions.answers_from(facts):
            return Effect("No gain: no question of this policy stands for what it changes.", changes=False)
        title, questions = CATEGORY_TITLES[category], self.policy.questions.by_id()
        before, after = (r[category].replace("_", " ") for r in (self.ratings([]), self.ratings(together)))
        answered = [
            f"“{questions[id].text}” {'Yes' if answer else 'No'}."
            for id, answer in self._new_answers([measure], category).items()
        ]
        if not answered:
            return Effect("No gain: it changes no answer that bears on this assessment.", changes=False)
        if before == after:
            why = "" if before == "very low" else ", with any unanswered question taken at its worst"
            return Effect(" ".join([*answered, f"{title} stays {before}{why}."]), changes=False)
        return Effect(" ".join([*answered, f"{title} goes from {before} to {after}."]))

    def _outside_bands(self, scores: Inputs) -> list[str]:
        if not self.result.factors:
            return []
        changed = {name: score for name, score in scores.items() if score != self.result.factors[name]}
        return [*outside_bands(changed, self.policy.bands, self.record.installed_year).values()]
