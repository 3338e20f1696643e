"""A platform's economic figures: those that someone gave, and placeholders for the rest."""

from typing import Annotated, Any

from django.utils import timezone
from pydantic import Field, create_model
from pydantic.fields import FieldInfo

from fleet.accounts.models import User, author_of
from fleet.platforms.models import Platform
from reliability.decisions import economics_job as economics
from reliability.decisions.measures import cost_scale, placeholder_cost
from reliability.decisions.risk import CHANCE_ABOARD, failure_cost_million
from reliability.schema import Model, parse
from reliability.screening.assumptions import Record
from screening.assessments.models import Assessment
from screening.decisions.models import Valuation
from toolkit.schemaforms.scalars import label_of
from toolkit.schemaforms.shapes import shape_of

CLEAN_UP_OVER_REMOVAL = 2
TENFOLD_COST_MILLION = 8.0
REMAINING_LIFE_YEARS = 15.0


def _optional(field: FieldInfo) -> Any:
    words = Field(title=field.title, description=field.description, json_schema_extra=field.json_schema_extra)
    return Annotated[field.rebuild_annotation() | None, words], None


_GIVEN = {
    name: _optional(field)
    for name, field in economics.Job.model_fields.items()
    if name not in ("kind", "policy", "rsr", "annual_pf")
}
Figures: type[Model] = create_model(
    "EconomicFigures", __base__=Model, __doc__="Whatever is left empty takes its placeholder.", **_GIVEN
)


def given_figures(platform: Platform) -> dict[str, Any]:
    """The figures that someone has given for a platform, by name. Empty if nobody has."""
    valuation = getattr(platform, "valuation", None)
    return valuation.figures if valuation else {}


def save_figures(platform: Platform, user: User, figures: object) -> None:
    """Check `figures`, which may be raw input, and store them in place of the platform's."""
    checked = parse(Figures, figures).model_dump(exclude_none=True)
    saved = {"figures": checked, "author": author_of(user), "saved_at": timezone.now()}
    platform.valuation, _ = Valuation.objects.update_or_create(platform=platform, defaults=saved)


def placeholders(assessment: Assessment) -> dict[str, Any]:
    """The figures that stand in where none is given, from the assessment's policy, Cf and record."""
    policy, scale = assessment.policy.policy, cost_scale(Record(**assessment.inputs.get("record", {})))
    return {
        "failure_cost_million": failure_cost_million(policy, assessment.cf),
        "clean_up_million": CLEAN_UP_OVER_REMOVAL * placeholder_cost("remove", scale),
        "tenfold_cost_million": TENFOLD_COST_MILLION * scale,
        "remaining_life_years": REMAINING_LIFE_YEARS,
        "chance_aboard": CHANCE_ABOARD[assessment.result["consequences"]["life"]],
    }


def figures_in_use(assessment: Assessment, given: dict[str, Any]) -> dict[str, Any]:
    """The given figures over the placeholders, with the chance of people aboard made to fit the crew."""
    figures = placeholders(assessment) | given
    if given.get("people") == 0:
        return figures | {"chance_aboard": 0.0}
    if given.get("people") and not figures["chance_aboard"]:
        # The assessment knows of no crew, so nothing says that this one is ever evacuated.
        return figures | {"chance_aboard": given.get("chance_aboard", 1.0)}
    return figures


def economics_job(assessment: Assessment, given: dict[str, Any], chance: float) -> economics.Job:
    """The `economics` job for a yearly chance of loss, with the figures in use."""
    pf = min(max(chance, economics.LEAST_PF), 1 - economics.LEAST_PF)
    job = {"policy": assessment.policy.policy, "annual_pf": pf, **figures_in_use(assessment, given)}
    return parse(economics.Job, job)


def placeholders_used(job: economics.Job, given: dict[str, Any]) -> dict[str, str]:
    """The value of each figure that nobody gave, as text, by its label."""
    return {
        label_of(part): f"{float(f'{value:.3g}'):,.10g}"
        for part in shape_of(Figures).parts
        if part.name not in given and (value := getattr(job, part.name)) is not None
    }
