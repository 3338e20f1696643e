"""Numbers and angles as they are written in different countries."""

import math
import re

from reliability.schema import Refusal
from toolkit.tables.limits import shown

DECIMAL_MARKS = {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
# Typeset minus signs, and the full-width forms of East Asian keyboards.
_TO_ASCII = str.maketrans("−–", "--") | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_SPACED = re.compile(r"[+-]?\d{1,3}(?:[\s'’]\d{3})+(?:[.,]\d*)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_WRITTEN = {
    "point": re.compile(r"[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?"),
    "comma": re.compile(r"[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?|,\d+)(?:[eE][+-]?\d+)?"),
}
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEW]?) ?([+-]?) ?{_PART}"
    rf"(?:(?: ?(?:[°º˚:-]|DEG|D) ?| ){_PART}(?:(?: ?(?:['′’:-]|MIN|M) ?| ){_PART})?)?"
    r" ?(?:''|′′|’’|[°º˚'′’\"″”]|DEG|SEC)? ?([NSEW]?)"
)
_COMPASS = re.compile("(NORTH|SOUTH|EAST|WEST)")
_FEET_AND_INCHES = re.compile(
    r"([+-]?)(?:(\d{1,6}) ?(?:['′’]|ft\.?|feet|foot)[ -]*)?"
    r"(?:(\d{1,2}(?:\.\d{1,4})?)|(?:(\d{1,2})[ -])?(\d{1,2})[/⁄]([1-9]\d?)) ?(''|[\"″”]|in\.?|inch|inches)?"
)
_LONGEST = 400


class Ambiguous(Refusal):
    """A value with two readings. `setting` names the choice that would settle it."""

    def __init__(self, message: str, setting: str) -> None:
        super().__init__(message)
        self.setting = setting


def _tidy(text: str) -> str:
    text = text if text.isascii() else text.translate(_TO_ASCII)
    return re.sub(r"[\s'’]", "", text) if _SPACED.fullmatch(text) else text


def decimal_mark_in(text: str) -> str | None:
    """The mark that this number proves: 1.5 and 1,234,567 prove a point, and 1.234 nothing."""
    if ("." not in text and "," not in text) or _EITHER.fullmatch(text := _tidy(text)):
        return None
    return next((mark for mark, pattern in _WRITTEN.items() if pattern.fullmatch(text)), None)


def read_number(text: str, mark: str | None) -> float:
    """The number that the text gives, with either decimal mark.

    `mark` settles 1.234 and 1,234. Any other number has only one reading.
    """
    tidy = _tidy(text)
    if not _EITHER.fullmatch(tidy):
        mark = next((mark for mark, pattern in _WRITTEN.items() if pattern.fullmatch(tidy)), None)
        if not mark:
            raise Refusal(f"{shown(text)} is not a number.")
    elif not mark:
        whole, part = re.split("[.,]", tidy)
        raise Ambiguous(f"{shown(text)} could be {whole}{part} or {whole}.{part}.", "decimal")
    plain = tidy.replace(",", "") if mark == "point" else tidy.replace(".", "").replace(",", ".")
    if not math.isfinite(number := float(plain)):
        raise Refusal(f"{shown(text)} is too large.")
    return number


def read_inches(text: str) -> float | None:
    """The inches in a length such as 38' 6", 38 ft 6 1/2 in or 3/8"; None for any other text."""
    if not (match := _FEET_AND_INCHES.fullmatch(text.translate(_TO_ASCII).lower())):
        return None
    sign, feet, decimal, whole, above, below, mark = match.groups()
    if not (feet or (below and mark)):
        return None
    inches = float(decimal) if decimal else int(whole or 0) + int(above) / int(below)
    if feet and inches >= 12:
        raise Refusal(f"{shown(text)} has more inches than there are in a foot.")
    return (12 * int(feet or 0) + inches) * (-1 if sign == "-" else 1)


def read_degrees(text: str, hemispheres: str) -> float:
    """The angle in decimal degrees, from text that gives those or minutes and seconds too.

    `hemispheres` is "NS" or "EW".
    """
    if _WRITTEN["point"].fullmatch(text) and "," not in text:
        return read_number(text, "point")
    tidy = " ".join(text[:_LONGEST].translate(_TO_ASCII).split())
    # A small s after minutes marked m is seconds, not south.
    tidy = re.sub(r"(m ?[\d.,]+) ?s", r"\1″", tidy).upper()
    match = _ANGLE.fullmatch(_COMPASS.sub(lambda word: word[0][0], tidy))
    if not match:
        raise Refusal(f"{shown(text)} is not an angle such as 28.5 or 28° 30′ 15″ {hemispheres[0]}.")
    before, sign, *written, after = match.groups()
    parts = [float(part.replace(",", ".")) for part in written if part]
    if any(part >= 60 for part in parts[1:]) or not all(part.is_integer() for part in parts[:-1]):
        raise Refusal(f"{shown(text)} has impossible minutes or seconds.")
    side = before + after
    if len(side) > 1 or side not in hemispheres:
        raise Refusal(f"{shown(text)} should be marked {hemispheres[0]} or {hemispheres[1]}.")
    if sign and side and (sign == "-") != (side in "SW"):
        raise Refusal(f"The sign and the letter of {shown(text)} disagree.")
    if not math.isfinite(degrees := sum(part / 60**place for place, part in enumerate(parts))):
        raise Refusal(f"{shown(text)} is too large.")
    return -degrees if sign == "-" or side in ("S", "W") else degrees
