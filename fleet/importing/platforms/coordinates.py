"""A row's position in WGS84, from degrees on any datum or from grid coordinates."""

from collections import Counter
from typing import Any

from fleet.importing.platforms.synonyms import BSEE_ZONES
from fleet.platforms.positions import DATUMS, GRIDS, ZONES, to_wgs84
from reliability.schema import Refusal
from toolkit.tables.headings import unit_in
from toolkit.tables.limits import shown
from toolkit.tables.table import Table
from toolkit.tables.units import METRES, squeeze

_METRES_IN = {"m": 1.0, "ft": 1200 / 3937}  # Grids are in US survey feet.
_ZONE_NAMED = BSEE_ZONES | {
    squeeze(name): code for code, zone in ZONES.items() for name in (code, zone.label, str(zone.epsg))
}


class Locator:
    """Reads the positions of one table's rows, and offers the settings for their datum and zone."""

    def __init__(self, table: Table, usual_datum: str | None) -> None:
        self.settings = table.settings
        self.used: Counter[str] = Counter()
        self.datum = self.grid = self.chosen_datum = None
        if {"latitude", "latitude_d"} & table.values.keys():
            heading = squeeze(table.heading_of("latitude") + table.heading_of("longitude"))
            found = next((datum for datum in DATUMS if datum in heading), usual_datum or "wgs84")
            setting = self.settings.offer("datum", "Datum of latitude and longitude", DATUMS, found)
            self.datum, self.chosen_datum = setting.value, setting.chosen
        if "x" in table.values:
            self.grid = self.settings.offer("grid", "Zone of X and Y", {z: GRIDS[z] for z in ZONES}).chosen
        self.grid_unit = unit_in(table.heading_of("x"), METRES)

    def locate(self, values: dict[str, Any]) -> tuple[float, float] | None:
        """The row's latitude and longitude in WGS84, or None if it has no position or no known zone."""
        x, y = _angle(values, "longitude"), _angle(values, "latitude")
        grid = self.chosen_datum or values.get("datum") or self.datum
        # Lists write 0, 0 for a position that they do not know.
        if not (x or y):
            x, y = values.get("x"), values.get("y")
            if not (x or y):
                return None
            grid = None
        if x is None or y is None:
            raise Refusal("A position needs both numbers.", "latitude" if grid else "x")
        if not grid:
            if not (grid := self._zone(values)):
                return None
            scale = _METRES_IN[self.grid_unit] / _METRES_IN[ZONES[grid].unit] if self.grid_unit else 1
            x, y = x * scale, y * scale
        else:
            _refuse_a_slip(y, x)
        self.used[grid] += 1
        return to_wgs84(grid, x, y)

    def _zone(self, values: dict[str, Any]) -> str | None:
        if self.grid or "zone" not in values:
            if not self.grid:
                self.settings.ask("grid", "The file gives X and Y, but not the zone that they are in.")
            return self.grid
        if not (zone := _ZONE_NAMED.get(squeeze(values["zone"].removesuffix(".0")))):
            raise Refusal(f"{shown(values['zone'])} should be one of: {', '.join(ZONES)}.", "zone")
        return zone

    def notes(self) -> list[str]:
        """A sentence for each datum or grid on which positions were read."""
        return [
            f"Positions were read as {GRIDS[grid]}{'' if grid == 'wgs84' else ' and converted to WGS84'}"
            + (f" in {count:,} of the rows." if len(self.used) > 1 else ".")
            for grid, count in self.used.items()
        ]


def _refuse_a_slip(latitude: float, longitude: float) -> None:
    """Refuse a position in the Gulf of Mexico whose longitude lacks its sign, or whose numbers are swapped.

    These are the two usual ways to miswrite one, and both end on dry land.
    """
    if 23.5 <= latitude <= 31 and 81 <= longitude <= 98:
        raise Refusal(f"{longitude:g}° east is inland Asia. West is negative, or marked W.", "longitude")
    if latitude <= -81:
        raise Refusal(f"{latitude:g}° is in Antarctica. Are latitude and longitude swapped?", "latitude")


def _angle(values: dict[str, Any], axis: str) -> float | None:
    degrees = values.get(axis, values.get(f"{axis}_d"))
    if degrees is None:
        return None
    if axis in values and f"{axis}_d" in values:
        return degrees  # A map's point, beside the same position in degrees and minutes.
    minutes, seconds = values.get(f"{axis}_min", 0), values.get(f"{axis}_sec", 0)
    if (minutes or seconds) and not degrees.is_integer():
        raise Refusal("Gives decimal degrees, and minutes as well.", axis)
    size = abs(degrees) + minutes / 60 + seconds / 3600
    # By its text, since −0° 30′ is west too.
    return -size if str(degrees).startswith("-") or values.get(f"{axis}_side") in ("S", "W") else size
