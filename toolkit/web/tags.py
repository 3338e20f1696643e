"""Filters and tags that every template has."""

from collections.abc import Sized
from datetime import date
from decimal import Decimal

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString

from toolkit import units

register = template.Library()
register.simple_tag(units.length_unit, name="length_unit")
register.filter(units.in_readers_lengths)
MISSING = "–"


@register.filter
def length(value: float | Sized | None, digits: int = 0) -> str | int:
    """Metres in the reader's unit. It shadows Django's own filter, so it counts a collection as that does."""
    return len(value) if isinstance(value, Sized) else units.format_length(value, digits)


@register.filter
def number(value: float | None, digits: int = 0) -> str:
    """A number with thousands separators and `digits` decimals, or a dash for none."""
    return f"{value:,.{digits}f}" if isinstance(value, int | float) else MISSING


@register.filter
def two_figures(value: float | None) -> str:
    """A number to two significant figures, with no exponent: 0.0034, 2.4 or 1,300."""
    if not isinstance(value, int | float):
        return MISSING
    return f"{Decimal(f'{value:.2g}'):,f}"


@register.simple_tag
def odds_range(low: float | None, high: float | None) -> str:
    """The range to set beside "1 in 40", from two chances: "12–530". Past a million it ends in "+"."""
    if not isinstance(low, float) or not isinstance(high, float):
        return MISSING
    ends = [two_figures(1 / chance) if chance > 1e-6 else "1,000,000+" for chance in (high, low)]
    return "–".join(dict.fromkeys(ends))


@register.filter
def likelihood(chance: float | None) -> str:
    """A chance as a whole percentage that never claims certainty: "<1%", "37%" or ">99%"."""
    if not isinstance(chance, int | float):
        return MISSING
    return "<1%" if chance < 0.005 else ">99%" if chance > 0.995 else f"{chance:.0%}"


@register.filter
def percent(share: float | None) -> str:
    """A share as a whole percentage, or a dash for none."""
    return f"{share:.0%}" if isinstance(share, int | float) else MISSING


@register.filter
def probability(value: float | None) -> str:
    """A probability to two significant figures: 0.023, or 7.2 × 10⁻⁶."""
    if not isinstance(value, int | float):
        return MISSING
    if value == 0 or value >= 0.001:
        return f"{value:.2g}"
    mantissa, exponent = f"{value:.1e}".split("e")
    raised = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{mantissa}\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}10{raised}"


@register.filter
def day(value: date | None) -> str:
    """A date as "3 Apr 1985", or a dash for none."""
    return f"{value.day} {value:%b %Y}" if value else MISSING


@register.filter
def words(code: str | None) -> str:
    """A code with spaces for its underscores, or a dash for none."""
    return code.replace("_", " ") if code else MISSING


@register.simple_tag(takes_context=True)
def tab(
    context: template.RequestContext, title: str, route: str, *args: object, also: str = ""
) -> SafeString:
    """A tab's link, marked if its page is the current one.

    `also` names the other routes whose pages open under this tab.
    """
    url, match = reverse(route, args=args), context.request.resolver_match
    return nav_link(title, url, context.request.path == url or bool(match and match.url_name in also.split()))


def nav_link(title: str, url: str, is_current: bool) -> SafeString:
    """A link of a menu or a row of tabs, marked where it is the current page."""
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, "page" if is_current else "false", title)


@register.simple_tag(takes_context=True)
def sortable(context: template.RequestContext, title: str, name: str, style: str = "") -> SafeString:
    """A column heading that sets `?ordering=`, and reverses it on a second click."""
    query = context.request.GET.copy()
    order, sign = {name: ("ascending", " ↑"), f"-{name}": ("descending", " ↓")}.get(
        query.get("ordering", ""), ("none", "")
    )
    query["ordering"] = f"-{name}" if order == "ascending" else name
    query.pop("page", None)
    heading = '<th class="{}" aria-sort="{}"><a href="?{}">{}</a>{}</th>'
    return format_html(heading, style, order, query.urlencode(), title, sign)
