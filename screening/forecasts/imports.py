"""Importing advisories. Each is kept beside its storm, and none changes a best track."""

from dataclasses import dataclass, field

from fleet.accounts.models import User
from fleet.importing.kinds import Kind, Recognition, register
from fleet.importing.plans import Entry, Plan
from fleet.storms.readers import atcf
from fleet.storms.readers.lines import Reading, first_lines, split_lines
from reliability.schema import Progress, Refusal
from screening.forecasts import recording
from screening.forecasts.models import Advisory
from screening.forecasts.readers import deck, text
from screening.forecasts.readers.issued import Issued
from toolkit.tables.archives import File, contents_of, files_in, is_read_me
from toolkit.tables.settings import Options
from toolkit.tables.table import RowProblem
from toolkit.tables.text import TextFile, decode

MAX_ADVISORIES = 2_000
NONE_FOUND = (
    "This holds no official forecast. Mudline reads NHC’s forecast/advisory, which has lines like “FORECAST "
    "VALID 31/0600Z 23.4N 84.4W”, and a-decks with OFCL lines. "
    "The public advisory and the discussion will not do."
)


@dataclass
class Found:
    """The advisories in a file, and the bad lines that spoiled any others."""

    advisories: list[Issued] = field(default_factory=list)
    problems: list[RowProblem] = field(default_factory=list)


@register
class Forecasts(Kind):
    """The kind of file that holds official forecasts. Only a regulator imports it."""

    name, title = "forecasts", "Forecasts"
    help = (
        "NHC’s forecast/advisory, as text or in its web page or RSS feed; or an ATCF a-deck. "
        "Every advisory is kept, apart from the storm’s best track."
    )
    next_page = "/forecasts/"

    def allows(self, user: User) -> bool:
        return user.is_regulator

    def recognize(self, content: bytes, options: Options) -> Recognition:
        start = TextFile(_data_files(content)[0], check_all=False).start
        return Recognition(own_format=_is_deck(start) or text.recognizes(start))

    def read(self, content: bytes, options: Options, progress: Progress) -> Found:
        whole, files = Found(), _data_files(content)
        for name, packed in contents_of(files):
            found = found_in(decode(packed))
            whole.advisories += found.advisories
            whole.problems += [
                each._replace(column=name if len(files) > 1 else "") for each in found.problems
            ]
        if not (whole.advisories or whole.problems):
            raise Refusal(NONE_FOUND)
        return whole

    def plan(self, read: Found, user: User) -> Plan:
        if len(read.advisories) > MAX_ADVISORIES:
            raise Refusal(f"The file has more than the limit of {MAX_ADVISORIES:,} advisories.")
        plan = Plan(problems=list(read.problems))
        for line, advisory, changes in recording.compared(read.advisories):
            entry = Entry(line, f"{advisory.storm}, {advisory.issued:%Y-%m-%d %H:%M} UTC", advisory, changes)
            if advisory.pk and not changes:
                plan.unchanged += 1
            else:
                (plan.changed if advisory.pk else plan.new).append(entry)
        if any(each.number is None for each in read.advisories):
            plan.notes.append(
                "An a-deck does not number its advisories, so they are counted, and may differ from NHC’s."
            )
        return plan

    def apply(self, plan: Plan, user: User, source: str) -> None:
        advisories: list[Advisory] = [entry.record for entry in (*plan.new, *plan.changed)]
        recording.save_advisories(advisories, user, source)


def found_in(content: str) -> Found:
    """The advisories in the text of one file, of either format."""
    reading, advisories = Reading(), []
    if _is_deck(content):
        return Found(deck.read(split_lines(content), reading), reading.problems)
    for lines in text.advisories_in(content):
        try:
            advisories.append(text.read(lines))
        except Refusal as refusal:
            place, message = refusal.problems[0]
            reading.refuse(int(place.removeprefix("line ")), message)
    return Found(advisories, reading.problems)


def _is_deck(start: str) -> bool:
    """Whether it begins with forecasts. A best track with a stray one is refused as a best track."""
    lines = list(first_lines(start))
    return 2 * sum(map(atcf.is_forecast, lines)) > len(lines)


def _data_files(content: bytes) -> list[File]:
    files = files_in(content)
    return [file for file in files if file.name.endswith((".html", ".xml")) or not is_read_me(file)] or files
