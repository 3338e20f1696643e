"""The `economics` analysis: expected loss, and the strength that costs least (Bea 1993, equation 7)."""

import math
from collections.abc import Callable
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliability.schema import Model, Number, Probability, Progress, Refusal, Whole, about, no_progress
from reliability.screening.acceptance import beta_of, pf_of
from reliability.screening.job import MAX_RSR, MIN_RSR
from reliability.screening.policy import PolicyRef, PolicyUsed

METHOD_VERSION = "1"
CURVE_POINTS = 60
LEAST_PF = 1e-15
ONCE_MATTERS_BELOW = 0.9
MILLION = "$ million"

Millions = Annotated[Number, Field(ge=0, le=1e7)]
Cost = Annotated[Number, Field(ge=1e-6, le=1e7)]
RsrAt = Callable[[float], float]
"""The RSR that gives a yearly probability of failure."""


class Job(Model):
    """Turns a probability of failure into expected loss and risk to life, and finds the RSR of least
    expected cost."""

    kind: Literal["economics"] = "economics"
    policy: PolicyRef
    rsr: Annotated[Annotated[Number, Field(ge=MIN_RSR, le=MAX_RSR)] | None, about("RSR")] = None
    annual_pf: Annotated[
        Annotated[Number, Field(gt=0, lt=1)] | None, about("Or a probability of failure", "per year")
    ] = None
    failure_cost_million: Annotated[
        Cost, about("Cost of failure", MILLION, "The platform, its wells and its lost production.")
    ]
    clean_up_million: Annotated[Millions, about("Cost of clean-up", MILLION, "Wreck and spill.")] = 0
    tenfold_cost_million: Annotated[
        Cost, about("Cost of a tenfold gain", MILLION, "Bea’s ΔC: to make failure ten times less likely.")
    ]
    remaining_life_years: Annotated[Number, Field(ge=0.1, le=200), about("Remaining life", "years")]
    discount_rate: Annotated[
        Number, Field(ge=0, le=0.5), about("Net discount rate", "per year", "0.05 is 5%, after inflation.")
    ] = 0.05
    people: Annotated[Annotated[Whole, Field(ge=0, le=2000)] | None, about("People on board")] = None
    chance_aboard: Annotated[
        Probability,
        about("Chance that they are aboard when it fails", help="1 if never evacuated; 0 if never manned."),
    ] = 1
    chance_of_death: Annotated[Probability, about("Chance that a person aboard then dies")] = 1

    @model_validator(mode="after")
    def _one_strength(self) -> Self:
        if (self.rsr is None) == (self.annual_pf is None):
            raise Refusal("give either rsr or annual_pf", "rsr")
        return self


class Life(Model):
    """From structural failure alone, and never turned into money."""

    annual_pf_with_people: float
    individual_risk: float
    """The yearly chance of death for a post that is always filled."""
    deaths_per_year: float | None
    deaths_over_life: float | None


class Optimum(Model):
    annual_pf: float
    beta: float
    rsr: float
    strengthening_million: float
    """To get there. 0 where the platform is already stronger."""
    saving_million: float


class Curve(Model):
    rsr: list[float]
    strengthening_million: list[float]
    loss_million: list[float]
    total_million: list[float]


class Result(Model):
    kind: Literal["economics"] = "economics"
    method_version: str = METHOD_VERSION
    policy: PolicyUsed
    rsr: float
    annual_pf: float
    lifetime_pf: float
    yearly_loss_million: float
    present_value_factor: float
    present_value_million: float
    present_value_once_million: float
    """The same, for a platform that is not rebuilt and so can fail only once."""
    exposure_measure: float
    optimum: Optimum | None
    life: Life
    curve: Curve
    warnings: list[str]

    @property
    def counts_failure_twice(self) -> bool:
        """Whether failure is so likely that the present value noticeably counts it more than once."""
        return self.present_value_once_million < ONCE_MATTERS_BELOW * self.present_value_million


def present_value_factor(rate: float, years: float, annual_pf: float = 0) -> float:
    """The present value of 1 at the end of each year that the platform begins standing.

    Without failure it is (1 − (1 + r)^−L)/r, whose limits are Bea's: L for a short life, 1/r for a long one.
    """
    if rate + annual_pf < 1e-12:
        return years
    return -math.expm1(years * (math.log1p(-annual_pf) - math.log1p(rate))) / (rate + annual_pf)


