"""REST routes that download the reports."""

from django.http.response import HttpResponseBase
from django.urls import path, re_path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from fleet.accounts.access import ApiRequest
from fleet.accounts.models import M
from fleet.accounts.scoping import Scoped
from fleet.platforms.models import Platform
from screening.dashboard.ranking import MEASURES
from screening.priorities.models import PriorityList
from screening.register.filters import FleetFilter
from screening.reports.downloads import PDF, fleet_download, platform_download, priority_list_download
from toolkit.tables.writing import CONTENT_TYPES


class _Report(Scoped[M]):
    pagination_class = None

    def perform_content_negotiation(self, request: Request, force: bool = False) -> tuple[BaseRenderer, str]:
        # The address names the format, whatever the Accept header says.
        return super().perform_content_negotiation(request, force=True)


class PlatformReport(_Report[Platform]):
    queryset = Platform.objects.select_related("operator")

    @extend_schema(
        operation_id="platform_report", tags=["reports"], responses={(200, PDF): OpenApiTypes.BINARY}
    )
    def get(self, request: ApiRequest, pk: int) -> HttpResponseBase:
        """A PDF of one platform's verdict, inputs, calculation, findings and review, ready to sign."""
        return platform_download(self.get_object(), request.user)


class PriorityListReport(_Report[PriorityList]):
    queryset = PriorityList.objects.all()

    @extend_schema(
        operation_id="priority_list_report", tags=["reports"], responses={(200, PDF): OpenApiTypes.BINARY}
    )
    def get(self, request: ApiRequest, pk: int) -> HttpResponseBase:
        """A PDF of a priority list, with its overrides and their reasons, ready to sign."""
        return priority_list_download(self.get_object(), request.user)


class FleetReport(_Report[Platform]):
    queryset = Platform.objects.all()
    filterset_class = FleetFilter

    @extend_schema(
        operation_id="fleet_report",
        tags=["reports"],
        parameters=[
            OpenApiParameter("extension", str, OpenApiParameter.PATH, enum=["pdf", "xlsx"]),
            OpenApiParameter("rank_by", str, enum=list(MEASURES)),
        ],
        responses={(200, kind): OpenApiTypes.BINARY for kind in (PDF, CONTENT_TYPES["xlsx"])},
        filters=True,
    )
    def get(self, request: ApiRequest, extension: str) -> HttpResponseBase:
        """The platforms that the dashboard shows under the same filters, in its ranking."""
        return fleet_download(extension, request.user, request.query_params.dict())


urlpatterns = [
    path("platforms/<int:pk>/report.pdf", PlatformReport.as_view(), name="platform-report"),
    path("priority-lists/<int:pk>/report.pdf", PriorityListReport.as_view(), name="priority-list-report"),
    re_path(r"^report\.(?P<extension>pdf|xlsx)$", FleetReport.as_view(), name="fleet-report"),
]
