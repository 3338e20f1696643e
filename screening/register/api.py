"""REST routes for the platforms with their standings, and for their export."""

from typing import Any

from django.db.models import Prefetch, QuerySet
from django.http import StreamingHttpResponse
from django.urls import re_path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.viewsets import ModelViewSet

from fleet.accounts.access import ApiRequest
from fleet.accounts.scoping import Scoped
from fleet.platforms.editing import delete_or_retire, set_retired
from fleet.platforms.models import Change, Platform
from fleet.platforms.serializers import ChangeSerializer
from screening.policies.models import PolicyVersion
from screening.register.filters import PlatformFilter, with_idleness
from screening.register.serializers import PlatformSerializer
from screening.register.views import download
from toolkit.tables.writing import CONTENT_TYPES

_FILES = {(200, kind.partition(";")[0]): OpenApiTypes.BINARY for kind in CONTENT_TYPES.values()}


class Platforms(Scoped[Platform], ModelViewSet[Platform]):
    """Every platform, removed and retired ones too, with its standing."""

    # Not joined, or an ordered list would join the whole fleet to show one page of it.
    queryset = Platform.objects.order_by("pk").prefetch_related(
        "operator",
        "loss",
        "risk",
        "standing",
        Prefetch("standing__policy", PolicyVersion.objects.defer("document")),
    )
    serializer_class = PlatformSerializer
    filterset_class = PlatformFilter

    def filter_queryset(self, queryset: QuerySet[Platform, Any]) -> QuerySet[Platform, Any]:
        return with_idleness(queryset if self.detail else super().filter_queryset(queryset))

    @extend_schema(responses={204: None, 200: PlatformSerializer})
    def destroy(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Deletes it (204); or retires one that has been assessed or inspected, and returns it (200).

        An operator's delete also retires one that someone else added or has worked on.
        """
        if delete_or_retire(self.get_object(), self.request.user):
            return Response(status=status.HTTP_204_NO_CONTENT)
        return self.retrieve(request)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def restore(self, request: ApiRequest, pk: str) -> Response:
        set_retired(self.get_object(), request.user, False)
        return self.retrieve(request)

    @extend_schema(responses=ChangeSerializer(many=True), filters=False)
    @action(detail=True)
    def history(self, request: ApiRequest, pk: str) -> Response:
        """Who changed what, newest first."""
        changes: QuerySet[Any, Change] = self.get_object().changes.select_related("author")
        return self.get_paginated_response(ChangeSerializer(self.paginate_queryset(changes), many=True).data)


class Export(generics.GenericAPIView):
    queryset = Platform.objects.none()
    filterset_class = PlatformFilter
    pagination_class = None

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # The address names the format, whatever the Accept header says.
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(
        operation_id="export",
        tags=["platforms"],
        parameters=[OpenApiParameter("extension", str, OpenApiParameter.PATH, enum=list(CONTENT_TYPES))],
        responses=_FILES | {(200, "application/json"): {"type": "array", "items": {"type": "object"}}},
        filters=True,
    )
    def get(self, request: ApiRequest, extension: str) -> StreamingHttpResponse:
        """Every platform with its standing, removed ones too, as one file that can be imported again."""
        return download(extension, request.user, request.query_params.dict())


router = SimpleRouter()
router.register("platforms", Platforms)
urlpatterns = [
    *router.urls,
    re_path(r"^export\.(?P<extension>csv|xlsx|json)$", Export.as_view(), name="export"),
]
