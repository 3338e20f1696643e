"""The seabed that the wave model runs on: imported grids, or else the register's depths and the coastline."""

import hashlib
import json
import zlib
from dataclasses import astuple, dataclass, field
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from django.conf import settings
from django.contrib.staticfiles import finders
from django.db.models import Q
from scipy import ndimage

from fleet.accounts.models import User, author_of
from fleet.platforms.models import Platform
from fleet.storms.models import Bathymetry
from reliability.hazard.sphere import Array
from reliability.schema import Refusal
from reliability.waves.area import Area
from reliability.waves.coast import Coastline
from reliability.waves.depths import DEEP_M, MARGIN_DEG, STEP_DEG, DepthGrid
from reliability.waves.resolution import COARSE, STANDARD, Resolution

DEPTH_STEP = 0.1
"""The register's depths are rounded to this share, so that a small correction remakes no footprint."""


@dataclass(frozen=True)
class Seabed:
    """What is known of the depths around an area. It is cheap to find; its `grid` takes up to a second."""

    area: Area
    version: str
    """A short text that differs between any two seabeds, for keys of stored results."""
    imported: tuple[int, ...] = field(compare=False)
    """The ids of the imported grids that it is made from, newest first."""
    register: Array = field(compare=False)
    """Latitudes, longitudes and depths in metres, shape (3, places), where no imported grid reaches."""

    @property
    def grid(self) -> DepthGrid:
        return _grid(self)


def depth_grid(area: Area) -> DepthGrid:
    """The depths for modelling waves in this area. They are the same for every reader."""
    return seabed(area).grid


def seabed(area: Area, *, examples: bool = False) -> Seabed:
    """Find what the area's depths are made from: the real register's, unless `examples` are asked for."""
    reach = area.widened(MARGIN_DEG)
    grids = [each for each in Bathymetry.objects.defer("soundings") if _overlap(box_of(each), reach)]
    platforms = Platform.objects.filter(is_example=examples, retired=False, water_depth_m__gt=0)
    rows = platforms.filter(within(reach)).values_list("latitude", "longitude", "water_depth_m")
    known = np.array(list(rows), dtype=float).reshape(-1, 3).T
    for grid in grids:
        known = known[:, ~box_of(grid).holds(known[0], known[1])]
    known = _by_node(known)
    made_from = repr((astuple(area), [each.digest for each in grids])).encode() + known.tobytes()
    return Seabed(area, _digest(made_from), tuple(each.pk for each in grids), known)


def resolution() -> Resolution:
    """How finely this site models waves."""
    return COARSE if getattr(settings, "COARSE_WAVES", False) else STANDARD


@cache
def coastline() -> Coastline:
    """The outlines of the land, as the maps draw them."""
    return Coastline.from_json(json.loads(Path(str(finders.find("data/land.json"))).read_bytes()))


def within(area: Area) -> Q:
    """The filter for platforms in an area, which may cross the date line."""
    turns = (Q(longitude__range=(area.west + turn, area.east + turn)) for turn in (-360, 0, 360))
    return Q(latitude__range=(area.south, area.north)) & Q(*turns, _connector=Q.OR)


def bathymetry_of(soundings: Array) -> Bathymetry:
    """An unsaved grid, from latitudes, longitudes and elevations in metres, shape (3, points)."""
    north, east = soundings[0], Area.around(*soundings[:2]).unwrapped(soundings[1])
    packed = soundings[:, np.lexsort(soundings)].astype("<f4").tobytes()
    box = {"south": north.min(), "north": north.max(), "west": east.min(), "east": east.max()}
    return Bathymetry(
        **{name: float(edge) for name, edge in box.items()},
        points=soundings.shape[1],
        soundings=zlib.compress(packed),
        digest=_digest(packed),
    )


def covered_by(grid: Bathymetry) -> list[Bathymetry]:
    """The stored grids that this one would replace, since it covers them wholly."""
    box = box_of(grid).widened(STEP_DEG)
    stored = Bathymetry.objects.defer("soundings")
    return [each for each in stored if box.holds([each.south, each.north], [each.west, each.east]).all()]


def save_bathymetry(grid: Bathymetry, user: User, source: str) -> None:
    """Store a grid, in place of those that it covers."""
    Bathymetry.objects.filter(pk__in=[each.pk for each in covered_by(grid)]).delete()
    grid.author, grid.source = author_of(user), source
    grid.save()


def box_of(grid: Bathymetry) -> Area:
    """The area that an imported grid spans."""
    return Area(grid.south, grid.north, grid.west, grid.east)


@lru_cache(maxsize=4)
def _grid(bed: Seabed) -> DepthGrid:
    parts: list[Array] = []
    newer: list[Area] = []
    for grid in Bathymetry.objects.filter(pk__in=bed.imported):
        points = np.frombuffer(zlib.decompress(grid.soundings), "<f4").reshape(3, -1).astype(float)
        for box in newer:
            points = points[:, ~box.holds(points[0], points[1])]
        parts.append(points)
        newer.append(box_of(grid))
    if len(parts) < len(bed.imported):
        raise Refusal("The imported depths changed while they were being read. Try again.")
    soundings = np.hstack([*parts, bed.register * [[1], [1], [-1]]])
    if parts and (bed.area.widened(MARGIN_DEG).holds(soundings[0], soundings[1]) & (soundings[2] < 0)).any():
        return DepthGrid.from_soundings(bed.area, coastline(), *soundings)
    return DepthGrid.from_register(bed.area, coastline(), *bed.register)


def _by_node(known: Array) -> Array:
    """The rounded median depth at each node of the grid that has any. Both have the shape (3, places)."""
    if not known.size:
        return known
    row, column = np.rint(known[:2] / STEP_DEG)
    _, first, group = np.unique(row * 10_000 + column, return_index=True, return_inverse=True)
    medians = ndimage.median(np.log(np.minimum(known[2], DEEP_M)), group, np.arange(len(first)))
    depths = np.exp(DEPTH_STEP * np.rint(np.asarray(medians) / DEPTH_STEP)).round(2)
    return np.stack([row[first] * STEP_DEG, column[first] * STEP_DEG, depths])


def _overlap(one: Area, other: Area) -> bool:
    middle = (one.south + one.north) / 2, (one.west + one.east) / 2
    return bool(one.holds(*other.nearest(*middle)))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
