"""A platform's risk in words, in the reader's unit."""

from django.utils.text import capfirst

from reliability.waves.area import Area
from screening.risk.models import NoFigure, PlatformRisk
from toolkit.units import format_length

LEFT_OUT = "Storm waves only: mudslides, collisions, fire and earthquakes are left out."
NOTABLE_SHARE = 0.1
"""A cause is named if it accounts for this share of the chance."""
RAREST = 1e-6


def one_in(chance: float | None) -> str:
    """A chance as odds, to two significant figures: "1 in 340"."""
    if chance is None:
        return "–"
    if chance < RAREST:
        return "less than 1 in a million" if chance else "none"
    return f"1 in {_two_figures(1 / chance)}"


def dollars(million: float | None) -> str:
    """Millions of dollars, to two significant figures: "$34,000" or "$1.2 million"."""
    if million is None:
        return "–"
    if million >= 0.995:
        return f"${_two_figures(million)}\N{NO-BREAK SPACE}million"
    return f"${_two_figures(round(million * 1e6))}"


def reason_of(risk: PlatformRisk) -> str:
    """Why a platform has its chance of loss, or why it has none."""
    facts = risk.facts or {}
    if risk.no_figure:
        sentences = [NoFigure(risk.no_figure).label]
    else:
        sentences = [_strength_against_waves(facts), _causes(facts)]
    if facts.get("in_earthquakes") and risk.no_figure != NoFigure.DESTROYED:
        sentences.append("Its earthquake assessment counts in its verdict, but not in its chance of loss.")
    return " ".join(filter(None, sentences))


def area_in_words(area: Area) -> str:
    """An area's edges, as "25.5°N to 30.75°N and 98°W to 84.5°W"."""
    south, north = (f"{abs(edge):g}°{'NS'[edge < 0]}" for edge in (area.south, area.north))
    turned = ((edge + 180) % 360 - 180 for edge in (area.west, area.east))
    west, east = (f"{abs(edge):g}°{'EW'[edge < 0]}" for edge in turned)
    return f"{south} to {north} and {west} to {east}"


def _source(facts: dict) -> str:
    if not facts.get("level"):
        return "its provisional strength"
    return f"its {'unreviewed ' * facts.get('unreviewed', 0)}Level {facts['level']} assessment"


def _strength_against_waves(facts: dict) -> str:
    wave = format_length(facts.get("wave_100_m", 0), 1)
    if failing := facts.get("failing_wave_m"):
        fails = f"a wave of {format_length(failing, 1)} has an even chance of destroying it"
    else:
        fails = "no wave that this water can hold is likely to destroy it"
    return f"By {_source(facts)}, {fails}; the 100-year storm brings waves of {wave}."


def _causes(facts: dict) -> str:
    causes = []
    if (share := facts.get("findings_share", 0)) >= 0.01:
        causes.append(f"what inspections found makes up {share:.0%} of its chance")
    if facts.get("deck_share", 0) >= NOTABLE_SHARE and (years := facts.get("deck_return_years")):
        deck = f"{'assumed ' * facts.get('deck_assumed', 0)}{format_length(facts.get('deck_m', 0), 1)} deck"
        often = f"about once in {_two_figures(round(years))} years" if years >= 1.5 else "every year"
        causes.append(f"crests reach its {deck} {often}")
    if facts.get("survival_share", 0) >= NOTABLE_SHARE and facts.get("worst_storm"):
        wave = format_length(facts["worst_wave_m"], 1)
        causes.append(f"surviving {wave} waves in {facts['worst_storm']} counts in its favour")
    return f"{capfirst('; '.join(causes))}." if causes else ""


def _two_figures(value: float) -> str:
    rounded = float(f"{value:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{rounded:g}"
