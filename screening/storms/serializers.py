"""The REST shapes of storms, their lists, their surveys, and the queries that pick them."""

from typing import Any

from rest_framework import serializers

from fleet.storms.models import Storm
from fleet.storms.survey_status import FollowedSurvey, SurveyStatus
from reliability.hazard.surveys import SurveyLimits
from screening.storms.forms import LEVELS_FROM
from screening.storms.history import Encounter
from screening.storms.lines import Line
from screening.storms.rows import row_of
from toolkit.web.api import StrictInput, json_field


class StormSummarySerializer(serializers.ModelSerializer):
    category = serializers.IntegerField(read_only=True, help_text="At its peak; 0 below hurricane force.")

    class Meta:
        model = Storm
        fields = [
            "id",
            "code",
            "name",
            "start",
            "end",
            "peak_wind_kt",
            "category",
            "is_example",
            "updated_at",
        ]
        read_only_fields = fields


class FixSerializer(serializers.Serializer):
    time = serializers.DateTimeField()
    latitude = serializers.FloatField()
    longitude = serializers.FloatField()
    wind_kt = serializers.FloatField(allow_null=True)
    pressure_hpa = serializers.FloatField(allow_null=True)


class StormSerializer(StrictInput, StormSummarySerializer):
    limits = json_field(SurveyLimits, allow_null=True, help_text="Its own survey limits. Null: the policy's.")
    fixes = FixSerializer(source="track.fixes", many=True, read_only=True)

    class Meta(StormSummarySerializer.Meta):
        fields = [*StormSummarySerializer.Meta.fields, "limits", "fixes"]


class ExposureSerializer(serializers.Serializer):
    survey_level = serializers.IntegerField(help_text="0 for none, or 1 to 3.")
    distance_miles = serializers.FloatField(allow_null=True, help_text="Statute miles from the track.")
    side = serializers.CharField(allow_null=True, help_text="left or right, as the storm moved.")
    passed_at = serializers.DateTimeField(allow_null=True, help_text="When it came nearest.")
    peak_at = serializers.DateTimeField(allow_null=True, help_text="When the wind there peaked.")
    category = serializers.IntegerField(allow_null=True, help_text="The storm's, as it passed.")
    wind_mph = serializers.FloatField(allow_null=True)
    hs_m = serializers.FloatField(allow_null=True)
    max_wave_m = serializers.FloatField(allow_null=True)
    waves_estimated = serializers.BooleanField()
    wave_in_deck = serializers.BooleanField(allow_null=True)
    chance_destroyed = serializers.FloatField(allow_null=True, help_text="Null: there is no figure.")
    chance_damaged = serializers.FloatField(allow_null=True, help_text="Of heavy damage or worse.")
    reason = serializers.CharField()


class RankedPlatformSerializer(ExposureSerializer):
    rank = serializers.IntegerField()
    id = serializers.IntegerField()
    key = serializers.CharField(allow_null=True)
    name = serializers.CharField()
    operator = serializers.CharField(allow_null=True)
    rsr = serializers.FloatField(allow_null=True)
    provisional = serializers.BooleanField()
    score = serializers.FloatField(allow_null=True, help_text="The largest wave squared (m²) over the RSR.")
    manned = serializers.BooleanField(allow_null=True)
    in_place = serializers.BooleanField()
    latitude = serializers.FloatField(allow_null=True)
    longitude = serializers.FloatField(allow_null=True)
    water_depth_m = serializers.FloatField(allow_null=True)

    def to_representation(self, instance: Line) -> dict[str, Any]:
        return super().to_representation(row_of(instance))


class EncounterSerializer(ExposureSerializer):
    storm = StormSummarySerializer()

    def to_representation(self, instance: Encounter) -> dict[str, Any]:
        return super().to_representation({**row_of(instance.line), "storm": instance.storm})


class ConcentrationSerializer(serializers.Serializer):
    operator = serializers.CharField(allow_null=True)
    platforms = serializers.IntegerField()
    to_survey = serializers.IntegerField()
    underwater = serializers.IntegerField()
    manned_underwater = serializers.IntegerField()
    manning_unknown_underwater = serializers.IntegerField()
    expected_destroyed = serializers.FloatField()


class LossRangeSerializer(serializers.Serializer):
    expected = serializers.FloatField()
    low = serializers.IntegerField(help_text="The 5th percentile.")
    median = serializers.IntegerField()
    high = serializers.IntegerField(help_text="The 95th percentile.")


class ImpactSerializer(serializers.Serializer):
    platforms = serializers.IntegerField()
    by_survey_level = serializers.ListField(
        child=serializers.IntegerField(), help_text="Counts, from 0 to 3."
    )
    limits = json_field(SurveyLimits)
    cautions = serializers.ListField(child=serializers.CharField())
    operators = ConcentrationSerializer(many=True)
    with_figure = serializers.IntegerField(help_text="The platforms that have a chance of loss.")
    destroyed = LossRangeSerializer(allow_null=True)
    damaged = LossRangeSerializer(allow_null=True, help_text="Heavily, or destroyed.")


class OrderSerializer(StrictInput):
    least_level = serializers.ChoiceField(LEVELS_FROM, default=1)
    due = serializers.DateField(default=None, allow_null=True)


class OrderedSerializer(serializers.Serializer):
    added = serializers.IntegerField()
    raised = serializers.IntegerField()
    redated = serializers.IntegerField()


class SurveySerializer(serializers.Serializer):
    id = serializers.IntegerField(source="survey.pk")
    storm = serializers.IntegerField(source="survey.storm_id")
    platform = serializers.IntegerField(source="survey.platform_id")
    level = serializers.IntegerField(source="survey.level")
    passed_on = serializers.DateField(source="survey.passed_on")
    ordered_at = serializers.DateTimeField(source="survey.saved_at")
    due = serializers.DateField(source="survey.due", allow_null=True)
    reason = serializers.CharField(source="survey.reason")
    status = serializers.CharField(help_text=f"One of {', '.join(SurveyStatus.values)}.")
    inspection = serializers.IntegerField(source="inspection.pk", allow_null=True)
    damage_found = serializers.BooleanField()
    outcome = serializers.SerializerMethodField()

    def get_outcome(self, followed: FollowedSurvey) -> str | None:
        return followed.outcome or None


class StormQuery(serializers.Serializer):
    q = serializers.CharField(default="", allow_blank=True, max_length=100, help_text="A name, year or code.")
    category = serializers.IntegerField(default=None, min_value=1, max_value=5, help_text="At least.")
    near = serializers.BooleanField(default=False, help_text="Only those that may have come near the fleet.")


class ReplayQuery(serializers.Serializer):
    replay = serializers.BooleanField(default=False, help_text="Today's fleet, in place of those that stood.")


class RankingQuery(ReplayQuery):
    level = serializers.IntegerField(default=0, min_value=0, max_value=3, help_text="The least survey level.")
