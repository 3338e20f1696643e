"""A platform's risk card, and filters that put a risk in words."""

from typing import Any

from django import template

from fleet.platforms.models import Platform
from screening.risk import wording
from screening.risk.detail import risk_detail
from screening.risk.models import NoFigure

register = template.Library()
register.filter(wording.one_in)
register.filter(wording.dollars)
register.filter("risk_reason", wording.reason_of)


@register.inclusion_tag("risk/card.html", takes_context=True)
def risk_card(context: template.RequestContext, platform: Platform) -> dict[str, Any]:
    """The card of a platform's yearly risk. Its page loads the chart scripts."""
    detail = risk_detail(platform, user := context["request"].user)
    silent = detail.risk.no_figure in (NoFigure.GONE, NoFigure.DESTROYED)
    return {"platform": platform, "user": user, "detail": None if silent else detail}
