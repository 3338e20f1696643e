"""The REST route for one assessment's review."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.accounts.access import ApiRequest
from fleet.accounts.scoping import Scoped
from screening.assessments.models import Assessment
from screening.assessments.reviews import operator_change_views
from screening.assessments.reviews.models import Move, Step
from screening.assessments.reviews.status import (
    STATUSES,
    status_of,
    steps_of,
)
from screening.assessments.reviews.workflow import make_move, moves_open_to
from screening.policies.review_switch import holds_improvements, set_hold_improvements
from toolkit.web.api import StrictInput, validated


class ReviewStepSerializer(StrictInput, serializers.ModelSerializer):
    author: serializers.Field = serializers.StringRelatedField(allow_null=True)

    class Meta:
        model = Step
        fields = ["move", "comment", "author", "at"]
        read_only_fields = ["at"]


class ReviewSerializer(serializers.Serializer):
    status = serializers.CharField(help_text=f"One of: {', '.join(STATUSES)}.")
    moves = serializers.ListField(child=serializers.CharField(), help_text="Those open to you.")
    steps = ReviewStepSerializer(many=True)
    held_because = serializers.ListField(
        child=serializers.CharField(), help_text="Why it waits, if it is in doubt."
    )


class ReviewSettingsSerializer(StrictInput):
    hold_improvements = serializers.BooleanField(
        help_text="Whether every improvement by an operator waits for a regulator, doubtful or not."
    )


class AssessmentReview(Scoped[Assessment], GenericAPIView[Assessment]):
    queryset = Assessment.objects.all()
    serializer_class = ReviewSerializer
    filter_backends = ()

    def get(self, request: ApiRequest, pk: int) -> Response:
        """Where it stands in review, and each step so far."""
        assessment = self.get_object()
        moves, steps = moves_open_to(request.user, assessment), steps_of(assessment)
        review = {"status": status_of(assessment), "moves": moves, "steps": steps}
        return Response(ReviewSerializer(review | {"held_because": assessment.held_because}).data)

    @extend_schema(request=ReviewStepSerializer)
    def post(self, request: ApiRequest, pk: int) -> Response:
        """Submit it, put it into effect or withdraw it; or, as a regulator, accept it or return it."""
        assessment, given = self.get_object(), validated(ReviewStepSerializer, request.data)
        make_move(assessment, request.user, Move(given["move"]), given.get("comment", ""))
        return self.get(request, pk)


class ReviewSettings(APIView):
    serializer_class = ReviewSettingsSerializer

    def get(self, request: ApiRequest) -> Response:
        """Whether every improvement is held for review."""
        return Response({"hold_improvements": holds_improvements()})

    def put(self, request: ApiRequest) -> Response:
        """As a regulator, turn that on or off."""
        set_hold_improvements(
            request.user, validated(ReviewSettingsSerializer, request.data)["hold_improvements"]
        )
        return self.get(request)


urlpatterns = [
    *operator_change_views.ROUTES,
    path("reviews/settings/", ReviewSettings.as_view(), name="review-settings"),
    path("assessments/<int:pk>/review/", AssessmentReview.as_view(), name="assessment-review"),
]
