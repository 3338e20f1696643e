"""The one way in which a jacket's model is written. Pages and the API share it."""

from collections.abc import Collection

from django.db import transaction
from django.utils import timezone

from fleet.accounts.models import User, author_of
from fleet.platforms.models import Platform
from reliability.analyses import compute
from reliability.schema import parse
from screening.assessments.scope import require_scope
from screening.assessments.standing import lock_platforms
from screening.jackets.assumed_values import Guesses, unconfirmed
from screening.jackets.description import Description
from screening.jackets.effective_model import EffectiveModel
from screening.jackets.models import JacketModel
from toolkit.conflicts import require_unchanged


def model_of(platform: Platform) -> JacketModel | None:
    return JacketModel.objects.filter(platform=platform).select_related("platform", "author").first()


def save_model(
    platform: Platform,
    user: User,
    data: object,
    *,
    version: int,
    guesses: Guesses,
    confirmed: Collection[str] = (),
) -> JacketModel:
    """Check that a description can be analysed, and store it as the platform's model.

    `version` is the one that the editor saw: 0 where there was no model.
    """
    require_scope(platform)
    effective = EffectiveModel(platform, parse(Description, data).model_dump(mode="json"), guesses)
    for hazard in effective.hazards:
        compute(effective.job(hazard) | {"damage": []})
    with transaction.atomic():
        lock_platforms([platform.pk])
        require_version(model_of(platform), version)
        fields = {
            # The site's values are not kept, lest they outlive the platform's place on that site.
            "description": effective.typed,
            "guesses": unconfirmed(guesses, confirmed),
            "version": version + 1,
            "author": author_of(user),
            "updated_at": timezone.now(),
        }
        return JacketModel.objects.update_or_create(platform=platform, defaults=fields)[0]


def require_version(model: JacketModel | None, seen: int) -> None:
    """Raise `EditConflict` unless the model is still at the version `seen`: 0 for no model."""
    require_unchanged("jacket model", seen=seen, stored=model.version if model else 0)
