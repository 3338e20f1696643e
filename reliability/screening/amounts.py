"""How much is at stake on a platform, and the least consequence ratings that follow from it."""

from typing import Annotated, Self, cast

from pydantic import Field, model_validator

from reliability.schema import Model, NonNegative, Refusal, Whole, about
from reliability.screening.consequences import RATINGS, Category, Rating

Count = Annotated[Whole, Field(ge=0)]
MCF_PER_BARREL = 6
"""The gas that has the energy of a barrel of oil, in thousands of cubic feet."""


class Amounts(Model):
    # A field added here is read from the platform's field of that name, and is a column of a policy's steps.
    wells: Annotated[Count | None, about("Wells")] = None
    oil_bbl_per_day: Annotated[NonNegative | None, about("Oil", "bbl/d")] = None
    gas_mcf_per_day: Annotated[NonNegative | None, about("Gas", "Mcf/d")] = None
    storage_bbl: Annotated[NonNegative | None, about("Crude storage", "bbl")] = None
    stores_crude: Annotated[bool | None, about("Stores crude")] = None
    beds: Annotated[Count | None, about("Beds")] = None


AMOUNTS = tuple(Amounts.model_fields)


def _in_words(name: str, size: float) -> str:
    field = Amounts.model_fields[name]
    unit = cast(dict[str, str], field.json_schema_extra)["unit"]
    return f"{size:,.10g} {f'{unit} of ' if unit else ''}{str(field.title).lower()}"


class _Rated(Model):
    category: Annotated[Category, about("Consequence")]
    rating: Annotated[Rating, about("At least")]


class RatingStep(Amounts, _Rated):
    """Applies where a platform is known to have at least each amount that the row states."""

    @property
    def reason(self) -> str:
        """The amounts in words, as "It has at least 20 wells and 500 bbl/d of oil"."""
        sizes = {name: getattr(self, name) for name in AMOUNTS if name != "stores_crude"}
        stated = " and ".join(_in_words(name, size) for name, size in sizes.items() if size)
        clauses = ["stores crude"] * bool(self.stores_crude) + [f"has at least {stated}"] * bool(stated)
        return f"It {' and '.join(clauses)}"

    @model_validator(mode="after")
    def _states_an_amount(self) -> Self:
        if not any(getattr(self, name) for name in AMOUNTS):
            raise Refusal("give at least one amount above 0", AMOUNTS[0])
        return self

    def applies(self, known: Amounts) -> bool:
        return all((getattr(known, name) or 0) >= (getattr(self, name) or 0) for name in AMOUNTS)


def _steps(category: Category, amount: str, **least: float) -> list[dict[str, object]]:
    return [{"category": category, "rating": rating, amount: size} for rating, size in least.items()]


_SHIPPED = [
    *_steps("life", "beds", low=2, medium=10),
    *_steps("spill", "wells", medium=6, high=20),
    *_steps("spill", "oil_bbl_per_day", medium=500, high=5_000, very_high=50_000),
    {"category": "spill", "rating": "medium", "stores_crude": True},
    *_steps("spill", "storage_bbl", medium=100, high=1_000, very_high=10_000),
    {"category": "spill", "rating": "very_high", "wells": 20, "oil_bbl_per_day": 10_000},
    *_steps("economic", "wells", medium=12),
    *_steps("economic", "oil_bbl_per_day", medium=200, high=1_000, very_high=10_000),
    *_steps("economic", "gas_mcf_per_day", medium=1_200, high=6_000, very_high=60_000),
]


class AmountRules(Model):
    """A rating that nobody has given is the gravest of the assumed one and of each row that fits."""

    significant_bbl_per_day: Annotated[
        NonNegative, about("Production is significant from", "bbl/d", "Gas counts as 6 Mcf to the barrel.")
    ] = 1_000
    steps: Annotated[list[RatingStep], Field(max_length=100), about("Least ratings")] = [
        RatingStep.model_validate(row) for row in _SHIPPED
    ]

    def gravest(self, known: Amounts) -> dict[Category, RatingStep]:
        """The gravest step that fits, for each kind of consequence that has one."""
        fitting = [step for step in self.steps if step.applies(known)]
        return {step.category: step for step in sorted(fitting, key=lambda s: RATINGS.index(s.rating))}

    def facts(self, known: Amounts) -> dict[str, bool]:
        """The facts that these amounts settle, as a question's `stands_for` names them."""
        oil, gas, facts = known.oil_bbl_per_day, known.gas_mcf_per_day, {}
        barrels, is_whole = (oil or 0) + (gas or 0) / MCF_PER_BARREL, None not in (oil, gas)
        if barrels and barrels >= self.significant_bbl_per_day:
            facts["significant_production"] = True
        elif is_whole:
            facts["significant_production"] = False
        if known.wells and barrels:
            facts["producing_wells"] = True
        elif known.wells == 0 or (is_whole and not barrels):
            facts["producing_wells"] = False
        if known.storage_bbl is not None:
            facts["stores_crude"] = known.storage_bbl > 0
        elif known.stores_crude is not None:
            facts["stores_crude"] = known.stores_crude
        return facts
