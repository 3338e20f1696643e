"""What can be done to a platform, and the placeholders that stand until someone gives a size or a cost."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliability.schema import Model, Number, Refusal, about
from reliability.screening.assumptions import Record
from reliability.screening.consequences import Category
from reliability.screening.factors import Score

Kind = Literal[
    "repair",
    "grout",
    "raise_deck",
    "clear_growth",
    "shed_weight",
    "unman",
    "evacuate",
    "stop_storing_crude",
    "fit_valves",
    "remove",
]
TITLES: dict[Kind, str] = {
    "repair": "Repair",
    "grout": "Grout the legs",
    "raise_deck": "Raise the deck",
    "clear_growth": "Clear marine growth",
    "shed_weight": "Shed weight",
    "unman": "Unman",
    "evacuate": "Evacuate before storms",
    "stop_storing_crude": "Stop storing crude",
    "fit_valves": "Fit safety valves",
    "remove": "Remove",
}


@dataclass(frozen=True)
class Strengthening:
    """A measure's placeholder effect: the score that it gives one factor, or else its gain in strength.

    Each measure acts on a factor of its own, and sets its score, so that no gain can be counted twice.
    """

    factor: str
    score: float
    gain: float


STRENGTHENING: dict[Kind, Strengthening] = {
    "repair": Strengthening("r2", score=1.0, gain=1.1),
    "grout": Strengthening("r3", score=1.2, gain=1.2),
    "raise_deck": Strengthening("s2", score=1.0, gain=1.1),
    "clear_growth": Strengthening("s3", score=0.9, gain=1.1),
    "shed_weight": Strengthening("s4", score=0.9, gain=1.05),
}
ANSWERS: dict[Kind, tuple[Category, dict[str, bool]]] = {
    "unman": ("life", {"manned": False}),
    "evacuate": ("life", {"evacuated": True}),
    "stop_storing_crude": ("spill", {"stores_crude": False}),
    "fit_valves": ("spill", {"well_valves_work": True, "riser_valves_work": True}),
}
"""The rating that a measure is for, and the facts that it changes: see `Question.stands_for`."""
EMPTIES: dict[Kind, str] = {"unman": "beds", "stop_storing_crude": "storage_bbl"}
"""The amount in a platform's record that a measure takes to nothing."""
RISE_M, WEIGHT_PERCENT = 2.0, 10.0

_COST_MILLION: dict[Kind, float] = {
    "repair": 1.5,
    "grout": 2.0,
    "raise_deck": 5.0,
    "clear_growth": 0.3,
    "shed_weight": 0.8,
    "unman": 4.0,
    "evacuate": 1.0,
    "stop_storing_crude": 2.0,
    "fit_valves": 0.5,
    "remove": 6.0,
}
"""Placeholder costs, for a jacket in 30 to 60 m of water."""
_DEPTHS_M, _BY_DEPTH = (30, 60, 120), (0.6, 1.0, 2.0, 4.0)
_BY_STRUCTURE = {"caisson": 0.25, "well_protector": 0.4}
_SIZES: dict[str, Sequence[Kind]] = {
    "score": [*STRENGTHENING],
    "gain": [*STRENGTHENING],
    "rise_m": ["raise_deck"],
    "weight_percent": ["shed_weight"],
}

Million = Annotated[Number, Field(ge=0, le=1e5)]


class Measure(Model):
    """Whatever is left empty takes its placeholder. Each level of analysis uses the size that it can."""

    kind: Annotated[Kind, about("Measure")]
    cost_million: Annotated[Million | None, about("Cost", "$ million")] = None
    score: Annotated[Score | None, about("Level 1 score afterwards")] = None
    gain: Annotated[
        Annotated[Number, Field(ge=1, le=3)] | None,
        about("Factor on the strength", help="For where no model can compute it."),
    ] = None
    rise_m: Annotated[Annotated[Number, Field(gt=0, le=15)] | None, about("Rise of the deck", "m")] = None
    weight_percent: Annotated[
        Annotated[Number, Field(gt=0, le=90)] | None, about("Deck weight shed", "%")
    ] = None

    @model_validator(mode="after")
    def _sizes_suit_it(self) -> Self:
        for name, kinds in _SIZES.items():
            if getattr(self, name) is not None and self.kind not in kinds:
                raise Refusal(f"means nothing for {self.kind}", name)
        return self

    @property
    def title(self) -> str:
        return TITLES[self.kind]

    def cost(self, scale: float) -> float:
        """The cost in $ million: as given, or else the placeholder times `scale`."""
        return placeholder_cost(self.kind, scale) if self.cost_million is None else self.cost_million


class Measures(Model):
    measures: Annotated[list[Measure], Field(min_length=1, max_length=len(TITLES)), about("Measures")]

    @model_validator(mode="after")
    def _go_together(self) -> Self:
        if why := conflict([measure.kind for measure in self.measures]):
            raise Refusal(why, "measures")
        return self


def conflict(kinds: Sequence[Kind]) -> str:
    """Why these cannot be done together; empty where they can."""
    if twice := next((kind for kind in kinds if kinds.count(kind) > 1), None):
        return f"“{TITLES[twice]}” is there twice."
    if "remove" in kinds and len(kinds) > 1:
        return "A platform that is removed needs nothing else. Make removal an alternative of its own."
    if {"unman", "evacuate"} <= set(kinds):
        return "An unmanned platform has no crew to evacuate. Choose one of the two."
    return ""


def cost_scale(record: Record) -> float:
    """The factor on placeholder costs, for a platform's type and water depth."""
    depth = record.water_depth_m
    by_depth = 1.0 if depth is None else _BY_DEPTH[bisect_right(_DEPTHS_M, depth)]
    return by_depth * _BY_STRUCTURE.get(record.structure or "", 1.0)


def placeholder_cost(kind: Kind, scale: float) -> float:
    """A measure's assumed cost in $ million, for a platform with this `cost_scale`."""
    return round(_COST_MILLION[kind] * scale, 6)


def title_of(kinds: Sequence[Kind]) -> str:
    """Name a set of measures in one phrase, such as "Repair, grout the legs and unman"."""
    *others, last = [TITLES[kind].lower() for kind in TITLES if kind in kinds] or ["do nothing"]
    return " and ".join(filter(None, (", ".join(others), last))).capitalize()
