"""REST routes to see the evidence on storms' losses, update the constants by it, and adopt them."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, views
from rest_framework.exceptions import PermissionDenied
from rest_framework.response import Response

from fleet.accounts.access import ApiRequest, RegulatorsWrite
from screening.calibration.loss_fit import adopt_update, latest_update, start_update
from screening.calibration.loss_record import LossRecord, loss_records
from screening.risk.in_force import adoption_in_force, calibration_in_force
from screening.storms.serializers import LossRangeSerializer
from toolkit.web.api import StrictInput, validated


class ConstantSerializer(serializers.Serializer):
    title = serializers.CharField()
    value = serializers.FloatField()
    low = serializers.FloatField(help_text="The 5th percentile.")
    high = serializers.FloatField(help_text="The 95th percentile.")


class LossRecordSerializer(serializers.Serializer):
    storm = serializers.IntegerField(source="storm.pk")
    code = serializers.CharField(source="storm.code")
    named = serializers.DictField(child=serializers.IntegerField(), help_text="intact, damaged, destroyed")
    underwater_surveys = serializers.SerializerMethodField()
    surveys_counted = serializers.SerializerMethodField(help_text="0 until enough are in.")
    destroyed = serializers.IntegerField(source="count.destroyed", default=None, allow_null=True)
    whole = serializers.BooleanField(source="count.whole", default=False)

    def get_underwater_surveys(self, record: LossRecord) -> int:
        return len(record.chosen)

    def get_surveys_counted(self, record: LossRecord) -> int:
        return len(record.sample)


class ConstantChangeSerializer(serializers.Serializer):
    before = ConstantSerializer()
    after = ConstantSerializer()


class StormChangeSerializer(serializers.Serializer):
    storm = serializers.IntegerField(source="id")
    platforms = serializers.IntegerField()
    use = serializers.CharField()
    before = LossRangeSerializer()
    after = LossRangeSerializer()


class LossUpdateResultSerializer(serializers.Serializer):
    constants = ConstantChangeSerializer(many=True)
    storms = StormChangeSerializer(many=True)
    losses_a_year = serializers.DictField(child=serializers.FloatField(), help_text="before, after")


class LossUpdateSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="job.pk", help_text="Also that of its job.")
    status = serializers.CharField(source="job.status")
    error = serializers.CharField(source="job.error")
    in_force = serializers.BooleanField()
    why_not = serializers.CharField(help_text="Why it cannot be adopted; empty if it can.")
    result = LossUpdateResultSerializer(source="job.result", allow_null=True)


class LossCalibrationSerializer(serializers.Serializer):
    constants = ConstantSerializer(many=True, help_text="Those in force.")
    adopted_at = serializers.DateTimeField(allow_null=True, help_text="Null: they are the shipped ones.")
    evidence = LossRecordSerializer(many=True)
    update = LossUpdateSerializer(allow_null=True, help_text="The newest.")  # type: ignore[assignment]


class AdoptLossUpdateSerializer(StrictInput):
    id = serializers.IntegerField(help_text="That of the newest update.")


def _state(code: int = status.HTTP_200_OK) -> Response:
    records, adoption = loss_records(), adoption_in_force()
    state = {
        "constants": calibration_in_force().summary(),
        "adopted_at": adoption and adoption.at,
        "evidence": records,
        "update": latest_update(records),
    }
    return Response(LossCalibrationSerializer(state).data, code)


class LossCalibration(views.APIView):
    permission_classes = [RegulatorsWrite]

    @extend_schema(responses=LossCalibrationSerializer)
    def get(self, request: ApiRequest) -> Response:
        """The constants in force, each storm's evidence, and the newest update with its before and after."""
        if not request.user.sees_everything:
            raise PermissionDenied("This evidence spans every operator.")
        return _state()

    @extend_schema(request=None, responses={202: LossCalibrationSerializer})
    def post(self, request: ApiRequest) -> Response:
        """Start working out the constants from the evidence. Nothing changes until they are adopted."""
        start_update(request.user)
        return _state(status.HTTP_202_ACCEPTED)


class AdoptLossUpdate(views.APIView):
    permission_classes = [RegulatorsWrite]

    @extend_schema(request=AdoptLossUpdateSerializer, responses=LossCalibrationSerializer)
    def post(self, request: ApiRequest) -> Response:
        """Put the newest update in force, and work out every platform's risk again."""
        adopt_update(request.user, validated(AdoptLossUpdateSerializer, request.data)["id"])
        return _state()


urlpatterns = [
    path("loss-calibration/", LossCalibration.as_view(), name="loss-calibration"),
    path("loss-calibration/adopt/", AdoptLossUpdate.as_view(), name="loss-calibration-adopt"),
]
