"""Tells whether a track is a storm already known, and joins the two without losing either's fixes."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from fleet.storms.readers.atcf import longest_silence
from fleet.storms.readers.courses import stray_fixes
from fleet.storms.readers.lines import UNNAMED
from fleet.storms.readers.winds import as_reported, with_estimated_winds
from reliability.hazard.track import Fix, Track

_NO_NAMES = (UNNAMED, "INVEST")


class KnownStorms:
    """The tracks that are stored or already read, by code. `taken` are the codes of any others."""

    def __init__(self, tracks: Iterable[Track], taken: Iterable[str]) -> None:
        self._by_number: dict[str, dict[str, Track]] = defaultdict(dict)
        self._taken = set(taken)
        for track in tracks:
            self._keep(track)

    def add(self, track: Track) -> Track:
        """Join the track to its storm, or give it a code that is free, and return the storm's whole track."""
        # Not by the year in the code: the end of a storm may lie in the next one.
        for known in self._by_number[_number_of(track)].values():
            apart = max(known.start - track.end, track.start - known.end)
            if apart <= longest_silence(track.id) and (joined := _joined(known, track)):
                return self._keep(joined)
        return self._keep(replace(track, id=self._free_code(track)))

    def _keep(self, track: Track) -> Track:
        self._by_number[_number_of(track)][track.id] = track
        self._taken.add(track.id)
        return track

    def _free_code(self, track: Track) -> str:
        if track.id not in self._taken:
            return track.id
        codes = (f"{track.id}-{track.start:%m%d}{n or ''}" for n in count())
        return next(code for code in codes if code not in self._taken)


def _number_of(track: Track) -> str:
    """The basin and number, as AL13; or all of an IBTrACS serial number."""
    return track.id[:4] if track.id[:2].isalpha() else track.id[:13]


def _joined(known: Track, track: Track) -> Track | None:
    """One track from both, in which the newer file wins; None if no storm could follow both."""
    if (known.name, known.fixes) == (track.name, track.fixes):
        return known
    strays = stray_fixes(known.fixes)
    old = {fix.time: fix for place, fix in enumerate(as_reported(known).fixes) if place not in strays}
    new = {fix.time: _filled(fix, old.get(fix.time)) for fix in as_reported(track).fixes}
    if any(old[time][1:3] != fix[1:3] for time, fix in new.items() if time in old):
        # A revised course: the old fixes between the new ones would lie off it.
        old = {time: fix for time, fix in old.items() if not track.start <= time <= track.end}
    fixes = tuple(fix for _, fix in sorted((old | new).items()))
    if stray_fixes(fixes):
        return None
    # Yesterday's file still calls a storm by its number, as NINE.
    is_older = track.end < known.end and known.name not in _NO_NAMES
    name = known.name if is_older or (track.name in _NO_NAMES and known.name != UNNAMED) else track.name
    return with_estimated_winds(Track(known.id, name, fixes))


def _filled(fix: Fix, old: Fix | None) -> Fix:
    """The fix, with whatever it leaves out taken from the old one of the same time and place."""
    if old is None or old[1:3] != fix[1:3]:
        return fix
    return Fix._make(before if now is None else now for now, before in zip(fix, old, strict=True))
