"""The REST shapes of a priority list, its lines, and the requests that freeze and withdraw one."""

from typing import Any

from rest_framework import serializers

from screening.dashboard.ranking import MEASURES
from screening.priorities.freezing import MAX_LENGTH, MAX_OVERRIDES, MAX_TEXT, USUAL_LENGTH
from screening.priorities.models import Line, PriorityList
from screening.register.filters import PlatformFilter
from toolkit.web.api import StrictInput


class OverrideSerializer(StrictInput):
    platform = serializers.IntegerField(min_value=1, max_value=2**63 - 1)
    place = serializers.IntegerField(min_value=1, allow_null=True, help_text="Null leaves it off the list.")
    reason = serializers.CharField(max_length=MAX_TEXT, help_text="The platform's operator sees this.")


class FreezeSerializer(StrictInput):
    title = serializers.CharField(max_length=200)
    note = serializers.CharField(max_length=MAX_TEXT, allow_blank=True, default="")
    rank_by = serializers.ChoiceField(
        list(MEASURES.items()), required=False, help_text="By default, as the dashboard does."
    )
    length = serializers.IntegerField(min_value=1, max_value=MAX_LENGTH, default=USUAL_LENGTH)
    filters = serializers.DictField(default=dict, help_text="The dashboard's, by name.")
    overrides = serializers.ListField(child=OverrideSerializer(), max_length=MAX_OVERRIDES, default=list)

    def validate_filters(self, filters: dict[str, Any]) -> dict[str, str]:
        # A misspelt filter must not freeze the whole fleet.
        if unknown := filters.keys() - PlatformFilter.base_filters.keys():
            raise serializers.ValidationError(f"Not known filters: {', '.join(sorted(unknown))}.")
        return {
            name: str(value).lower() if isinstance(value, bool) else str(value)
            for name, value in filters.items()
        }


class ListWithdrawalSerializer(StrictInput):
    reason = serializers.CharField(max_length=MAX_TEXT)


class PriorityLineSerializer(serializers.ModelSerializer):
    """One platform as it was when the list was frozen. What was not known is null."""

    operator = serializers.CharField(source="operator_name", allow_null=True)
    verdict = serializers.CharField(allow_null=True)
    key = serializers.CharField(allow_null=True)
    reason = serializers.CharField(allow_null=True, help_text="Why it was overridden, if it was.")
    outdated_by = serializers.CharField(allow_null=True)

    class Meta:
        model = Line
        exclude = ["id", "priority_list", "operator_name"]

    def to_representation(self, instance: Line) -> dict[str, Any]:
        return {
            name: None if value == "" else value
            for name, value in super().to_representation(instance).items()
        }


class PriorityListSerializer(serializers.ModelSerializer):
    """A frozen list. For an operator its note, filters, fleet and risk model are empty."""

    author = serializers.CharField()
    withdrawn_by = serializers.CharField(allow_null=True)

    class Meta:
        model = PriorityList
        fields = [
            *("id", "title", "rank_by", "author", "frozen_at", *PriorityList.FOR_REGULATORS),
            *("withdrawn_at", "withdrawn_by", "withdrawn_because"),
        ]

    def to_representation(self, instance: PriorityList) -> dict[str, Any]:
        hidden = () if self.context["request"].user.sees_everything else PriorityList.FOR_REGULATORS
        return super().to_representation(instance) | dict.fromkeys(hidden, "")
