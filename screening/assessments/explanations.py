"""A screening result in plain sentences: the answer, the reasons and the next step."""

from collections.abc import Collection, Mapping
from typing import Any

from reliability.screening.consequences import CATEGORY_TITLES, RATINGS
from reliability.screening.factors import TITLES, exponent_of

Result = Mapping[str, Any]
_DRIVERS_LISTED = 3


def verdict_sentence(result: Result) -> str:
    """The sentence that sets the RSR against what its level and consequences require."""
    rsr, required, level = result["rsr"], result["required_rsr"], result["level"]
    digits = _digits_to_tell_apart(rsr, required.values())
    have, acceptable, marginal = (
        f"{x:.{digits}f}" for x in (rsr, required["acceptable"], required["marginal"])
    )
    asked = f"the {acceptable} that Level {level} asks"
    comparison = {
        "acceptable": f"meets {asked}",
        "marginal": f"is short of {asked}, but meets the marginal {marginal}",
        "unacceptable": f"is short of both {asked} and the marginal {marginal}",
    }[result["verdict"]]
    strength = "assumed reserve strength" if result["provisional"] else "reserve strength"
    against = " against earthquakes" if result["hazard"] == "earthquake" else ""
    consequence = f"{'assumed ' if result['assumed'] else ''}{_words(result['cf_class'])} consequences"
    return f"Its {strength}{against} (RSR {have}) {comparison}, for {consequence} (Cf {result['cf']:.2f})."


def _digits_to_tell_apart(rsr: float, limits: Collection[float]) -> int:
    """How many decimals tell the RSR from every limit, so that 1.55 is never said to be short of 1.55."""
    return next((n for n in range(2, 7) if all(round(rsr, n) != round(limit, n) for limit in limits)), 2)


def drivers(result: Result) -> list[str]:
    """Sentences that name the scores which take most off the RSR, and the gravest consequence."""
    effects = {factor: score ** exponent_of(factor) for factor, score in (result["factors"] or {}).items()}
    weakest = sorted((f for f in effects if effects[f] < 1), key=effects.__getitem__)[:_DRIVERS_LISTED]
    known = (result["assumed"] or {}).get("from_records", {})
    assumed = effects.keys() - known.keys() if result["provisional"] else ()
    sentences = [
        f"{TITLES[factor]} {'is assumed to be' if factor in assumed else 'scores'} "
        f"{result['factors'][factor]:g}, which takes {1 - effects[factor]:.0%} off the RSR."
        for factor in weakest
    ]
    ratings = result["consequences"]
    gravest = max(ratings.values(), key=RATINGS.index)
    names = [title.lower() for category, title in CATEGORY_TITLES.items() if ratings[category] == gravest]
    listed = " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
    return [*sentences, f"The gravest consequence is {listed}, rated {_words(gravest)}."]


def second_opinion(result: Result) -> str:
    """The sentences that set the RSR against the range for Bea's exposure category."""
    exposure = result["exposure"]
    (least, most), betas = exposure["rsr_range"], exposure["beta_range"]
    return (
        f"Bea’s {exposure['category']} exposure category (β {betas[0]:g} to {betas[1]:g}) asks for an RSR of "
        f"{least:.2f} to {most:.2f} at this level. This one is {exposure['opinion']} that range."
    )


def next_step(result: Result, outdated: bool) -> str:
    """What to do next about a platform with this result."""
    if outdated:
        return "Assess it again, taking in what has changed."
    if result["provisional"]:
        return "Replace the assumptions: fill in the Level 1 form."
    if result["assumed"]:
        return "Give its consequences on the Level 1 form, then repeat the analysis."
    if result["verdict"] == "acceptable":
        return "No further analysis is needed. Keep its inspections up to date."
    if result["level"] < 4:
        return (
            f"Go on to Level {result['level'] + 1}, or lower the risk. "
            f"Falling short at Level {result['level']} does not mean that it is unsafe: "
            "simpler levels ask for more."
        )
    return "There is no higher level. Strengthen it, lower its consequences, or remove it."


def _words(rating: str) -> str:
    return rating.replace("_", " ")
