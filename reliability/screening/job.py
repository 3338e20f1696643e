"""The `screening` analysis: an RSR and its consequences, judged by a policy."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool, field_validator, model_validator

from reliability.schema import Model, Number, Progress, Refusal, Whole, about, no_progress
from reliability.screening import provisional
from reliability.screening.acceptance import Required, Verdict, beta_of, pf_of
from reliability.screening.assumptions import FactorRule, Record
from reliability.screening.consequences import (
    CATEGORIES,
    CATEGORY_TITLES,
    Category,
    Combination,
    Rating,
    class_of,
    combined_cf,
    unfloored_cf,
    value_of,
)
from reliability.screening.exposure import Exposure, ExposureOpinion
from reliability.screening.factors import TITLES, Factor, Factors, era_warnings, outside_bands, rsr_of
from reliability.screening.known_scores import known_scores, score_rules
from reliability.screening.policy import CodeRsr, Hazard, PolicyRef, PolicyUsed
from reliability.screening.questions import MAX_QUESTIONS, Question, walk

METHOD_VERSION = "1"
MIN_RSR, MAX_RSR = 0.001, 1000.0
OPEN_QUESTIONS_LISTED = 5


class Ratings(Model):
    life: Annotated[Rating | None, about("Loss of life")] = None
    spill: Annotated[Rating | None, about("Spill")] = None
    economic: Annotated[Rating | None, about("Economic loss")] = None

    @field_validator("*", mode="before")
    @classmethod
    def _as_the_papers_spell_it(cls, rating: Any) -> Any:
        return "medium" if rating == "moderate" else rating


class Job(Model):
    """Judge a platform's reserve strength against the consequences of its failure."""

    kind: Literal["screening"] = "screening"
    policy: PolicyRef
    level: Annotated[Whole, Field(ge=1, le=4), about("Level of the analysis")] = 1
    factors: Annotated[Factors | None, about("Level 1 scores")] = None
    rsr: Annotated[
        Annotated[Number, Field(ge=MIN_RSR, le=MAX_RSR)] | None, about("Or an RSR from elsewhere")
    ] = None
    annual_pf: Annotated[
        Annotated[Number, Field(gt=0, lt=1)] | None, about("Or a computed annual failure probability")
    ] = None
    consequences: Annotated[
        Ratings, about("Consequence ratings", help="Where answers end in a range, the pick within it.")
    ] = Ratings()
    answers: Annotated[
        dict[str, StrictBool],
        Field(max_length=3 * MAX_QUESTIONS),
        about("Answers, by question", advanced=True),
    ] = {}
    stand_ins: Annotated[
        list[Category],
        Field(max_length=len(CATEGORIES)),
        about(
            "Ratings that nobody gave", help="They stand in for answers that no longer fit.", advanced=True
        ),
    ] = []
    combination: Annotated[Combination | None, about("Combine by", help="Empty for the policy's way.")] = None
    exposure_category: Annotated[
        Exposure | None, about("Exposure category", help="Empty to take it from the ratings.", advanced=True)
    ] = None
    record: Annotated[Record, about("What the register knows", advanced=True)] = Record()
    assume_missing: Annotated[StrictBool, about("Fill gaps from the policy's assumptions", advanced=True)] = (
        False
    )

    @model_validator(mode="after")
    def _one_source_of_strength(self) -> Self:
        given = [name for name in ("factors", "rsr", "annual_pf") if getattr(self, name) is not None]
        if len(given) > 1:
            raise Refusal(f"give only one of {' and '.join(given)}", given[1])
        if not given and not self.assume_missing:
            raise Refusal("give factors, rsr or annual_pf", "factors")
        if self.level != 1 and given in ([], ["factors"]):
            raise Refusal("scores give a Level 1 RSR; a higher level needs rsr or annual_pf", "level")
        known = self.policy.questions.by_id()
        for id in self.answers:
            if id not in known:
                raise Refusal("is not a question of this policy", f"answers.{id}")
        return self


class SeparateVerdict(Model):
    cf: float
    required_rsr: Required
    verdict: Verdict


