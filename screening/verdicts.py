"""A verdict's words and colours, for every page, chart, report and spreadsheet."""

from typing import Any

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from toolkit.presentation import Tone, Washed

register = template.Library()

VERDICT_COLOURS = {"acceptable": "#0072b2", "marginal": "#e69f00", "unacceptable": "#b83a00"}
VERDICT_WASHES = {"acceptable": "#e2f0f9", "marginal": "#fdf2d6", "unacceptable": "#fbe4da"}
VERDICT_INKS = {"acceptable": "#005585", "marginal": "#6d4a00", "unacceptable": "#962f00"}
PROVISIONAL_COLOUR = "#6b7983"
"""A provisional verdict is a guess from the register, so it never wears a finding's colour."""


@register.simple_tag
def verdict_words(
    verdict: str | None, provisional: bool | None = False, destroyed: bool | None = False
) -> str:
    """A verdict as it is written: "Marginal", "Provisionally marginal", "No score" or "Destroyed"."""
    if destroyed:
        return "Destroyed"
    if not verdict:
        return "No score"
    return f"Provisionally {verdict}" if provisional else verdict.capitalize()


@register.simple_tag
def verdict_badge(verdict: str | None, provisional: bool = False) -> SafeString:
    """A verdict's words on its colour, for a page. A provisional one is grey, by its class."""
    classes = ["badge", verdict, "provisional" if verdict and provisional else None]
    words = verdict_words(verdict, provisional)
    return format_html('<span class="{}">{}</span>', " ".join(filter(None, classes)), words)


@register.simple_tag
def standing_badges(standing: Any, loss: Any = None) -> SafeString:
    """A standing's verdict, with a badge for each thing that qualifies it. `standing` may be missing."""
    if loss or (standing and standing.destroyed):
        return format_html('<span class="badge destroyed">{}</span>', verdict_words(None, destroyed=True))
    if not standing:
        return verdict_badge(None)
    marks = (
        (standing.open_damage, "badge error", "Open damage"),
        (standing.outdated_by, "badge flag", "Outdated"),
        (standing.self_declared, "badge", "Self-declared"),
    )
    badges = format_html_join(
        "", ' <span class="{}">{}</span>', (mark for applies, *mark in marks if applies)
    )
    return verdict_badge(standing.verdict, standing.provisional) + badges


def verdict_cell(
    verdict: str | None, provisional: bool | None = False, destroyed: bool | None = False
) -> str:
    """A verdict's words on its colour, for a printed table."""
    words = verdict_words(verdict, provisional, destroyed)
    return Washed(words, VERDICT_WASHES[verdict]) if verdict and (destroyed or not provisional) else words


def verdict_tone(verdict: str, provisional: bool = False) -> Tone:
    """The colours of a printed box that states this verdict."""
    return Tone() if provisional else Tone(VERDICT_COLOURS[verdict], VERDICT_WASHES[verdict])
