"""What a regulator can do to a storm once its track is in."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from fleet.accounts.models import User, author_of
from fleet.storms.inputs import Losses
from fleet.storms.models import Bathymetry, LossCount, Storm
from reliability.hazard.surveys import SurveyLimits
from reliability.schema import Refusal


@transaction.atomic
def delete_storm(storm: Storm) -> None:
    """Delete a storm. One with surveys, hindcasts or observations is refused."""
    if storm.surveys.exists() or storm.observations.exists() or storm.hindcasts.exists():
        raise Refusal("This storm has surveys, hindcasts or observations, so it is kept.")
    storm.delete()


def set_limits(storm: Storm, limits: SurveyLimits | None) -> None:
    """Give a storm its own survey limits. None hands the storm back to the policy."""
    storm.limits = limits.model_dump(mode="json") if limits else None
    storm.save(update_fields=["limits"])


def stated_losses(storm: Storm) -> dict[str, Any] | None:
    """The values of the storm's `Losses`, if any are kept."""
    return LossCount.objects.filter(storm=storm).values(*Losses.model_fields).first()


def set_losses(storm: Storm, losses: Losses | None, user: User) -> None:
    """State a storm's count of losses, or with None delete it. The same values keep their author."""
    storm.require_track()
    if losses is None:
        LossCount.objects.filter(storm=storm).delete()
    elif losses.model_dump() != stated_losses(storm):
        signed = {"author": author_of(user), "saved_at": timezone.now()}
        LossCount.objects.update_or_create(storm=storm, defaults=losses.model_dump() | signed)


def delete_soundings(grid: Bathymetry) -> None:
    """Delete an imported grid of the seabed. Footprints that were made on it are made again when read."""
    grid.delete()


def delete_loss_count(count: LossCount) -> None:
    """Delete a storm's count of losses. Constants that were adopted from it stay in force."""
    count.delete()
