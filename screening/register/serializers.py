"""The REST shape of a platform with its standing."""

from typing import Any

from rest_framework import serializers

from fleet.platforms.models import Platform
from fleet.platforms.serializers import RecordSerializer
from fleet.wells.idle import IDLE_RULE
from screening.assessments.models import Verdict
from screening.assessments.scope import reason_for_no_guess
from screening.register.filters import RISK_FIELDS


def _standing(field: type[serializers.Field], name: str, **options: Any) -> Any:
    return field(source=f"standing.{name}", read_only=True, allow_null=True, **options)


def _risk(name: str, help_text: str) -> Any:
    return serializers.FloatField(source=f"risk.{name}", read_only=True, allow_null=True, help_text=help_text)


class PlatformSerializer(RecordSerializer):
    """A platform with its standing and its risk, whose fields are null where it has no score or no figure."""

    verdict = _standing(serializers.ChoiceField, "verdict", choices=Verdict.choices)
    provisional = _standing(serializers.BooleanField, "provisional")
    level = _standing(serializers.IntegerField, "level")
    rsr = _standing(serializers.FloatField, "rsr")
    rsr_low = _standing(serializers.FloatField, "rsr_low")
    rsr_high = _standing(serializers.FloatField, "rsr_high")
    cf = _standing(serializers.FloatField, "cf")
    required_rsr = _standing(serializers.FloatField, "required_rsr")
    shortfall = _standing(serializers.FloatField, "shortfall")
    annual_pf = _standing(
        serializers.FloatField, "annual_pf", help_text="Notional: it sets the verdict's lines."
    )
    policy = _standing(serializers.CharField, "policy.name")
    assessment = _standing(serializers.IntegerField, "assessment_id", help_text="The one that governs.")
    outdated_by = _standing(serializers.CharField, "outdated_by")
    awaiting_review = _standing(serializers.BooleanField, "awaiting_review")
    open_damage = _standing(
        serializers.IntegerField, "open_damage", help_text="Its open, significant findings."
    )
    self_declared = _standing(serializers.BooleanField, "self_declared", help_text="An RSR with no report.")
    destroyed = serializers.SerializerMethodField(help_text="If so, any verdict is unacceptable.")
    destroyed_on = serializers.DateField(source="loss.on", read_only=True, allow_null=True)
    destroyed_because = serializers.CharField(source="loss.cause", read_only=True, allow_null=True)
    no_score_reason = serializers.SerializerMethodField()
    idle = serializers.SerializerMethodField(help_text=IDLE_RULE)
    annual_chance = _risk("annual_chance", "The yearly chance that a storm destroys it.")
    annual_chance_low = _risk("annual_chance_low", "With annual_chance_high, the 90% range of that chance.")
    annual_chance_high = _risk("annual_chance_high", "See annual_chance_low.")
    hs_100_m = _risk("hs_100_m", "The 100-year significant wave height at its position.")
    expected_loss_million = _risk("expected_loss_million", "Millions of dollars a year.")
    risk_to_life = _risk("risk_to_life", "The yearly chance of a loss with people aboard.")

    class Meta(RecordSerializer.Meta):
        fields = [
            *RecordSerializer.Meta.fields,
            *(
                "verdict",
                "provisional",
                "level",
                "rsr",
                "rsr_low",
                "rsr_high",
                "cf",
                "required_rsr",
                "shortfall",
            ),
            *("annual_pf", "policy", "assessment", "outdated_by", "awaiting_review", "no_score_reason"),
            *("open_damage", "self_declared", "destroyed", "destroyed_on", "destroyed_because"),
            *RISK_FIELDS,
            "idle",
        ]

    def get_destroyed(self, platform: Platform) -> bool:
        return hasattr(platform, "loss")

    def get_idle(self, platform: Platform) -> bool:
        return getattr(platform, "idle", False)

    def get_no_score_reason(self, platform: Platform) -> str | None:
        return None if hasattr(platform, "standing") else reason_for_no_guess(platform)

    def to_representation(self, instance: Platform) -> dict[str, Any]:
        shown = super().to_representation(instance)
        return shown | {"outdated_by": shown["outdated_by"] or None}
