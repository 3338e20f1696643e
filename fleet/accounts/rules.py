"""Checks that forms, the API and commands share."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError

from fleet.accounts.models import FormerName, Organization, User, fold_name


def check_user_change(user: User, values: Mapping[str, Any], editor: User) -> None:
    """Refuse to let an administrator bar or demote themselves, so that a site always keeps one."""
    if user.pk == editor.pk and not (values.get("is_administrator", True) and values.get("is_active", True)):
        raise ValidationError("You cannot take away your own access. Ask another administrator.")


def check_organization_name(name: str, organization: Organization | None) -> str:
    """Return the name, or refuse it if another organization has it in any case or spacing."""
    if Organization.objects.filter(folded_name=fold_name(name)).first() not in (None, organization):
        raise ValidationError("There is already an organization of this name.")
    return name


def find_organization(name: str) -> Organization | None:
    """The organization that has or had this name, whatever its case and spacing."""
    folded = fold_name(name)
    current = Organization.objects.filter(folded_name=folded).first()
    return current or Organization.objects.filter(former_names__folded_name=folded).first()


def organization_named(name: str) -> Organization:
    """The organization that has or had this name. It is added if there is none."""
    defaults = {"name": " ".join(name.split())}
    return (
        find_organization(name)
        or Organization.objects.get_or_create(folded_name=fold_name(name), defaults=defaults)[0]
    )


def present_names(user: User) -> dict[str, str]:
    """The present name of each organization that the user may see, by every folded name that it has had."""
    former = FormerName.objects.visible_to(user).values_list("folded_name", "organization__name")
    return dict([*former, *Organization.objects.visible_to(user).values_list("folded_name", "name")])
