"""The REST shapes of a fleet's risk and of one platform's. They describe what `listing.py` builds."""

from typing import Any

from rest_framework import serializers


def _figure(help_text: str = "") -> Any:
    return serializers.FloatField(allow_null=True, help_text=help_text)


class RiskRowSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    key = serializers.CharField(allow_null=True)
    label = serializers.CharField()  # type: ignore[assignment]
    operator = serializers.CharField(allow_null=True)
    annual_chance = _figure("Of being destroyed by a storm. Null where `no_figure` says why.")
    annual_chance_low = _figure("With annual_chance_high, its 90% range.")
    annual_chance_high = _figure()
    hs_100_m = _figure("The 100-year significant wave height. Null on an entered site.")
    expected_loss_million = _figure("A year: the chance times the cost that its Cf stands for.")
    risk_to_life = _figure("The yearly chance that it is destroyed with people aboard.")
    rank = serializers.IntegerField(allow_null=True, help_text="Equals share one, as in 1, 2, 2, 4.")
    chance_in_first_50 = _figure("That its true risk is among the 50 highest.")
    level = serializers.IntegerField(allow_null=True, help_text="Behind its strength; 0 is provisional.")
    destroyed = serializers.BooleanField()
    no_figure = serializers.CharField(allow_null=True)
    reason = serializers.CharField()


class SeasonPointSerializer(serializers.Serializer):
    losses = serializers.IntegerField()
    chance = serializers.FloatField(help_text="That one season brings so many or more.")


class WorstStormSerializer(serializers.Serializer):
    code = serializers.CharField()
    title = serializers.CharField()
    expected = serializers.FloatField(help_text="How many of these platforms it would destroy.")
    low = serializers.IntegerField(help_text="With high, the 90% range.")
    median = serializers.IntegerField()
    high = serializers.IntegerField()


class FleetRiskSerializer(serializers.Serializer):
    expected_losses_per_year = serializers.FloatField(help_text="The sum of the platforms' chances.")
    expected_losses_per_year_low = serializers.FloatField(help_text="With _high, the 90% range of that mean.")
    expected_losses_per_year_high = serializers.FloatField()
    expected_loss_million = serializers.FloatField()
    risk_to_life = serializers.FloatField()
    standing = serializers.IntegerField(help_text="with_figure, without_figure and destroyed together.")
    with_figure = serializers.IntegerField()
    without_figure = serializers.IntegerField()
    destroyed = serializers.IntegerField()
    in_season_curve = serializers.IntegerField(help_text="How many the curve and one_in_100 are about.")
    season_curve = SeasonPointSerializer(many=True)
    one_in_100 = serializers.IntegerField(allow_null=True, help_text="The losses of one season in a hundred.")
    worst_storms = WorstStormSerializer(many=True)
    left_out = serializers.CharField()
    as_of = serializers.DateField(allow_null=True)
    ranked_by = serializers.CharField()
    platforms = RiskRowSerializer(many=True)


class HazardPointSerializer(serializers.Serializer):
    return_years = serializers.FloatField()
    hs_m = _figure("Null on an entered site.")
    wave_m = serializers.FloatField(help_text="The largest single wave.")


class StormStoodInSerializer(serializers.Serializer):
    code = serializers.CharField()
    title = serializers.CharField()
    start = serializers.DateField()
    hs_m = serializers.FloatField()
    wave_m = serializers.FloatField()
    credit = serializers.FloatField(help_text="How far it counts as survived, from 0 to 1.")


class PlatformRiskSerializer(RiskRowSerializer):
    changed_at = serializers.DateTimeField(allow_null=True)
    waves_from = serializers.CharField(allow_null=True)
    hazard_curve = HazardPointSerializer(many=True)
    storms = StormStoodInSerializer(many=True)
    left_out = serializers.CharField()
