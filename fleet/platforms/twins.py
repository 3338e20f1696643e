"""Find the stored platforms that may be the same structure as another."""

import math

from django.db.models import Q, QuerySet

from fleet.platforms.models import Platform
from fleet.platforms.names import may_be_one, words_of

SAME_SPOT_M = 3
"""Positions this close are one spot. Caissons of one name and date stand as little as 18 m apart."""
BESIDE_M = 40
"""About the shift between NAD27 and WGS84 in the Gulf."""
NEAR_M = 150
"""Positions further apart are different structures. A mistaken datum moves one as far as this."""
MOST_SHOWN = 10
_METRES_PER_DEGREE = 111_200


def metres_between(latitude: float, longitude: float, to_latitude: float, to_longitude: float) -> float:
    """The distance between two positions, which is exact only if they are close."""
    east = ((longitude - to_longitude + 180) % 360 - 180) * math.cos(math.radians(latitude))
    return _METRES_PER_DEGREE * math.hypot(latitude - to_latitude, east)


def possible_twins(platform: Platform, among: QuerySet[Platform]) -> list[Platform]:
    """Those that have its label, or stand where it does, and were there at the same time. Likeliest first."""
    first = words_of(platform.label)[0]
    wanted = Q(name__iexact=platform.name) | Q(area__istartswith=first) | Q(area="", name__istartswith=first)
    if platform.latitude is not None and platform.longitude is not None:
        wanted |= Q(latitude__range=(platform.latitude - 0.002, platform.latitude + 0.002))
    others = among.filter(wanted, is_example=platform.is_example).exclude(pk=platform.pk)
    ranked = [
        (rank, other) for other in others.select_related("operator") if (rank := _likeness(platform, other))
    ]
    return [other for _, other in sorted(ranked, key=lambda pair: (-pair[0], pair[1].pk))][:MOST_SHOWN]


def _likeness(one: Platform, other: Platform) -> int:
    for first, second in ((one, other), (other, one)):
        if first.removed and second.installed and first.removed <= second.installed:
            return 0
    same_label = may_be_one(one.label, other.label)
    position = (one.latitude, one.longitude, other.latitude, other.longitude)
    if None in position:
        # Without an area, a name as short as "A" says too little, unless the operator has no other.
        placed = len(words_of(one.label)) > 2 or one.operator_id == other.operator_id
        return 2 * (same_label and placed)
    apart = metres_between(*position)
    if same_label and (one.area or other.area or apart <= NEAR_M):
        return 3
    return 2 if may_be_one(one.name, other.name) and apart <= NEAR_M else int(apart <= BESIDE_M)
