"""The JSON of a forecast, which the API and `mudline forecast` share."""

from typing import Any

from rest_framework import serializers

from screening.forecasts import remarks
from screening.forecasts.models import Advisory
from screening.forecasts.situation import LEAD_HOURS, Situation
from screening.forecasts.wording import DRILL, NOT_OFFICIAL
from toolkit.web.api import FiniteFloat

MAX_LEAD_HOURS, MAX_NUMBER = 168, 999


class ForecastQuery(serializers.Serializer):
    advisory = serializers.IntegerField(
        min_value=0, max_value=MAX_NUMBER, default=None, help_text="Its number. Left out: the newest."
    )
    lead_hours = FiniteFloat(
        min_value=0, max_value=MAX_LEAD_HOURS, default=LEAD_HOURS, help_text="How long evacuating takes."
    )


class AdvisorySerializer(serializers.ModelSerializer):
    is_drill = serializers.BooleanField()

    class Meta:
        model = Advisory
        fields = ["id", "storm", "number", "issued", "origin", "is_drill"]
        read_only_fields = fields


class ForecastLineSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="platform.pk")
    key = serializers.CharField(source="platform.key", allow_null=True)
    name = serializers.CharField(source="platform.label")
    operator = serializers.CharField(source="platform.operator", allow_null=True)
    manned = serializers.BooleanField(source="platform.manned", allow_null=True)
    chance_destroyed = serializers.FloatField(allow_null=True)
    chance_wave_in_deck = serializers.FloatField(allow_null=True)
    chance_hurricane_winds = serializers.FloatField(allow_null=True)
    chance_gales = serializers.FloatField(allow_null=True)
    gales_from = serializers.DateTimeField(
        allow_null=True, help_text="Their earliest likely arrival. Null under a 5% chance."
    )
    evacuate_from = serializers.SerializerMethodField(help_text="That time, less the lead.")
    hs_low_m = serializers.FloatField(allow_null=True, help_text="The low end of the peak Hs's 80% range.")
    hs_m = serializers.FloatField(allow_null=True)
    hs_high_m = serializers.FloatField(allow_null=True)

    def get_evacuate_from(self, line: Any) -> str | None:
        return (time := line.leave_by(self.context["lead_hours"])) and self.fields[
            "gales_from"
        ].to_representation(time)


class TotalsSerializer(serializers.Serializer):
    expected_destroyed = serializers.FloatField(source="destroyed.expected")
    destroyed_low = serializers.IntegerField(
        source="destroyed.low", help_text="The low end of the 90% range."
    )
    destroyed_high = serializers.IntegerField(source="destroyed.high")
    standing = serializers.IntegerField()
    in_path = serializers.IntegerField(help_text="Those with a chance of gales of 5% or more.")
    manned_in_path = serializers.IntegerField(source="manned")
    manning_unknown_in_path = serializers.IntegerField(source="manning_unknown")
    oil_bbl_per_day_in_path = serializers.FloatField(source="oil_bbl_per_day", allow_null=True)
    gas_mcf_per_day_in_path = serializers.FloatField(source="gas_mcf_per_day", allow_null=True)


class OperatorTotalsSerializer(TotalsSerializer):
    operator = serializers.CharField(allow_null=True)


class ForecastSerializer(TotalsSerializer):
    storm = serializers.CharField(help_text="Its code.")
    advisory = serializers.IntegerField(help_text="Its number.")
    issued = serializers.DateTimeField()
    is_drill = serializers.BooleanField()
    seed = serializers.IntegerField()
    cautions = serializers.ListField(child=serializers.CharField())
    operators = OperatorTotalsSerializer(many=True)
    platforms = ForecastLineSerializer(many=True, help_text="The likeliest to be destroyed first.")


def forecast_json(situation: Situation, lead_hours: float) -> dict[str, Any]:
    advisory = situation.advisory
    whole = situation.totals._asdict() | {
        "storm": advisory.storm.code,
        "advisory": advisory.number,
        "issued": advisory.issued,
        "is_drill": advisory.is_drill,
        "seed": situation.sampler.seed,
        "cautions": [*[DRILL] * advisory.is_drill, NOT_OFFICIAL, *remarks.cautions(situation)],
        "operators": situation.operators,
        "platforms": situation.lines,
    }
    return ForecastSerializer(whole, context={"lead_hours": lead_hours}).data
