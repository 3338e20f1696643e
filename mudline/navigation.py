"""Which entry of the masthead a page belongs under."""

import re

from django import template
from django.urls import reverse
from django.utils.safestring import SafeString

from toolkit.web.tags import nav_link

register = template.Library()

# The first match wins. A job that has a page of its own belongs with its subject.
_SECTIONS = {
    "dashboard": r"$|(examples|priority-lists|risk)/|jobs/\d+/catalogue/",
    "platforms": r"(platforms|assessments|alternatives|organizations)/|jobs/\d+/what-if/",
    "inspections": r"(inspections|findings|events|repairs|modifications|triggers|attachments)/",
    "storms": r"(storms|surveys|hindcasts|forecasts|bathymetry)/",
    "sites": r"sites/",
    "analyses": r"analyses/",
    "budget": r"budget/",
    "policies": r"policies/|jobs/\d+/adoption/",
    "reviews": r"reviews/",
    "import": r"imports/|jobs/\d+/import/",
    "jobs": r"jobs/",
    "users": r"users/",
    "api:docs": r"api/",
    "account": r"account/",
}


def section_of(path: str) -> str | None:
    """The name of the route that heads the section to which a path belongs, if any."""
    return next((route for route, start in _SECTIONS.items() if re.match(f"/(?:{start})", path)), None)


@register.simple_tag(takes_context=True)
def section(context: template.RequestContext, title: str, route: str) -> SafeString:
    """A link of the masthead, marked if the current page is in its section."""
    return nav_link(title, reverse(route), section_of(context.request.path_info) == route)
