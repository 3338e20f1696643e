"""The REST shapes of the dashboard's counts and trend."""

from rest_framework import serializers


class VerdictCountsSerializer(serializers.Serializer):
    unacceptable = serializers.IntegerField()
    marginal = serializers.IntegerField()
    acceptable = serializers.IntegerField()


class TallySerializer(serializers.Serializer):
    total = serializers.IntegerField()
    scored = serializers.IntegerField()
    no_score = serializers.IntegerField()
    assessed = VerdictCountsSerializer()
    provisional = VerdictCountsSerializer()
    expected_losses = serializers.FloatField(
        allow_null=True, help_text="Platforms destroyed by storms, a year."
    )
    expected_loss_million = serializers.FloatField(allow_null=True, help_text="Dollars a year.")


class NamedTallySerializer(TallySerializer):
    name = serializers.CharField(allow_null=True)


class SummarySerializer(serializers.Serializer):
    fleet = TallySerializer()
    outdated = serializers.IntegerField()
    awaiting_review = serializers.IntegerField()
    accepted = serializers.IntegerField(help_text="Standings from work that a regulator has accepted.")
    unreviewed = serializers.IntegerField(help_text="Standings from operators' work that none has.")
    destroyed = serializers.IntegerField(
        help_text="Not yet removed. Those with a score count as unacceptable."
    )
    open_damage = serializers.IntegerField(help_text="Others with significant damage open.")
    self_declared = serializers.IntegerField(help_text="Standings from an RSR entered with no report.")
    by_operator = NamedTallySerializer(many=True)
    by_era = NamedTallySerializer(many=True)


class TrendDaySerializer(VerdictCountsSerializer):
    day = serializers.DateField()
