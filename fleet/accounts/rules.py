"""Checks that forms, the API and commands share."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError

from fleet.accounts.models import Organization, User, fold_name


def check_user_change(user: User, values: Mapping[str, Any], editor: User) -> None:
    """So that a site always keeps an administrator."""
    if user.pk == editor.pk and not (values.get("is_administrator", True) and values.get("is_active", True)):
        raise ValidationError("You cannot take away your own access. Ask another administrator.")


def check_organization_name(name: str, organization: Organization | None) -> str:
    if Organization.objects.filter(folded_name=fold_name(name)).first() not in (None, organization):
        raise ValidationError("There is already an organization of this name.")
    return name


def organization_named(name: str) -> Organization:
    """Found whatever its case and spacing, or added."""
    defaults = {"name": " ".join(name.split())}
    return Organization.objects.get_or_create(folded_name=fold_name(name), defaults=defaults)[0]
