"""NHC's forecast/advisory text, bare or inside a web page or an RSS feed."""

import html
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

from fleet.storms.readers.lines import MAX_LINES
from reliability.hazard.track import RADII_WINDS_KT, Fix, Track
from reliability.schema import Refusal
from screening.forecasts.readers.issued import Issued, checked_course

MAX_CHARACTERS = 5_000_000
LONGEST_LINE = 300
WHOLE_AFTER = timedelta(hours=66)
"""A forecast that reaches this far is taken without its closing lines."""

_HEADLINE = re.compile(
    r"(?:.* )?(?!SPECIAL)([A-Z][A-Z-]{1,30}) (?:SPECIAL )?"
    r"(?:FORECAST[/ ]|MARINE )ADVISORY NUMBER (\d{1,3})(?:\W.*)?"
)
_CODE = re.compile(r"\b(AL|EP|CP)(\d\d)(\d\d|\d{4})$")
_DATE = re.compile(r"(\d{4}) ?(?:UTC|Z) [A-Z]{3} ([A-Z]{3} \d\d? \d{4})")
_TIME, _PLACE = r"(?P<day>\d\d)/(?P<hour>\d\d)(?P<minute>\d\d)Z", r"(?P<place>\d\d?\.\d[NS] ?\d{1,3}\.\d[EW])"
_CENTRE = re.compile(rf".*CENTER LOCATED NEAR {_PLACE} AT {_TIME}(?:\W.*)?")
_VALID = re.compile(
    rf"(?:FORECAST|OUTLOOK) VALID {_TIME}(?: {_PLACE}(?: ?\.\.\..*)?| ?\.\.\. ?[A-Z][A-Z /.-]*)"
)
_WIND = re.compile(r"MAX (?:SUSTAINED )?WINDS? (\d{1,3}) KT(?: WITH GUSTS TO| ?\.+ ?GUSTS) (\d{1,3}) KT\.?")
_RADII = re.compile(r"(34|50|64) KT ?\.+ ?(\d{1,3})NE (\d{1,3})SE (\d{1,3})SW (\d{1,3})NW\.?")
_PRESSURE = re.compile(r".*MINIMUM CENTRAL PRESSURE (8[5-9]\d|9\d\d|10[0-3]\d) MB")
_OF_AN_ADVISORY = re.compile(r"CENTER LOCATED NEAR|(?:FORECAST|OUTLOOK) VALID \d\d/")
_START = re.compile(rf"{_OF_AN_ADVISORY.pattern}|\d\d/\d{{4}}Z$|^POSITION ACCURATE|^MAX SUSTAINED")
_CLOSING = re.compile(r"REQUEST FOR|NEXT ADVISORY|THIS IS THE LAST|INTERMEDIATE PUBLIC|FORECASTER|\$\$|NNNN")
_UNUSED = re.compile(
    r"POSITION ACCURATE|PRESENT MOVEMENT|EYE DIAMETER|\d+ ?(?:FT|M) SEAS|WINDS AND SEAS|MILES ARE THE|100 KT"
    r"|AT \S+ CENTER WAS|(?:EXTENDED OUTLOOK|NOTE)\b|.*\b(?:ON DAY|EACH DAY|ERRORS|QUADRANT)\b"
)
# What a line that cannot be read was meant to be, by a word in it.
_EXAMPLES = {
    "VALID": "FORECAST VALID 31/0600Z 23.4N 84.4W",
    "LOCATED": "HURRICANE CENTER LOCATED NEAR 22.1N 82.9W AT 30/2100Z",
    "PRESSURE": "ESTIMATED MINIMUM CENTRAL PRESSURE 942 MB",
    "WIND": "MAX WIND 135 KT...GUSTS 165 KT.",
    " KT": "34 KT...160NE 125SE 100SW 125NW.",
}
_FIGURES = re.compile(r"\d(?:NE|SE|SW|NW)\b|\d\d/\d{4}Z|\d KT|\d\.\d[NSEW]\b|^MAX |PRESSURE|VALID|LOCATED")


