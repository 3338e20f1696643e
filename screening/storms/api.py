"""REST routes for storms, their lists of platforms, their surveys, and a platform's storms."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, mixins, viewsets
from rest_framework.decorators import action
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from fleet.accounts.access import ApiRequest, RegulatorsWrite
from fleet.accounts.scoping import Scoped
from fleet.platforms.models import Platform
from fleet.storms.api import ByStormAndPlatform
from fleet.storms.editing import delete_storm, set_limits
from fleet.storms.models import Storm, Survey
from fleet.storms.survey_status import follow
from reliability.hazard.surveys import SurveyLimits
from reliability.schema import Refusal, parse
from screening.storms import serializers as shapes
from screening.storms.concentration import concentrations
from screening.storms.history import encounters_in_full
from screening.storms.ranking import rank
from screening.storms.search import find_storms
from screening.storms.survey_orders import order_surveys, withdraw_order
from toolkit.web.api import validated


@extend_schema_view(list=extend_schema(parameters=[shapes.StormQuery]))
class StormViewSet(mixins.UpdateModelMixin, mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet):
    """Storms, newest first. Tracks arrive as imports; only a storm's `limits` can be changed."""

    queryset = Storm.objects.none()
    permission_classes = [RegulatorsWrite]
    http_method_names = ["get", "post", "patch", "delete", "head", "options"]
    lookup_value_regex = r"\d+"
    request: ApiRequest

    def get_queryset(self) -> QuerySet[Storm]:
        if self.action == "list":
            return find_storms(self.request.user, **validated(shapes.StormQuery, self.request.query_params))
        return Storm.objects.visible_to(self.request.user)

    def get_serializer_class(self) -> type[shapes.StormSummarySerializer]:
        return shapes.StormSummarySerializer if self.action == "list" else shapes.StormSerializer

    def perform_update(self, serializer: Any) -> None:
        limits = serializer.validated_data.get("limits", serializer.instance.limits)
        try:
            set_limits(serializer.instance, None if limits is None else parse(SurveyLimits, limits))
        except Refusal as refusal:
            raise refusal.within("limits") from None

    def perform_destroy(self, instance: Storm) -> None:
        delete_storm(instance)

    @extend_schema(parameters=[shapes.RankingQuery], responses=shapes.RankedPlatformSerializer(many=True))
    @action(detail=True)
    def platforms(self, request: ApiRequest, pk: str) -> Response:
        """The platforms that stood on its date, the likeliest to be destroyed first."""
        query = validated(shapes.RankingQuery, request.query_params)
        ranking = rank(self.get_object(), request.user, replay=query["replay"])
        page = self.paginate_queryset(ranking.from_level(query["level"]))
        return self.get_paginated_response(shapes.RankedPlatformSerializer(page, many=True).data)

    @extend_schema(parameters=[shapes.ReplayQuery], responses=shapes.ImpactSerializer)
    @action(detail=True)
    def impact(self, request: ApiRequest, pk: str) -> Response:
        """The losses to expect, the counts by survey level, cautions, and each operator's share."""
        ranking = rank(self.get_object(), request.user, **validated(shapes.ReplayQuery, request.query_params))
        impact = {
            "platforms": len(ranking.lines),
            "by_survey_level": ranking.counts,
            "limits": ranking.limits.model_dump(),
            "cautions": ranking.cautions,
            "operators": ranking.once(concentrations),
            "with_figure": ranking.with_figure,
            "destroyed": ranking.destroyed,
            "damaged": ranking.damaged,
        }
        return Response(shapes.ImpactSerializer(impact).data)

    @extend_schema(request=shapes.OrderSerializer, responses=shapes.OrderedSerializer)
    @action(detail=True, methods=["post"])
    def order(self, request: ApiRequest, pk: str) -> Response:
        """Order the surveys of platforms still in place. Doing it again adds and raises, and never lowers."""
        storm = self.get_object()
        orders = order_surveys(storm, request.user, **validated(shapes.OrderSerializer, request.data))
        return Response({name: len(surveys) for name, surveys in vars(orders).items()})


class SurveyViewSet(Scoped[Survey], mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet):
    """Surveys ordered after storms. An inspection completes one; deleting withdraws the order."""

    queryset = Survey.objects.all()
    serializer_class = shapes.SurveySerializer
    filterset_class = ByStormAndPlatform
    permission_classes = [RegulatorsWrite]
    lookup_value_regex = r"\d+"

    def get_serializer(self, surveys: Any = None, **options: Any) -> Any:
        if isinstance(surveys, list):
            surveys = follow(Survey.objects.filter(pk__in=[survey.pk for survey in surveys]))
        elif surveys:
            (surveys,) = follow(Survey.objects.filter(pk=surveys.pk))
        return super().get_serializer(surveys, **options)

    def perform_destroy(self, survey: Survey) -> None:
        withdraw_order(survey)


class PlatformStorms(generics.ListAPIView):
    """The storms that a platform has lived through, newest first."""

    serializer_class = shapes.EncounterSerializer
    filter_backends = ()
    request: ApiRequest

    def get_queryset(self) -> Any:
        platforms = Platform.objects.visible_to(self.request.user)
        return encounters_in_full(get_object_or_404(platforms, pk=self.kwargs["pk"]))


router = SimpleRouter()
router.register("storms", StormViewSet)
router.register("surveys", SurveyViewSet)
urlpatterns = [
    *router.urls,
    path("platforms/<int:pk>/storms/", PlatformStorms.as_view(), name="platform-storms"),
]
