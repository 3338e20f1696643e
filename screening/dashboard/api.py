"""REST routes for the dashboard's counts, and for their trend."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.response import Response

from fleet.accounts.access import ApiRequest
from fleet.accounts.scoping import Scoped
from fleet.platforms.models import Platform
from screening.dashboard.cache import cached_figures
from screening.dashboard.selection import Selection
from screening.dashboard.serializers import SummarySerializer, TrendDaySerializer
from screening.dashboard.trend import trend
from screening.register.filters import FleetFilter, PlatformFilter


class FleetSummary(Scoped[Platform], generics.GenericAPIView[Platform]):
    """The dashboard's counts, with its filters, of the platforms in place."""

    queryset = Platform.objects.all()
    filterset_class = FleetFilter
    serializer_class = SummarySerializer

    @extend_schema(filters=True)
    def get(self, request: ApiRequest) -> Response:
        summary = cached_figures(
            request, lambda: Selection(request.user, request.query_params).checked().summary
        )
        return Response(SummarySerializer(summary).data)


class FleetTrend(Scoped[Platform], generics.GenericAPIView[Platform]):
    """The count of each verdict at the end of every day on which one changed."""

    queryset = Platform.objects.all()
    filterset_class = PlatformFilter
    pagination_class = None

    @extend_schema(filters=True, responses=TrendDaySerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        return Response(cached_figures(request, lambda: trend(self.filter_queryset(self.get_queryset()))))


urlpatterns = [
    path("summary/", FleetSummary.as_view(), name="summary"),
    path("summary/trend/", FleetTrend.as_view(), name="trend"),
]
