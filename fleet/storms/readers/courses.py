"""Finds the fixes that cannot belong to a storm's course: out of order, or further than it can move."""

from collections.abc import Sequence
from datetime import timedelta

import numpy as np

from reliability.hazard.sphere import Array, distance_m, unit_vectors
from reliability.hazard.track import NAUTICAL_MILE_M, Fix

MAX_FIXES = 1_000
MAX_DAYS = 120
# In HURDAT2's Atlantic storms of 1851 to 2024, the most are 58 kt, 79 kt and 185 nmi.
TROPICAL_SPEED_KT, SPEED_KT, DETOUR_NMI = 65, 100, 300
_TROPICS, _SLACK_NMI, _USUAL_STEP_HOURS = 35, 30, 6


def stray_fixes(fixes: Sequence[Fix]) -> dict[int, str]:
    """Why each stray fix is one, by its place. The rest are the longest course that a storm could follow."""
    strays = {
        n: "is at 0°N 0°W, which stands for no position" for n, fix in enumerate(fixes) if fix[1:3] == (0, 0)
    }
    strays |= dict.fromkeys(range(MAX_FIXES, len(fixes)), f"the storm has more than {MAX_FIXES:,} fixes")
    if not (places := [n for n in range(len(fixes)) if n not in strays]):
        return strays
    course = _Course(fixes)
    kept = course.longest_among(np.array(places))
    while (detour := course.worst_detour(kept)) is not None:
        kept = np.delete(kept, detour)
    for place in sorted(set(places) - set(kept.tolist())):
        strays[place] = course.why_not(place, kept)
    for place in kept.tolist():
        if fixes[place].time - fixes[kept[0]].time > timedelta(days=MAX_DAYS):
            strays[place] = f"{fixes[place].time:%Y-%m-%d} is more than {MAX_DAYS} days after the storm began"
    return strays


class _Course:
    """The fixes' times and positions. Its methods take arrays of places among them."""

    def __init__(self, fixes: Sequence[Fix]) -> None:
        self.fixes = fixes
        self.hours = np.array([fix.time.timestamp() for fix in fixes]) / 3600
        self.latitudes = np.array([fix.latitude for fix in fixes])
        self.points = unit_vectors(self.latitudes, [fix.longitude for fix in fixes])

    def miles(self, start: np.ndarray | int, end: np.ndarray | int) -> Array:
        return distance_m((self.points[start] * self.points[end]).sum(axis=-1)) / NAUTICAL_MILE_M

    def can_move(self, start: np.ndarray, end: np.ndarray | int) -> np.ndarray:
        hours = self.hours[end] - self.hours[start]
        tropical = np.maximum(abs(self.latitudes[start]), abs(self.latitudes[end])) < _TROPICS
        reach = _SLACK_NMI + hours * np.where(tropical, TROPICAL_SPEED_KT, SPEED_KT)
        return (hours > 0) & (hours <= 24 * MAX_DAYS) & (self.miles(start, end) <= reach)

    def longest_among(self, places: np.ndarray) -> np.ndarray:
        if self.can_move(places[:-1], places[1:]).all():
            return places
        length, before = np.ones(places.size, int), np.full(places.size, -1)
        for n in range(1, places.size):
            if (lengths := length[:n] * self.can_move(places[:n], places[n])).any():
                before[n], length[n] = lengths.argmax(), lengths.max() + 1
        chain = [length.argmax()]
        while before[chain[-1]] >= 0:
            chain.append(before[chain[-1]])
        return places[chain[::-1]]

    def worst_detour(self, kept: np.ndarray) -> int | None:
        """Where the course leaps aside and straight back, as one wrong digit makes it do."""
        first, middle, last = kept[:-2], kept[1:-1], kept[2:]
        detours = self.miles(first, middle) + self.miles(middle, last) - self.miles(first, last)
        detours[self.hours[last] - self.hours[first] > 2 * _USUAL_STEP_HOURS] = 0
        return int(detours.argmax()) + 1 if (detours > DETOUR_NMI).any() else None

    def why_not(self, place: int, kept: np.ndarray) -> str:
        earlier, later = kept[kept < place][-1:], kept[kept > place][:1]
        when = f"{self.fixes[place].time:%Y-%m-%d %H:%M}"
        if (self.hours[earlier] >= self.hours[place]).any():
            return f"{when} is not later than the fix before it"
        if (self.hours[later] <= self.hours[place]).any():
            return f"{when} is not earlier than the fix after it"
        other = int(np.r_[earlier, later][0])
        if (hours := abs(self.hours[place] - self.hours[other])) > 24 * MAX_DAYS:
            return f"{when} is more than {MAX_DAYS} days from the storm's other fixes"
        return (
            f"the position is {self.miles(other, place):,.0f} nautical miles from that of {hours:g} hours "
            f"{'before' if other < place else 'after'}, an impossible jump. Is a digit, or E or W, wrong?"
        )
