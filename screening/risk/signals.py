"""Receivers that keep the stored risk in step with platforms, standings and sites."""

from collections.abc import Sequence
from typing import Any

from django.db.models.signals import post_delete
from django.dispatch import receiver

from fleet.platforms.editing import Differences, platforms_changed
from fleet.platforms.models import Platform
from screening.assessments.standing import lock_platforms, standings_refreshed
from screening.risk.models import PlatformRisk
from screening.risk.storing import refresh_risks
from screening.risk.totals import move_totals
from screening.sites.editing import waves_changed
from toolkit.batching import batches


@receiver(platforms_changed)
def rate_new_platforms(platforms: Sequence[Platform], differences: dict[int, Differences], **_: Any) -> None:
    """Give new platforms their risk. Edited ones get theirs when their standings are refreshed."""
    if added := [platform for platform in platforms if platform.pk not in differences]:
        refresh_risks(added)


@receiver(standings_refreshed)
def follow_standings(platforms: Sequence[Platform], **_: Any) -> None:
    """Follow every edit, assessment, review, finding, loss and policy: each has standings refreshed."""
    refresh_risks(platforms)


@receiver(waves_changed)
def follow_sites(platform_ids: Sequence[int], **_: Any) -> None:
    """Follow a platform's site, which gives its waves where no catalogue does."""
    for ids in batches(sorted(platform_ids)):
        refresh_risks(lock_platforms(ids))


@receiver(post_delete, sender=PlatformRisk)
def leave_the_totals(instance: PlatformRisk, **_: Any) -> None:
    """Take a deleted platform out of the running totals."""
    if instance.scope is not None:
        move_totals([], [instance])
