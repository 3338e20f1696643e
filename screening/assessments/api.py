"""REST routes that add, preview, read and rerun assessments, and list those that await review."""

import django_filters as filters
from django.db.models import QuerySet
from django.http import FileResponse, Http404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.generics import ListAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.viewsets import ReadOnlyModelViewSet

from fleet.accounts.access import ApiRequest
from fleet.accounts.scoping import Scoped
from fleet.inspections.attachments import served
from reliability.schema import Refusal
from reliability.screening.job import Result
from screening.assessments.models import Assessment
from screening.assessments.recording import judge, record_assessment, run_again, with_record
from screening.assessments.report_files import attach_report
from screening.assessments.reviews.status import (
    QUEUES,
    own_queues,
    queue,
    with_acceptance,
)
from screening.assessments.serializers import (
    AssessmentSerializer,
    NewAssessmentSerializer,
    ReportSerializer,
    RerunSerializer,
)
from screening.policies.catalogue import policy_for
from toolkit.web.api import validated
from toolkit.web.filters import IdFilter, YesNoFilter


class AssessmentFilter(filters.FilterSet):
    platform = IdFilter()
    level = IdFilter()
    provisional = YesNoFilter()
    ordering = filters.OrderingFilter(fields=["id", "created_at", "rsr", "cf", "shortfall"])

    class Meta:
        model = Assessment
        fields = ["verdict", "hazard", "origin", "review"]

    def filter_queryset(self, queryset: QuerySet[Assessment]) -> QuerySet[Assessment]:
        # Ties would otherwise fall in any order, and paging would repeat some rows and miss others.
        rows = super().filter_queryset(queryset)
        return rows.order_by(*rows.query.order_by, "-id")


class Assessments(Scoped[Assessment], ReadOnlyModelViewSet[Assessment]):
    """An assessment is a record: it can be added and read, never changed."""

    queryset = with_acceptance(
        Assessment.objects.select_related("author", "policy", "outcome", "report").defer("policy__document")
    )
    serializer_class = AssessmentSerializer
    filterset_class = AssessmentFilter

    def _new(self, request: ApiRequest) -> NewAssessmentSerializer:
        new = NewAssessmentSerializer(data=request.data, context={"request": request})
        new.is_valid(raise_exception=True)
        return new

    @extend_schema(request=NewAssessmentSerializer, responses={201: AssessmentSerializer})
    def create(self, request: ApiRequest) -> Response:
        new = self._new(request)
        assessment = record_assessment(
            new.validated_data["platform"], request.user, new.inputs(), **new.details()
        )
        return Response(AssessmentSerializer(assessment).data, status.HTTP_201_CREATED)

    @extend_schema(request=NewAssessmentSerializer, responses=Result)
    @action(detail=False, methods=["post"])
    def preview(self, request: ApiRequest) -> Response:
        """The result that adding it would give. Nothing is stored."""
        new = self._new(request)
        platform, hazard = new.validated_data["platform"], new.validated_data.get("hazard")
        return Response(judge(with_record(platform, new.inputs()), policy_for(platform.region, hazard)))

    @extend_schema(responses=RerunSerializer)
    @action(detail=True)
    def rerun(self, request: ApiRequest, pk: str) -> Response:
        """Run it again, from its stored inputs and its own version of the policy. Nothing is stored."""
        assessment = self.get_object()
        return Response(run_again(assessment) | {"job": assessment.job})

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True, parser_classes=[MultiPartParser])
    def report(self, request: ApiRequest, pk: str) -> FileResponse:
        """The attached report."""
        if not (report := self.get_object().report):
            raise Http404("It has no report.")
        return served(report)

    @extend_schema(request=ReportSerializer, responses=AssessmentSerializer)
    @report.mapping.post
    def attach_report(self, request: ApiRequest, pk: str) -> Response:
        """Attach its report. Once attached, it stays."""
        assessment, given = self.get_object(), validated(ReportSerializer, request.data)
        attach_report(assessment, request.user, given["report"], given.get("engineer", ""))
        return Response(AssessmentSerializer(assessment).data)


@extend_schema(parameters=[OpenApiParameter("status", str, enum=QUEUES)])
class ReviewQueue(ListAPIView[Assessment]):
    """By default what waits for you: submitted work for a regulator, and returned work for an operator."""

    request: ApiRequest
    queryset = Assessment.objects.none()
    serializer_class = AssessmentSerializer
    filter_backends = ()

    def get_queryset(self) -> QuerySet[Assessment]:
        user = self.request.user
        status = self.request.query_params.get("status") or own_queues(user)[0]
        if status not in QUEUES:
            raise Refusal(f"Should be one of: {', '.join(QUEUES)}.", "status")
        return with_acceptance(queue(user, status)).select_related("policy", "outcome", "report")


router = SimpleRouter()
router.register("assessments", Assessments)
urlpatterns = [*router.urls, path("reviews/", ReviewQueue.as_view(), name="reviews")]
