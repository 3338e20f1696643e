"""Reports as files, for the pages and the API alike."""

from collections.abc import Mapping

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from screening.dashboard.selection import Selection
from screening.priorities.models import PriorityList
from screening.reports.fleet.spreadsheet import ranking_table
from toolkit.web.downloads import table_download

PDF = "application/pdf"


def platform_download(platform: Platform, user: User) -> HttpResponse:
    """A platform's report, as a PDF to save."""
    # ReportLab and its fonts are slow to load, and most processes never need them.
    from screening.reports.platform.report import platform_report

    name = slugify(platform.label)[:60] or f"platform-{platform.pk}"
    return _pdf(f"{name}-{timezone.localdate()}", platform_report(platform, user))


def fleet_download(extension: str, user: User, filters: Mapping[str, str]) -> HttpResponseBase:
    """The report on the platforms that `filters` pick: a PDF, or the ranking as a spreadsheet."""
    from screening.reports.fleet.report import fleet_report

    selection = Selection(user, filters).checked()
    name = f"fleet-report-{selection.day or timezone.localdate()}"
    if extension == "pdf":
        return _pdf(name, fleet_report(selection))
    return table_download(extension, name, *ranking_table(selection))


def priority_list_download(frozen: PriorityList, user: User) -> HttpResponse:
    """A priority list, as a PDF of the lines that the user may see."""
    from screening.reports.priority_list import priority_list_report

    return _pdf(f"priority-list-{frozen.pk}", priority_list_report(frozen, user))


def _pdf(name: str, content: bytes) -> HttpResponse:
    saved_as = content_disposition_header(True, f"{name}.pdf")
    return HttpResponse(content, content_type=PDF, headers={"Content-Disposition": saved_as})
