"""Storms, their counts of losses, the seabed, and what is recorded of a platform in a storm."""

import re
from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone

from fleet.accounts.models import M, ScopedQuerySet, User
from fleet.inspections.choices import level_name
from fleet.platforms.models import BelongsToPlatform, Platform
from reliability.hazard import exposure
from reliability.hazard.history import bounding_box
from reliability.hazard.track import Track, category
from reliability.schema import Refusal

MAX_SEARCH_WORDS = 8


class PublicQuerySet(ScopedQuerySet[M]):
    def visible_to(self, user: User) -> Self:
        """Every row, for an active user, since tracks, totals and depths are public.

        What a storm did to a platform is seen through that platform.
        """
        return self if user.is_active else self.none()


class StormQuerySet(PublicQuerySet["Storm"]):
    def tracked(self) -> Self:
        """The storms that have a best track. One known only by its forecasts has an empty box."""
        return self.filter(south__lte=F("north"))

    def matching(self, text: str) -> Self:
        """The storms that match every word of a search. Each word is a year, or part of a name or code."""
        found = self
        for word in re.findall(r"\w+", text)[:MAX_SEARCH_WORDS]:
            is_year = re.fullmatch(r"[12][0-9]{3}", word)
            found = found.filter(
                Q(start__year=int(word)) if is_year else Q(name__icontains=word) | Q(code__icontains=word)
            )
        return found

    def named(self, text: str) -> "Storm":
        """The one storm that the text means. No match, or several, is a refusal."""
        if len(found := self.namesakes(text)) > 1:
            codes = ", ".join(storm.code for storm in found[:10])
            raise Refusal(f"Several storms are called “{text[:50]}”. Give its code: {codes}.", "storm")
        return found[0]

    def namesakes(self, text: str) -> list["Storm"]:
        """The storms that the text may mean, by code, name, or name and year. No match is a refusal."""
        wanted = " ".join(re.findall(r"[\w-]+", text)).upper()
        found = list(self.filter(code=wanted))
        if not found and (parts := re.fullmatch(r"(?:HURRICANE )?(.+?)(?: ([12][0-9]{3}))?", wanted)):
            namesakes = self.filter(name__iexact=parts[1], is_example=False)
            found = list((namesakes.filter(start__year=int(parts[2])) if parts[2] else namesakes)[:50])
        if not found:
            raise Refusal(f"There is no storm “{text[:50]}”. Import its track first.", "storm")
        return found


class Storm(models.Model):
    """A tropical cyclone and its best track."""

    code = models.CharField(max_length=20, unique=True, help_text="Basin, number and year, as AL132002.")
    name = models.CharField(max_length=200)
    start = models.DateTimeField()
    end = models.DateTimeField()
    peak_wind_kt = models.FloatField(null=True)
    fixes = models.JSONField()
    # Holds every site near the track.
    south = models.FloatField()
    north = models.FloatField()
    west = models.FloatField()
    east = models.FloatField()
    limits = models.JSONField(null=True, help_text="Its own survey limits, in place of the policy's.")
    source = models.CharField(max_length=255, blank=True, help_text="The file that last changed its track.")
    updated_at = models.DateTimeField(default=timezone.now)
    is_example = models.BooleanField(default=False)

    objects = StormQuerySet.as_manager()

    class Meta:
        ordering = ["-start", "-id"]

    def __str__(self) -> str:
        if self.name == "UNNAMED":
            return f"Storm {self.code}"
        return f"{self.name.title()} ({self.start.year}{', example' if self.is_example else ''})"

    def get_absolute_url(self) -> str:
        return reverse("storm", args=[self.pk])

    @classmethod
    def of(cls, track: Track, **fields: object) -> Self:
        """An unsaved storm with this track, and any other `fields`."""
        return cls(
            code=track.id,
            name=track.name,
            start=track.start,
            end=track.end,
            peak_wind_kt=track.peak_wind_kt,
            fixes=track.rows(),
            **bounding_box(track)._asdict(),
            **fields,
        )

    @cached_property
    def track(self) -> Track:
        return Track.from_rows(self.code, self.name, self.fixes)

    @property
    def has_track(self) -> bool:
        """Whether it has a best track, and not only forecasts."""
        return self.south <= self.north

    def require_track(self) -> None:
        """Refuse a storm that has only forecasts."""
        if not self.has_track:
            raise Refusal(f"{self} has only a forecast so far. Import its best track.", "storm")

    @property
    def category(self) -> int:
        """The Saffir-Simpson category of its peak wind, which is 0 below hurricane force."""
        return category(self.peak_wind_kt)


class LossCount(models.Model):
    """How many platforms one storm destroyed and damaged in all, and whether that is known to be all."""

    storm = models.OneToOneField(Storm, models.CASCADE, primary_key=True, related_name="loss_count")
    destroyed = models.PositiveIntegerField(null=True, help_text="Null: as many as are named.")
    damaged = models.PositiveIntegerField(null=True, help_text="Heavily, and left standing.")
    whole = models.BooleanField(default=False, help_text="A person says that no other was destroyed.")
    note = models.CharField(max_length=200, blank=True)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    saved_at = models.DateTimeField(default=timezone.now)

    objects = PublicQuerySet.as_manager()

    class Meta:
        ordering = ["storm_id"]

    def __str__(self) -> str:
        return f"Losses in {self.storm}"