class Line(NamedTuple):
    number: int
    text: str

    def refusal(self, message: str) -> Refusal:
        return Refusal(message, f"line {self.number}")

    def unreadable(self) -> Refusal:
        like = next(
            (f". It should be like “{text}”" for word, text in _EXAMPLES.items() if word in self.text), ""
        )
        return self.refusal(f"“{self.text[:70]}” cannot be read{like}")


def recognizes(start: str) -> bool:
    """Whether the start of a file holds a forecast/advisory, or another of NHC's products on a storm."""
    marks = (
        r"(ADVISORY|DISCUSSION) +NUMBER +\d.{0,400}(HURRICANE CENTER|WEATHER SERVICE)|FORECAST VALID \d\d/"
    )
    return bool(re.search(marks, start, re.IGNORECASE | re.DOTALL))


def advisories_in(text: str) -> Iterator[list[Line]]:
    """The lines of each forecast/advisory in the text. A page's or a feed's other matter is passed over."""
    if len(text) > MAX_CHARACTERS or text.count("\n") > MAX_LINES:
        raise Refusal(f"A file of advisories may have at most {MAX_CHARACTERS:,} characters.")
    block: list[Line] = []
    for line in (*_unwrapped(text), Line(0, "$$")):
        if (starts := _HEADLINE.fullmatch(line.text)) or line.text in ("$$", "NNNN"):
            if any(_OF_AN_ADVISORY.search(each.text) for each in block):
                yield block if starts or not line.number else [*block, line]
            block = []
        if line.text not in ("$$", "NNNN"):
            block.append(line)


def read(lines: list[Line]) -> Issued:
    """Read one advisory. Any fault refuses all of it, since a forecast that lacks a point is another one."""
    first = next(n for n, line in enumerate(lines) if _START.search(line.text))
    code, name, number, issued = _heading(lines[: first + 1])
    points: list[tuple[Line, Fix]] = []
    is_whole = False
    for line in lines[first:]:
        if _CLOSING.match(line.text):
            is_whole = True
        elif not is_whole or _OF_AN_ADVISORY.search(line.text):
            _take(line, points, issued)
    for line, fix in points:
        if fix.wind_kt is None:
            raise line.refusal("has no line with its wind after it")
        if fix.radii_nmi and fix.radii_nmi[0] is None:
            raise line.refusal("has no line with its 34 kt radii after it")
    if not points or not (is_whole or points[-1][1].time - issued >= WHOLE_AFTER):
        raise lines[-1].refusal("the advisory stops here, before its end. Is it cut short?")
    if len(points) == 1 and not any(_VALID.fullmatch(line.text) for line in lines):
        raise points[0][0].refusal("no forecast follows this position")
    fixes = checked_course([f"line {line.number}" for line, _ in points], [fix for _, fix in points])
    return Issued(Track(code, name, fixes), lines[0].number, number)


def _unwrapped(text: str) -> Iterator[Line]:
    """The lines without markup or spare spaces, in capitals. Each keeps its number in the file."""
    for number, raw in enumerate(re.split(r"\r*\n|\r", text), start=1):
        # A feed escapes the markup of its items.
        bare = re.sub(r"<!\[CDATA\[|\]\]>", "\n", html.unescape(html.unescape(raw)))
        bare = re.sub(r"</?(?:a|b|i|span|font|strong)\b[^<>]{0,500}>", "", bare, flags=re.IGNORECASE)
        for part in re.split(r"<[^<>]{0,500}>|[\r\n]", bare):
            if words := "".join(filter(str.isprintable, " ".join(part.split()))).lstrip("> "):
                yield Line(number, words.upper()[:LONGEST_LINE])


