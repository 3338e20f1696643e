"""Units that a column may be in: by symbol, how many of the first unit each one is."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

Units = Mapping[str, float]

METRES: Units = {"m": 1.0, "ft": 0.3048}
MILLIMETRES: Units = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}
MILES: Units = {"mi": 1.0, "km": 1 / 1.609344, "nmi": 1.852 / 1.609344}
PERCENT: Units = {"%": 1.0}
SHARES: Units = {"%": 0.01, "‰": 0.001, "ppm": 1e-6}
"""The ways to write a number that has no unit."""
SPEEDS: Units = {"m/s": 1.0, "kt": 1852 / 3600, "km/h": 1 / 3.6, "mph": 0.44704, "ft/s": 0.3048, "cm/s": 0.01}
KILONEWTONS: Units = {"kN": 1.0, "N": 0.001, "MN": 1000.0, "kip": 4.4482216152605}

_FAMILIES: tuple[Units, ...] = (
    {**METRES, "cm": 0.01, "mm": 0.001, "in": 0.0254, "km": 1000.0, "mi": 1609.344, "nmi": 1852.0},
    SPEEDS,
    {**KILONEWTONS, "lbf": 0.0044482216152605, "tf": 9.80665, "kgf": 0.00980665},
)
_NOT_CONVERTED = {
    *("fathom", "fathoms", "fm", "ftm", "yd", "yard", "yards", "dm", "ton", "tons", "kg", "beaufort", "bft"),
    *("gal", "ms2", "cms2", "min", "minutes", "hz", "mpa", "kpa", "ksi", "psi", "mb", "hpa"),
}
_FACTOR = re.compile(r"(?i)[x×*/]\s?10|\b10\s?[\^*⁻²³e-]|\b1e|\b1?0{2,}s?\b|thousand|million|hundred")
_SPELLINGS = {
    "m": ("metre", "metres", "meter", "meters"),
    "ft": ("feet", "foot"),
    "mm": ("millimetre", "millimetres", "millimeter", "millimeters"),
    "cm": ("centimetre", "centimetres", "centimeter", "centimeters"),
    "in": ("inch", "inches"),
    "km": ("kilometres", "kilometers"),
    "mi": ("mile", "miles"),
    "nmi": ("nm", "nmile", "nauticalmiles"),
    "s": ("sec", "secs", "second", "seconds"),
    "kt": ("kts", "kn", "knot", "knots"),
    "m/s": ("ms1", "mps", "msec", "meterssecond", "metressecond", "meterspersecond", "metrespersecond"),
    "cm/s": ("cms1", "cmsec"),
    "km/h": ("kph", "kmhr", "kmh1"),
    "ft/s": ("fps", "ftsec"),
    "kip": ("kips",),
    "lbf": ("lb", "lbs"),
    "tf": ("tonf", "te", "tonne", "tonnes"),
    "%": ("pct", "percentage"),
    "‰": ("permil", "per1000", "perthousand"),
    "bbl/d": ("bblday", "bblperday", "bopd", "bpd", "barrels", "bbl"),
    "mcf/d": ("mcfday", "mcfperday", "mscfd", "mcf"),
    "mmcf/d": ("mmcfday", "mmscfd", "mmcf"),
    "m3/d": ("m3day", "sm3d", "sm3day"),
}
_SIGNS = {"'": "ft", "′": "ft", "’": "ft", '"': "in", "″": "in"}


@lru_cache(maxsize=1024)
def squeeze(words: str) -> str:
    """The words without case, spacing or punctuation, so that spellings which differ only in those match."""
    words = unicodedata.normalize("NFKC", words).casefold()
    return re.sub(r"[\W_]", "", words.replace("%", "percent").replace("‰", "permille"))


def spellings_of(symbol: str) -> tuple[str, ...]:
    """Every way to write a unit, as `squeeze` gives it."""
    return (squeeze(symbol), *_SPELLINGS.get(symbol, ()))


def unit_named(text: str, units: Units) -> str | None:
    """The symbol among `units` that the text spells, if any."""
    name = _SIGNS.get(text.strip()) or squeeze(text)
    return next((symbol for symbol in units if name in spellings_of(symbol)), None)


def with_kin(units: Units) -> Units:
    """The units, and the others that measure the same thing: cm and inches beside metres and feet.

    A user is offered only those declared, but a file may name any. A unit that is declared alone stays so.
    """
    first = next(iter(units), "")
    family = next((family for family in _FAMILIES if first in family and len(units) > 1), {})
    return {
        **units,
        **{unit: size / family[first] * units[first] for unit, size in family.items() if unit not in units},
    }


def is_a_unit(text: str, units: Units = SHARES) -> bool:
    """Whether the text spells one of `units`, or any other unit, even one that is not converted."""
    return squeeze(text) in _NOT_CONVERTED or any(
        unit_named(text, each) for each in (units, SHARES, *_FAMILIES)
    )


def has_factor(remark: str) -> bool:
    """Whether a heading's remark scales its numbers, as "× 1000" or "10^-3" does."""
    return bool(_FACTOR.search(remark))


def names_a_unit(remark: str) -> bool:
    """Whether a heading's remark says anything of a unit, as "fathoms below datum" does."""
    return has_factor(remark) or any(is_a_unit(word) for word in (remark, *remark.split()) if word != "in")
