"""Which platforms the method covers, and what it is told about them."""

from collections.abc import Sequence

from django.db.models import Q

from fleet.platforms.choices import STEEL_TYPES, Status, StructureType
from fleet.platforms.deep_water import taken_for_steel
from fleet.platforms.models import Platform
from reliability.schema import Refusal
from reliability.screening.amounts import AMOUNTS
from reliability.screening.assumptions import Record
from screening.assessments.inspected_condition import inspected

UNKNOWN_AND_DEEP = "Its type is not known, and in water this deep it may well float. Record its type."
_FLOATING = (
    StructureType.TLP,
    StructureType.SPAR,
    StructureType.SEMI,
    StructureType.FPSO,
    StructureType.VESSEL,
)


def reason_outside_method(type: str) -> str:
    """Why the method does not cover this type of structure; empty for fixed steel, or an unknown type."""
    if not type or type in STEEL_TYPES:
        return ""
    kind = "It floats" if type in _FLOATING else f"It is of type “{StructureType(type).label.lower()}”"
    return f"{kind}, and the method covers only steel jackets, caissons and well protectors."


def reason_for_no_score(platform: Platform) -> str:
    """Why a platform cannot be assessed; empty where it can."""
    if platform.retired:
        return "Its record is retired."
    if not platform.in_place:
        is_gone = platform.removed or platform.status == Status.REMOVED
        return "It has been removed." if is_gone else "It is not yet installed."
    if taken_for_steel(platform):
        return ""
    return reason_outside_method(platform.type) or UNKNOWN_AND_DEEP


def require_scope(platform: Platform) -> None:
    """Raise `Refusal` unless the platform can be assessed."""
    if why_not := reason_for_no_score(platform):
        raise Refusal(f"This platform cannot be assessed. {why_not}")


def reason_for_no_guess(platform: Platform) -> str:
    """Why a platform cannot be screened provisionally; empty where it can."""
    too_little = not platform.type and not platform.installed
    return reason_for_no_score(platform) or ("Neither its type nor its year is known." if too_little else "")


def too_little_known(path: str = "") -> Q:
    """The platforms that `reason_for_no_guess` finds too little known, as a filter along `path`."""
    return Q(**{f"{path}type": "", f"{path}installed": None})


def record_of(platform: Platform) -> Record:
    """What the register and the inspections say of a platform, as the screening method takes it."""
    return records_of([platform])[0]


def records_of(platforms: Sequence[Platform], *, are_new: bool = False) -> list[Record]:
    """The record of each of a batch of platforms, in two queries at most. New ones have no inspections."""
    surveyed = {} if are_new else inspected([platform.pk for platform in platforms if platform.pk])
    return [
        Record(
            structure=str(platform.type) if platform.type in STEEL_TYPES else None,
            installed_year=platform.installed.year if platform.installed else None,
            water_depth_m=platform.water_depth_m,
            legs=platform.legs,
            manned=platform.manned,
            deck_height_m=platform.deck_height_m,
            condition=surveyed[platform.pk].evidence if platform.pk in surveyed else None,
            **{name: getattr(platform, name) for name in AMOUNTS},
        )
        for platform in platforms
    ]
