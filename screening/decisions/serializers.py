"""The REST shapes of alternatives, what-if studies, economics, budget plans and leads."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from pydantic import RootModel
from rest_framework import serializers

from fleet.accounts.scoping import VisibleRelation
from fleet.jobs.api import JobSerializer
from fleet.jobs.models import Job, Status
from fleet.platforms.models import Platform
from reliability.decisions import economics_job
from reliability.decisions.measures import Measure
from screening.decisions import budget_plans
from screening.decisions.alternatives import save_alternative
from screening.decisions.economic_figures import Figures
from screening.decisions.models import Alternative, PlanOption
from screening.decisions.studies import Study
from toolkit.web.api import StrictInput, json_field


class MeasureList(RootModel[list[Measure]]):
    pass


class AlternativeSerializer(StrictInput, serializers.ModelSerializer):
    platform = VisibleRelation(queryset=Platform.objects.all())
    measures = json_field(MeasureList)
    author = serializers.CharField(source="author.username", read_only=True, allow_null=True)

    class Meta:
        model = Alternative
        fields = ["id", "platform", "name", "measures", "note", "author", "saved_at"]
        read_only_fields = ["saved_at"]
        validators: list[Any] = []

    def validate_platform(self, platform: Platform) -> Platform:
        if isinstance(self.instance, Alternative) and self.instance.platform_id != platform.pk:
            raise serializers.ValidationError("An alternative cannot move to another platform.")
        return platform

    def create(self, data: dict[str, Any]) -> Alternative:
        return self.update(Alternative(), data)

    def update(self, alternative: Alternative, data: dict[str, Any]) -> Alternative:
        for name, value in data.items():
            setattr(alternative, name, value)
        return save_alternative(alternative, self.context["request"].user, alternative.measures)


class WhatIfSerializer(serializers.Serializer):
    study = json_field(Study, allow_null=True, help_text="Null if destroyed, or until a Level 4 job is done.")
    job = serializers.IntegerField(allow_null=True)
    assumption = serializers.CharField()
    cautions = serializers.ListField(child=serializers.CharField())


class EconomicsSerializer(serializers.Serializer):
    figures = json_field(Figures, help_text="Those that someone has given.")
    placeholders = serializers.DictField(
        child=serializers.FloatField(), help_text="What stands in for the rest."
    )
    result = json_field(economics_job.Result, allow_null=True, help_text="Null where `why_not` says why.")
    why_not = serializers.CharField(allow_null=True)


class PlanSerializer(JobSerializer):
    asked = json_field(budget_plans.PlanRequest, source="payload", read_only=True)
    totals = serializers.SerializerMethodField(help_text="Over the options chosen, once it is done.")

    class Meta(JobSerializer.Meta):
        fields = [*JobSerializer.Meta.fields, "asked", "totals"]

    @extend_schema_field({"type": ["object", "null"], "additionalProperties": {"type": "number"}})
    def get_totals(self, plan: Job) -> dict[str, Any] | None:
        if plan.status != Status.DONE:
            return None
        return budget_plans.totals_of(budget_plans.options_of(plan, self.context["request"].user))


class PlanOptionSerializer(serializers.ModelSerializer):
    label = serializers.CharField(source="platform.label")  # type: ignore[assignment]
    verdict_before = serializers.CharField()
    superseded = serializers.BooleanField(
        help_text="What it was worked out from has changed, or is outdated."
    )

    class Meta:
        model = PlanOption
        exclude = ["id", "plan"]


class LeadSerializer(serializers.Serializer):
    platform = serializers.IntegerField(source="platform.pk")
    label = serializers.CharField(source="platform.label")  # type: ignore[assignment]
    operator = serializers.CharField(source="platform.operator.name", allow_null=True)
    verdict = serializers.CharField(source="platform.shown.verdict")
    provisional = serializers.BooleanField(source="platform.shown.provisional")
    way = serializers.CharField(help_text="level or question.")
    step = serializers.CharField()
    chance = serializers.FloatField(help_text="That this step changes the verdict.")
