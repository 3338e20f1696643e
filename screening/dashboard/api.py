from typing import Any

from django.db.models import Prefetch, QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics, status
from rest_framework.decorators import action
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.viewsets import ModelViewSet

from fleet.platforms.editing import delete_or_retire, set_retired
from fleet.platforms.models import Platform
from fleet.platforms.serializers import ChangeSerializer
from fleet.web.api import Scoped
from screening.dashboard.filters import FleetFilter, PlatformFilter
from screening.dashboard.remembering import remembered
from screening.dashboard.serializers import PlatformSerializer, SummarySerializer, TrendDaySerializer
from screening.dashboard.summary import summarize
from screening.dashboard.trend import trend
from screening.policies.models import PolicyVersion


class Platforms(Scoped, ModelViewSet):
    """Every platform, removed and retired ones too, with its standing."""

    # Not joined, or an ordered list would join the whole fleet to show one page of it.
    queryset = Platform.objects.order_by("pk").prefetch_related(
        "operator", "standing", Prefetch("standing__policy", PolicyVersion.objects.defer("document"))
    )
    serializer_class = PlatformSerializer
    filterset_class = PlatformFilter

    def filter_queryset(self, queryset: QuerySet) -> QuerySet:
        return queryset if self.detail else super().filter_queryset(queryset)

    @extend_schema(responses={204: None, 200: PlatformSerializer})
    def destroy(self, request: Any, *args: Any, **kwargs: Any) -> Response:
        """Deletes it (204); or retires one that has been assessed or inspected, and returns it (200)."""
        if delete_or_retire(self.get_object(), request.user):
            return Response(status=status.HTTP_204_NO_CONTENT)
        return self.retrieve(request)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def restore(self, request: Any, pk: str) -> Response:
        set_retired(self.get_object(), request.user, False)
        return self.retrieve(request)

    @extend_schema(responses=ChangeSerializer(many=True), filters=False)
    @action(detail=True)
    def history(self, request: Any, pk: str) -> Response:
        """Who changed what, newest first."""
        changes = self.paginate_queryset(self.get_object().changes.select_related("author"))
        return self.get_paginated_response(ChangeSerializer(changes, many=True).data)


class FleetSummary(Scoped, generics.GenericAPIView):
    """The dashboard's counts, with its filters, of the platforms in place."""

    queryset = Platform.objects.all()
    filterset_class = FleetFilter
    serializer_class = SummarySerializer

    @extend_schema(filters=True)
    def get(self, request: Any) -> Response:
        summary = remembered(request, lambda: summarize(self.filter_queryset(self.get_queryset())))
        return Response(SummarySerializer(summary).data)


class FleetTrend(Scoped, generics.GenericAPIView):
    """The count of each verdict at the end of every day on which one changed."""

    queryset = Platform.objects.all()
    filterset_class = PlatformFilter
    pagination_class = None

    @extend_schema(filters=True, responses=TrendDaySerializer(many=True))
    def get(self, request: Any) -> Response:
        return Response(remembered(request, lambda: trend(self.filter_queryset(self.get_queryset()))))


router = SimpleRouter()
router.register("platforms", Platforms)
urlpatterns = [
    *router.urls,
    path("summary/", FleetSummary.as_view(), name="summary"),
    path("summary/trend/", FleetTrend.as_view(), name="trend"),
]
