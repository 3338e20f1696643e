"""A line of a storm's list as plain values: the same for the command, the API and spreadsheets."""

from typing import Literal, TypedDict

from screening.storms.lines import Line


class RankedPlatform(TypedDict):
    """One line of a storm's list. Its keys, in order, are the spreadsheet's headings."""

    rank: int
    id: int
    key: str | None
    name: str
    operator: str | None
    survey_level: int
    distance_miles: float | None
    side: Literal["left", "right"] | None
    passed_at: str | None
    peak_at: str | None
    category: int | None
    wind_mph: float | None
    hs_m: float | None
    max_wave_m: float | None
    waves_estimated: bool
    wave_in_deck: bool | None
    rsr: float | None
    provisional: bool
    score: float | None
    manned: bool | None
    in_place: bool
    latitude: float | None
    longitude: float | None
    water_depth_m: float | None
    reason: str
    chance_destroyed: float | None
    chance_damaged: float | None


def row_of(line: Line) -> RankedPlatform:
    """Flatten a line into rounded values. Lengths stay in metres, whatever the reader's unit."""
    subject, exposure, site = line.subject, line.exposure, line.subject.site
    return {
        "rank": line.rank,
        "id": line.platform_id,
        "key": subject.key,
        "name": subject.label,
        "operator": subject.operator,
        "survey_level": exposure.survey_level,
        "distance_miles": _rounded(exposure.distance_miles, 2),
        "side": exposure.side,
        "passed_at": exposure.passed_at.isoformat() if exposure.passed_at else None,
        "peak_at": exposure.peak_at.isoformat() if exposure.peak_at else None,
        "category": exposure.category,
        "wind_mph": _rounded(exposure.wind_mph, 1),
        "hs_m": _rounded(exposure.hs_m, 2),
        "max_wave_m": _rounded(exposure.max_wave_m, 2),
        "waves_estimated": exposure.waves_estimated,
        "wave_in_deck": exposure.wave_in_deck,
        "rsr": _rounded(site.rsr, 3),
        "provisional": subject.provisional,
        "score": _rounded(exposure.score, 2),
        "manned": subject.manned,
        "in_place": site.in_place,
        "latitude": site.latitude,
        "longitude": site.longitude,
        "water_depth_m": site.water_depth_m,
        "reason": line.metric_reason,
        "chance_destroyed": _significant(exposure.chance_destroyed),
        "chance_damaged": _significant(exposure.chance_damaged),
    }


def _significant(chance: float | None) -> float | None:
    return None if chance is None else float(f"{chance:.4g}")


def _rounded(value: float | None, digits: int) -> float | None:
    return None if value is None else round(value, digits)
