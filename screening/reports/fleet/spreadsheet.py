"""The ranking as a spreadsheet: plain headings, and numbers that stay numbers."""

from collections.abc import Callable, Iterator
from operator import itemgetter
from typing import Any

from django.utils import timezone

from fleet.platforms.choices import StructureType
from screening.assessments.reviews.status import STATUSES
from screening.reports.fleet.selection import Selection
from screening.verdicts import verdict_words
from toolkit.units import METRES_IN, length_unit

Row = dict[str, Any]
_TYPES = dict(StructureType.choices)


def ranking_table(selection: Selection) -> tuple[list[str], Iterator[list[Any]]]:
    """The ranking's headings, and its rows as a stream."""
    # The rows are streamed after the request has ended, and its unit with it.
    day, unit = selection.day or timezone.localdate(), length_unit()
    filters = "; ".join(selection.filters_in_words()) or None
    columns: dict[str, Callable[[Row], Any]] = {
        "Rank": itemgetter("rank"),
        "Platform": itemgetter("label"),
        "Key": itemgetter("key"),
        "Operator": itemgetter("operator"),
        "Verdict": lambda row: verdict_words(row["verdict"], row["provisional"], row["destroyed"]),
        "RSR": itemgetter("rsr"),
        "Likely RSR from": itemgetter("rsr_low"),
        "Likely RSR to": itemgetter("rsr_high"),
        "Required RSR": itemgetter("required_rsr"),
        "Short by (%)": lambda row: row["shortfall"] and 100 * row["shortfall"],
        "Consequence (Cf)": itemgetter("cf"),
        "Probability of failure a year": itemgetter("annual_pf"),
        "Level": itemgetter("level"),
        "Hazard": itemgetter("hazard"),
        "Outdated by": lambda row: row["outdated_by"] or None,
        "Review": lambda row: STATUSES.get("submitted" if row["awaiting_review"] else row["reviewed"]),
        "Open findings today": itemgetter("open_findings"),
        "Significant findings open": itemgetter("open_damage"),
        "Self-declared RSR": lambda row: {True: "Yes", False: "No"}.get(row["self_declared"]),
        "Type": lambda row: _TYPES.get(row["type"]),
        "Installed": itemgetter("installed"),
        f"Water depth ({unit})": lambda row: (m := row["water_depth_m"]) and round(m / METRES_IN[unit], 2),
        "Manned": lambda row: {True: "Yes", False: "No"}.get(row["manned"]),
        "Policy": itemgetter("policy"),
        "Policy version": itemgetter("policy_version"),
        "Standing on": lambda row: day,
        "Filters": lambda row: filters,
    }
    return list(columns), ([cell(row) for cell in columns.values()] for row in selection.ranked())
