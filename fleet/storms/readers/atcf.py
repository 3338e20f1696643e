"""An ATCF best track (a "b-deck"): one line for each time and each wind radius."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import pairwise

from fleet.storms.readers.lines import UNNAMED, Line, Reading
from reliability.hazard.track import RADII_WINDS_KT, Fix, Track

_BASIN, _NUMBER, _HOUR, _MINUTES, _TECHNIQUE, _LEAD_HOURS = range(6)
_LATITUDE, _WIND, _PRESSURE = 6, 8, 9
_RADII_WIND, _RADII_CODE, _FIRST_RADIUS = 11, 12, 13
_MAX_WIND_RADIUS, _NAME = 19, 27
# Tracks of the 1990s give radii for 35 and 65 kt, and for 100 kt, which is not used.
_RADII_WIND_ALIASES = {35: 34, 65: 64}
_SOUTHERN_BASINS = ("SH", "SI", "SP")


def recognizes(line: Line) -> bool:
    """Whether the line is ATCF's, by its position or by its storm and "BEST".

    Either mark will do, so that a damaged first line is refused rather than skipped as a title.
    """
    has_position = re.fullmatch(r"[0-9]+[NS],[0-9]+[EW]", ",".join(line.cells[_LATITUDE:_WIND]).upper())
    return bool(has_position) or (_has_storm(line) and line.cell(_TECHNIQUE).upper() == "BEST")


def is_forecast(line: Line) -> bool:
    """Whether the line is a forecast's, as in an a-deck: not BEST, or for a later time."""
    technique, lead = line.cell(_TECHNIQUE).upper(), line.cell(_LEAD_HOURS)
    if not (_has_storm(line) and re.fullmatch(r"\w{2,4},-?[0-9]+", f"{technique},{lead}")):
        return False
    return technique != "BEST" or int(lead) != 0


def is_invest(code: str) -> bool:
    """Whether a storm's code has one of the numbers from 90, which disturbances take in turn all season."""
    return code[:2].isalpha() and code[2:3] == "9"


def longest_silence(code: str) -> timedelta:
    """How far apart in time two fixes of this code may be, and still be of one storm."""
    return timedelta(days=3 if is_invest(code) else 30)


def storm_code(basin_and_number: str, start: datetime) -> str:
    """A storm's code, as AL132002. A southern season starts in July, and bears the year in which it ends."""
    in_next_season = basin_and_number.startswith(_SOUTHERN_BASINS) and start.month > 6
    return f"{basin_and_number}{start.year + in_next_season}"


def read(lines: Iterator[Line], reading: Reading) -> None:
    """Add the track of each storm. One line of a forecast refuses the whole file."""
    storms: dict[str, list[tuple[Line, Fix, str]]] = {}
    for line in lines:
        if is_forecast(line):
            raise line.refusal("is a forecast's, and forecasts cannot be read as a best track")
        with reading.trying(line):
            storm, read_line = _storm_of(line), (line, _fix(line), line.name(_NAME))
            storms.setdefault(storm, []).append(read_line)
    for storm, found in storms.items():
        for start, end in pairwise([0, *_fresh_starts(storm, [fix.time for _, fix, _ in found]), len(found)]):
            _add_track(storm, found[start:end], reading)


def _fresh_starts(storm: str, times: list[datetime]) -> list[int]:
    """Where another storm takes up the same number. One odd time is a slip, and starts none."""
    steps = [place for place in range(len(times)) if not place or times[place] != times[place - 1]]
    leaps = {
        n for n in range(1, len(steps)) if abs(times[steps[n]] - times[steps[n - 1]]) > longest_silence(storm)
    }
    edges = {0, *leaps, len(steps)}
    return [steps[n] for n in sorted(leaps) if is_invest(storm) or not {n - 1, n + 1} & edges]


def _has_storm(line: Line) -> bool:
    return bool(re.fullmatch(r"[A-Za-z]{2},[0-9]{1,2}", f"{line.cell(_BASIN)},{line.cell(_NUMBER)}"))


def _storm_of(line: Line) -> str:
    if not _has_storm(line):
        raise line.refusal("should start with a basin and a storm number, like 'AL, 09,'")
    if len(line.cells) <= _PRESSURE:
        raise line.refusal("ends before the pressure. Is it cut short?")
    if line.cell(_TECHNIQUE).upper() != "BEST":
        raise line.unreadable(_TECHNIQUE, "fifth value", "BEST")
    return line.cell(_BASIN).upper() + line.cell(_NUMBER).zfill(2)


def _add_track(storm: str, found: list[tuple[Line, Fix, str]], reading: Reading) -> None:
    fixes: dict[datetime, tuple[int, Fix]] = {}
    for line, fix, _ in found:
        with reading.trying(line):
            number, first = fixes.get(fix.time, (line.number, fix))
            fixes[fix.time] = number, _merged(first, fix, line)
    # A storm is INVEST, then NINE, then IKE.
    name = next((name for _, _, name in reversed(found) if name), UNNAMED)
    if course := reading.course_of(list(fixes.values())):
        reading.add(Track(storm_code(storm, course[0].time), name, course), found[0][0].number)


def _fix(line: Line) -> Fix:
    hour, minutes = line.cell(_HOUR), line.cell(_MINUTES)
    return Fix(
        line.time(
            hour + minutes.zfill(2) if len(hour) == 10 else "", "2008091306", f"{hour} {minutes}".strip()
        ),
        *line.position(_LATITUDE, tenths=True),
        wind_kt=line.quantity(_WIND, "wind", 250) or None,
        pressure_hpa=line.pressure(_PRESSURE),
        max_wind_radius_nmi=line.quantity(_MAX_WIND_RADIUS, "radius of maximum wind", 1000) or None,
        radii_nmi=radii_of(line),
    )


def radii_of(line: Line) -> tuple[float | None, ...] | None:
    """This line's four radii among the twelve. The rest are zero until their own line comes."""
    wind = int(line.quantity(_RADII_WIND, "wind of the radii", 250) or 0)
    wind = _RADII_WIND_ALIASES.get(wind, wind)
    code = line.cell(_RADII_CODE).upper()
    if wind not in RADII_WINDS_KT:
        return None
    if code not in ("NEQ", "AAA"):
        raise line.unreadable(_RADII_CODE, "radius code", "NEQ or AAA")
    offsets = range(4) if code == "NEQ" else [0] * 4
    radii = [line.quantity(_FIRST_RADIUS + offset, "wind radius", 2000) for offset in offsets]
    if None in radii:
        raise line.refusal(f"lacks some of its {wind} kt radii. Is it cut short?")
    return tuple(radius if each == wind else 0.0 for each in RADII_WINDS_KT for radius in radii)


def _merged(first: Fix, second: Fix, line: Line) -> Fix:
    if first[:4] != second[:4]:
        raise line.refusal("has the time of an earlier line, but another position or wind")
    if not (first.radii_nmi and second.radii_nmi):
        return first._replace(radii_nmi=first.radii_nmi or second.radii_nmi)
    pairs = list(zip(first.radii_nmi, second.radii_nmi, strict=True))
    if any(one and other and one != other for one, other in pairs):
        raise line.refusal("gives other radii than an earlier line for the same time and wind")
    return first._replace(radii_nmi=tuple(one or other for one, other in pairs))
