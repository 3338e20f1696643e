"""How a storm's pages write chances and expected counts."""

from django import template

from reliability.hazard.reasons import chance_in_words

register = template.Library()


@register.filter
def storm_chance(chance: float | None) -> str:
    """A chance as a percentage, or "No figure"."""
    return "No figure" if chance is None else chance_in_words(chance)


@register.filter
def expected(count: float) -> str:
    """An expected number of platforms: whole from 10 up, and never written as none."""
    return "under 0.1" if count < 0.095 else f"{count:,.{int(count < 9.95)}f}"


@register.filter
def or_by_chance(limit_percent: float) -> str:
    """The end of a survey rule that has a limit on the chance of loss; nothing where that is off."""
    return f", or over {limit_percent:g}% likely to be destroyed" if limit_percent < 100 else ""
