"""The ranking as a spreadsheet: plain headings, and numbers that stay numbers."""

from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import Any

from django.utils import timezone

from screening.assessments.reviews.status import STATUSES
from screening.dashboard.ranking import MEASURES
from screening.dashboard.selection import Selection
from screening.policies.models import PolicyVersion
from screening.reports.fleet.findings import open_findings
from screening.verdicts import verdict_words
from toolkit.units import METRES_IN, length_unit

Cell = Callable[[Any], Any]
_YES_NO: dict[bool | None, str] = {True: "Yes", False: "No"}


def ranking_table(selection: Selection) -> tuple[list[str], Iterator[list[Any]]]:
    """The ranking's headings, and its rows as a stream."""
    # The rows are streamed after the request has ended, and its unit with it.
    day, unit = selection.day or timezone.localdate(), length_unit()
    filters, findings = "; ".join(selection.filters_in_words()) or None, open_findings(selection)
    policies = PolicyVersion.objects.defer("document").in_bulk()
    columns: dict[str, Cell] = {
        "Rank": attrgetter("place.rank"),
        "Platform": attrgetter("label"),
        "Key": attrgetter("key"),
        "Operator": lambda p: p.operator and p.operator.name,
        "Verdict": lambda p: verdict_words(_shown("verdict")(p), _shown("provisional")(p), p.place.destroyed),
        "Chance of loss a year": attrgetter("yearly.annual_chance"),
        "90% range from": attrgetter("yearly.annual_chance_low"),
        "90% range to": attrgetter("yearly.annual_chance_high"),
        "Expected loss a year ($ million)": attrgetter("yearly.expected_loss_million"),
        "Risk to life a year": attrgetter("yearly.risk_to_life"),
        "Chance of belonging in the first 50": lambda p: p.in_first and round(p.in_first, 3),
        "RSR": _shown("rsr"),
        "Likely RSR from": _shown("rsr_low"),
        "Likely RSR to": _shown("rsr_high"),
        "Required RSR": _shown("required_rsr"),
        "Short by (%)": lambda p: p.shown and 100 * p.shown.shortfall,
        "Consequence (Cf)": _shown("cf"),
        "Notional probability of failure a year": _shown("annual_pf"),
        "Level": _shown("level"),
        "Hazard": _shown("hazard"),
        "Outdated by": lambda p: _shown("outdated_by")(p) or None,
        "Review": lambda p: STATUSES.get("submitted" if _shown("awaiting_review")(p) else p.reviewed),
        "Open findings today": lambda p: findings.get(p.pk, 0),
        "Significant findings open": _shown("open_damage"),
        "Self-declared RSR": lambda p: _YES_NO.get(_shown("self_declared")(p)),
        "Type": lambda p: p.get_type_display() or None,
        "Installed": attrgetter("installed"),
        f"Water depth ({unit})": lambda p: p.water_depth_m and round(p.water_depth_m / METRES_IN[unit], 2),
        "Manned": lambda p: _YES_NO.get(p.manned),
        "Policy": lambda p: p.shown and policies[p.shown.policy_id].name,
        "Policy version": lambda p: p.shown and policies[p.shown.policy_id].number,
        "Standing on": lambda p: day,
        "Filters": lambda p: filters,
        "Ranked by": lambda p: MEASURES[selection.measure],
    }
    ranked = selection.platforms_at(selection.ranking.places())
    return list(columns), ([cell(platform) for cell in columns.values()] for platform in ranked)


def _shown(name: str) -> Cell:
    return lambda platform: getattr(platform.shown, name, None)
