"""A fleet's budget plan, as a job. It changes no standing."""

from collections.abc import Sequence
from math import fsum
from typing import Annotated, Any, Literal

from django.db import transaction
from django.db.models import BooleanField, Case, Count, Exists, F, OuterRef, Q, QuerySet, Sum, When
from django.db.models.functions import Coalesce
from pydantic import Field, StrictBool

from fleet.accounts.models import User, console_user
from fleet.jobs.models import Job, JobQuerySet
from fleet.jobs.queue import enqueue
from fleet.jobs.registry import Handler
from reliability.decisions import budget_job
from reliability.decisions.knapsack import ROUNDING
from reliability.schema import Label, Model, Number, Progress, Refusal, Whole, about, parse
from screening.assessments.models import Standing
from screening.decisions.budget_options import Weighing
from screening.decisions.models import Alternative, PlanOption
from screening.decisions.wording import money
from screening.register.filters import chosen_platforms
from toolkit.batching import batches

Aim = Literal["loss", "life"]
AIMS: dict[Aim, str] = {"loss": "loss_removed_million", "life": "life_risk_removed"}
MAX_BUDGET_MILLION = 1e7


class Forced(Model):
    platform: Whole
    name: Annotated[Label, about("The option's name")]
    force: budget_job.Force


class PlanRequest(Model):
    budget_million: Annotated[Number, Field(ge=0, le=MAX_BUDGET_MILLION), about("Budget", "$ million")]
    aim: Annotated[Aim, about("Remove the most expected loss, or risk to life")] = "loss"
    placeholders: Annotated[
        StrictBool, about("Offer placeholder options where a platform has no alternatives")
    ] = True
    filters: Annotated[
        dict[Label, Label], Field(max_length=50), about("Filters", help="As /api/v1/platforms/ takes them.")
    ] = {}
    forced: Annotated[list[Forced], Field(max_length=10_000)] = []


def plans_visible_to(user: User) -> JobQuerySet:
    return Job.objects.visible_to(user).filter(handler=PLAN.name)


def _scored(user: User, asked: PlanRequest) -> list[int]:
    """The ids of the platforms that the plan's filters pick, that have a score and are not destroyed."""
    platforms = chosen_platforms(user, asked.filters).filter(shown__destroyed=False)
    return list(platforms.order_by("pk").values_list("pk", flat=True))


def send_plan(user: User, asked: PlanRequest) -> Job:
    """Queue a budget plan, once its filters and its forced options have been checked."""
    if not (ids := set(_scored(user, asked))):
        raise Refusal("No platform with a score matches these filters.")
    forced_in: dict[int, int] = {}
    for row, forced in enumerate(asked.forced):
        if forced.platform not in ids:
            raise Refusal("is not among the platforms of this plan", f"forced.{row}.platform")
        if forced.force == "in" and forced_in.setdefault(forced.platform, row) != row:
            raise Refusal("already has an option forced in", f"forced.{row}.platform")
    title = f"Budget plan for ${asked.budget_million:,.10g} million"
    return enqueue(PLAN, asked.model_dump(), user, title=title, kind="budget_plan")


def asked_again(
    user: User, plan: Job, option: PlanOption | None, force: budget_job.Force | None
) -> PlanRequest:
    """The plan's request with an option forced or freed, less any force on what has since gone."""
    asked = parse(PlanRequest, plan.payload)
    ids = set(_scored(user, asked))
    kept = options_of(plan, user).exclude(force="").exclude(placeholder=False, alternative=None)
    kept = kept.exclude(placeholder=True, platform__in=Alternative.objects.values("platform"))
    forces = {
        (pk, name): way
        for pk, name, way in kept.values_list("platform", Coalesce("alternative__name", "name"), "force")
    }
    if option:
        if force == "in":
            forces = {key: way for key, way in forces.items() if (key[0], way) != (option.platform_id, "in")}
        forces[option.platform_id, (option.alternative or option).name] = force
    forced = [
        Forced(platform=pk, name=name, force=way) for (pk, name), way in forces.items() if way and pk in ids
    ]
    return asked.model_copy(update={"forced": forced})


