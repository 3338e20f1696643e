"""How a measure changes the strength, for each thing that an assessment can rest on."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from operator import itemgetter
from typing import Any, Literal, NamedTuple

from reliability.analyses import compute
from reliability.decisions.measures import RISE_M, STRENGTHENING, WEIGHT_PERCENT, Measure
from reliability.failure.platform import Platform
from reliability.schema import Progress, Refusal, parse
from reliability.screening.factors import TITLES, exponent_of, rsr_of

BasisName = Literal["scores", "rsr", "jacket", "capacities"]
Inputs = dict[str, Any]
_LEVEL_2_INPUTS = ("jacket", "storm", "damage", "bound")


class Effect(NamedTuple):
    """What one measure does, in a sentence, and whether that changes anything."""

    sentence: str
    changes: bool = True
    assumed: bool = False
    """Whether its size is a placeholder, or a factor that no model computed."""


class Strength(NamedTuple):
    """A platform's strength as an RSR, a yearly Pf or both, with the warnings of the analysis behind it."""

    rsr: float | None = None
    annual_pf: float | None = None
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Basis:
    """What an assessment's strength rests on, and how to work it out again after some measures.

    `apply` changes a copy of `inputs` for one measure, and `solve` gives the strength that results.
    """

    name: BasisName
    inputs: Inputs
    apply: Callable[[Inputs, Measure], Effect]
    solve: Callable[[Inputs, Progress], Strength]
    capacity: Callable[[Inputs], float]
    """A quick figure in proportion to its strength against the load, for comparing it before and after."""

    @property
    def is_model(self) -> bool:
        """Whether it rests on an analysis that can be run again, and not on scores or a bare RSR."""
        return self.name in ("jacket", "capacities")

    @property
    def is_slow(self) -> bool:
        """Whether solving it means running a reliability analysis."""
        return self.inputs.get("kind") in ("jacket_reliability", "platform_reliability")

    def changed(self, measures: Sequence[Measure]) -> tuple[Inputs, list[Effect]]:
        """A copy of the inputs with these measures applied in turn, and the effect of each."""
        inputs = deepcopy(self.inputs) if self.is_model else dict(self.inputs)
        return inputs, [self.apply(inputs, measure) for measure in measures]


def basis_of(rsr: float, scores: Mapping[str, float] | None, analysis: Inputs | None) -> Basis:
    """Choose an assessment's basis: its scores, else its model, else its bare RSR.

    `analysis` is the job behind the assessment, with its defaults filled in.
    """
    if scores:
        return Basis("scores", dict(scores), _rescore, lambda inputs, _: Strength(rsr_of(inputs)), rsr_of)
    if analysis and analysis["kind"] in ("jacket", "jacket_seismic", "jacket_reliability"):
        return Basis("jacket", analysis, _alter_jacket, _run_again, level_2_rsr_of)
    if analysis and analysis["kind"] == "platform_reliability" and analysis["platform"]:
        return Basis("capacities", analysis, _alter_capacities, _run_again, _weakest_capacity)
    return Basis("rsr", {"rsr": rsr}, _multiply, lambda inputs, _: Strength(inputs["rsr"]), itemgetter("rsr"))


def level_2_rsr_of(job: Inputs) -> float:
    """The Level 2 RSR of the jacket in a job of Level 2 or 4."""
    if job["kind"] == "jacket_reliability":
        job = {"kind": "jacket"} | {name: job[name] for name in _LEVEL_2_INPUTS if name in job}
    return float(compute(job)["rsr"])


def _weakest_capacity(job: Inputs) -> float:
    model = parse(Platform, job["platform"])
    return min(capacity.mean_kn for capacity in model.capacities.values()) / model.shear.c1


def _rescore(scores: Inputs, measure: Measure) -> Effect:
    usual = STRENGTHENING[measure.kind]
    title, before, after = TITLES[usual.factor], scores[usual.factor], measure.score or usual.score
    if (after - before) * exponent_of(usual.factor) <= 0:
        return Effect(f"No gain: {title} already scores {before:g}.", changes=False)
    scores[usual.factor] = after
    return Effect(f"{title} goes from {before:g} to {after:g}.", assumed=measure.score is None)


