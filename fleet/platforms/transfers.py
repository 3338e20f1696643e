"""The sale of a platform: its operator reports it, and a regulator confirms it."""

from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from fleet.accounts.access import require_editor, require_regulator
from fleet.accounts.models import Role, User
from fleet.accounts.rules import find_organization, organization_named
from fleet.platforms.editing import save_platform
from fleet.platforms.models import Platform, PlatformQuerySet, Transfer, is_to_come
from reliability.schema import Refusal


def require_seller(user: User) -> None:
    """Raise `PermissionDenied` unless the user is an operator."""
    require_editor(user)
    if user.role != Role.OPERATOR:
        raise PermissionDenied("A regulator changes the operator by editing the platform.")


@transaction.atomic
def report_sale(
    platform: Platform, user: User, buyer: str, sold_on: date | None = None, note: str = ""
) -> Transfer:
    """Ask the regulators to give a platform to its buyer. Until one confirms, it stays the seller's."""
    require_seller(user)
    if not (seller := user.organization) or not _held(platform.pk).filter(operator=seller):
        raise Refusal("This platform is no longer yours.")
    if platform.transfers.waiting().exists():
        raise Refusal("A sale of this platform already awaits a regulator. Withdraw it first.")
    if find_organization(buyer) == seller:
        raise Refusal("That is your own organization.", "buyer")
    if is_to_come(sold_on):
        raise Refusal("Is in the future. Report the sale once it has taken place.", "sold_on")
    # One that lapsed must not come back to life with this one.
    platform.transfers.filter(state=Transfer.State.WAITING).update(state=Transfer.State.WITHDRAWN)
    return platform.transfers.create(seller=seller, buyer=buyer, sold_on=sold_on, note=note, author=user)


@transaction.atomic
def confirm_sale(transfer: Transfer, user: User, buyer: str = "", comment: str = "") -> None:
    """Give the platform, with all its records, to the buyer, whose name the regulator may correct."""
    require_regulator(user)
    platform = _held(transfer.platform_id).get()
    if (organization := organization_named(buyer or transfer.buyer)) == transfer.seller:
        raise Refusal("That is the seller.", "buyer")
    transfer.buyer = organization.name
    _decide(transfer, user, Transfer.State.CONFIRMED, comment)
    platform.operator = organization
    save_platform(platform, user)


@transaction.atomic
def decline_sale(transfer: Transfer, user: User, comment: str = "") -> None:
    """Leave the platform with its operator: a regulator declines the sale, and its seller withdraws it."""
    require_editor(user)
    list(_held(transfer.platform_id))
    _decide(
        transfer, user, Transfer.State.DECLINED if user.is_regulator else Transfer.State.WITHDRAWN, comment
    )


def _held(platform_id: int) -> PlatformQuerySet:
    return Platform.objects.filter(pk=platform_id).select_for_update(no_key=True)


def _decide(transfer: Transfer, user: User, state: str, comment: str) -> None:
    if not Transfer.objects.waiting().filter(pk=transfer.pk).exists():
        raise Refusal("This sale no longer awaits a decision.")
    transfer.state, transfer.comment = state, comment
    transfer.decided_by, transfer.decided_at = user, timezone.now()
    transfer.save()
