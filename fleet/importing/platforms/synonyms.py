"""The words that published lists and people use for a platform's type, status and region."""

import re
from contextlib import suppress
from typing import Any

from fleet.platforms.choices import Region, Status, StructureType
from toolkit.tables.columns import Choice, Style, UnknownWord, as_text
from toolkit.tables.limits import Cell

_TYPE_WORDS = {
    StructureType.FIXED: (
        *("jacket", "fixed leg", "fixed platform", "fixed leg platform", "fixed steel", "fixed jacket"),
        *("steel", "template", "steel template", "tripod", "jacket tripod", "large steel", "small steel"),
    ),
    StructureType.CAISSON: ("cais", "braced caisson", "monotower", "monopod", "monopile"),
    StructureType.WELL_PROTECTOR: ("wp",),
    StructureType.COMPLIANT_TOWER: ("ct", "guyed tower"),
    StructureType.CONCRETE: (
        "condeep",
        "condeep monoshaft",
        "doris",
        "gbs",
        "gravity base",
        "gravity based",
        "gravity based concrete",
        "concrete gravity base",
        "concrete gravity based",
        "gravity based structure",
        "cgbs",
        "fixed concrete",
    ),
    StructureType.TLP: ("mtlp", "mini tlp", "tlp steel", "tlp concrete"),
    StructureType.SPAR: (),
    StructureType.SEMI: ("semisub", "semisub steel", "semisub concrete"),
    StructureType.FPSO: ("fsu", "fso", "fps", "floating", "floater", "floating steel", "floating concrete"),
    StructureType.MOBILE: ("mopu", "mopustor", "modu", "jack-up"),
    StructureType.VESSEL: ("dive support vessel",),
    StructureType.SUBSEA: (
        "ssanc",
        "ssmnf",
        "sstmp",
        "ucomp",
        "multi well template",
        "single well template",
        "subsea steel",
        "subsea template",
        "manifold",
        "subsea manifold",
    ),
    StructureType.ONSHORE: ("landfall",),
    StructureType.OTHER: ("others", "loading system", "loading buoy", "offshore wind turbine"),
}
_STATUS_WORDS = {
    Status.PLANNED: (
        "future",
        "fabrication",
        "installation",
        "proposed",
        "under construction",
        "precommissioned",
    ),
    Status.IN_SERVICE: ("active", "producing", "operating", "operational", "in use", "standing", "in place"),
    Status.SHUT_IN: (
        "shut down",
        "laid up",
        "idle",
        "inactive",
        "not producing",
        "abandoned in place",
        "closed down",
        "not in use",
        "out of use",
        "out of service",
        "suspended",
        "mothballed",
        "non operational",
    ),
    Status.REMOVED: (
        "removal",
        "partly removed",
        "partially removed",
        "disposal completed",
        "decommissioned",
        "reefed",
    ),
}
_REGION_WORDS = {
    Region.GULF_OF_MEXICO: ("gom", "gulf", "gulf of america", "us gulf", "louisiana", "texas"),
    Region.NORTH_SEA: ("norway", "ncs", "ukcs"),
    Region.CALIFORNIA: ("ca",),
    Region.BAY_OF_CAMPECHE: ("campeche",),
    Region.OTHER: (),
}


def _choice(words: dict, kind: type[Choice] = Choice) -> Choice:
    return kind(
        {each.value: spellings for each, spellings in words.items()},
        {each.value: each.label for each in words},
    )


DATUM_WORDS = Choice(
    {"wgs84": ("84", "4326", "etrs89"), "nad83": ("83", "83.0"), "nad27": ("27", "27.0"), "ed50": ("4230",)}
)
BSEE_ZONES = {"71": "texas-south-central", "72": "louisiana-south"}
"""BSEE's projection codes, as confirmed by rows that give both a position and coordinates."""

_COUNTED = re.compile(r"\b([1-9]\d?)[ -]?(leg|pile|shaft)(?:s|ged)?\b", re.IGNORECASE)
_LEGS_BY_NAME = {"tripod": 3, "monotower": 1, "monopod": 1, "monoshaft": 1}


class _TypeAndLegs(Choice):
    """A type of structure, with its number of legs if the words say: "JACKET 8 LEGS"."""

    def is_unknown(self, text: str) -> bool:
        # The UK's lists call a structure of any type a platform.
        return super().is_unknown(text) or text.lower() in ("platform", "structure", "facility")

    def read(self, cell: Cell, style: Style) -> tuple[Any, int | None]:
        text = as_text(cell)[:200]
        if counted := _COUNTED.search(text):
            with suppress(UnknownWord):
                return super().read(_COUNTED.sub("", text).strip() or "jacket", style), int(counted[1])
        return super().read(text, style), _LEGS_BY_NAME.get(text.lower().rpartition(" ")[2])


TYPES = _choice(_TYPE_WORDS, _TypeAndLegs)
STATUSES, REGIONS = _choice(_STATUS_WORDS), _choice(_REGION_WORDS)
