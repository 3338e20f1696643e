"""Frozen priority lists. A line copies all that it shows, so nothing done to the fleet changes it."""

from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone

from fleet.accounts.models import Organization, ScopedQuerySet, User
from fleet.platforms.models import Platform
from screening.assessments.models import Verdict
from screening.dashboard.ranking import MEASURES, rank_words
from toolkit.web.tags import day


class LineQuerySet(ScopedQuerySet["Line"]):
    def visible_to(self, user: User) -> Self:
        """A line follows its platform. That of a deleted one stays with the operator that it names."""
        if not user.is_active or user.sees_everything:
            return super().visible_to(user)
        own = user.organization_id
        return self.filter(models.Q(platform__operator=own) | models.Q(platform=None, operator=own))


class PriorityListQuerySet(ScopedQuerySet["PriorityList"]):
    def visible_to(self, user: User) -> Self:
        """An operator sees only the lists on which it has a line."""
        if not user.is_active or user.sees_everything:
            return super().visible_to(user)
        return self.filter(pk__in=Line.objects.visible_to(user).values("priority_list"))


class PriorityList(models.Model):
    """The head of a ranking at one moment. Write through `freezing.py`. It can be withdrawn, never edited."""

    FOR_REGULATORS = ("note", "filters", "fleet", "risk_model")
    """These may speak of any operator's platforms, so only those who see everything see them."""

    title = models.CharField(max_length=200)
    rank_by = models.CharField(max_length=30, choices=MEASURES)
    note = models.TextField(blank=True)
    filters = models.TextField(blank=True, help_text="In words.")
    fleet = models.TextField(help_text="What the dashboard said of the platforms from which it was drawn.")
    risk_model = models.TextField(blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    frozen_at = models.DateTimeField(default=timezone.now)
    withdrawn_at = models.DateTimeField(null=True)
    withdrawn_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    withdrawn_because = models.TextField(blank=True)

    objects = PriorityListQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("priority-list", args=[self.pk])

    @property
    def provenance(self) -> str:
        """Who froze it, when, and by what it is ranked."""
        return (
            f"Frozen on {day(self.frozen_at)} by {self.author}. "
            f"Ranked by {self.get_rank_by_display().lower()}, "
            "after the destroyed and those with significant damage open."
        )

    def facts(self) -> list[tuple[str, str]]:
        """The fields in `FOR_REGULATORS` that are filled, with their titles."""
        titles = ("Note", "Drawn from", "The fleet on that day", "Risk model")
        texts = (self.note, self.filters or "The whole fleet", self.fleet, self.risk_model)
        return [(title, text) for title, text in zip(titles, texts, strict=True) if text]


class Line(models.Model):
    """One platform on a priority list, or left off it, as it was when the list was frozen."""

    priority_list = models.ForeignKey(PriorityList, models.CASCADE, related_name="lines")
    platform = models.ForeignKey(Platform, models.SET_NULL, null=True, related_name="+")
    operator = models.ForeignKey(Organization, models.SET_NULL, null=True, related_name="+")
    place = models.PositiveIntegerField(null=True, help_text="On the list. Empty for one left off.")
    tied = models.BooleanField(default=False, help_text="Whether it shares its place.")
    rank = models.PositiveIntegerField(null=True, help_text="In the ranking, before any override.")
    reason = models.TextField(blank=True, help_text="Why it was overridden. Empty if it was not.")

    label = models.TextField()
    key = models.CharField(max_length=100, blank=True)
    operator_name = models.CharField(max_length=200, blank=True)
    verdict = models.CharField(max_length=12, choices=Verdict, blank=True)
    provisional = models.BooleanField(default=False)
    destroyed = models.BooleanField(default=False)
    open_damage = models.PositiveIntegerField(default=0)
    outdated_by = models.CharField(max_length=300, blank=True)
    self_declared = models.BooleanField(default=False)
    rsr = models.FloatField(null=True)
    shortfall = models.FloatField(null=True)
    annual_chance = models.FloatField(null=True)
    annual_chance_low = models.FloatField(null=True)
    annual_chance_high = models.FloatField(null=True)
    expected_loss_million = models.FloatField(null=True)
    risk_to_life = models.FloatField(null=True)
    chance_in_first_50 = models.FloatField(null=True)

    objects = LineQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.place_words} {self.label}"

    @property
    def place_words(self) -> str:
        return rank_words(self.place, self.tied)

    @property
    def short_by(self) -> float | None:
        """Its shortfall, where it has one that means anything."""
        return self.shortfall if (self.shortfall or 0) > 0 and not self.destroyed else None

    @property
    def override(self) -> str:
        """What an override did to it: "Put at 3; ranked 112" or "Left off; ranked 7"."""
        ranked = f"ranked {self.rank:,}" if self.rank else "not ranked"
        return f"Put at {self.place:,}; {ranked}" if self.place else f"Left off; {ranked}"
