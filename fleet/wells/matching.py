"""Which structure each well stands on. BSEE's files give only positions."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from fleet.platforms.choices import StructureType
from fleet.platforms.models import Platform
from fleet.wells.models import Well
from fleet.wells.records import WellRecord

REACH_M = 60
"""Half the length of a large deck, and the error of old surveys."""
LEEWAY_M = 15
"""Nearness alone cannot choose between structures whose distances differ by less."""
_EARTH_RADIUS_M = 6_371_000
_FLOATING = (StructureType.TLP, StructureType.SPAR, StructureType.SEMI, StructureType.FPSO)
_WITHOUT_WELLS = (StructureType.SUBSEA, StructureType.ONSHORE, StructureType.VESSEL)


class Structure(NamedTuple):
    id: int
    name: str
    type: str
    latitude: float
    longitude: float
    installed: date | None
    removed: date | None
    stands: bool

    @property
    def floats(self) -> bool:
        return self.type in _FLOATING


Placed = Structure | WellRecord


def structures() -> list[Structure]:
    """Every real structure that has a position and could hold wells, standing or removed."""
    platforms = Platform.objects.real().filter(retired=False).exclude(latitude=None)
    standing = set(platforms.in_place().values_list("pk", flat=True))
    rows = platforms.exclude(type__in=_WITHOUT_WELLS).order_by("pk").values_list(*Structure._fields[:-1])
    found = (Structure._make((*row, row[0] in standing)) for row in rows)
    return [structure for structure in found if structure.stands or structure.removed]


def wells_on(every: Sequence[Structure], wells: Sequence[WellRecord]) -> dict[Structure, list[WellRecord]]:
    """The wells of each standing structure that has any."""
    standing = [structure for structure in every if structure.stands]
    near = [well for well, found in zip(wells, within(REACH_M, wells, standing), strict=True) if found]
    held = defaultdict(list)
    for well, found in zip(near, within(REACH_M, near, every), strict=True):
        hosts = [every[place] for place in found if _could_hold(every[place], well)]
        if hosts and (host := min(hosts, key=lambda host: _remoteness(host, well))).stands:
            held[host].append(well)
    return held


def within(metres: float, points: Sequence[Placed], others: Sequence[Placed]) -> list[list[int]]:
    """For each point, the places in `others` of those that lie within this distance of it."""
    if not (points and others):
        return [[] for _ in points]
    from scipy.spatial import KDTree  # Slow to load, and most commands never need it.

    tree = KDTree([_in_space(other) for other in others])
    return list(tree.query_ball_point([_in_space(point) for point in points], metres))


def _in_space(point: Placed) -> tuple[float, float, float]:
    north, east = math.radians(point.latitude), math.radians(point.longitude)
    ring = _EARTH_RADIUS_M * math.cos(north)
    return ring * math.cos(east), ring * math.sin(east), _EARTH_RADIUS_M * math.sin(north)


def _could_hold(host: Structure, well: WellRecord) -> bool:
    if well.subsea and not host.floats:
        return False
    if host.removed and (well.state == Well.State.ACTIVE or host.removed < (well.spudded or date.min)):
        return False
    return not (well.state == Well.State.PLUGGED and (well.dated or date.max) < (host.installed or date.min))


def _remoteness(host: Structure, well: WellRecord) -> tuple[float, str]:
    """The distance, less some leeway for a host that still stands, and again for the well's namesake."""
    favours = host.stands + (_stem(well.name) == host.name.upper().lstrip("#0 "))
    return math.dist(_in_space(host), _in_space(well)) - LEEWAY_M * favours, host.name


def _stem(well_name: str) -> str | None:
    """The structure that a well's name points to: "A" for A012, and "4" for 004."""
    match = re.match(r"[A-Z]+|\d+", well_name.upper())
    return match[0].lstrip("0") if match else None
