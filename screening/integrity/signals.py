"""Receivers that keep screenings, triggers and due dates in step with records and standings."""

from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver

from fleet.accounts.models import User
from fleet.inspections.editing import records_changed
from fleet.platforms.editing import Differences, platforms_changed
from fleet.platforms.models import Platform
from screening.assessments.provisional import screen_again
from screening.assessments.standing import standings_refreshed
from screening.integrity.schedule import refresh_schedules
from screening.integrity.triggers import follow_records


@receiver(records_changed)
def follow_inspections(platform_ids: Sequence[int], user: User, **_: Any) -> None:
    """Bring platforms' provisional screenings and triggers into line when their records change."""
    screen_again(platform_ids)
    follow_records(platform_ids, user)


@receiver(standings_refreshed)
def update_schedules(platforms: Sequence[Platform], **_: Any) -> None:
    """Work out platforms' due dates again whenever their standings are refreshed."""
    refresh_schedules(platforms)


@receiver(platforms_changed)
def schedule_new_platforms(
    platforms: Sequence[Platform], differences: dict[int, Differences], **_: Any
) -> None:
    """Give new platforms their due dates. Edited ones get theirs when their standings are refreshed."""
    refresh_schedules([platform for platform in platforms if platform.pk not in differences])