def _compute(plan: Job, progress: Progress) -> tuple[list[PlanOption], dict[str, Any]]:
    """Weigh every option and choose among them. Return the options, unsaved, and the plan's summary."""
    asked = parse(PlanRequest, plan.payload)
    ids = _scored(plan.author or console_user(), asked)
    weighing = Weighing(
        placeholders=asked.placeholders, progress=lambda share, step: progress(share / 2, step)
    )
    options = list(weighing.options(ids))
    warnings = _force(options, asked.forced)
    committed = fsum(option.cost_million for option in options if option.force == "in")
    if committed > asked.budget_million * (1 + ROUNDING):
        raise Refusal(f"The options forced in cost {money(committed)}, which is more than the budget.")
    rows = [
        {
            "platform": f"Platform {option.platform_id}",
            "name": option.name,
            "cost": option.cost_million,
            "risk_reduction": getattr(option, AIMS[asked.aim]),
            "force": option.force or None,
        }
        for option in options
    ]
    job = parse(budget_job.Job, {"budget": asked.budget_million, "options": rows})
    result = budget_job.run(job, lambda share, step: progress((1 + share) / 2, step))
    for chosen in result.chosen:
        options[chosen.row].chosen = True
    if weighing.unsolved:
        warnings.append(f"Alternatives left out because their model cannot be solved: {weighing.unsolved}.")
    if weighing.without_figure:
        text = "Platforms with no yearly chance of loss, so that no option of theirs is known to remove risk"
        warnings.append(f"{text}: {weighing.without_figure:,}.")
    summary = result.model_dump(mode="json", exclude={"kind", "chosen"})
    return options, summary | {"options_weighed": len(options), "warnings": [*result.warnings, *warnings]}


def _force(options: Sequence[PlanOption], forced: Sequence[Forced]) -> list[str]:
    """Mark the options that are forced in or out, and return any warning."""
    by_name = {(option.platform_id, option.name): option for option in options}
    lapsed = 0
    for row, each in enumerate(forced):
        if option := by_name.get((each.platform, each.name)):
            option.force = each.force
        elif each.force == "in":
            raise Refusal(f"“{each.name}” is not an option of that platform", f"forced.{row}.name")
        else:
            lapsed += 1
    return [f"Options forced out that were not on offer anyway: {lapsed}."] if lapsed else []


@transaction.atomic
def _record(plan: Job, computed: tuple[list[PlanOption], dict[str, Any]]) -> dict[str, Any]:
    """Store the plan's options, and return its summary.

    Platforms and alternatives may have been deleted meanwhile.
    """
    options, summary = computed
    for batch in batches(options):
        ids = {option.platform_id for option in batch}
        platforms = set(Standing.objects.filter(pk__in=ids).values_list("pk", flat=True))
        alternatives = set(Alternative.objects.filter(platform__in=ids).values_list("pk", flat=True))
        for option in batch:
            option.plan = plan
            option.alternative_id = option.alternative_id if option.alternative_id in alternatives else None
        PlanOption.objects.bulk_create(option for option in batch if option.platform_id in platforms)
    return summary


def options_of(plan: Job, user: User) -> QuerySet[PlanOption]:
    """The options of a plan that the user may see, most risk removed first.

    Each has `superseded`, true where the assessment, the risk, the alternative or the economic figures
    have changed since.
    """
    since = plan.started_at or plan.created_at
    alternatives = Alternative.objects.filter(platform=OuterRef("platform"))
    superseded = Case(
        When(platform__standing=None, then=True),
        When(~Q(platform__standing__assessment=F("assessment")), then=True),
        When(platform__standing__outdated_by__gt="", then=True),
        When(placeholder=False, alternative=None, then=True),
        When(Exists(alternatives.filter(saved_at__gt=since)), then=True),
        When(platform__valuation__saved_at__gt=since, then=True),
        When(platform__risk__changed_at__gt=since, then=True),
        default=False,
        output_field=BooleanField(),
    )
    options = PlanOption.objects.visible_to(user).filter(plan=plan).annotate(superseded=superseded)
    return options.order_by(f"-{AIMS[plan.payload['aim']]}", "pk")


def totals_of(options: QuerySet[PlanOption]) -> dict[str, Any]:
    """Counts and sums over the options chosen, among those that `options_of` gives."""
    return options.filter(chosen=True).aggregate(
        platforms=Count("pk"),
        spent_million=Sum("cost_million", default=0.0),
        yearly_loss_removed_million=Sum("loss_removed_million", default=0.0),
        yearly_life_risk_removed=Sum("life_risk_removed", default=0.0),
        verdicts_changed=Count("pk", filter=~Q(verdict_after=F("verdict_before"))),
        placeholder_options=Count("pk", filter=Q(placeholder=True)),
        placeholder_costs=Count("pk", filter=Q(placeholder_cost=True)),
        provisional_platforms=Count("pk", filter=Q(provisional=True)),
        superseded_options=Count("pk", filter=Q(superseded=True)),
    )


def breakdown(plan: Job, options: QuerySet, by: str) -> QuerySet:
    """The options chosen, summed by a column, most risk removed first."""
    sums = {"platforms": Count("pk"), "cost": Sum("cost_million"), "removed": Sum(AIMS[plan.payload["aim"]])}
    return options.filter(chosen=True).values(label=F(by)).annotate(**sums).order_by("-removed", "label")


PLAN = Handler("budget-plan", _compute, _record, page="budget-plan")
