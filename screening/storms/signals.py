"""Receivers that log every change that may move a platform's line in a storm's list."""

from collections.abc import Sequence
from typing import Any

from django.db.models.signals import post_delete
from django.dispatch import receiver

from fleet.inspections.editing import records_changed
from fleet.platforms.editing import platforms_changed
from fleet.platforms.models import Platform
from fleet.storms.recording import storm_records_changed
from screening.assessments.standing import standings_refreshed
from screening.storms.fleet_changes import note_change


@receiver([platforms_changed, standings_refreshed])
def follow_platforms(platforms: Sequence[Platform], **_: Any) -> None:
    """Follow edits, assessments, reviews and triggers."""
    note_change(platform.pk for platform in platforms)


@receiver([records_changed, storm_records_changed])
def follow_records(platform_ids: Sequence[int], **_: Any) -> None:
    """Follow inspections, findings, hindcasts and outcomes."""
    note_change(platform_ids)


@receiver(post_delete, sender=Platform)
def follow_deletion(instance: Platform, **_: Any) -> None:
    """Follow a platform's deletion."""
    note_change([instance.pk])
