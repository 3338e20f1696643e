"""The duty officer's briefing: one page of PDF."""

from django.utils import timezone
from reportlab.platypus import KeepInFrame

from fleet.accounts.models import User
from screening.forecasts import remarks
from screening.forecasts.chart import for_paper, forecast_map
from screening.forecasts.evacuation import WHOM, evacuation_order, whom_by_default
from screening.forecasts.situation import Situation
from screening.forecasts.wording import DRILL, NOT_OFFICIAL, chance, moment, sampled_chance
from toolkit.pdf import blocks
from toolkit.pdf.chart import VectorChart
from toolkit.pdf.page import HEIGHT, WIDTH, typeset
from toolkit.pdf.tables import grid
from toolkit.pdf.text import SMALL, paragraph, style
from toolkit.presentation import Tone
from toolkit.web.tags import number

LISTED = 10


def briefing(situation: Situation, user: User, lead_hours: float) -> bytes:
    advisory = situation.advisory
    # Shrunk if need be, since a second sheet is the one that gets left in the printer.
    page = KeepInFrame(WIDTH, HEIGHT, list(_story(situation, user, lead_hours)), mode="shrink")
    footer = DRILL if advisory.is_drill else "This is no official forecast."
    return typeset([page], f"Storm briefing: {advisory}", f"Made {timezone.now():%Y-%m-%d %H:%M} UTC", footer)


def _story(situation: Situation, user: User, lead_hours: float) -> blocks.Story:
    advisory, totals = situation.advisory, situation.totals
    whose = "All operators" if user.sees_everything else f"Platforms of {user.organization}"
    yield from blocks.title(str(advisory), f"{whose}. {remarks.storm_now(situation)}")
    lines = remarks.summary(situation)
    daily = {"barrels of oil": totals.oil_bbl_per_day, "thousand cubic feet of gas": totals.gas_mcf_per_day}
    if produced := [f"{number(amount)} {what}" for what, amount in daily.items() if amount]:
        lines.append(f"In the path each day: {' and '.join(produced)}.")
    yield blocks.callout(remarks.headline(situation), [" ".join(lines)], Tone())
    yield paragraph(
        f"{DRILL} {NOT_OFFICIAL}" if advisory.is_drill else NOT_OFFICIAL, style(9, bold=True, spaceAfter=4)
    )
    yield VectorChart(for_paper(forecast_map(situation)), WIDTH)
    whom = whom_by_default(situation)
    if calls := evacuation_order(situation, lead_hours, whom):
        first = f"the first {LISTED} of {len(calls):,}" if len(calls) > LISTED else f"all {len(calls)}"
        title = f"Order of evacuation, {lead_hours:g} hours before the gales. {WHOM[whom]}: {first}"
        yield paragraph(title, style(10, bold=True, spaceBefore=4))
        rows = [
            [
                f"{call.rank}. {call.line.platform.label[:30]}",
                "At once" if call.is_due else moment(call.leave_by),
                moment(call.line.gales_from),
                sampled_chance(call.line.chance_hurricane_winds),
                *map(chance, (call.line.chance_wave_in_deck, call.line.chance_destroyed)),
            ]
            for call in calls[:LISTED]
        ]
        headings = (
            "Platform",
            "Start by (UTC)",
            "Gales from (UTC)",
            "Hurricane winds",
            "Waves in deck",
            "Destroyed",
        )
        yield grid(headings, rows, (0, 1, 2), size=8)
    if advisory.previous:
        yield paragraph(
            f"Since advisory {advisory.previous.number}. {' '.join(remarks.changes(situation))}", style(8.5)
        )
    yield paragraph(
        " ".join(
            ["The map shades each platform by its chance of being destroyed.", *remarks.cautions(situation)]
        ),
        SMALL,
    )
