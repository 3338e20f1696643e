"""What is stored of a platform's jacket, and the template that it starts from."""

from typing import Annotated, Any, Self

from pydantic import model_validator

from fleet.platforms.choices import StructureType
from fleet.platforms.models import Platform
from reliability.failure.hazard import WaveHazard
from reliability.jacket.earthquake import Earthquake
from reliability.jacket.model import Bound, Jacket, Layout
from reliability.jacket.storm import Storm
from reliability.jacket.templates import template, template_storm
from reliability.schema import Model, Refusal, about, parse
from screening.policies.catalogue import policy_for
from screening.risk.catalogue_waves import take_catalogue_wave

Data = dict[str, Any]
"""A `Description` as JSON data."""
_LAYOUTS: dict[int, Layout] = {1: "caisson", 3: "tripod", 4: "four_leg", 6: "six_leg", 8: "eight_leg"}
TEMPLATE_EARTHQUAKE = Earthquake(ground_acceleration_g=0.2)


class Description(Model):
    """A jacket and its reference loads. Its damage is never typed: it comes from the open findings."""

    jacket: Annotated[Jacket, about("Jacket")]
    storm: Annotated[Storm | None, about("Assess it in a storm", "", "The policy's reference storm.")] = None
    earthquake: Annotated[
        Earthquake | None, about("Assess it in an earthquake", "", "With both, the worse governs.")
    ] = None
    hazard: Annotated[
        WaveHazard | None, about("Give a wave hazard for Level 4", "", "Level 2 does not use it.")
    ] = None
    bound: Annotated[
        Bound,
        about("Bay capacity", "", "Lower: the first brace fails. Upper: the bay's peak.", advanced=True),
    ] = "lower"

    @model_validator(mode="after")
    def _has_a_load(self) -> Self:
        if not (self.storm or self.earthquake):
            raise Refusal("give a storm, an earthquake, or both", "storm")
        return self


def likely_layout(platform: Platform) -> Layout | None:
    """The layout that the platform's type or number of legs suggests, if any."""
    return "caisson" if platform.type == StructureType.CAISSON else _LAYOUTS.get(platform.legs or 0)


def from_template(platform: Platform, layout: Layout, water_depth_m: float) -> tuple[Data, set[str]]:
    """A description from a template, and the paths that the user, the record or the storm catalogue gave."""
    shakes = policy_for(platform.region).policy.hazard == "earthquake"
    data = Description(
        jacket=template(layout, water_depth_m),
        storm=template_storm(water_depth_m),
        earthquake=TEMPLATE_EARTHQUAKE if shakes else None,
    ).model_dump(mode="json")
    known = {"jacket.layout", "jacket.water_depth_m", *take_catalogue_wave(platform, data)}
    recorded = {
        ("deck", "underside_m"): platform.deck_height_m,
        # A caisson's well runs inside it.
        ("appurtenances", "conductors"): None if layout == "caisson" else platform.wells,
    }
    for (group, name), value in recorded.items():
        changed = data["jacket"] | {group: data["jacket"][group] | {name: value}}
        if value is not None and _holds_together(changed):
            data["jacket"] = changed
            known.add(f"jacket.{group}.{name}")
    return data, known


def _holds_together(jacket: Data) -> bool:
    try:
        parse(Jacket, jacket)
    except Refusal:
        return False
    return True
