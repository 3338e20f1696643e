from typing import Any

from django.http import StreamingHttpResponse
from django.urls import re_path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics

from fleet.platforms.models import Platform
from fleet.tables.writing import CONTENT_TYPES
from screening.dashboard.filters import PlatformFilter
from screening.exports.views import download

_FILES = {(200, kind.partition(";")[0]): OpenApiTypes.BINARY for kind in CONTENT_TYPES.values()}


class Export(generics.GenericAPIView):
    queryset = Platform.objects.none()
    filterset_class = PlatformFilter
    pagination_class = None

    def perform_content_negotiation(self, request: Any, force: bool = False) -> Any:
        # The address names the format, whatever the Accept header says.
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(
        operation_id="export",
        tags=["platforms"],
        parameters=[OpenApiParameter("extension", str, OpenApiParameter.PATH, enum=list(CONTENT_TYPES))],
        responses=_FILES | {(200, "application/json"): {"type": "array", "items": {"type": "object"}}},
        filters=True,
    )
    def get(self, request: Any, extension: str) -> StreamingHttpResponse:
        """Every platform with its standing, removed ones too, as one file that can be imported again."""
        return download(extension, request.user, request.query_params.dict())


urlpatterns = [re_path(r"^export\.(?P<extension>csv|xlsx|json)$", Export.as_view(), name="export")]