def _heading(lines: list[Line]) -> tuple[str, str, int, datetime]:
    """The storm's code and name, and the advisory's number and time, from the lines up to its position."""
    if not (headline := _HEADLINE.fullmatch(lines[0].text)):
        meant = next((line for line in lines if re.search("ADVISORY|NUMBER", line.text)), lines[0])
        raise meant.refusal("should be a headline like “HURRICANE GUSTAV FORECAST/ADVISORY NUMBER 25”")
    top = lines[1:6] or lines
    at, code = next(
        ((n, found) for n, line in enumerate(top) if (found := _CODE.search(line.text))), (0, None)
    )
    if not code:
        raise top[0].refusal("should end with the storm’s code, like AL072008")
    for line in top:
        with suppress(ValueError):
            if day := _DATE.fullmatch(line.text):
                issued = datetime.strptime(f"{day[2]} {day[1]}", "%b %d %Y %H%M").replace(tzinfo=UTC)
                seasons = (str(issued.year), str((issued - timedelta(days=31)).year))
                if not (season := next((year for year in seasons if year.endswith(code[3])), None)):
                    raise line.refusal(f"its year is not that of the storm’s code, {code[0]}") from None
                return f"{code[1]}{code[2]}{season}", headline[1], int(headline[2]), issued
    raise top[min(at + 1, len(top) - 1)].refusal(
        f"should be the time of issue, like “2100 UTC SAT AUG 30 2008”, in the year of {code[0]}"
    )


def _take(line: Line, points: list[tuple[Line, Fix]], issued: datetime) -> None:
    """Add what a line says to the points so far."""
    if centre := _CENTRE.fullmatch(line.text):
        fix = _fix(line, centre, issued)
        if fix.time != issued or (points and fix[:3] != points[0][1][:3]):
            raise line.refusal("its time or position is not that given above")
        points += [] if points else [(line, fix)]
    elif not points:
        raise (
            line.unreadable()
            if "VALID" not in line.text
            else line.refusal("the storm’s position should come before this")
        )
    elif valid := _VALID.fullmatch(line.text):
        points += [(line, _fix(line, valid, issued))] if valid["place"] else []
    elif changes := _described(line, points[-1][1]):
        points[-1] = points[-1][0], points[-1][1]._replace(**changes)
    elif not _UNUSED.match(line.text) and (len(points) > 1 or _FIGURES.search(line.text)):
        raise line.unreadable()


def _described(line: Line, fix: Fix) -> dict[str, Any]:
    """The fields of the fix that this line gives, if it gives any."""
    if wind := _WIND.fullmatch(line.text):
        steady, gusts = int(wind[1]), int(wind[2])
        if fix.wind_kt is not None:
            raise line.refusal("has no time and position before it")
        if not (10 <= steady <= 200 and steady <= gusts <= 1.5 * steady + 15):
            raise line.refusal(f"a wind of {steady} kt with gusts of {gusts} kt cannot be right")
        return {"wind_kt": float(steady)}
    if radii := _RADII.fullmatch(line.text):
        first, known = 4 * RADII_WINDS_KT.index(int(radii[1])), fix.radii_nmi or (None,) * 12
        if known[first] is not None:
            raise line.refusal(f"gives the {radii[1]} kt radii a second time")
        return {"radii_nmi": (*known[:first], *map(float, radii.groups()[1:]), *known[first + 4 :])}
    pressure = _PRESSURE.fullmatch(line.text)
    return {"pressure_hpa": float(pressure[1])} if pressure else {}


def _fix(line: Line, found: re.Match[str], issued: datetime) -> Fix:
    """The time and position. A day has no month, so it is the first such day from the time of issue."""
    days = (issued + timedelta(days=ahead) for ahead in range(9))
    day = next((day for day in days if day.day == int(found["day"])), None)
    north, east = (
        float(size) * (1 if side in "NE" else -1)
        for size, side in re.findall(r"([\d.]+)(\D)", found["place"].replace(" ", ""))
    )
    if not day or int(found["hour"]) > 23 or int(found["minute"]) > 59:
        raise line.refusal(f"its time is not in the week from {issued.day} {issued:%b %Y}")
    if abs(north) > 85 or abs(east) > 180:
        raise line.refusal("its position is off the map")
    return Fix(day.replace(hour=int(found["hour"]), minute=int(found["minute"])), north, east, None)
