"""Receivers that keep screening in step with changes to the register."""

from collections.abc import Sequence
from typing import Any

from django.db.models.signals import post_delete
from django.dispatch import receiver

from fleet.accounts.models import User, author_of
from fleet.inspections.signals import delete_file
from fleet.platforms.editing import Differences, deleting_platform, platforms_changed
from fleet.platforms.models import Platform
from fleet.storms.models import Observation
from fleet.storms.recording import storm_records_changed
from reliability.screening.provisional import provisional_rsr
from screening.assessments.governing import Ruling
from screening.assessments.models import Assessment, Report, Trigger
from screening.assessments.provisional import ProvisionalScreen
from screening.assessments.scope import record_of
from screening.assessments.standing import begin_standings, refresh_standings
from screening.assessments.standing_inputs import (
    Judged,
)
from screening.policies.catalogue import policy_for, policy_name_for
from toolkit.batching import batches

DEEPER = 1.1
"""A tenth more depth is a tenth more overturning moment, which the codes call significant."""


@receiver(platforms_changed)
def keep_screening_current(
    platforms: Sequence[Platform], user: User, differences: dict[int, Differences], **_: Any
) -> None:
    """Screen new and edited platforms provisionally, and outdate the work that an edit undermines."""
    screen = ProvisionalScreen()
    for added in batches([platform for platform in platforms if platform.pk not in differences]):
        firsts = screen.record(added, are_new=True)
        begin_standings([Ruling(Judged.of(first), "", False) for first in firsts])
    for edited in batches([platform for platform in platforms if platform.pk in differences]):
        screen.record(edited)
        by_people = Assessment.objects.filter(platform__in=edited, provisional=False)
        by_people = by_people.exclude(review=Assessment.Review.WITHDRAWN)
        last_life = dict(
            by_people.order_by("id").values_list("platform", "outcome__result__consequences__life")
        )
        by_id = {platform.pk: platform for platform in edited}
        Trigger.objects.bulk_create(
            Trigger(platform_id=id, cause=cause, author=author_of(user))
            for id, life in last_life.items()
            for cause in [*_causes(differences[id], life), *_low_deck(by_id[id], differences[id])]
        )
        refresh_standings(platform.pk for platform in edited)


def _causes(changed: Differences, life_rating: str) -> list[str]:
    """The changes that take away what a person's assessment rested on."""
    causes = []
    if changed.get("manned", [None, None])[1] and life_rating not in ("high", "very_high"):
        causes.append("It is now recorded as manned")
    corrected = {name: values for name, values in changed.items() if None not in values}
    if (deck := corrected.get("deck_height_m")) and deck[1] < deck[0]:
        causes.append("Its deck is now recorded as lower")
    if (installed := corrected.get("installed")) and installed[1][:4] < installed[0][:4]:
        causes.append("It is now recorded as older")
    if (legs := corrected.get("legs")) and legs[1] < legs[0]:
        causes.append("It is now recorded with fewer legs")
    if (depth := corrected.get("water_depth_m")) and depth[1] > DEEPER * depth[0]:
        causes.append("It is now recorded in deeper water")
    if "type" in corrected:
        causes.append("Its recorded type has changed")
    if len({policy_name_for(region) for region in changed.get("region", [])}) > 1:
        causes.append("Its region has changed, so another policy applies")
    return causes


def _low_deck(platform: Platform, changed: Differences) -> list[str]:
    """The cause to give where a deck's height is first recorded, and is lower than had been assumed."""
    if changed.get("deck_height_m", [0])[0] is not None:
        return []
    policy, record = policy_for(platform.region, "storm").policy, record_of(platform)
    is_lower = provisional_rsr(record, policy) < provisional_rsr(record, policy, without=("s2",))
    return ["Its deck is now recorded, and is lower than was assumed"] * is_lower


@receiver(storm_records_changed, sender=Observation)
def follow_outcomes(platform_ids: Sequence[int], **_: Any) -> None:
    """Rule again on platforms whose stated outcome in a storm has changed, since a failure destroys."""
    refresh_standings(platform_ids)


post_delete.connect(delete_file, sender=Report)


@receiver(deleting_platform)
def has_been_assessed(platform: Platform, **_: Any) -> bool:
    """Whether a person has assessed the platform. A provisional screening alone holds nobody's work."""
    return platform.assessments.filter(provisional=False).exists()
