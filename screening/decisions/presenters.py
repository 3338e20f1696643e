"""The `economics` and `budget` analyses on a result page."""

from reliability.decisions import budget_job, economics_job
from screening.analyses.kinds import Group, Kind, register
from screening.analyses.presenters.shared import significant, yearly_chance
from screening.decisions.charts import budget_chart, cost_chart
from screening.decisions.wording import money
from toolkit.presentation import Chart, Presentation, Table
from toolkit.web.tags import number, probability

CURVE_CAPTION = (
    "Each dot is the best plan at its own cost. Between dots a plan can fall below the line, since an option "
    "cannot be split."
)
MOST_ROWS = 1000


def present_economics(
    result: economics_job.Result, job: economics_job.Job, chance: str = "Probability of failure"
) -> Presentation:
    """Lay out the expected loss, the RSR of least cost and the risk to life."""
    best, years = result.optimum, f"{job.remaining_life_years:g} years"
    total = f"{money(result.present_value_million)} over {years} at present value"
    if result.counts_failure_twice:
        total += f" if it is rebuilt after a failure, and {money(result.present_value_once_million)} if not"
    return Presentation(
        f"The expected loss is {money(result.yearly_loss_million)} a year: {total}.",
        _advice(result),
        facts={
            chance: yearly_chance(result.annual_pf),
            f"The same, over {years}": probability(result.lifetime_pf),
            "Cost of failure, with clean-up": money(job.failure_cost_million + job.clean_up_million),
            "Present value factor": f"{result.present_value_factor:.2f}, at {100 * job.discount_rate:g}%",
            "Bea’s exposure measure (EM)": significant(float(f"{result.exposure_measure:.3g}")),
            "RSR of least expected cost": f"{best.rsr:.2f} (β {best.beta:.2f})" if best else "None",
        },
        charts=[
            Chart("Cost against strength", cost_chart(result), "Money only. The policy may ask for more.")
        ],
        tables=[_life(result.life, years)],
    )


def _advice(result: economics_job.Result) -> str:
    best = result.optimum
    if not best or not best.strengthening_million:
        return "On money alone, strengthening it would not pay."
    saving = "" if result.counts_failure_twice else f", and save {money(best.saving_million)} more than that"
    return (
        f"On money alone, the best RSR is {best.rsr:.2f}. Raising it from {result.rsr:.2f} would cost "
        f"{money(best.strengthening_million)}{saving}."
    )


def _life(life: economics_job.Life, years: str) -> Table:
    rows = [
        ["Failure with people aboard", yearly_chance(life.annual_pf_with_people)],
        ["Death, for a post that is always filled", yearly_chance(life.individual_risk)],
    ]
    caption = "From structural failure alone."
    if not life.annual_pf_with_people:
        caption += " Nobody is taken to be aboard when it fails. If that is wrong, correct the figures."
    elif life.deaths_per_year is None:
        caption += " Give the number of people on board to see expected deaths."
    else:
        rows.append(["Expected deaths a year", probability(life.deaths_per_year)])
        rows.append([f"Expected deaths over {years}", significant(float(f"{life.deaths_over_life:.2g}"))])
    return Table("Risk to life", ["Risk", "Figure"], rows, caption)


def present_budget(result: budget_job.Result, job: budget_job.Job) -> Presentation:
    """Lay out the options chosen, and the risk that other budgets would remove."""
    count = len(result.chosen)
    rows = [
        [
            each.platform,
            each.name + " (forced in)" * bool(each.force),
            *map(significant, (each.cost, each.risk_reduction)),
        ]
        for each in sorted(result.chosen, key=lambda each: -each.risk_reduction)[:MOST_ROWS]
    ]
    titles = ("Budget, in your unit", "Risk removed, in your unit")
    chart = budget_chart(result.curve, job.budget, result.cost, result.risk_reduction, titles)
    caption = f"The first {MOST_ROWS:,}. Download the result for all of them." * (count > MOST_ROWS)
    return Presentation(
        f"Spend {significant(result.cost)} of {significant(job.budget)} on {number(count)} "
        f"platform{'s' * (count != 1)}, to remove {significant(result.risk_reduction)} of risk.",
        "No other plan within the budget removes more." if result.optimal else "A better plan may exist.",
        charts=[Chart("Risk removed against budget", chart, CURVE_CAPTION)],
        tables=[Table("The plan", ["Platform", "Option", "Cost", "Risk removed"], rows, caption, (0, 1))],
    )


register(Kind("economics", Group.DECISIONS, present_economics))
register(Kind("budget", Group.DECISIONS, present_budget))
