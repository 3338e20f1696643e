"""The pages' downloads of the reports."""

from django.http import HttpResponseBadRequest
from django.http.response import HttpResponseBase
from django.views.decorators.http import require_safe

from fleet.accounts.access import SignedIn
from fleet.platforms.views import platform_or_404
from reliability.schema import Refusal
from screening.priorities.views import list_or_404
from screening.reports.downloads import fleet_download, platform_download, priority_list_download


@require_safe
def platform_report(request: SignedIn, pk: int) -> HttpResponseBase:
    """Download a platform's report as a PDF."""
    return platform_download(platform_or_404(request, pk), request.user)


@require_safe
def priority_list_report(request: SignedIn, pk: int) -> HttpResponseBase:
    """Download a priority list as a PDF."""
    return priority_list_download(list_or_404(request, pk), request.user)


@require_safe
def fleet_report(request: SignedIn, extension: str) -> HttpResponseBase:
    """Download the report on the fleet that the query string filters, or answer 400 to a bad filter."""
    try:
        return fleet_download(extension, request.user, request.GET.dict())
    except Refusal as refusal:
        return HttpResponseBadRequest(str(refusal), content_type="text/plain; charset=utf-8")
