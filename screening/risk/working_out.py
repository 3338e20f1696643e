"""Work out platforms' yearly risk, as unsaved rows of `PlatformRisk`."""

import math
from collections.abc import Iterable
from datetime import date
from typing import Any

import numpy as np

from fleet.platforms.models import Platform
from reliability.risk.catalogue import Catalogue
from reliability.risk.reasons import Reason, reasons
from screening.risk.in_force import calibration_in_force
from screening.risk.loading import Source, load_platforms
from screening.risk.models import NoFigure, PlatformRisk

FIGURES = (
    "annual_chance",
    "annual_chance_low",
    "annual_chance_high",
    "hs_100_m",
    "expected_loss_million",
    "risk_to_life",
)
"""The columns of `PlatformRisk` that are also arrays of `Risks`."""


def work_out(platforms: Iterable[Platform], day: date | None = None) -> list[PlatformRisk]:
    """Each platform's risk, in order, from what was known by the end of `day`. All are taken to stand."""
    loaded, constants = load_platforms(platforms, day), calibration_in_force().constants
    made: dict[int, PlatformRisk] = {}
    for catalogue, rows, risks in loaded.risks():
        figures = np.column_stack([getattr(risks, name) for name in FIGURES]).tolist()
        each_row = zip(rows, figures, risks.packed(), reasons(risks, catalogue, constants), strict=True)
        for row, values, packed, reason in each_row:
            platform, source = loaded.platforms[row], loaded.sources[row]
            if reason:
                fields = dict(zip(FIGURES, map(_rounded, values), strict=True))
                fields |= {"packed": packed, "catalogue": catalogue.version if catalogue else ""}
            else:
                fields = {"no_figure": source.no_figure or _why_no_waves(platform, catalogue)}
            made[row] = PlatformRisk(platform_id=platform.pk, facts=_facts(reason, source), **fields)
    return [made[row] for row in range(len(made))]


def _why_no_waves(platform: Platform, catalogue: Catalogue | None) -> str:
    if catalogue:
        return NoFigure.TOO_EARLY
    return NoFigure.NO_POSITION if platform.latitude is None else NoFigure.NO_WAVES


def _rounded(value: float, digits: int = 7) -> Any:
    """To significant digits, so that like platforms tie whichever batch computed them; None for NaN."""
    return None if math.isnan(value) else float(f"{value:.{digits}g}")


def _facts(reason: Reason | None, source: Source) -> dict[str, Any] | None:
    """A reason as JSON, with what is false or unknown left out."""
    facts: dict[str, Any] = {"in_earthquakes": source.in_earthquakes}
    if reason:
        facts |= reason._asdict()
        storm, assessment = reason.worst_storm, source.assessment
        facts["worst_storm"] = storm and storm_title(storm.name, storm.start)
        facts["level"] = assessment.level if assessment and not assessment.provisional else 0
        facts["unreviewed"] = bool(assessment and assessment.review == assessment.Review.SUBMITTED)
    plain = {name: round(value, 2) if isinstance(value, float) else value for name, value in facts.items()}
    return {name: value for name, value in plain.items() if value} or None


def storm_title(name: str, start: date) -> str:
    """A storm as people speak of it: "Ike (2008)", or "the storm of August 1915"."""
    named = name and name.casefold() not in ("unnamed", "not_named", "not named")
    return f"{name.title()} ({start.year})" if named else f"the storm of {start:%B %Y}"
