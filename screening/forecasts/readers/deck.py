"""An ATCF a-deck: a storm's forecasts, with a line for each cycle, model, lead time and wind radius."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta

import numpy as np

from fleet.storms.readers import atcf
from fleet.storms.readers.lines import UNNAMED, Line, Reading
from reliability.hazard.track import RADII_WINDS_KT, Fix, Track
from reliability.schema import Refusal
from screening.forecasts.readers.issued import Issued, checked_course

OFFICIAL = ("OFCL", "JTWC")
MEMBERS = re.compile(
    r"(A[CP]|C[CP]|E[CENP]|N[CP]|UE)\d\d|HWRF|HMON|HFS[AB]|GFDL|CTCX|AVNO|GFSO|EMX|ECMF|EGRR|UK[MX]|CMC|NVGM"
)
"""Ensemble members and dynamical models. A deck's other aids are averages or adjustments of these."""
_EXAMPLE = "AL, 06, 2018091100, 03, OFCL, 12, 265N, 645W, 125"
MAX_MEMBERS = 120
LONGEST_LEAD_H, MEMBER_STEP_H, ISSUED_AFTER_H = 120, 12, 3
_CYCLE, _TECHNIQUE, _LEAD, _LATITUDE, _WIND, _NAME = 2, 4, 5, 6, 8, 27


def read(lines: Iterable[Line], reading: Reading) -> list[Issued]:
    """An advisory for each cycle with an official forecast. One with a bad line is a problem in `reading`."""
    cycles = _cycles(lines, reading)
    found: list[Issued] = []
    codes: dict[str, str] = {}
    for (storm, _), aids in sorted(cycles.items()):
        if official := next((aids[name] for name in OFFICIAL if name in aids), None):
            try:
                fixes = _official(official)
                named = (line.name(_NAME) for line in (*aids.get("CARQ", ()), *official))
                code = codes.setdefault(storm, atcf.storm_code(storm, fixes[0].time))
                track = Track(code, next(filter(None, named), UNNAMED), fixes)
                found.append(Issued(track, official[0].number, None, _members(code, aids, reading)))
            except Refusal as refusal:
                field, message = refusal.problems[0]
                reading.refuse(int(field.removeprefix("line ")), message)
    reading.problems.sort(key=lambda problem: problem.row)
    return found


def _cycles(lines: Iterable[Line], reading: Reading) -> dict[tuple[str, str], dict[str, list[Line]]]:
    """The lines that are of use, by storm and cycle and then by technique.

    A line too garbled to place may have been an official one, so the cycles either side of it are left out.
    """
    cycles: dict[tuple[str, str], dict[str, list[Line]]] = defaultdict(lambda: defaultdict(list))
    spoiled, key, after_bad = set(), ("", ""), False
    for line in lines:
        is_dated = re.fullmatch(r"[12][0-9]{9}", line.cell(_CYCLE))
        if not (is_dated and atcf.is_forecast(line) and len(line.cells) > _WIND):
            reading.refuse(line.number, f"should be a forecast’s, like “{_EXAMPLE}”")
            spoiled.add(key)
            after_bad = True
            continue
        key, technique = (
            (line.cell(0).upper() + line.cell(1).zfill(2), line.cell(_CYCLE)),
            line.cell(_TECHNIQUE).upper(),
        )
        if after_bad:
            spoiled.add(key)
        after_bad = False
        if technique in (*OFFICIAL, "CARQ") or MEMBERS.fullmatch(technique):
            cycles[key][technique].append(line)
    return {key: aids for key, aids in cycles.items() if key not in spoiled}


def _official(lines: list[Line]) -> tuple[Fix, ...]:
    """The official fixes, from the hour of issue. A cycle's lead times count from three hours before that."""
    leads: dict[int, tuple[Line, Fix]] = {}
    for line in lines:
        if 0 <= (lead := int(line.cell(_LEAD))) <= LONGEST_LEAD_H:
            fix = _fix(line)
            first, known = leads.get(lead, (line, fix))
            if known[:4] != fix[:4]:
                raise line.refusal(f"has the time of line {first.number}, but another position or wind")
            if not fix.wind_kt:
                raise line.refusal("has no wind")
            leads[lead] = first, known._replace(radii_nmi=_with_radii(known.radii_nmi, line))
    if not leads or min(leads) >= MEMBER_STEP_H:
        raise lines[0].refusal("this forecast lacks the line for the storm’s position, at 0 or 3 hours")
    hours = sorted(leads)
    fixes = checked_course(
        [f"line {leads[hour][0].number}" for hour in hours], [leads[hour][1] for hour in hours]
    )
    now = max(n for n, hour in enumerate(hours) if hour < MEMBER_STEP_H)
    if hours[now] > 0:
        return fixes[now:]
    issued, track = fixes[0].time + timedelta(hours=ISSUED_AFTER_H), Track("", "", fixes)
    x, y, z = track.centres(np.array([issued.timestamp()]))[0]
    north, east = np.degrees([np.arcsin(z), np.arctan2(y, x)]).round(1).tolist()
    return fixes[0]._replace(time=issued, latitude=north, longitude=east), *fixes[1:]


def _members(code: str, aids: dict[str, list[Line]], reading: Reading) -> tuple[Track, ...]:
    members = []
    for name in sorted(filter(MEMBERS.fullmatch, aids))[:MAX_MEMBERS]:
        fixes: dict[int, Fix] = {}
        for line in aids[name]:
            with reading.trying(line):
                fix, lead = _fix(line), int(line.cell(_LEAD))
                # A model that has lost the storm gives 0N 0W.
                if lead in range(0, LONGEST_LEAD_H + 1, MEMBER_STEP_H) and fix.latitude:
                    fixes[lead] = fix
        if len(fixes) > 1:
            members.append(Track(code, name, tuple(fixes[lead] for lead in sorted(fixes))))
    return tuple(members)


def _fix(line: Line) -> Fix:
    cycle = line.time(f"{line.cell(_CYCLE)}00", "2018091100", line.cell(_CYCLE))
    lead = line.quantity(_LEAD, "lead time", 999, least=-48) or 0
    position = line.position(_LATITUDE, tenths=True) if line.cell(_LATITUDE) != "0" else (0.0, 0.0)
    return Fix(cycle + timedelta(hours=lead), *position, line.quantity(_WIND, "wind", 250) or None)


def _with_radii(known: tuple[float | None, ...] | None, line: Line) -> tuple[float | None, ...] | None:
    """The twelve radii, with this line's four among them."""
    if not any(given := atcf.radii_of(line) or ()):
        return known
    first = 4 * (next(n for n, radius in enumerate(given) if radius) // 4)
    known = known or (None,) * 4 * len(RADII_WINDS_KT)
    return *known[:first], *given[first : first + 4], *known[first + 4 :]
