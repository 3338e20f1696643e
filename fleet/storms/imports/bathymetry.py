"""Importing a table of the seabed. The coastline checks its sign, and the register its unit."""

import numpy as np
from scipy.spatial import KDTree

from fleet.accounts.models import User
from fleet.importing.kinds import Recognition, TableKind
from fleet.importing.plans import Entry, Plan
from fleet.platforms.models import Platform
from fleet.storms import depths
from fleet.storms.models import Bathymetry
from reliability.hazard.sphere import Array
from reliability.schema import Refusal
from reliability.waves.area import Area
from reliability.waves.depths import STEP_DEG
from toolkit.tables.columns import Column, Degrees, Number
from toolkit.tables.headings import Vocabulary
from toolkit.tables.settings import Options, Settings
from toolkit.tables.sheets import find_sheet
from toolkit.tables.table import Table
from toolkit.tables.units import METRES

FEWEST_POINTS, FEWEST_PLATFORMS = 100, 5
LIKE_THE_REGISTER = (0.5, 2)
"""A grid's depths over the register's, at the median. Feet taken for metres give 3.3."""
DOWN = {"negative": "Negative numbers", "positive": "Positive numbers"}
_HEIGHT = Number(-11_500, 11_500, METRES)


class BathymetryTable(TableKind):
    name, title = "bathymetry", "Seabed depths"
    help = (
        "A grid of the seabed, for the wave model: latitude, longitude, and either elevation (negative is "
        "down) or depth, with its unit. Five minutes of arc is fine enough."
    )
    columns = (
        Column("latitude", Degrees("NS"), ("lat", "y"), required=True),
        Column("longitude", Degrees("EW"), ("lon", "long", "lng", "x"), required=True),
        Column("elevation_m", _HEIGHT, ("z", "altitude", "elev", "topo", "relief"), "Elevation"),
        Column("depth_m", _HEIGHT, ("water depth", "sounding", "bathymetry"), "Depth"),
    )
    options = (*TableKind.options, "down", "unlike_register")
    next_page = "/storms/#seabed"

    def allows(self, user: User) -> bool:
        """Whether the user is a regulator, since the seabed changes every operator's waves."""
        return user.is_regulator

    def recognize(self, content: bytes, options: Options) -> Recognition:  # type: ignore[misc]
        """Positions and depths alone are a grid, though a register has them too. With names, they are not."""
        names = Column("name", aliases=("key", "platform", "platform name", "structure name", "facility"))
        found = find_sheet(content, Vocabulary((*self.columns, names)), Settings(options)).recognized
        is_grid = {"latitude", "longitude"} < set(found) and "name" not in found
        return Recognition(columns=3.75 * is_grid)

    def compare(self, table: Table, user: User, plan: Plan) -> None:
        column = next((name for name in ("elevation_m", "depth_m") if name in table.values), None)
        if column is None:
            return table.require_column("Elevation")
        rows = [row.values for row in table.rows() if column in row.values]
        if len(rows) < FEWEST_POINTS:
            if plan.problems:
                return None
            raise Refusal(
                f"A grid of the seabed needs {FEWEST_POINTS} points, and this has {len(rows)}. "
                "If these are platforms, give them a column of names."
            )
        points = np.array([(row["latitude"], row["longitude"], row[column]) for row in rows]).T
        points[2] *= _sign_of_up(points, "negative" if column == "elevation_m" else "positive", plan)
        if not plan.questions:
            _check_against_register(points, plan)
        if not plan.questions:
            _enter(depths.bathymetry_of(points), plan)
        return None

    def apply(self, plan: Plan, user: User, source: str) -> None:
        for entry in plan.new:
            depths.save_bathymetry(entry.record, user, source)


def _sign_of_up(points: Array, headed: str, plan: Plan) -> int:
    """1 if negative is down, else −1. It asks if the heading would put most of the seabed in the air."""
    down = plan.settings.offer("down", "Below sea level is", DOWN, headed)
    sign = 1 if down.value == "negative" else -1
    (north, row), (east, column) = (
        np.unique(np.round(4 * each) / 4, return_inverse=True) for each in points[:2]
    )
    at_sea = ~depths.coastline().land(north, east)[row, column]
    if not at_sea.any():
        raise Refusal(
            "Every point is on land. Are the latitudes and longitudes swapped, or west given as east?"
        )
    if (sign * points[2, at_sea] < 0).mean() < 0.5:
        if down.chosen:
            raise Refusal("That would put most of the sea above sea level. Check the positions too.", "down")
        plan.settings.ask(
            "down",
            f"By its heading, {headed} is down, but most points at sea are not {headed}. Which is down?",
        )
    return sign


def _check_against_register(points: Array, plan: Plan) -> None:
    platforms = Platform.objects.real().filter(depths.within(Area.around(*points[:2])), water_depth_m__gt=5)
    known = np.array(list(platforms.values_list("latitude", "longitude", "water_depth_m"))).reshape(-1, 3)
    gap, nearest = KDTree(points[:2].T).query(known[:, :2])
    if (near := gap < 2 * STEP_DEG).sum() < FEWEST_PLATFORMS:
        return
    ratio = np.median(-points[2, nearest[near]] / known[near, 2])
    found = f"At {near.sum():,} platforms, its depths are {ratio:.2f} times those in the register."
    plan.notes.append(found)
    if not LIKE_THE_REGISTER[0] <= ratio <= LIKE_THE_REGISTER[1]:
        choices = {"stop": "Do not import it", "accept": "Import it all the same"}
        if plan.settings.offer("unlike_register", "Depths unlike the register’s", choices).chosen != "accept":
            plan.settings.ask("unlike_register", f"{found} Check the unit of both.")


def _enter(grid: Bathymetry, plan: Plan) -> None:
    if Bathymetry.objects.filter(digest=grid.digest).exists():
        plan.unchanged += 1
        return
    plan.new.append(Entry(1, str(grid), grid))
    plan.notes += [f"It replaces the grid from {each.source}." for each in depths.covered_by(grid)]
