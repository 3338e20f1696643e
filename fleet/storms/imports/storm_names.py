"""Which storm a row means, where a loss list gives only "Katrina", or "Katrina/Rita"."""

import re
from functools import cache

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from fleet.storms.models import Storm
from reliability.hazard.sphere import unit_vectors
from reliability.hazard.track import KNOT_M_S, RADII_WINDS_KT
from reliability.hazard.wind import peak_winds
from reliability.schema import Refusal

GALE_M_S = RADII_WINDS_KT[0] * KNOT_M_S
MAX_ALTERNATIVES = 4


class StormNames:
    """Reads the storms of one table, and keeps a note of each choice that it makes."""

    def __init__(self, user: User, *, alternatives: bool) -> None:
        self._storms = Storm.objects.visible_to(user).defer("fixes")
        self._namesakes = cache(self._storms.namesakes)
        self._alternatives = alternatives
        self._notes: dict[str, None] = {}

    @property
    def notes(self) -> list[str]:
        return list(self._notes)

    def storm_at(self, text: str, platform: Platform) -> tuple[Storm, str]:
        """The storm, and a sentence for the record if the row leaves it in doubt.

        Of several that a row names, it is the one whose wind was strongest at the platform.
        """
        names = re.split(r"/|\bor\b", text, maxsplit=MAX_ALTERNATIVES - 1) if self._alternatives else [text]
        storms = [self._named(name.strip(), platform) for name in names]
        if len(storms) == 1:
            return storms[0], ""
        if not any(winds := [_wind(storm, platform) for storm in storms]):
            raise Refusal("None of these is known to have reached the platform. Name one.", "storm")
        either = " or ".join(map(str, storms))
        self._notes[f"A row for {either} is put down to the one whose wind was stronger at its platform."] = (
            None
        )
        return storms[winds.index(max(winds))], f"{either}: put down to the stronger there."

    def _named(self, name: str, platform: Platform) -> Storm:
        if len(found := self._namesakes(name)) == 1:
            return found[0]
        if len(met := [storm for storm in found if _wind(storm, platform) >= GALE_M_S]) != 1:
            return self._storms.named(name)
        self._notes[f"“{name}” is read as {met[0]} where no other of that name brought a gale."] = None
        return met[0]


def _wind(storm: Storm, platform: Platform) -> float:
    """The storm's peak wind at the platform in m/s; 0 if it has no position, or did not stand then."""
    if platform.latitude is None or platform.longitude is None or not storm.has_track:
        return 0
    start, end = storm.start.date(), storm.end.date()
    if (platform.installed or end) > end or (platform.removed or start) < start:
        return 0
    return float(peak_winds(storm.track, unit_vectors([platform.latitude], [platform.longitude]))[0][0])