class Guesses(Model):
    """What was assumed, and how much that leaves open."""

    factors: dict[Factor, FactorRule]
    answers: dict[str, bool]
    rsr_range: list[float]
    cf_range: list[float]
    verdict_range: list[Verdict]
    """At the best corner of the two ranges, and at the worst."""
    open_questions: list[provisional.OpenQuestion]
    from_records: dict[str, str] = {}
    """The scores and ratings that rest on the deck, inspections, wells or production, each in words."""


class Result(Model):
    kind: Literal["screening"] = "screening"
    method_version: str = METHOD_VERSION
    policy: PolicyUsed
    hazard: Hazard
    level: int
    verdict: Verdict
    provisional: bool
    rsr: float
    cf: float
    cf_class: Rating
    required_rsr: Required
    shortfall: float
    beta: float
    annual_pf: float
    factors: dict[str, float] | None
    outside_bands: dict[str, str]
    consequences: dict[Category, Rating]
    combination: Combination
    separate: dict[Category, SeparateVerdict] | None
    exposure: ExposureOpinion
    code_rsr: CodeRsr | None
    assumed: Guesses | None
    warnings: list[str]


def run(job: Job, progress: Progress = no_progress) -> Result:
    """Work out the RSR and Cf, from assumptions where the job allows them, and give the policy's verdict."""
    policy, year = job.policy, job.record.installed_year
    how = job.combination or policy.combination.default
    rules, scores, rsr = _strength(job)
    beliefs = _beliefs(job, how)
    guessed = beliefs.likeliest_answers()
    ratings = _ratings(beliefs, guessed)
    cf = combined_cf(ratings, how, policy.combination)
    required = policy.required(cf, job.level)
    beta = policy.relation.beta_at(rsr)
    outside = outside_bands(scores, policy.bands, year) if scores else {}
    exposure = job.exposure_category or policy.exposure.category(cf, ratings["life"])
    return Result(
        policy=PolicyUsed.of(policy),
        hazard=policy.hazard,
        level=job.level,
        verdict=required.verdict(rsr),
        provisional=bool(rules),
        rsr=rsr,
        cf=cf,
        cf_class=class_of(cf),
        required_rsr=required,
        shortfall=required.shortfall(rsr),
        beta=beta,
        annual_pf=job.annual_pf or pf_of(beta),
        factors=scores,
        outside_bands=outside,
        consequences=ratings,
        combination=how,
        separate=_separately(job, ratings, rsr) if how == "separate" else None,
        exposure=policy.exposure.opinion(
            exposure, rsr, policy.relation, policy.guidelines.level_factor(job.level)
        ),
        code_rsr=policy.code_rsr,
        assumed=_guesses(job, rsr, cf, rules, beliefs) if rules or guessed else None,
        warnings=[
            *outside.values(),
            *(era_warnings(policy.bands, year) if scores else []),
            *_consequence_warnings(job, ratings, how, cf),
        ],
    )


def ratings_of(job: Job) -> dict[Category, Rating]:
    """The consequence ratings that `run` would give, without the rest of its work."""
    beliefs = _beliefs(job, job.combination or job.policy.combination.default)
    return _ratings(beliefs, beliefs.likeliest_answers())


def _ratings(beliefs: provisional.Beliefs, guessed: dict[str, bool]) -> dict[Category, Rating]:
    return {category: beliefs.rating(category, guessed) for category in CATEGORIES}


def _strength(job: Job) -> tuple[dict[Factor, FactorRule], dict[str, float] | None, float]:
    """The assumptions used, the scores, and the RSR."""
    if job.rsr is not None:
        return {}, None, job.rsr
    if job.annual_pf is not None:
        return {}, None, job.policy.relation.rsr_at(beta_of(job.annual_pf))
    rules = {} if job.factors else score_rules(job.record, job.policy)
    scores = job.factors.scores() if job.factors else {str(f): rule.likely for f, rule in rules.items()}
    return rules, scores, rsr_of(scores)