def run(job: Job, progress: Progress = no_progress, rsr_at: RsrAt | None = None) -> Result:
    """Price a platform's risk of failure, and find the strength of least expected cost.

    `rsr_at` takes the place of the policy's relation, for a probability that does not come from it.
    """
    relation, years = job.policy.relation, job.remaining_life_years
    rsr_at = rsr_at or (lambda pf: relation.rsr_at(beta_of(pf)))
    pf = _bounded(job.annual_pf or pf_of(relation.beta_at(job.rsr or math.nan)))
    cost = job.failure_cost_million + job.clean_up_million
    pvf = present_value_factor(job.discount_rate, years)
    once = present_value_factor(job.discount_rate, years, pf)
    exposure = cost * pvf / job.tenfold_cost_million
    optimum = _optimum(job, pf, exposure, rsr_at)
    lifetime_pf = -math.expm1(years * math.log1p(-pf))
    return Result(
        policy=PolicyUsed.of(job.policy),
        rsr=job.rsr or rsr_at(pf),
        annual_pf=pf,
        lifetime_pf=lifetime_pf,
        yearly_loss_million=pf * cost,
        present_value_factor=pvf,
        present_value_million=pf * cost * pvf,
        present_value_once_million=pf * cost * once,
        exposure_measure=exposure,
        optimum=optimum,
        life=_life(job, pf, lifetime_pf),
        curve=_curve(rsr_at, pf, optimum.annual_pf if optimum else pf, cost * pvf, job.tenfold_cost_million),
        warnings=_warnings(optimum, once / pvf, pf * cost * once),
    )


def _bounded(pf: float) -> float:
    return min(max(pf, LEAST_PF), 1 - LEAST_PF)


def _optimum(job: Job, pf: float, exposure: float, rsr_at: RsrAt) -> Optimum | None:
    """The strength of least expected cost; None where strengthening could never pay.

    ΔC·log₁₀(Pf₀/Pf) + Pf·CF·pvf is least at Pf = 1/(EM·ln 10).
    """
    best = max(1 / (exposure * math.log(10)), LEAST_PF)
    if best >= 1:
        return None
    spent = job.tenfold_cost_million * max(math.log10(pf / best), 0)
    return Optimum(
        annual_pf=best,
        beta=beta_of(best),
        rsr=rsr_at(best),
        strengthening_million=spent,
        saving_million=max(pf - best, 0) * exposure * job.tenfold_cost_million - spent,
    )


def _life(job: Job, pf: float, lifetime_pf: float) -> Life:
    aboard = 0.0 if job.people == 0 else job.chance_aboard
    deaths = None if job.people is None else job.people * aboard * job.chance_of_death
    return Life(
        annual_pf_with_people=pf * aboard,
        individual_risk=pf * aboard * job.chance_of_death,
        deaths_per_year=None if deaths is None else pf * deaths,
        deaths_over_life=None if deaths is None else lifetime_pf * deaths,
    )


def _curve(rsr_at: RsrAt, pf: float, best: float, at_stake: float, tenfold: float) -> Curve:
    """The costs against RSR, from the present strength up: steel that is already there cannot be sold."""
    decades = max(math.log10(pf / best), 0) + 1.5
    gains = [decades * step / CURVE_POINTS for step in range(CURVE_POINTS + 1)]
    pfs = [pf * 10**-gain for gain in gains]
    return Curve(
        rsr=[rsr_at(each) for each in pfs],
        strengthening_million=[tenfold * gain for gain in gains],
        loss_million=[at_stake * each for each in pfs],
        total_million=[tenfold * gain + at_stake * each for gain, each in zip(gains, pfs, strict=True)],
    )


def _warnings(optimum: Optimum | None, share_once: float, once_million: float) -> list[str]:
    warnings = []
    if optimum is None:
        warnings.append("Strengthening costs more than it could ever save, so no RSR is of least cost.")
    if share_once < ONCE_MATTERS_BELOW:
        warnings.append(
            "Failure is so likely that the present value counts it more than once, as if the platform were "
            f"rebuilt. If it would not be, the present value is ${once_million:,.1f} million."
        )
    return warnings
