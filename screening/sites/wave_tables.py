"""A hazard table or an Hs–Tz scatter diagram from a file. The headings tell which."""

import re
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from reliability.failure.hazard import WaveHazard
from reliability.schema import Refusal, parse
from reliability.site.quantities import rate_of
from screening.sites.records import content_of, in_file
from screening.sites.scatter_grid import CORNER, is_grid, sea_states
from toolkit.tables.columns import Column, Number
from toolkit.tables.headings import Vocabulary
from toolkit.tables.limits import shown
from toolkit.tables.reading import read_table
from toolkit.tables.settings import Settings
from toolkit.tables.sheets import find_sheet
from toolkit.tables.units import METRES

MAX_ROWS = 10_000

_HS = Column("hs_m", Number(0.01, 30, METRES), ("significant wave height", "Hm0"), "Hs", required=True)
_SEA_STATES = (
    _HS,
    Column(
        "tz_s", Number(0.5, 40, {"s": 1.0}), ("zero-up-crossing period", "zero-crossing period"), "Tz", True
    ),
    Column(
        "occurrences", Number(0), ("count", "hours", "probability", "frequency", "share", "n"), required=True
    ),
)
_HAZARD = (
    Column("wave_height_m", Number(0.01, 100, METRES), ("Hmax", "H", "height"), "Wave height", required=True),
    Column("annual_exceedance_rate", Number(1e-15), ("exceedance rate", "rate", "exceeded")),
    Column("return_period", Number(1e-6), ("return period years", "years")),
    Column(
        "annual_exceedance_probability",
        Number(1e-15, 1 - 1e-9),
        ("exceedance probability", "annual probability of exceedance", "probability of exceedance", "AEP"),
    ),
)
_NOT_BY_THE_YEAR = re.compile(r"(?i)hour|day|week|month|decade|centur|\b(?!1\D)\d+[ -]?y")
_UNKNOWN = (
    "the headings fit no table of waves. Give “Wave height” (of single waves, not Hs) with "
    "“Return period” or “Annual exceedance rate”; or “Hs”, “Tz” and “Occurrences”; or a grid with Hs down "
    "the side and Tz along the top, headed “Hs (m) / Tz (s)” in its corner."
)


def read_waves(file: UploadedFile, unit: str = "") -> WaveHazard:
    """Read a hazard table or a scatter diagram as a wave hazard.

    `unit` is that of the heights, where the file names none.
    """
    try:
        content = content_of(file)
        sheet = find_sheet(content, Vocabulary([*_SEA_STATES, *_HAZARD, CORNER]), Settings({}), to_read=True)
        if {"hs_m", "tz_s"} <= sheet.recognized:
            return parse(WaveHazard, _scatter(_rows(content, _SEA_STATES, unit)))
        if "wave_height_m" in sheet.recognized:
            rows = [_hazard_row(row) for row in _rows(content, _HAZARD, unit)]
            return parse(WaveHazard, {"law": "table", "table": rows})
        if is_grid(sheet):
            return parse(WaveHazard, _scatter(sea_states(sheet, unit)))
        raise Refusal(_UNKNOWN)
    except Refusal as refusal:
        raise in_file(file.name, refusal) from None


def _rows(content: bytes, columns: tuple[Column, ...], unit: str) -> list[dict[str, Any]]:
    table = read_table(content, columns, {"unit": unit}, max_rows=MAX_ROWS).require_clean()
    for heading in table.headings:
        if heading.column in _HAZARD[1:] and _NOT_BY_THE_YEAR.search(heading.text):
            raise Refusal(f"{shown(heading.title)} should be in years, or for one year.")
    return [row.values for row in table.rows()]


def _scatter(states: list[dict[str, Any]]) -> dict[str, Any]:
    return {"law": "scatter", "scatter": [state for state in states if state["occurrences"]]}


def _hazard_row(row: dict[str, Any]) -> dict[str, float]:
    if "annual_exceedance_rate" in row:
        rate = row["annual_exceedance_rate"]
    elif "annual_exceedance_probability" in row:
        rate = float(rate_of(1 / row["annual_exceedance_probability"]))
    elif "return_period" in row:
        rate = 1 / row["return_period"]
    else:
        raise Refusal(f"the wave of {row['wave_height_m']:g} m has neither a return period nor a rate.")
    return {"wave_height_m": row["wave_height_m"], "annual_exceedance_rate": rate}
