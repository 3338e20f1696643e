"""What a fleet's figures come to, in sentences, for the dashboard and the report."""

import numpy as np

from screening.dashboard.ranking import MEASURES
from screening.dashboard.selection import Selection
from screening.dashboard.summary import Summary
from screening.risk.figures import FleetFigures, WorstStorm
from screening.risk.in_force import adoption_in_force, basis_in_force, named_catalogues
from screening.risk.wording import LEFT_OUT
from toolkit.web.tags import day, two_figures

STORMS_LISTED = 7
ASSUMED = "Costs, and the chance that people are aboard, are assumed from each platform’s consequences."
_SHARED = {
    "expected_loss_million": "the expected loss",
    "annual_chance": "the risk of loss",
    "risk_to_life": "the risk to life",
}


def whose(selection: Selection) -> str:
    """Whose platforms they are."""
    if not selection.user.sees_everything:
        return f"Platforms of {selection.user.organization}"
    return "One operator" if selection.filterset.data.get("operator") else "All operators"


def headline(selection: Selection) -> str:
    """The answer: how many losses to expect or, where too few have a figure, how the verdicts stand."""
    if not (selection.figures and selection.leads_with_risk):
        when = f", as of {day(selection.day)}" if selection.day else ""
        return _verdicts(selection.summary) + when
    rate = selection.figures.expected_losses
    if rate >= 2 / 3:
        count = two_figures(rate)
        return f"Expect storms to destroy about {count} platform{'s' * (count != '1')} a year"
    return f"Expect storms to destroy a platform {how_often(rate)}"


def how_often(rate: float) -> str:
    """A yearly rate as "about once in 14 years"."""
    if rate < 1e-6:
        return "less than once in a million years"
    return (
        f"about once in {two_figures(1 / rate)} years"
        if rate < 2 / 3
        else f"{two_figures(rate)} times a year"
    )


def reasons(selection: Selection) -> list[str]:
    """The range of the answer, whom it is about, and how few platforms carry the risk."""
    if not (figures := selection.figures):
        return []
    low, high, rate = figures.expected_losses_low, figures.expected_losses_high, figures.expected_losses
    if high >= 2 / 3 or low < 1e-6:
        span = f"{two_figures(low) if low >= 1e-6 else 0} to {two_figures(high)} a year"
    else:
        span = f"once in {two_figures(1 / high)} to {two_figures(1 / low)} years"
    who = f"the {platforms(figures.platforms)} with a figure"
    if selection.leads_with_risk:
        mean = f"That is a long-run average for {who}, with a 90% range of {span}."
    else:
        mean = f"Among {who}, expect a loss in storms {how_often(rate)}, with a 90% range of {span}."
    return [mean, *filter(None, (_seasons(figures), _concentration(selection)))]


def caveats(selection: Selection) -> list[str]:
    """What the answer leaves out, and what it rests on."""
    fleet, figures = selection.summary.fleet, selection.figures
    guessed = sum(fleet.provisional.values())
    if selection.day:
        risk = "A past day shows verdicts alone: the chance of loss is kept only for today."
    elif figures:
        risk = f"{LEFT_OUT} {ASSUMED}"
    else:
        risk = "Their chance of loss is not known. It needs a strength, and waves from a catalogue or a site."
    which = (
        "Every strength is"
        if guessed == fleet.scored
        else f"For {guessed:,} of {fleet.scored:,}, the strength is"
    )
    assumed = f"{which} provisional: a guess from the register, not a finding."
    return [risk, assumed] if guessed else [risk]


def ranked_by(selection: Selection) -> str:
    """The ranking's title."""
    return f"Ranked by {MEASURES[selection.measure].lower()}"


def worst_storms(figures: FleetFigures) -> list[WorstStorm]:
    """The past storms that would hurt most, less those that would all but surely take none."""
    return [storm for storm in figures.worst_storms[:STORMS_LISTED] if storm.destroyed.expected >= 0.005]


def risk_model() -> str:
    """The storm catalogues and the constants behind the chances of loss."""
    storms = "; ".join(f"{name}, {c.first_season}–{c.last_season}" for name, c in named_catalogues())
    adopted = adoption_in_force()
    constants = f"adopted on {day(adopted.at)}" if adopted else "as shipped"
    return f"Storms: {storms}. Constants {constants}. Version {basis_in_force()}."


def platforms(count: int) -> str:
    """A count with its noun: "1 platform" or "1,275 platforms"."""
    return f"{count:,} platform{'s' * (count != 1)}"


def _verdicts(summary: Summary) -> str:
    fleet = summary.fleet
    if not fleet.scored:
        return "No platform has a score" if fleet.total else "No platform to show"
    among, lost = f"of {platforms(fleet.scored)}", "destroyed or " * bool(summary.destroyed)
    if count := fleet.assessed["unacceptable"]:
        return f"{count:,} {among} {'is' if count == 1 else 'are'} {lost}assessed as unacceptable"
    if count := fleet.provisional["unacceptable"]:
        return f"On assumptions, {count:,} {among} need{'s' * (count == 1)} a closer look"
    if count := fleet.by_verdict["marginal"]:
        guessed = "On assumptions, " * bool(fleet.provisional["marginal"])
        return f"{guessed}{count:,} {among} {'is' if count == 1 else 'are'} marginal"
    return (
        "On assumptions, no platform falls short"
        if any(fleet.provisional.values())
        else "No scored platform falls short"
    )


def _seasons(figures: FleetFigures) -> str:
    if not (figures.one_in_100 and figures.one_in_100 > 1):
        return ""
    quiet = 1 - figures.season_curve[0][1]
    return (
        f"Losses come together: {quiet:.0%} of seasons take none, and one in 100 takes "
        f"{figures.one_in_100:,} or more."
    )


def _concentration(selection: Selection) -> str:
    measure = selection.measure if selection.measure in _SHARED else "expected_loss_million"
    values = selection.rows[measure]
    running = np.sort(values[np.isfinite(values)])[::-1].cumsum()
    if len(running) < 3 or not running[-1]:
        return ""
    few = int(np.searchsorted(running, running[-1] / 2)) + 1
    share = (
        "Half" if running[few - 1] < 0.505 * running[-1] else f"About {running[few - 1] / running[-1]:.0%}"
    )
    return f"{share} of {_SHARED[measure]} lies with {platforms(few)}."
