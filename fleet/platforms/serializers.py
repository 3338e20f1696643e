"""Serializers of a platform's record and of its history."""

from typing import Any

from django.db import transaction
from django.db.models import prefetch_related_objects
from rest_framework import serializers

from fleet.accounts.rules import find_organization, organization_named
from fleet.platforms.editing import RECORD_FIELDS, save_platform
from fleet.platforms.models import Change, Platform
from fleet.platforms.positions import GRIDS, to_wgs84
from reliability.schema import Refusal
from toolkit.web.api import FiniteFloat, StrictInput

_EMPTY_AS_NULL = ("type", "status", "region", "area", "block", "lease", "notes")


class GridPositionSerializer(StrictInput):
    grid = serializers.ChoiceField(list(dict(GRIDS).items()))
    x = FiniteFloat(help_text="Easting, or longitude.")
    y = FiniteFloat(help_text="Northing, or latitude.")


class RecordListSerializer(serializers.ListSerializer):
    def to_representation(self, data: Any) -> Any:
        prefetch_related_objects(platforms := list(data), "other_keys")
        return super().to_representation(platforms)


class RecordSerializer(StrictInput, serializers.ModelSerializer):
    """A platform's own fields. Whatever is unknown is null."""

    operator = serializers.CharField(
        max_length=200, required=False, allow_null=True, help_text="Its name. A regulator may name a new one."
    )
    label = serializers.CharField(read_only=True, help_text="Area, block and name.")  # type: ignore[assignment]
    other_keys: serializers.Field = serializers.StringRelatedField(
        many=True, read_only=True, help_text="From other sources."
    )
    in_place = serializers.BooleanField(read_only=True)
    version = serializers.IntegerField(
        required=False,
        min_value=1,
        help_text="Send back the one you read, to get a 409 if it has changed since.",
    )
    position = GridPositionSerializer(
        write_only=True, required=False, help_text="In place of latitude and longitude, on another grid."
    )

    class Meta:
        model = Platform
        fields = [
            "id",
            "label",
            *RECORD_FIELDS,
            "position",
            "in_place",
            "retired",
            "is_example",
            "version",
            "other_keys",
        ]
        list_serializer_class = RecordListSerializer
        extra_kwargs: dict[str, dict[str, Any]] = {
            "key": {"validators": []},
            **{name: {"allow_null": True} for name in _EMPTY_AS_NULL},
        }

    def to_representation(self, instance: Platform) -> dict[str, Any]:
        shown = super().to_representation(instance)
        return shown | {name: shown[name] or None for name in _EMPTY_AS_NULL}

    def validate_operator(self, name: str | None) -> str | None:
        user = self.context["request"].user
        if not user.sees_everything and find_organization(name or "") != user.organization:
            raise serializers.ValidationError("Should be your own organization. Report a sale to transfers/.")
        return name

    def create(self, validated_data: dict[str, Any]) -> Platform:
        return self.update(Platform(), validated_data)

    @transaction.atomic
    def update(self, instance: Platform, validated_data: dict[str, Any]) -> Platform:
        values = dict(validated_data)
        version = values.pop("version", None)
        if position := values.pop("position", None):
            try:
                values["latitude"], values["longitude"] = to_wgs84(
                    position["grid"], position["x"], position["y"]
                )
            except Refusal as refusal:
                raise Refusal(str(refusal), "position") from None
        if values.get("operator"):
            values["operator"] = organization_named(values["operator"])
        for name, value in values.items():
            setattr(instance, name, "" if value is None and name in _EMPTY_AS_NULL else value)
        instance.clean()
        save_platform(instance, self.context["request"].user, version)
        instance.refresh_from_db()
        return instance


class ChangeSerializer(serializers.ModelSerializer):
    author: serializers.Field = serializers.StringRelatedField(allow_null=True)
    file = serializers.CharField(source="source")
    changed = serializers.JSONField(
        source="fields", allow_null=True, help_text="Each field, as [before, after]."
    )

    class Meta:
        model = Change
        fields = ["at", "author", "action", "file", "changed", "twin"]
