"""A policy: everything that a regulator decides, as one document."""

from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from reliability.hazard.surveys import SurveyLimits
from reliability.schema import Label, Model, Refusal, Whole, about, parse
from reliability.screening.acceptance import Guidelines, Ratio, Relation, Required
from reliability.screening.amounts import AmountRules
from reliability.screening.assumptions import Assumptions, Record
from reliability.screening.bias import Bias
from reliability.screening.condition import ConditionRules
from reliability.screening.consequences import CombinationRules
from reliability.screening.deck import DeckRules
from reliability.screening.exposure import ExposureRules
from reliability.screening.factors import FACTORS, Band
from reliability.screening.intervals import InspectionRules
from reliability.screening.questions import Questionnaires
from reliability.screening.review import ReviewRules
from reliability.screening.shipped import SHIPPED

Hazard = Literal["storm", "earthquake"]
DEFAULT_POLICY = "gulf-of-mexico"


class CodeRsr(Model):
    """Shown beside the verdict, which it does not change."""

    name: Annotated[Label, Field(min_length=1), about("Code and case")]
    rsr: Annotated[Ratio, about("RSR that it asks for")]


class Policy(Model):
    name: Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9-]{0,49}$"), about("Name")]
    version: Annotated[Whole, Field(ge=1), about("Version")] = 1
    title: Annotated[Label, Field(min_length=1), about("Title")]
    hazard: Annotated[Hazard, about("Hazard")] = "storm"
    relation: Annotated[Relation, about("Uncertainties")]
    guidelines: Annotated[Guidelines, about("Guideline lines and level factors")]
    code_rsr: Annotated[CodeRsr | None, about("A code's fixed RSR")] = None
    bands: Annotated[list[Band], Field(max_length=100), about("Scoring bands")]
    questions: Annotated[Questionnaires, about("Question trees")]
    combination: Annotated[CombinationRules, about("Combining the ratings")]
    exposure: Annotated[ExposureRules, about("Exposure categories")] = ExposureRules()
    assumptions: Annotated[Assumptions, about("Provisional assumptions")]
    deck: Annotated[DeckRules, about("Required deck height")] = DeckRules()
    amounts: Annotated[AmountRules, about("Ratings from wells and production")] = AmountRules()
    inspections: Annotated[InspectionRules, about("Survey intervals")] = InspectionRules()
    condition: Annotated[ConditionRules, about("Suggesting the condition score (R2)")] = ConditionRules()
    review: Annotated[ReviewRules, about("Review")] = ReviewRules()
    storm_surveys: Annotated[SurveyLimits, about("Surveys after a storm")] = SurveyLimits()
    bias: Annotated[Bias | None, about("Capacity bias from storms")] = None

    @model_validator(mode="before")
    @classmethod
    def _with_its_regions_crest(cls, document: Any) -> Any:
        """A document with no deck rules, as those of release 0.1.0, takes the shipped ones of its name."""
        if isinstance(document, dict) and (shipped := SHIPPED.get(str(document.get("name")))):
            return {"deck": shipped["deck"]} | document
        return document

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        banded = {band.factor for band in self.bands}
        for factor in FACTORS:
            if factor not in banded:
                raise Refusal(f"{factor} needs at least one band", "bands")
        known = self.questions.by_id()
        for place, rule in enumerate(self.assumptions.answers):
            if rule.question not in known:
                raise Refusal(
                    f"there is no question {rule.question}", f"assumptions.answers.{place}.question"
                )
        return self

    @classmethod
    def presets(cls) -> dict[str, "Policy"]:
        """The shipped policies by name. A form offers these in place of a policy's own fields."""
        return {name: shipped_policy(name) for name in SHIPPED}

    def register_answers(self, record: Record) -> dict[str, bool]:
        """The answers that a record gives to this policy's questions, by question id."""
        return self.questions.answers_from(self.amounts.facts(record)) | self.manning_answers(record)

    def manning_answers(self, record: Record) -> dict[str, bool]:
        """The answers that a record's manning gives, by question id."""
        if record.manned is None:
            return {}
        return {id: record.manned for id, question in self.questions.by_id().items() if question.fact}

    def required(self, cf: float, level: int) -> Required:
        """The acceptable and marginal RSR at this Cf and level of analysis."""
        return self.guidelines.required(self.relation, cf, level)


class PolicyUsed(Model):
    """Which policy a result was judged by."""

    name: str
    version: int
    shipped: bool

    @classmethod
    def of(cls, policy: Policy) -> Self:
        """Name a policy. It counts as shipped only if it is the same as the shipped one in every field."""
        shipped = policy.name in SHIPPED and policy == shipped_policy(policy.name)
        return cls(name=policy.name, version=policy.version, shipped=shipped)


@cache
def shipped_policy(name: str = DEFAULT_POLICY) -> Policy:
    """The shipped policy of this name, or raise `Refusal`."""
    if name not in SHIPPED:
        raise Refusal(f"should be a whole policy, or one of {', '.join(SHIPPED)}")
    return parse(Policy, SHIPPED[name])


def _resolve(value: Any) -> Any:
    return shipped_policy(value) if isinstance(value, str) else value


PolicyRef = Annotated[
    Policy,
    BeforeValidator(_resolve, json_schema_input_type=str | Policy),
    Field(default_factory=shipped_policy),
    about("Policy", help="The name of a shipped policy, or a whole policy."),
]
"""A job's policy. A name always means the shipped version, so that a job's answer never drifts."""
