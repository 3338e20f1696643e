"""Importing best tracks. A track of a storm that is already stored is joined to it."""

import re
from datetime import timedelta
from typing import Any

from fleet.accounts.models import User
from fleet.importing.kinds import BYTES_FOR_A_JOB, Kind, Recognition
from fleet.importing.plans import Entry, Plan
from fleet.storms.imports.track_merging import KnownStorms
from fleet.storms.models import Storm
from fleet.storms.readers import atcf, ibtracs, read_lines, track_format
from fleet.storms.readers.courses import MAX_DAYS
from fleet.storms.readers.lines import Reading, first_lines
from fleet.storms.readers.winds import wind_cautions
from reliability.hazard.track import Track
from reliability.schema import Progress, Refusal
from toolkit.tables.archives import File, contents_of, files_in, is_read_me, unpacks_to_more_than
from toolkit.tables.settings import Options
from toolkit.tables.text import TextFile, decode

NOTES_SHOWN = 20
TRACK_FIELDS = [
    *("name", "start", "end", "peak_wind_kt", "fixes"),
    *("south", "north", "west", "east", "source", "updated_at"),
]


class Tracks(Kind):
    """The kind of file that holds best tracks, in HURDAT2, ATCF or IBTrACS. Only a regulator imports it."""

    name, title = "storms", "Storms"
    help = (
        "NOAA’s HURDAT2, for one storm or the whole archive; the ATCF best track of a live storm; "
        "or IBTrACS, for any basin. A newer track updates its storm."
    )
    next_page = "/storms/"
    options = ("file", "sheet", "encoding", "dates", "decimal", "column")

    def allows(self, user: User) -> bool:
        return user.is_regulator

    def is_slow_to_read(self, content: bytes) -> bool:
        return unpacks_to_more_than(content, BYTES_FOR_A_JOB) and _is_ibtracs(content, {})

    def recognize(self, content: bytes, options: Options) -> Recognition:
        if not track_format(start := _start_of(content)):
            return Recognition(own_format=ibtracs.recognizes(content, options))
        # A table whose rows start with a storm's code looks like HURDAT2's headers, but has no fix.
        if track_format(start) == "hurdat2" and not re.search(r"(?m)^\W*\d{8}\W", start):
            return Recognition(columns=1)
        # Forecasts are claimed only to be refused, so a kind that reads them must come first.
        return Recognition(own_format=True, columns=-any(map(atcf.is_forecast, first_lines(start))))

    def read(self, content: bytes, options: Options, progress: Progress) -> Reading:
        if _is_ibtracs(content, options):
            return ibtracs.read(content, options, progress)
        whole, files = Reading(), _data_files(content)
        for name, packed in contents_of(files):
            where = name if len(files) > 1 else ""
            try:
                reading = read_lines(decode(packed))
            except Refusal as refusal:
                raise refusal.within(where) if where else refusal from None
            whole.tracks += reading.tracks
            whole.problems += [problem._replace(column=where) for problem in reading.problems]
        return whole

    def plan(self, read: Reading, user: User) -> Plan:
        plan = Plan(read.settings, problems=list(read.problems), notes=list(read.notes))
        if plan.questions or not read.tracks:
            return plan
        stored = _stored_near(read.tracks)
        known = KnownStorms(stored.values(), Storm.objects.tracked().values_list("code", flat=True))
        joined = {(storm := known.add(track)).id: (track, storm) for track in read.tracks}
        notes = []
        for place, (track, storm) in enumerate(joined.values(), start=1):
            label, before = f"{storm.id} {storm.name.title()}", stored.get(storm.id)
            notes += [f"{label}: {note}" for note in _notes(track, storm, before)]
            if before is None:
                plan.new.append(Entry(place, label, Storm.of(storm)))
            elif storm == before:
                plan.unchanged += 1
            else:
                plan.changed.append(Entry(place, label, Storm.of(storm), _changes(before, storm)))
        plan.notes += notes[:NOTES_SHOWN]
        if len(notes) > NOTES_SHOWN:
            plan.notes.append(f"There are {len(notes) - NOTES_SHOWN:,} more such notes.")
        return plan

    def apply(self, plan: Plan, user: User, source: str) -> None:
        storms = [entry.record for entry in (*plan.new, *plan.changed)]
        for storm in storms:
            storm.source = source
        Storm.objects.bulk_create(
            storms, update_conflicts=True, unique_fields=["code"], update_fields=TRACK_FIELDS, batch_size=500
        )


def _data_files(content: bytes) -> list[File]:
    files = files_in(content)
    return [file for file in files if not is_read_me(file)] or files


def _start_of(content: bytes) -> str:
    """The start of the first file's text; empty if it has none."""
    try:
        return TextFile(_data_files(content)[0], check_all=False).start
    except Refusal:
        return ""


def _is_ibtracs(content: bytes, options: Options) -> bool:
    return not track_format(_start_of(content)) and ibtracs.recognizes(content, options)


def _stored_near(tracks: list[Track]) -> dict[str, Track]:
    """The stored tracks that any of these could be part of, by code."""
    margin = timedelta(days=MAX_DAYS)
    first, last = min(track.start for track in tracks), max(track.end for track in tracks)
    storms = Storm.objects.tracked().filter(
        is_example=False, end__gte=first - margin, start__lte=last + margin
    )
    return {storm.code: storm.track for storm in storms.order_by("start", "id").iterator()}


def _notes(track: Track, storm: Track, before: Track | None) -> list[str]:
    """What to say of a file's `track`, which made `storm` of what was stored `before`."""
    notes = wind_cautions(storm)
    if before is None and "-" in storm.id:
        notes.append(f"Another storm has the code {track.id}, so this one has a code of its own.")
    if before and before.end > track.end:
        notes.append(f"It is already known to a later time, {_time(before)}, and those fixes are kept.")
    if before and before.start < track.start:
        notes.append(f"It is already known from {before.start:%Y-%m-%d %H:%M} UTC, and those fixes are kept.")
    return notes


def _changes(known: Track, track: Track) -> dict[str, list[Any]]:
    pairs: dict[str, list[Any]] = {
        "name": [known.name, track.name],
        "fixes": [len(known.fixes), len(track.fixes)],
        "last fix": [_time(known), _time(track)],
        "fixes revised": [0, len(set(known.fixes) - set(track.fixes))],
    }
    return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}


def _time(track: Track) -> str:
    return f"{track.end:%Y-%m-%d %H:%M} UTC"
