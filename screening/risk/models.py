"""Platforms' stored risk, its running totals, and the catalogues and constants that a site adds."""

from django.db import models
from django.utils import timezone

from fleet.accounts.models import User
from fleet.platforms.models import BelongsToPlatform, Platform


class NoFigure(models.TextChoices):
    """Why a platform has no yearly chance of loss."""

    GONE = "gone", "It is not standing, or its record is retired."
    DESTROYED = "destroyed", "It is already destroyed."
    NOT_COVERED = "not_covered", "The method covers only steel jackets, caissons and well protectors."
    NO_STRENGTH = "no_strength", "Nothing is known of its strength in storms. Give its type or its year."
    NO_POSITION = "no_position", "It has no position. Give it one, or a site with waves."
    NO_WAVES = "no_waves", "No storm catalogue covers its position. Give it a site with waves."
    TOO_EARLY = "too_early", "The storm catalogue holds too few seasons before that day."


class PlatformRisk(models.Model):
    """A platform's yearly risk in storms. Derived, by `storing.refresh_risks`; one for a past day is unsaved.

    Every standing platform has one. Its figures are empty where `no_figure` says why.
    """

    platform = models.OneToOneField(Platform, models.CASCADE, primary_key=True, related_name="risk")
    annual_chance = models.FloatField(null=True, help_text="Of being destroyed by a storm.")
    annual_chance_low = models.FloatField(null=True, help_text="With annual_chance_high, its 90% range.")
    annual_chance_high = models.FloatField(null=True)
    hs_100_m = models.FloatField(null=True, help_text="Empty on an entered site, which gives single waves.")
    expected_loss_million = models.FloatField(null=True, help_text="Dollars a year.")
    risk_to_life = models.FloatField(null=True, help_text="The yearly chance of a loss with people aboard.")
    no_figure = models.CharField(max_length=12, choices=NoFigure, blank=True)
    facts = models.JSONField(null=True, help_text="What `wording.reason_of` makes a sentence of.")
    changed_at = models.DateTimeField(default=timezone.now, db_index=True)

    scope = models.BigIntegerField(null=True, help_text="That of the totals that hold it; empty for none.")
    catalogue = models.CharField(max_length=16, blank=True, help_text="Its version; empty on a site.")
    basis = models.CharField(max_length=16, help_text="See `in_force.basis_in_force`.")
    packed = models.BinaryField(default=b"", help_text="Its part in a fleet's figures.")

    objects = BelongsToPlatform.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["-annual_chance"], name="likeliest_lost_first"),
            models.Index(fields=["-expected_loss_million"], name="costliest_first"),
            models.Index(fields=["-risk_to_life"], name="deadliest_first"),
        ]

    def __str__(self) -> str:
        return f"Risk of platform {self.platform_id}"


class RiskTotal(models.Model):
    """A part of the sums over the real, standing platforms of a scope. Derived: see `totals.py`."""

    EVERYONE, NO_OPERATOR = -1, 0

    scope = models.BigIntegerField(db_index=True, help_text="An operator's id, NO_OPERATOR or EVERYONE.")
    catalogue = models.CharField(max_length=16, blank=True)
    sums = models.BinaryField()

    def __str__(self) -> str:
        return f"Totals of scope {self.scope}"


class AddedCatalogue(models.Model):
    """A catalogue that this site built or extended. Where they overlap, the newest in force serves."""

    name = models.CharField(max_length=100)
    version = models.CharField(max_length=16)
    summary = models.CharField(max_length=200, help_text="Its storms and seasons, in words.")
    data = models.BinaryField()
    in_force = models.BooleanField(default=True)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class AdoptedCalibration(models.Model):
    """One adoption of the loss model's constants. None is edited or deleted, and the newest is in force."""

    data = models.BinaryField(help_text="Empty for a return to the shipped constants.")
    version = models.CharField(max_length=16)
    shipped_version = models.CharField(
        max_length=16, help_text="Of the shipped constants that it updated. It lapses when they change."
    )
    note = models.TextField(blank=True, help_text="The evidence, or the reason.")
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Constants adopted on {self.at:%Y-%m-%d}"
