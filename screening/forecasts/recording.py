"""Storing advisories and drills. A storm that has no best track yet gets a row with no fixes."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import count
from typing import Any

from django.db import transaction
from django.utils import timezone

from fleet.accounts.access import require_regulator
from fleet.accounts.models import User, author_of
from fleet.storms.models import Storm
from fleet.storms.readers.lines import UNNAMED
from reliability.forecast.drill import Drill, drill_fixes
from reliability.hazard.track import Track
from screening.forecasts.handlers import prepare
from screening.forecasts.models import Advisory
from screening.forecasts.readers.issued import Issued, checked_course

Origin = Advisory.Origin
CYCLE = timedelta(hours=6)
_NOWHERE = {"south": 90, "north": -90, "west": 180, "east": -180}


def compared(found: Sequence[Issued]) -> Iterator[tuple[int, Advisory, dict[str, list[Any]]]]:
    """Yield each advisory's line, its unsaved row, and what it changes in a stored one. Nothing is written.

    The text of an advisory outranks an a-deck, which then adds only its members, whichever comes first.
    """
    storms: dict[str, Storm] = {}
    merged: dict[tuple[str, Any], tuple[int, Advisory, dict[str, Any]]] = {}
    for each in sorted(found, key=lambda each: each.track.start):
        track = each.track
        if track.id not in storms:
            storms[track.id] = _storm_of(track)
        storm, key = storms[track.id], (track.id, track.start)
        if not storm.has_track and track.start >= storm.end and track.name not in (UNNAMED, "INVEST"):
            storm.name = track.name
        if key not in merged:
            advisory = _stored(storm, each) or Advisory(
                number=0, origin=Origin.DECK, fixes=[], issued=track.start
            )
            advisory.storm = storm
            merged[key] = each.line, advisory, _summary(advisory)
        advisory = merged[key][1]
        if each.number is not None:
            advisory.number, advisory.origin, advisory.issued = each.number, Origin.TEXT, track.start
        if each.number is not None or advisory.origin == Origin.DECK:
            advisory.fixes = track.rows()
        advisory.members = advisory.members | {member.name: member.rows() for member in each.members}
    for line, advisory, before in merged.values():
        yield line, advisory, _changes(before, _summary(advisory)) if advisory.pk else {}


@transaction.atomic
def save_advisories(advisories: Sequence[Advisory], user: User, source: str) -> None:
    """Store what `compared` gave, and have a worker, if there is one, start on each storm's newest."""
    storms = {advisory.storm.code: advisory.storm for advisory in advisories}
    for storm in storms.values():
        if not storm.pk:
            storm.save()
    for advisory in advisories:
        advisory.author, advisory.source, advisory.saved_at = author_of(user), source, timezone.now()
        advisory.save()
    for storm in storms.values():
        kept = _renumbered(list(storm.advisories.defer("fixes", "members").reverse()))
        Advisory.objects.bulk_update(kept, ["number"])
        span = {"name": storm.name, "start": kept[0].issued, "end": kept[-1].issued}
        Storm.objects.filter(pk=storm.pk, **_NOWHERE).update(**span, updated_at=timezone.now())
        if not storm.is_example:
            prepare(kept[-1])


@transaction.atomic
def start_drill(drill: Drill, user: User, advisory: Advisory | None = None) -> Advisory:
    """Store a drill, as a storm of its own that no best track can join. For regulators."""
    require_regulator(user)
    fixes = drill_fixes(
        drill, timezone.now().replace(minute=0, second=0, microsecond=0), advisory.track if advisory else None
    )
    taken = set(Storm.objects.filter(code__startswith="DRILL-").values_list("code", flat=True))
    code = next(code for n in count(1) if (code := f"DRILL-{n}") not in taken)
    places = [f"point {n}" for n in range(1, len(fixes) + 1)]
    track = Track(
        code,
        f"DRILL {drill.name.upper().removeprefix('DRILL').strip()}".strip(),
        checked_course(places, fixes),
    )
    made = Advisory(
        storm=_without_track(track), issued=track.start, number=1, origin=Origin.DRILL, fixes=track.rows()
    )
    save_advisories([made], user, f"shifted from {advisory}" if advisory else "")
    return made


def _storm_of(track: Track) -> Storm:
    real = Storm.objects.filter(is_example=False)
    # By name first: a storm found after the season changes the numbers of those that followed it.
    named = (
        real.tracked()
        .filter(name=track.name, start__lte=track.end, end__gte=track.start)
        .exclude(name=UNNAMED)
    )
    by_code = real.filter(code=track.id).first()
    if by_code and (not by_code.has_track or by_code.name == track.name):
        return by_code
    return named.first() or by_code or _without_track(track)


def _without_track(track: Track) -> Storm:
    return Storm(code=track.id, name=track.name, start=track.start, end=track.start, fixes=[], **_NOWHERE)


def _stored(storm: Storm, each: Issued) -> Advisory | None:
    """The stored advisory of the same time, or else of the same number, which this one then corrects."""
    if not storm.pk:
        return None
    numbered = storm.advisories.filter(origin=Origin.TEXT, number=each.number or -1)
    return storm.advisories.filter(issued=each.track.start).first() or numbered.first()


def _summary(advisory: Advisory) -> dict[str, Any]:
    return {
        "number": advisory.number,
        "read from": advisory.get_origin_display(),
        "fixes": advisory.fixes,
        "members": advisory.members,
    }


def _changes(before: dict[str, Any], after: dict[str, Any]) -> dict[str, list[Any]]:
    changes = {
        name: [before[name], after[name]] for name in ("number", "read from") if before[name] != after[name]
    }
    if before["fixes"] != after["fixes"]:
        changes["points revised"] = [0, sum(row not in before["fixes"] for row in after["fixes"])]
    if before["members"] != after["members"]:
        changes["members"] = [len(before["members"]), len(after["members"])]
    return changes


def _renumbered(advisories: list[Advisory]) -> list[Advisory]:
    """A storm's advisories, oldest first. An a-deck's are counted on from the last that NHC numbered."""
    last = next((each for each in advisories if each.origin != Origin.DECK), None)
    if not last:
        (last := advisories[0]).number = 1
    for advisory in advisories:
        if advisory.origin != Origin.DECK:
            last = advisory
        advisory.number = max(last.number + round((advisory.issued - last.issued) / CYCLE), 0)
    return advisories