def _gain(measure: Measure) -> float:
    return measure.gain or STRENGTHENING[measure.kind].gain


def _multiply(inputs: Inputs, measure: Measure) -> Effect:
    inputs["rsr"] *= _gain(measure)
    return Effect(f"The RSR is taken to rise by {_gain(measure) - 1:.0%}.", _gain(measure) > 1, assumed=True)


def _alter_jacket(job: Inputs, measure: Measure) -> Effect:
    jacket = job["jacket"]
    if measure.kind == "repair":
        findings, scour = len(job["damage"]), jacket["piles"]["scour_m"]
        job["damage"], jacket["piles"]["scour_m"] = [], 0.0
        done = [f"Its damage ({findings} found) is made good."] * bool(findings)
        done += [f"Scour of {scour:g} m is filled."] * bool(scour)
        return Effect(" ".join(done) or "No gain: the model has no damage or scour.", changes=bool(done))
    if measure.kind == "grout":
        if jacket["legs"]["grouted"] or jacket["layout"] == "caisson":
            return Effect("No gain: it has no ungrouted legs.", changes=False)
        jacket["legs"]["grouted"] = True
        return Effect("The piles are grouted into the legs.")
    if measure.kind == "raise_deck":
        jacket["deck"]["underside_m"] += (rise := measure.rise_m or RISE_M)
        return Effect(f"The deck goes up {rise:.3g} m, on longer legs.", assumed=measure.rise_m is None)
    if measure.kind == "clear_growth":
        growth, jacket["appurtenances"]["growth_mm"] = jacket["appurtenances"]["growth_mm"], 0.0
        if not growth:
            return Effect("No gain: the model has no growth.", changes=False)
        smooth = "The members are taken to stay smooth, which needs cleaning for the rest of its life."
        return Effect(f"Growth of {growth:g} mm is cleared. {smooth}", assumed=True)
    jacket["deck"]["weight_kn"] *= 1 - (percent := measure.weight_percent or WEIGHT_PERCENT) / 100
    return Effect(f"The deck is {percent:g}% lighter.", assumed=measure.weight_percent is None)


def _alter_capacities(job: Inputs, measure: Measure) -> Effect:
    """Apply a measure to a `platform_reliability` job, in place.

    This model has no members, so only the deck's effect can be computed.
    """
    model, gain = job["platform"], _gain(measure)
    shear = model["shear"]
    if measure.kind == "raise_deck":
        if shear["deck_wave_height_m"] is None:
            return Effect("No gain: no wave reaches the deck in this model.", changes=False)
        # Cautious: a crest rises by less than the height of its wave does.
        shear["deck_wave_height_m"] += (rise := measure.rise_m or RISE_M)
        return Effect(f"The wave that reaches the deck is {rise:.3g} m higher.", assumed=not measure.rise_m)
    if measure.kind == "clear_growth":
        shear["c1"] /= gain
        return Effect(f"The load on the jacket is taken to fall by {1 - 1 / gain:.0%}.", gain > 1, True)
    mode, name = (
        ("axial", "The piles' axial") if measure.kind == "shed_weight" else ("jacket", "The jacket's")
    )
    if not model[mode]:
        return Effect("No gain: the model has no axial capacity for weight to use up.", changes=False)
    model[mode]["capacity_kn"] *= gain
    return Effect(f"{name} capacity is taken to rise by {gain - 1:.0%}.", gain > 1, assumed=True)


def _run_again(job: Inputs, progress: Progress) -> Strength:
    result = compute(job, progress)
    if result.get("converged") is False:
        raise Refusal("The analysis did not converge.")
    if "annual_pf" in result:
        return Strength(annual_pf=result["annual_pf"], warnings=result["warnings"])
    return Strength(result["rsr"], warnings=result["warnings"])
