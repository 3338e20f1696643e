"""Where a platform's record came from: its changes, what each list last said of it, and its merged twins."""

from typing import Self

from django.db import models
from django.utils import timezone

from fleet.accounts.models import User
from fleet.platforms.models.platform import BelongsToPlatform, Platform


class ChangeQuerySet(BelongsToPlatform["Change"]):
    def own(self) -> Self:
        """The changes that led to each platform's present record, without those of merged twins."""
        return self.filter(twin="")


class Change(models.Model):
    """One entry in a platform's history."""

    class Action(models.TextChoices):
        ADDED = "added"
        EDITED = "edited"
        RETIRED = "retired"
        RESTORED = "restored"
        MERGED = "merged"

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="changes")
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    at = models.DateTimeField(default=timezone.now)
    action = models.CharField(max_length=10, choices=Action)
    source = models.CharField(max_length=255, blank=True, help_text="The imported file, if any.")
    fields = models.JSONField(null=True, help_text="Each changed field, as [before, after].")
    listed_by = models.CharField(max_length=70, blank=True, help_text="Whose list the file was.")
    twin = models.TextField(blank=True, help_text="The label of the merged twin to which it was made.")

    objects = ChangeQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.action} {self.at:%Y-%m-%d}"


class Listing(models.Model):
    """What one source's lists last said of a platform, which is the base of the next import's merge.

    It is stored only where the history does not show it, so a first import stores none.
    """

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="+", db_index=False)
    listed_by = models.CharField(max_length=70)
    cells = models.JSONField()

    objects = BelongsToPlatform.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["platform", "listed_by"], name="one_listing_a_source")]

    def __str__(self) -> str:
        return f"{self.platform_id} in the list of {self.listed_by}"


class Merger(models.Model):
    """A twin that a regulator merged into a platform, with whatever of it could not be moved."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="mergers")
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    at = models.DateTimeField(default=timezone.now)
    twin_label = models.TextField()
    twin_record = models.JSONField(help_text="Its fields as they were.")
    set_aside = models.JSONField(help_text="Rows of which a platform can have only one, as they were.")

    objects = BelongsToPlatform.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Merger of {self.twin_label}"
