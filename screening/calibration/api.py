"""REST routes to start a calibration, list its evidence and adopt its bias."""

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, views, viewsets
from rest_framework.decorators import action
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from fleet.accounts.access import ApiRequest, RegulatorsWrite
from fleet.accounts.scoping import Scoped, VisibleRelation
from fleet.storms.models import Storm
from reliability.screening.bias import Bias
from screening.calibration.evidence import Evidence, Waves, evidence_of
from screening.calibration.forms import METHODS, ROUGH_WAVES_HELP
from screening.calibration.inline_observations import calibration_jobs
from screening.calibration.models import Calibration
from screening.calibration.policy_bias import adopt_bias
from screening.calibration.runs import platforms_of, start_calibration
from toolkit.web.api import StrictInput, json_field, validated


class WorldQuery(serializers.Serializer):
    examples = serializers.BooleanField(default=False, help_text="The examples, in place of the real fleet.")


class StartCalibrationSerializer(StrictInput, WorldQuery):
    storms = serializers.ListField(
        child=VisibleRelation(queryset=Storm.objects.all()),
        default=[],
        max_length=200,
        help_text="Empty: all.",
    )
    prior = VisibleRelation(
        queryset=Calibration.objects.all(),
        default=None,
        allow_null=True,
        help_text="An earlier calibration. Its observations are not counted again.",
    )
    method = serializers.ChoiceField(METHODS, default="quadrature")
    rough_waves = serializers.BooleanField(
        default=False, help_text=f"Also use observations with no hourly hindcast. {ROUGH_WAVES_HELP}"
    )


class CalibrationSerializer(serializers.ModelSerializer):
    id = serializers.IntegerField(source="pk", help_text="Also that of its analysis, which holds the result.")
    status = serializers.CharField(source="job.status")
    storms = serializers.ListField(child=serializers.CharField())
    observations = serializers.SerializerMethodField(help_text="With those of its prior.")

    class Meta:
        model = Calibration
        fields = ["id", "status", "prior", "storms", "observations", "rough", "is_example"]

    def get_observations(self, calibration: Calibration) -> int:
        return len(calibration.counted)


class EvidenceSerializer(serializers.Serializer):
    platform = serializers.IntegerField(source="platform.pk")
    storm = serializers.IntegerField(source="storm.pk")
    outcome = serializers.SerializerMethodField()
    observation = serializers.IntegerField(
        source="stated.pk", allow_null=True, help_text="Null where the outcome is read from a survey."
    )
    note = serializers.CharField()
    waves = serializers.ChoiceField(Waves.choices)
    lacks = serializers.ListField(child=serializers.CharField(), help_text="outcome, capacities, hindcast")

    def get_outcome(self, evidence: Evidence) -> str | None:
        return evidence.outcome or None


class CalibrationViewSet(Scoped[Calibration], viewsets.ReadOnlyModelViewSet):
    """Calibrations of the stored observations."""

    queryset = Calibration.objects.brief()
    serializer_class = CalibrationSerializer
    lookup_value_regex = r"\d+"
    lookup_url_kwarg = "pk"

    @extend_schema(request=StartCalibrationSerializer, responses={202: CalibrationSerializer})
    def create(self, request: ApiRequest) -> Response:
        given = validated(StartCalibrationSerializer, request.data, request=request)
        given["storms"] = [storm.pk for storm in given["storms"]]
        started = start_calibration(request.user, **given)
        return Response(CalibrationSerializer(started).data, status.HTTP_202_ACCEPTED)

    @extend_schema(parameters=[WorldQuery], responses=EvidenceSerializer(many=True))
    @action(detail=False)
    def evidence(self, request: ApiRequest) -> Response:
        """Every stated outcome and ordered survey, with what it still lacks."""
        platforms = platforms_of(request.user, **validated(WorldQuery, request.query_params))
        page = self.paginate_queryset(evidence_of(platforms))
        return self.get_paginated_response(EvidenceSerializer(page, many=True).data)


class BiasDraftSerializer(StrictInput):
    policy = serializers.CharField(source="name", help_text="The policy's name.")
    version = serializers.IntegerField(source="number", read_only=True, help_text="That of the draft.")
    bias = json_field(Bias, source="document.bias", read_only=True)


class AdoptBias(views.APIView):
    permission_classes = [RegulatorsWrite]

    @extend_schema(request=BiasDraftSerializer, responses=BiasDraftSerializer)
    def post(self, request: ApiRequest, pk: int) -> Response:
        """Write a calibration's posterior into a policy's draft. It takes effect once that is adopted."""
        job = get_object_or_404(calibration_jobs(request.user), pk=pk)
        draft = adopt_bias(job, validated(BiasDraftSerializer, request.data)["name"], request.user)
        return Response(BiasDraftSerializer(draft).data)


router = SimpleRouter()
router.register("calibrations", CalibrationViewSet)
urlpatterns = [
    *router.urls,
    path("analyses/<int:pk>/adopt-bias/", AdoptBias.as_view(), name="calibration-adopt"),
]
