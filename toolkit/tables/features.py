"""What GeoJSON and shapefiles share: a point's position, as three columns beside its attributes."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from reliability.schema import Refusal
from toolkit.tables.json_rows import json_cell
from toolkit.tables.limits import BadRow, Cell, shown
from toolkit.tables.units import squeeze

POSITION = ("Longitude", "Latitude", "Datum")
_IN_PLACE_OF = {squeeze(heading): heading for heading in POSITION}
_DATUMS = {
    "WGS84": ("wgs84", "worldgeodeticsystem1984", "wgs1984"),
    "NAD83": ("nad83", "northamericandatum1983"),
    "NAD27": ("nad27", "northamericandatum1927"),
    "ED50": ("ed50", "europeandatum1950"),
    "ETRS89": ("etrs89", "europeanterrestrialreferencesystem1989"),
}
Locate = Callable[[float, float], tuple[float, float, str]]
"""From a point's x and y to its longitude, its latitude and the name of their datum."""


def feature_headings(names: Iterable[str]) -> list[str]:
    """The attributes' names, and then `POSITION`, which takes the place of any attributes so named."""
    return [*(name for name in names if squeeze(name) not in _IN_PLACE_OF), *POSITION]


def feature_row(
    attributes: dict[str, Any], point: Sequence[float] | None, headings: list[str], locate: Locate
) -> list[Cell]:
    """A feature's cells. Without a point, it keeps whatever position its attributes give."""
    values = {_IN_PLACE_OF.get(squeeze(name), name): value for name, value in attributes.items()}
    if point:
        longitude, latitude, datum = locate(point[0], point[1])
        if not (abs(longitude) <= 360 and abs(latitude) <= 90):
            return BadRow(
                f"The point {point[0]:,.10g}, {point[1]:,.10g} is no longitude and latitude. "
                "The file must name its grid, as a shapefile does in its .prj."
            )
        longitude = longitude if abs(longitude) <= 180 else (longitude + 180) % 360 - 180
        values |= {"Longitude": longitude, "Latitude": latitude, "Datum": datum or values.get("Datum")}
    return [json_cell(values.get(heading)) for heading in headings]


def on_datum(datum: str) -> Locate:
    """For points that are already longitude and latitude."""
    return lambda x, y: (x, y, datum)


@lru_cache(maxsize=16)
def on_system(system: str) -> Locate:
    """For points in a coordinate system, given by its code or as a .prj's text.

    A projection is undone, but the datum is only named, so that the caller shifts all files alike.
    """
    from pyproj import CRS, Transformer  # Slow to load, and most files never need it.
    from pyproj.exceptions import ProjError

    try:
        crs = CRS.from_string(system) if re.fullmatch(r"[A-Z]+:\d+", system) else CRS.from_wkt(system)
        base = crs.geodetic_crs
        if not (base and base.datum and base.prime_meridian and base.is_geographic):
            raise ValueError
        transformer = Transformer.from_crs(crs, base, always_xy=True)
    except (ProjError, ValueError):
        raise Refusal(f"The coordinate system {shown(system)} is not known. Save it in WGS84.") from None
    if base.prime_meridian.longitude or not math.isclose(
        base.axis_info[0].unit_conversion_factor, math.pi / 180
    ):
        raise Refusal(f"{shown(base.name)} is not in degrees from Greenwich. Save the file in WGS84.")
    name = squeeze(base.datum.name)
    datum = next((short for short, names in _DATUMS.items() if name.startswith(names)), base.name)
    return lambda x, y: (*transformer.transform(x, y), datum)
