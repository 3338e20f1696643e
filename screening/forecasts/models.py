"""Advisories, the storms sampled from each, and the state of the poller."""

from datetime import timedelta
from functools import cached_property
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone

from fleet.accounts.models import ScopedQuerySet, User
from fleet.storms.models import Storm
from reliability.hazard.track import Track

LIVE = timedelta(days=2)
"""For this long after it was issued, an advisory is live: it is announced, and takes today's records."""


class AdvisoryQuerySet(ScopedQuerySet["Advisory"]):
    def visible_to(self, user: User) -> Self:
        """Every advisory, for an active user. What one means for a platform is seen through that platform."""
        return self if user.is_active else self.none()

    def newest_of_each_storm(self) -> Self:
        later = Advisory.objects.filter(storm=models.OuterRef("storm"), issued__gt=models.OuterRef("issued"))
        return self.filter(~models.Exists(later)).select_related("storm").defer("members", "storm__fixes")

    def numbered(self, number: int | None) -> "Advisory | None":
        """Of one storm's, the newest; or that with this number, and NHC's own before a counted one."""
        return (self if number is None else self.filter(number=number).order_by("-origin", "-issued")).first()

    def live(self) -> Self:
        return self.filter(issued__gte=timezone.now() - LIVE, storm__is_example=False)


class Advisory(models.Model):
    """One forecast of one storm. Write through `recording.py`."""

    class Origin(models.TextChoices):
        TEXT = "text", "forecast/advisory"
        DECK = "deck", "a-deck"
        DRILL = "drill", "drill"

    storm = models.ForeignKey(Storm, models.CASCADE, related_name="advisories", db_index=False)
    issued = models.DateTimeField()
    number = models.PositiveSmallIntegerField(help_text="An a-deck has none, so its advisories are counted.")
    origin = models.CharField(max_length=5, choices=Origin)
    fixes = models.JSONField(help_text="The storm when it was issued, and then as forecast.")
    members = models.JSONField(default=dict, help_text="Each ensemble member's or model's fixes, by name.")
    source = models.CharField(max_length=255, blank=True)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    saved_at = models.DateTimeField(default=timezone.now)

    objects = AdvisoryQuerySet.as_manager()

    class Meta:
        ordering = ["-issued", "-id"]
        verbose_name_plural = "advisories"
        constraints = [models.UniqueConstraint(fields=["storm", "issued"], name="one_advisory_at_a_time")]

    def __str__(self) -> str:
        return str(self.storm) if self.is_drill else f"{self.storm}, advisory {self.number}"

    def get_absolute_url(self) -> str:
        return f"{reverse('storm-forecast', args=[self.storm_id])}?advisory={self.number}"

    @property
    def is_drill(self) -> bool:
        return self.origin == self.Origin.DRILL

    @property
    def is_live(self) -> bool:
        return timezone.now() - self.issued <= LIVE

    @cached_property
    def track(self) -> Track:
        """The official forecast."""
        return Track.from_rows(self.storm.code, self.storm.name, self.fixes)

    @cached_property
    def member_tracks(self) -> list[Track]:
        return [Track.from_rows(self.storm.code, name, rows) for name, rows in sorted(self.members.items())]

    @cached_property
    def previous(self) -> "Advisory | None":
        return self.storm.advisories.filter(issued__lt=self.issued).first()


class Sampling(models.Model):
    """The storms sampled from an advisory over one area. It can always be made again."""

    advisory = models.ForeignKey(Advisory, models.CASCADE, related_name="samplings", db_index=False)
    key = models.CharField(max_length=64, help_text="A hash of all that it was made from.")
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["advisory", "key"], name="one_sampling_a_key")]

    def __str__(self) -> str:
        return f"Sampled storms of {self.advisory}"


class Poll(models.Model):
    """When the feed of advisories was last read, and how that went. There is at most one row."""

    tried_at = models.DateTimeField(null=True)
    succeeded_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"Poll of {self.tried_at}"
