"""What people give about a storm, or a platform in one, by form, table or API alike."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator
from scipy.constants import foot

from reliability.calibration.observation import (
    MAX_HOURS,
    SHEAR_COEFFICIENT_RANGES,
    Capacities,
    Hour,
    Outcome,
)
from reliability.hazard.exposure import Hindcast
from reliability.schema import Label, Model, Number, Refusal, Whole, about

MAX_LOSSES = 100_000


def _range(coefficient: str) -> Any:
    low, high = SHEAR_COEFFICIENT_RANGES[coefficient]
    return Field(ge=low, le=high)


class ShearCoefficients(Model):
    c1: Annotated[Number, _range("C1"), about("C1", help="Scales the shear.")]
    c2: Annotated[Number, _range("C2"), about("C2", help="Feet of wave that one knot of current is worth.")]
    c3: Annotated[Number, _range("C3"), about("C3", help="The exponent, near 2.")]
    c4: Annotated[Number, _range("C4"), about("C4", help="Adds the load of waves in the deck.")] = 0


class Strength(Model):
    """A platform's computed capacities and the law of its base shear, in kip, feet and knots."""

    capacity_kip: Annotated[Capacities, about("Computed capacities, as base shear")]
    shear: Annotated[
        ShearCoefficients,
        about(
            "Base-shear law",
            help="Shear in kip = (C1 + C4·max(h − hd, 0))·(h + C2·u)^C3, with h in feet and u in knots.",
        ),
    ]
    deck_wave_height_ft: Annotated[
        Annotated[Number, Field(gt=0, le=1000)] | None,
        about("Wave height that reaches the deck", "ft", "The law’s hd. Leave empty if none does."),
    ] = None


Hours = Annotated[list[Hour], Field(max_length=MAX_HOURS)]


class Sea(Hindcast):
    """A hindcast at one platform: its peaks, its hours, or both."""

    hours: Annotated[Hours, about("Hours around the peak", help="A calibration needs these.")] = []

    @model_validator(mode="after")
    def _agrees(self) -> Self:
        if not self.hours and (self.hs_m, self.max_wave_m, self.wind_m_s) == (None, None, None):
            raise Refusal("give a wave height, a wind or some hours", "hs_m")
        highest = self._highest_hour_m
        if highest and self.hs_m is not None and self.hs_m < 0.99 * highest:
            raise Refusal("should be at least that of the highest hour", "hs_m")
        if highest and highest > 30:
            raise Refusal("the significant wave height should be at most 30 m", "hours")
        if highest and self.max_wave_m is not None and self.max_wave_m < (self.peak_hs_m or 0):
            raise Refusal("should be at least the significant wave height", "max_wave_m")
        return self

    @property
    def _highest_hour_m(self) -> float | None:
        return max((round(hour.hs_ft * foot, 4) for hour in self.hours), default=None)

    @property
    def peak_hs_m(self) -> float | None:
        return self._highest_hour_m if self.hs_m is None else self.hs_m


class Sighting(Model):
    """What one storm did to one platform."""

    outcome: Annotated[
        Outcome,
        about("Outcome", help="Type 1: in the jacket, with the foundation intact. Type 2: in either."),
    ]
    note: Annotated[Label, about("Note", help="How this is known.")] = ""
    hours: Annotated[
        Hours, about("Sea around the peak", help="One row for each hour. Leave empty to use the hindcast.")
    ] = []
    strength: Annotated[
        Strength | None,
        about("Capacities in this storm", help="Only if they differ from those kept for the platform."),
    ] = None


Tally = Annotated[Whole, Field(ge=0, le=MAX_LOSSES)] | None


class Losses(Model):
    """How many of the register's platforms one storm destroyed and damaged."""

    destroyed: Annotated[Tally, about("Destroyed", help="Leave empty to count those that are named.")] = None
    damaged: Annotated[Tally, about("Heavily damaged", help="Those left standing.")] = None
    whole: Annotated[
        bool,
        about(
            "No other platform on the register was destroyed",
            help="Say so only once the surveys are over. Until then, this is the least number lost.",
        ),
    ] = False
    note: Annotated[Label, about("Note", help="How this is known.")] = ""

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if self.destroyed is None and not self.whole:
            raise Refusal("give a number, or say that those named are all", "destroyed")
        return self

    def __str__(self) -> str:
        destroyed = "those named" if self.destroyed is None else f"{self.destroyed:,}"
        return f"{'only' if self.whole else 'at least'} {destroyed} destroyed"
