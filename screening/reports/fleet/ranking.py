"""The ranking at the end of a fleet's PDF."""

from collections.abc import Callable
from itertools import groupby
from typing import Any

from screening.dashboard import answer
from screening.dashboard.ranking import RANKED
from screening.dashboard.selection import Selection
from screening.reports import wording
from screening.reports.fleet.findings import open_findings
from screening.risk.wording import dollars, one_in
from screening.verdicts import verdict_cell
from toolkit.pdf import blocks
from toolkit.pdf.blocks import Story
from toolkit.pdf.tables import grid
from toolkit.pdf.text import SMALL, paragraph
from toolkit.web.tags import MISSING, likelihood, number, percent

MAX_LISTED = 2_000
_KEY = (
    "“=” marks a tie. Flags: O, outdated; R, awaiting review; U, in effect, not reviewed; F, open findings "
    "today; D, significant damage open; S, self-declared RSR."
)
Columns = dict[str, Callable[[Any], str]]


def _shown(name: str, digits: int) -> Callable[[Any], str]:
    return lambda p: MISSING if p.place.destroyed else number(getattr(p.shown, name, None), digits)


_BY_SHORTFALL: Columns = {
    "RSR": _shown("rsr", 2),
    "Likely range": lambda p: wording.span(p.shown.rsr_low, p.shown.rsr_high) if p.shown else MISSING,
    "Required": _shown("required_rsr", 2),
    "Short by": lambda p: percent(p.shown.shortfall) if p.shown and p.shown.shortfall > 0 else MISSING,
    "Cf": _shown("cf", 2),
    "Level": _shown("level", 0),
}
_BY_RISK: Columns = {
    "RSR": _shown("rsr", 2),
    "Chance of loss a year": lambda p: one_in(p.yearly.annual_chance),
    "Expected loss a year": lambda p: dollars(p.yearly.expected_loss_million),
    "Risk to life a year": lambda p: one_in(p.yearly.risk_to_life),
}


def ranking(selection: Selection) -> Story:
    """The first `MAX_LISTED` platforms, in a table for each group."""
    yield from blocks.section(answer.ranked_by(selection), 200)
    if (total := len(selection.ranking)) > MAX_LISTED:
        yield paragraph(
            f"The first {MAX_LISTED:,} of {answer.platforms(total)}. The spreadsheet has them all."
        )
    yield paragraph(_KEY, SMALL)
    findings = open_findings(selection)
    columns: Columns = {
        "Rank": lambda p: str(p.place),
        "Platform": lambda p: p.label,
        "Operator": lambda p: str(p.operator or MISSING),
        "Verdict": lambda p: verdict_cell(
            p.shown and p.shown.verdict, p.shown and p.shown.provisional, p.place.destroyed
        ),
        **(_BY_SHORTFALL if selection.measure == "shortfall" else _BY_RISK),
        **({"In the first 50": lambda p: likelihood(p.in_first)} if selection.has_a_first_50 else {}),
        "Flags": lambda p: _flags(p, p.pk in findings),
    }
    listed = selection.platforms_at(selection.ranking.places(slice(MAX_LISTED)))
    for _, run in groupby(listed, lambda platform: platform.place.group):
        platforms = list(run)
        if platforms[0].place.group != RANKED or platforms[0].place.rank > 1:
            yield from blocks.subsection(platforms[0].place.heading)
        rows = [[cell(platform) for cell in columns.values()] for platform in platforms]
        yield grid(list(columns), rows, (1, 2, 3, len(columns) - 1), size=7)


def _flags(platform: Any, has_findings: bool) -> str:
    shown = platform.shown
    flags = {
        "O": shown and shown.outdated_by,
        "R": shown and shown.awaiting_review,
        "U": platform.reviewed == "unreviewed",
        "F": has_findings,
        "D": shown and shown.open_damage,
        "S": shown and shown.self_declared,
    }
    return "".join(letter for letter, holds in flags.items() if holds)