class Bathymetry(models.Model):
    """One imported table of the seabed. Read and write it through `depths.py`."""

    source = models.CharField(max_length=255, help_text="The imported file.")
    south = models.FloatField()
    north = models.FloatField()
    west = models.FloatField()
    east = models.FloatField()
    points = models.PositiveIntegerField()
    soundings = models.BinaryField(help_text="Latitudes, longitudes and elevations: 4-byte floats, deflated.")
    digest = models.CharField(max_length=16)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    saved_at = models.DateTimeField(default=timezone.now)

    objects = PublicQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        north = f"{self.south:.1f}° to {self.north:.1f}° north"
        return f"{self.points:,} depths, {north} and {self.west:.1f}° to {self.east:.1f}° east"


class StormRecord(models.Model):
    """What is known of one platform in one storm."""

    storm = models.ForeignKey(Storm, models.CASCADE, related_name="%(class)ss", db_index=False)
    platform = models.ForeignKey(Platform, models.PROTECT, related_name="storm_%(class)ss")
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    saved_at = models.DateTimeField(default=timezone.now)

    objects = BelongsToPlatform.as_manager()

    class Meta:
        abstract = True
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["storm", "platform"], name="one_%(class)s_a_storm")]

    def __str__(self) -> str:
        return f"{self.platform} in {self.storm}"


class Hindcast(StormRecord):
    """The sea and wind that a hindcast gives for one platform in one storm."""

    hs_m = models.FloatField(null=True, help_text="The highest significant wave height.")
    max_wave_m = models.FloatField(null=True, help_text="The largest single wave.")
    wind_m_s = models.FloatField(null=True, help_text="The peak 1-minute wind.")
    hours = models.JSONField(default=list, help_text="The sea in each hour around the peak.")

    @property
    def peaks(self) -> exposure.Hindcast:
        return exposure.Hindcast(hs_m=self.hs_m, max_wave_m=self.max_wave_m, wind_m_s=self.wind_m_s)


class Survey(StormRecord):
    """An order to survey. Whether it is done is read from the inspections, so the two cannot disagree."""

    level = models.PositiveSmallIntegerField(help_text="1 to 3, for Levels I to III.")
    rank = models.PositiveIntegerField(help_text="Its place in the storm's list when last ordered.")
    passed_on = models.DateField(help_text="The day that the wind there peaked.")
    due = models.DateField(null=True)
    reason = models.TextField()

    class Meta(StormRecord.Meta):
        ordering = ["rank", "id"]

    @property
    def level_name(self) -> str:
        return level_name(self.level)


class Observation(StormRecord):
    """What a storm did to a platform, as a person has stated it."""

    class Outcome(models.TextChoices):
        SURVIVAL = "survival", "Survived"
        DAMAGE_1 = "damage_1", "Jacket damaged, foundation intact"
        DAMAGE_2 = "damage_2", "Damaged, in jacket or foundation"
        FAILURE_1 = "failure_1", "Jacket failed, foundation intact"
        FAILURE_2 = "failure_2", "Failed, in jacket or foundation"

    outcome = models.CharField(max_length=10, choices=Outcome)
    hours = models.JSONField(default=list, help_text="In place of the hindcast's.")
    strength = models.JSONField(null=True, help_text="As it stood in this storm, in place of the platform's.")
    note = models.CharField(max_length=200, blank=True)


class Capacity(models.Model):
    """A platform's computed capacities and base-shear law, which a calibration tests against storms."""

    platform = models.OneToOneField(Platform, models.PROTECT, primary_key=True, related_name="capacity")
    strength = models.JSONField()
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    saved_at = models.DateTimeField(default=timezone.now)

    objects = BelongsToPlatform.as_manager()

    class Meta:
        ordering = ["platform_id"]

    def __str__(self) -> str:
        return f"Capacities of {self.platform}"


class Amendment(models.Model):
    """One entry in the trail of a platform's hindcasts, outcomes and capacities."""

    class Subject(models.TextChoices):
        HINDCAST = "hindcast", "the hindcast"
        OBSERVATION = "observation", "the outcome"
        CAPACITY = "capacity", "its capacities"

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="storm_amendments")
    subject = models.CharField(max_length=12, choices=Subject)
    storm = models.ForeignKey(Storm, models.SET_NULL, null=True, related_name="+")
    storm_name = models.TextField(blank=True, help_text="Kept, as the storm may be deleted.")
    before = models.JSONField(null=True, help_text="Null where it was first entered.")
    after = models.JSONField(null=True, help_text="Null where it was deleted.")
    replaced_author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    at = models.DateTimeField(default=timezone.now)
    source = models.CharField(max_length=255, blank=True, help_text="The imported file, if any.")

    objects = BelongsToPlatform.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        verb = "Entered" if self.before is None else "Deleted" if self.after is None else "Changed"
        return f"{verb} {self.get_subject_display()}{f' of {self.storm_name}' if self.storm_name else ''}"
