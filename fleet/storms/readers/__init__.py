"""Best-track files: HURDAT2, ATCF and IBTrACS in; tracks and bad lines out."""

from itertools import dropwhile

from fleet.storms.readers import atcf, hurdat2
from fleet.storms.readers.lines import MAX_CHARACTERS, Reading, first_lines, split_lines
from reliability.hazard.track import Track
from reliability.schema import Refusal

__all__ = ["read_lines", "read_tracks", "track_format"]

_FORMATS = {"hurdat2": hurdat2, "atcf": atcf}


def track_format(text: str) -> str | None:
    """Which of "hurdat2" and "atcf" the text is, if either. Looks only at its start."""
    for line in first_lines(text):
        for name, reader in _FORMATS.items():
            if reader.recognizes(line):
                return name
    return None


def read_lines(text: str) -> Reading:
    """The tracks that a HURDAT2 or ATCF file's good lines give, and its bad lines. Other text is refused."""
    if len(text) > MAX_CHARACTERS:
        raise Refusal(f"The file is too large: the limit for storm tracks is {MAX_CHARACTERS:,} characters.")
    name = track_format(text)
    if name is None:
        raise Refusal(
            "This is not a storm track. HURDAT2 starts like 'AL132002, LILI, 57,', "
            "an ATCF best track like 'AL, 09, 2008090106, , BEST,' and IBTrACS like 'SID,SEASON,'."
        )
    reader, reading = _FORMATS[name], Reading()
    # A title or column headings may stand above the data.
    reader.read(dropwhile(lambda line: not reader.recognizes(line), split_lines(text)), reading)
    reading.problems.sort(key=lambda problem: problem.row)
    return reading


def read_tracks(text: str) -> list[Track]:
    """Every track in a HURDAT2 or ATCF file, which is refused if any line is bad."""
    if (reading := read_lines(text)).problems:
        raise Refusal.of([problem.as_problem() for problem in reading.problems])
    return reading.tracks
