"""Every route of the site, filled in with the records of `used_site`."""

import re
from functools import cache
from itertools import product
from urllib.parse import urlsplit

from django.apps import apps
from django.urls import get_resolver
from django.utils.regex_helper import normalize

from reliability.analyses import ANALYSES
from screening.policies.sections import sections

JOB = "jobs.Job"
RECORDS = {
    "account": "accounts.ApiToken",
    "alternatives": "decisions.Alternative",
    "analyses": JOB,
    "assessments": "assessments.Assessment",
    "attachments": "inspections.Attachment",
    "bathymetry": "storms.Bathymetry",
    "budget": JOB,
    "budget-plans": JOB,
    "calibrations": JOB,
    "capacities": "storms.Capacity",
    "events": "inspections.Event",
    "findings": "inspections.Finding",
    "fleet-runs": JOB,
    "hindcasts": "storms.Hindcast",
    "imports": "importing.Upload",
    "inspections": "inspections.Inspection",
    "jobs": JOB,
    "loss-counts": "storms.LossCount",
    "observations": "storms.Observation",
    "organizations": "accounts.Organization",
    "platforms": "platforms.Platform",
    "priority-lists": "priorities.PriorityList",
    "risk": "risk.AddedCatalogue",
    "sign-in": "accounts.User",
    "sites": "sites.Site",
    "storms": "storms.Storm",
    "surveys": "storms.Survey",
    "tokens": "accounts.ApiToken",
    "transfers": "platforms.Transfer",
    "users": "accounts.User",
}
"""What the id in a route stands for, by the route's first word. A new word must be added here."""
OTHER_VALUES = {
    "name": ["gulf-of-mexico"],
    "number": [1],
    "slug": list(sections()),
    "kind": list(ANALYSES),
    "token": ["wrong"],
}
FILE_TYPES = ("csv", "xlsx", "json", "pdf")


class Route:
    def __init__(self, pattern):
        self.pattern = re.compile(pattern)
        (self.template, self.names), *_ = normalize(pattern)
        self.is_api = self.template.startswith("api/")
        self.subject = self.template.removeprefix("api/v1/").split("/")[0]

    def __repr__(self):
        return f"/{self.template}"

    def ids(self):
        return list(apps.get_model(RECORDS[self.subject]).objects.order_by("pk").values_list("pk", flat=True))

    def urls(self, ids=None):
        values = OTHER_VALUES | {"format": FILE_TYPES, "extension": FILE_TYPES}
        if "pk" in self.names:
            values["pk"] = self.ids() if ids is None else ids
        choices = product(*(values[name] for name in self.names))
        paths = (self.template % dict(zip(self.names, choice, strict=True)) for choice in choices)
        return [f"/{path}" for path in paths if self.pattern.fullmatch(path)]


def routes(patterns=None, prefix=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + entry.pattern.regex.pattern.lstrip("^")
        if hasattr(entry, "url_patterns"):
            yield from routes(entry.url_patterns, pattern)
        else:
            yield Route(pattern)


def route_of(url):
    path = urlsplit(url).path.removeprefix("/")
    return next(route for route in _all_routes() if route.pattern.fullmatch(path))


@cache
def _all_routes():
    return list(routes())
