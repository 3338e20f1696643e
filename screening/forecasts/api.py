"""REST routes for a storm's forecast, its files, the list of advisories, and drills."""

from django.http import Http404
from django.http.response import HttpResponseBase
from django.urls import path, re_path
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers, status
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.accounts.access import ApiRequest, RegulatorsWrite
from fleet.accounts.scoping import Scoped, VisibleRelation
from reliability.forecast.drill import Drill, Point
from reliability.schema import parse
from screening.forecasts.downloads import EXTENSIONS, PDF, download
from screening.forecasts.models import Advisory
from screening.forecasts.recording import start_drill
from screening.forecasts.serializers import (
    AdvisorySerializer,
    ForecastQuery,
    ForecastSerializer,
    forecast_json,
)
from screening.forecasts.situation import Situation
from toolkit.tables.writing import CONTENT_TYPES
from toolkit.web.api import FiniteFloat, StrictInput, json_field, validated
from toolkit.web.filters import IdFilter


def _asked(request: ApiRequest, pk: int) -> tuple[Situation, float]:
    """The situation and the lead time that the query asks for."""
    query = validated(ForecastQuery, request.query_params)
    if not (
        advisory := Advisory.objects.visible_to(request.user).filter(storm=pk).numbered(query["advisory"])
    ):
        raise Http404("This storm has no such advisory.")
    return Situation.of(advisory, request.user), query["lead_hours"]


class Forecast(APIView):
    @extend_schema(operation_id="storm_forecast", parameters=[ForecastQuery], responses=ForecastSerializer)
    def get(self, request: ApiRequest, pk: int) -> Response:
        """Each platform's chances under an advisory. The first request for one can take half a minute."""
        return Response(forecast_json(*_asked(request, pk)))


class ForecastFile(APIView):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> tuple[BaseRenderer, str]:
        # The address names the format, whatever the Accept header says.
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(
        operation_id="storm_forecast_file",
        parameters=[
            ForecastQuery,
            OpenApiParameter("extension", str, OpenApiParameter.PATH, enum=EXTENSIONS),
        ],
        responses={(200, kind): OpenApiTypes.BINARY for kind in (PDF, CONTENT_TYPES["xlsx"], "text/csv")},
    )
    def get(self, request: ApiRequest, pk: str, extension: str) -> HttpResponseBase:
        """The one-page briefing, or every platform's figures as a spreadsheet."""
        situation, lead_hours = _asked(request, int(pk))
        return download(situation, extension, request.user, lead_hours)


class ByStorm(filters.FilterSet):
    storm = IdFilter("storm_id")


class Advisories(Scoped[Advisory], generics.ListAPIView):
    """Every advisory and drill, newest first. Advisories arrive as imports."""

    queryset = Advisory.objects.defer("fixes", "members")
    serializer_class = AdvisorySerializer
    filterset_class = ByStorm


class DrillSerializer(StrictInput):
    name = serializers.CharField()
    advisory = VisibleRelation(
        queryset=Advisory.objects.all(), required=False, help_text="The id of one to shift."
    )
    points = serializers.ListField(child=json_field(Point), required=False, help_text="Or else the track.")
    east_nmi = FiniteFloat(required=False)
    north_nmi = FiniteFloat(required=False)
    stronger_kt = FiniteFloat(required=False)


class Drills(APIView):
    permission_classes = [RegulatorsWrite]

    @extend_schema(request=DrillSerializer, responses={201: AdvisorySerializer})
    def post(self, request: ApiRequest) -> Response:
        """Start a drill, as if issued now. It is a storm of its own: delete that to end it."""
        given = validated(DrillSerializer, request.data, request=request)
        advisory = given.pop("advisory", None)
        made = start_drill(parse(Drill, given), request.user, advisory)
        return Response(AdvisorySerializer(made).data, status.HTTP_201_CREATED)


urlpatterns = [
    path("storms/<int:pk>/forecast/", Forecast.as_view(), name="storm-forecast"),
    re_path(
        r"^storms/(?P<pk>[0-9]{1,18})/forecast\.(?P<extension>pdf|xlsx|csv)$",
        ForecastFile.as_view(),
        name="storm-forecast-file",
    ),
    path("advisories/", Advisories.as_view(), name="advisories"),
    path("drills/", Drills.as_view(), name="drills"),
]
