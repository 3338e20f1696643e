"""NOAA's HURDAT2: a header line for each storm, then as many fixes as the header says."""

import re
from collections.abc import Iterator

from fleet.storms.readers.courses import MAX_FIXES
from fleet.storms.readers.lines import UNNAMED, Line, Reading
from reliability.hazard.track import Fix, Track

_STORM_ID = re.compile(r"[A-Za-z]{2}[0-9]{6}")
_BASINS = ("AL", "EP", "CP")
_STATUSES = {"TD", "TS", "HU", "EX", "SD", "SS", "LO", "WV", "DB", "ET", "PT", "ST", "TY"}
# To the pressure; with the wind radii; with the radius of maximum wind too (files issued since 2022).
_WIDTHS = (8, 20, 21)


def recognizes(line: Line) -> bool:
    """Whether the line is a HURDAT2 header.

    A fix counts too, so that one above the first header is refused rather than skipped as a title.
    """
    is_fix = line.cell(3).upper() in _STATUSES and re.fullmatch(r"[0-9.]+[NSns]", line.cell(4))
    is_header = _is_header(line) and line.cell(0).upper().startswith(_BASINS) and len(line.cells) <= 3
    return bool(is_fix or is_header)


def read(lines: Iterator[Line], reading: Reading) -> None:
    """Add the track of each storm, from its header and the fixes below it."""
    seen: dict[str, Track] = {}
    for header, below in _storms(lines):
        if header is None:
            _refuse_as_headless(below, reading, "")
            continue
        with reading.trying(header):
            track = _storm(header, below, reading)
            if track.id not in seen:
                reading.add(seen.setdefault(track.id, track), header.number)
            elif seen[track.id] != track:
                raise header.refusal(f"{track.id} is in the file twice, with different tracks")


def _is_header(line: Line) -> bool:
    return bool(_STORM_ID.fullmatch(line.cell(0)))


def _storms(lines: Iterator[Line]) -> Iterator[tuple[Line | None, list[Line]]]:
    """Each header with the lines below it. Those above the first come with None."""
    header, below = None, list[Line]()
    for line in lines:
        if _is_header(line):
            yield header, below
            header, below = line, []
        else:
            below.append(line)
    yield header, below


def _refuse_as_headless(lines: list[Line], reading: Reading, why: str) -> None:
    for line in lines:
        reading.refuse(line.number, f"expected a storm's header, like 'AL132002, LILI, 57,'{why}")


def _storm(header: Line, below: list[Line], reading: Reading) -> Track:
    storm_id, name = header.cell(0).upper(), header.name(1) or UNNAMED
    stated = header.quantity(2, "number of fixes", MAX_FIXES, least=1)
    if stated is None or not stated.is_integer():
        raise header.unreadable(2, "number of fixes", "a whole number")
    count, fixes, width = int(stated), [], 0
    if len(below) < count:
        reading.refuse(
            header.number, f"{storm_id} should have {count} fixes, but has {len(below)}. Is it cut short?"
        )
    _refuse_as_headless(
        below[count:], reading, f", since {storm_id} has had the {count} fixes that its header gives"
    )
    for line in below[:count]:
        with reading.trying(line):
            if len(line.cells) not in _WIDTHS or len(line.cells) < width:
                raise line.refusal(
                    f"has {len(line.cells)} values, where a fix has {width or _WIDTHS[-1]}. Is it cut short?"
                )
            fixes.append((line.number, _fix(line)))
            width = width or len(line.cells)
    return Track(storm_id, name, reading.course_of(fixes))


def _fix(line: Line) -> Fix:
    day, clock = line.cells[:2]
    radii = tuple(line.quantity(index, "wind radius", 2000) for index in range(8, 20))
    # Spreadsheets drop the zeros in front of 0600.
    digits = day + clock.zfill(4) if len(day) == 8 and clock else ""
    return Fix(
        line.time(digits, "20021003, 0600", f"{day}, {clock}"),
        *line.position(4, tenths=False),
        wind_kt=line.quantity(6, "wind", 250) or None,
        pressure_hpa=line.pressure(7),
        max_wind_radius_nmi=line.quantity(20, "radius of maximum wind", 1000) or None,
        radii_nmi=None if radii.count(None) == len(radii) else radii,
    )
