"""A priority list on paper: its lines, the overrides with their reasons, and the signatures."""

from reportlab.platypus import KeepTogether

from fleet.accounts.models import User
from screening.priorities.models import Line, PriorityList
from screening.reports import wording
from screening.risk.wording import LEFT_OUT, dollars, one_in
from screening.verdicts import verdict_cell
from toolkit.pdf import blocks
from toolkit.pdf.blocks import Story
from toolkit.pdf.page import typeset
from toolkit.pdf.tables import facts, grid
from toolkit.pdf.text import SMALL, paragraph
from toolkit.web.tags import MISSING, day, percent

_KEY = "“=” marks a tie, and * an override. Provisional verdicts rest on assumptions, and are not findings."
_HEADINGS = (
    "Place",
    "Platform",
    "Operator",
    "Verdict",
    "Short by",
    "Chance of loss a year",
    "Expected loss a year",
    "Risk to life a year",
)


def priority_list_report(frozen: PriorityList, user: User) -> bytes:
    """Typeset the lines that a user may see, as a PDF. `frozen` must be a list that they may see."""
    title = f"{'Withdrawn: ' * bool(frozen.withdrawn_at)}{frozen.title}"
    return typeset(_story(frozen, user), title, f"Frozen {wording.moment(frozen.frozen_at)}", wording.CAUTION)


def _story(frozen: PriorityList, user: User) -> Story:
    lines = list(frozen.lines.visible_to(user))
    yield from blocks.title(frozen.title, f"Priority list {frozen.pk}. {frozen.provenance}")
    if frozen.withdrawn_at:
        yield blocks.callout(f"Withdrawn on {day(frozen.withdrawn_at)}.", [frozen.withdrawn_because])
    if user.sees_everything:
        yield facts(frozen.facts())
    else:
        yield paragraph(f"Only the lines of {user.organization} are shown.")
    if rows := [_row(line) for line in lines if line.place]:
        yield from blocks.section("The list")
        yield paragraph(f"{_KEY} {LEFT_OUT}", SMALL)
        yield grid(_HEADINGS, rows, (1, 2, 3), size=7.5)
    if overrides := [[line.label, line.override, line.reason] for line in lines if line.reason]:
        yield from blocks.section("Overrides")
        yield grid(["Platform", "Override", "Reason"], overrides, (0, 1, 2))
    if user.sees_everything:
        yield KeepTogether([blocks.heading("Signatures"), blocks.signatures(["Prepared by", "Approved by"])])


def _row(line: Line) -> list[str]:
    verdict = verdict_cell(line.verdict, line.provisional, line.destroyed)
    return [
        line.place_words + "*" * bool(line.reason),
        f"{line.label} ({line.key})" if line.key else line.label,
        line.operator_name or MISSING,
        f"{verdict}; open damage" if line.open_damage and not line.destroyed else verdict,
        percent(line.short_by),
        one_in(line.annual_chance),
        dollars(line.expected_loss_million),
        one_in(line.risk_to_life),
    ]