def _beliefs(job: Job, how: Combination) -> provisional.Beliefs:
    questions = job.policy.questions
    settled = {
        category: rating
        for category, tree in questions.trees().items()
        if (rating := _rating(job, category, tree))
    }
    chances = job.policy.assumptions.chances_of_yes(questions.by_id(), job.record)
    least = {category: step.rating for category, step in job.policy.amounts.gravest(job.record).items()}
    return provisional.Beliefs(job.policy, how, chances, settled, least).given(_known_answers(job))


def _known_answers(job: Job) -> dict[str, bool]:
    # Amounts act through the least ratings. A tree may rate significant production below slight production.
    return job.policy.manning_answers(job.record) | job.answers


def _rating(job: Job, category: Category, tree: list[Question]) -> Rating | None:
    """The rating that the user's own input settles; None where it is left to the assumptions."""
    entered: Rating | None = getattr(job.consequences, category)
    path = walk(tree, job.answers)
    if path.open is None:
        if entered and entered not in path.ratings:
            allowed = " or ".join(path.ratings)
            raise Refusal(f"is {entered}, but the answers give {allowed}", f"consequences.{category}")
        return entered or path.ratings[-1]
    if entered and not path.answered:
        return entered
    if entered or not job.assume_missing:
        rate = "" if path.answered else f", or give consequences.{category}"
        raise Refusal(f"answer “{path.open.text}”{rate}", f"answers.{path.open.id}")
    return None


def _separately(job: Job, ratings: dict[Category, Rating], rsr: float) -> dict[Category, SeparateVerdict]:
    verdicts = {}
    for category, rating in ratings.items():
        required = job.policy.required(value_of(rating), job.level)
        verdicts[category] = SeparateVerdict(
            cf=value_of(rating), required_rsr=required, verdict=required.verdict(rsr)
        )
    return verdicts


def _guesses(
    job: Job, rsr: float, cf: float, rules: dict[Factor, FactorRule], beliefs: provisional.Beliefs
) -> Guesses:
    rsrs, cfs = provisional.rsr_range(rsr, rules), beliefs.cf_range(cf)
    guessed = beliefs.likeliest_answers()
    known = job.policy.register_answers(job.record) | job.answers
    questions = provisional.open_questions(rsr, cf, job.level, rules, beliefs)
    steps = job.policy.amounts.gravest(job.record)
    scored = {
        str(factor): f"{TITLES[factor]} scores {rules[factor].likely:g}. {rules[factor].reason}."
        for factor in known_scores(job.record, job.policy)
        if factor in rules
    }
    rated = {
        str(category): f"{CATEGORY_TITLES[category]} is rated {step.rating.replace('_', ' ')}. {step.reason}."
        for category, step in steps.items()
        if category not in beliefs.settled and step.rating == beliefs.rating(category, guessed)
    }
    return Guesses(
        factors=rules,
        answers={id: answer for id, answer in guessed.items() if id not in known},
        rsr_range=rsrs,
        cf_range=cfs,
        verdict_range=[
            job.policy.required(cfs[0], job.level).verdict(rsrs[1]),
            job.policy.required(cfs[1], job.level).verdict(rsrs[0]),
        ],
        open_questions=[question for question in questions if question.id not in known][
            :OPEN_QUESTIONS_LISTED
        ],
        from_records=scored | rated,
    )


def _consequence_warnings(
    job: Job, ratings: dict[Category, Rating], how: Combination, cf: float
) -> list[str]:
    warnings = [
        f"Nobody gave the rating of {CATEGORY_TITLES[category].lower()}: it stands in for answers that no "
        "longer fit the policy's questions."
        for category in job.stand_ins
    ]
    if (unfloored := unfloored_cf(ratings, how, job.policy.combination)) < cf:
        warnings.append(f"Loss of life is rated very high, so Cf is raised from {unfloored:.2f} to {cf:g}.")
    if job.record.manned and ratings["life"] == "very_low":
        warnings.append("The register says that it is manned, yet loss of life is rated very low.")
    if job.assume_missing:
        return warnings
    asked = {q.id for tree in job.policy.questions.trees().values() for q in walk(tree, job.answers).answered}
    if unused := sorted(job.answers.keys() - asked):
        warnings.append(f"Earlier answers never lead to {', '.join(unused)}, so those answers were not used.")
    return warnings
