"""Serializers of organizations, users, passwords and API tokens."""

from copy import copy
from typing import Any

from django.contrib.auth.password_validation import validate_password
from rest_framework import serializers

from fleet.accounts.models import ApiToken, Organization, User
from fleet.accounts.rules import check_organization_name, check_user_change
from fleet.accounts.scoping import VisibleRelation
from toolkit.web.api import StrictInput


class OrganizationSerializer(StrictInput, serializers.ModelSerializer):
    former_names: serializers.Field = serializers.StringRelatedField(many=True, read_only=True)

    class Meta:
        model = Organization
        fields = ["id", "name", "former_names"]

    def validate_name(self, name: str) -> str:
        return check_organization_name(name, self.instance)


class UserSerializer(StrictInput, serializers.ModelSerializer):
    organization = VisibleRelation(queryset=Organization.objects.all(), required=False, allow_null=True)

    class Meta:
        model = User
        fields = ["id", "username", "email", "role", "organization", "is_administrator", "is_active"]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        user = copy(self.instance) or User()
        check_user_change(user, attrs, self.context["request"].user)
        for name, value in attrs.items():
            setattr(user, name, value)
        user.validate_constraints()
        return attrs

    def create(self, validated_data: dict[str, Any]) -> User:
        return User.objects.create_user(**validated_data)


class AccountSerializer(StrictInput, serializers.ModelSerializer):
    organization: serializers.Field = serializers.StringRelatedField(allow_null=True)

    class Meta:
        model = User
        fields = ["username", "role", "organization", "is_administrator", "units"]
        read_only_fields = ["username", "role", "is_administrator"]


class PasswordSerializer(StrictInput):
    old_password = serializers.CharField(trim_whitespace=False)
    new_password = serializers.CharField(trim_whitespace=False)

    def validate_old_password(self, password: str) -> str:
        if not self.context["request"].user.check_password(password):
            raise serializers.ValidationError("Is not your password.")
        return password

    def validate_new_password(self, password: str) -> str:
        validate_password(password, self.context["request"].user)
        return password


class TokenSerializer(StrictInput, serializers.ModelSerializer):
    secret = serializers.CharField(
        read_only=True, default=None, allow_null=True, help_text="Given only when made."
    )

    class Meta:
        model = ApiToken
        fields = ["id", "name", "created_at", "last_used_on", "secret"]

    def create(self, validated_data: dict[str, Any]) -> ApiToken:
        token, secret = ApiToken.issue(self.context["request"].user, validated_data["name"])
        vars(token)["secret"] = secret
        return token


class LinkSerializer(serializers.Serializer):
    link = serializers.URLField()
