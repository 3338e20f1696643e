"""Tell a list of platforms from a table that only names them, or names something else."""

import re

from fleet.platforms.names import words_of
from toolkit.tables.limits import listed, shown
from toolkit.tables.table import Table

_OF_A_STRUCTURE = {
    "type",
    "installed",
    "first_production",
    "start_up",
    "removed",
    "deck_height_m",
    "legs",
    "manned",
}
_OF_A_PLACE = {
    "key",
    "operator",
    "area",
    "latitude",
    "latitude_d",
    "x",
    "water_depth_m",
    "status",
    "region",
    "wells",
}
_OF_ANOTHER_THING = re.compile(
    r"(inc|citation|violation|penalty|incident|accident|injury|spill|insp|inspection|permit|invoice"
    r"|api|api well|well|borehole|spud|segment|pipeline|ppl|storm|cyclone|vessel|flight|sample|event"
    r"|issue|report|work order)( \w+)? (number|num|no|id|code|date|time|name|type)"
    r"|iso time|mmsi|sid|timestamp|wmo \w+"
)
_WHEN = re.compile(r"(^| )(date|time|datetime|month|year|day)( |$)")
ANSWERS = {"platforms": "Each row is a platform"}


def ask_if_not_platforms(table: Table) -> None:
    """Ask whether the rows are platforms, where the table's headings or its repeated names suggest not."""
    unused = {
        heading.title: " ".join(words_of(heading.text)) for heading in table.headings if not heading.column
    }
    described = len(_OF_A_STRUCTURE & table.values.keys())
    foreign = [title for title, words in unused.items() if _OF_ANOTHER_THING.fullmatch(words)]
    if not unused:
        return
    dated = [title for title, words in unused.items() if _WHEN.search(words)]
    # A list of platforms may well give one such thing for each, such as the date of its inspection.
    if len(foreign) > described + (not _repeats(table)):
        why = f"It has {listed(map(shown, foreign), 3)}"
    elif not described and dated and _repeats(table):
        why = f"It repeats names, each with a {shown(dated[0])}"
    elif (
        len(unused) > 2
        and not described
        and not _OF_A_PLACE & table.values.keys()
        and not {"complex", "sodir_id"} & table.values.keys()
    ):
        why = "It has names"
    else:
        return
    if not table.settings.offer("rows", "What the rows are", ANSWERS).chosen:
        table.settings.ask(
            "rows",
            f"This does not look like a list of platforms. {why}, and little that describes a structure.",
        )


def _repeats(table: Table) -> bool:
    """Whether a quarter of the rows repeat what identifies an earlier one."""
    names = ("name", "key", "complex", "structure_number", "sodir_id", "area", "block")
    identities = list(zip(*(table.values[name] for name in names if name in table.values), strict=True))
    return 4 * len(set(identities)) <= 3 * len(identities)
