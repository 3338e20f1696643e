"""What other apps' pages show of forecasts, and how chances and times are written."""

from typing import Any

from django import template

from fleet.storms.models import Storm
from screening.forecasts import wording
from screening.forecasts.models import Advisory
from toolkit.web.tags import tab

register = template.Library()
register.filter(wording.chance)
register.filter(wording.moment)
register.filter(wording.sampled_chance)
register.filter(wording.expected)


@register.inclusion_tag("forecasts/banners.html", takes_context=True)
def forecast_banners(context: template.RequestContext) -> dict[str, Any]:
    """A notice for each live storm or drill."""
    advisories = Advisory.objects.visible_to(context.request.user)  # type: ignore[arg-type]
    return {"advisories": advisories.live().newest_of_each_storm()}


@register.simple_tag(takes_context=True)
def forecast_tab(context: template.RequestContext, storm: Storm) -> str:
    """The tab that leads to a storm's forecast, if it has one."""
    return tab(context, "Forecast", "storm-forecast", storm.pk) if storm.advisories.exists() else ""
