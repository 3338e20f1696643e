"""A platform's published figures, the idle badge, and the list of public files to get."""

from typing import Any, NamedTuple

from django import template
from django.template.context import RequestContext

from fleet.platforms.display import shown, title_of
from fleet.platforms.models import Platform
from fleet.wells.figures import COUNTS, RATES
from fleet.wells.idle import IDLE_RULE, idle_filter
from fleet.wells.master import FIELDS
from fleet.wells.models import Published
from toolkit.web.tags import day

register = template.Library()


class Fact(NamedTuple):
    title: str
    value: str
    source: str
    instead: str
    """What the record says, where someone has changed it since."""


@register.inclusion_tag("wells/published_facts.html")
def published_facts(platform: Platform) -> dict[str, Any]:
    """A card of what BSEE's files say of a standing platform, each figure with its source and date."""
    published = Published.objects.filter(platform=platform).first() if platform.in_place else None
    if not published:
        return {}
    facts = [
        Fact(
            "Open wells" if name == "wells" else title_of(name),
            shown(name, value),
            _source(name, published),
            "" if getattr(platform, name) == value else shown(name, getattr(platform, name)),
        )
        for name in (*COUNTS, *RATES, *FIELDS)
        if (value := published.figures.get(name)) is not None
    ]
    is_idle = published.idle and Platform.objects.filter(idle_filter(), pk=platform.pk).exists()
    return {"facts": facts, "published": published, "is_idle": is_idle, "rule": IDLE_RULE}


def _source(name: str, published: Published) -> str:
    if name in FIELDS:
        return "BSEE’s platform master" + f", revised {day(published.revised)}" * bool(published.revised)
    if name in RATES and published.produced_from and published.produced_to:
        months = dict.fromkeys(f"{each:%b %Y}" for each in (published.produced_from, published.produced_to))
        return f"BSEE’s monthly production, {' to '.join(months)}"
    source = "BSEE’s boreholes" + f", up to {day(published.wells_as_of)}" * bool(published.wells_as_of)
    return f"{source}: no open well has reported any" if name in RATES else source


@register.inclusion_tag("wells/idle_badge.html")
def idle_badge(is_idle: bool) -> dict[str, Any]:
    """The badge of an idle platform, or nothing."""
    return {"is_idle": is_idle, "rule": IDLE_RULE}


@register.inclusion_tag("wells/public_files.html", takes_context=True)
def public_files(context: RequestContext) -> dict[str, Any]:
    """For a regulator, a card of the public files to get, and what each adds."""
    return {"is_shown": context["user"].is_regulator}
