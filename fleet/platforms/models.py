"""Platforms, their history, regulators' notices, and the querysets that limit who sees them."""

from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.text import capfirst

from fleet.accounts.models import M, Organization, ScopedQuerySet, User
from fleet.platforms.choices import Region, Status, StructureType

EARLIEST_YEAR, LATEST_YEAR = 1890, 2100
EXAMPLE_KEY_PREFIX = "example:"


def between(low: float, high: float) -> dict[str, Any]:
    """The options of an optional number field that lies from `low` to `high`."""
    return {"null": True, "blank": True, "validators": [MinValueValidator(low), MaxValueValidator(high)]}


IN_PLACE = Q(removed=None) & ~Q(status__in=[Status.REMOVED, Status.PLANNED])


class PlatformQuerySet(ScopedQuerySet["Platform"]):
    owner = "operator"

    def in_place(self) -> Self:
        """The platforms that are neither removed nor only planned."""
        return self.filter(IN_PLACE)

    def real(self) -> Self:
        """The platforms that are not examples."""
        return self.filter(is_example=False)

    def fleet_of(self, user: User) -> Self:
        """The platforms that a user's counts cover: none retired, and examples only until one is real."""
        visible = self.visible_to(user).filter(retired=False)
        return visible.real() if visible.real().exists() else visible


class BelongsToPlatform(ScopedQuerySet[M]):
    """The queryset of any model with a `platform`."""

    owner = "platform__operator"


class Platform(models.Model):
    """One offshore structure's record. Write through `editing.py`."""

    key = models.CharField(
        max_length=100,
        unique=True,
        null=True,
        blank=True,
        help_text="Identifies it between imports. BSEE's is the complex and structure number, as 21560-1.",
    )
    name = models.CharField(max_length=200)
    operator = models.ForeignKey(
        Organization, models.PROTECT, null=True, blank=True, related_name="platforms"
    )
    type = models.CharField(max_length=20, choices=StructureType, blank=True)
    status = models.CharField(max_length=20, choices=Status, blank=True)
    region = models.CharField(
        max_length=20,
        choices=Region,
        blank=True,
        help_text="Picks the policy. Empty: taken from the position.",
    )
    area = models.CharField(max_length=50, blank=True)
    block = models.CharField(max_length=50, blank=True)
    lease = models.CharField(max_length=50, blank=True)
    latitude = models.FloatField(help_text="WGS84, north positive.", **between(-90, 90))
    longitude = models.FloatField(help_text="WGS84, east positive.", **between(-180, 180))
    water_depth_m = models.FloatField("water depth", **between(0, 11_000))
    deck_height_m = models.FloatField(
        "deck height", help_text="The underside of the lowest deck, above mean sea level.", **between(0, 100)
    )
    miles_to_land = models.FloatField(**between(0, 2_000))
    legs = models.PositiveSmallIntegerField(**between(1, 100))
    wells = models.PositiveSmallIntegerField(**between(0, 1_000))
    wells_plugged = models.PositiveSmallIntegerField("plugged wells", **between(0, 1_000))
    manned = models.BooleanField("permanently manned", null=True, blank=True)
    beds = models.PositiveSmallIntegerField(**between(0, 1_000))
    stores_crude = models.BooleanField(null=True, blank=True)
    storage_bbl = models.FloatField("crude storage (barrels)", **between(0, 1e7))
    installed = models.DateField(null=True, blank=True)
    first_production = models.DateField(null=True, blank=True)
    removed = models.DateField(null=True, blank=True)
    oil_bbl_per_day = models.FloatField("daily oil (barrels)", **between(0, 1e7))
    gas_mcf_per_day = models.FloatField("daily gas (thousand cubic feet)", **between(0, 1e8))
    notes = models.TextField(max_length=4_000, blank=True)

    retired = models.BooleanField(default=False, editable=False)
    is_example = models.BooleanField(default=False, editable=False)
    version = models.PositiveIntegerField(default=1, editable=False)

    objects = PlatformQuerySet.as_manager()

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        return reverse("platform", args=[self.pk])

    @property
    def label(self) -> str:
        """Its area, block and name, as "EI 231 A"."""
        return label_of(self.area, self.block, self.name)

    @property
    def in_place(self) -> bool:
        """Whether it is neither removed nor only planned."""
        return self.removed is None and self.status not in (Status.REMOVED, Status.PLANNED)

    def clean(self) -> None:
        if problems := self.inconsistencies():
            raise ValidationError(problems)

    def inconsistencies(self) -> dict[str, str]:
        """The faults between its fields, as a message by field.

        It asks the database nothing, so an import can call it for every row.
        """
        problems = {}
        for name in ("installed", "first_production", "removed"):
            if (day := getattr(self, name)) and not EARLIEST_YEAR <= day.year <= LATEST_YEAR:
                problems[name] = f"Should be between {EARLIEST_YEAR} and {LATEST_YEAR}."
        if self.removed and self.installed and self.removed < self.installed:
            problems["removed"] = "Should not be before it was installed."
        elif self.removed and self.removed > timezone.localdate():
            problems["removed"] = "Is in the future. Leave it empty until the platform is gone."
        if (self.latitude is None) != (self.longitude is None):
            problems["latitude" if self.latitude is None else "longitude"] = "A position needs both numbers."
        if self.key and self.key.startswith(EXAMPLE_KEY_PREFIX) and not self.is_example:
            problems["key"] = f"Keys that start with “{EXAMPLE_KEY_PREFIX}” are kept for the examples."
        return problems


def label_of(area: str, block: str, name: str) -> str:
    """A platform's name with its area and block before it.

    Hundreds of Gulf platforms are named "A", so people say "EI 231 A".
    """
    site = f"{area} {block}".strip()
    return f"{site} {name}" if area and not name.startswith(f"{site} ") else name


class Change(models.Model):
    """One entry in a platform's history."""

    class Action(models.TextChoices):
        ADDED = "added"
        EDITED = "edited"
        RETIRED = "retired"
        RESTORED = "restored"

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="changes")
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    at = models.DateTimeField(default=timezone.now)
    action = models.CharField(max_length=10, choices=Action)
    source = models.CharField(max_length=255, blank=True, help_text="The imported file, if any.")
    fields = models.JSONField(null=True, help_text="Each changed field, as [before, after].")

    objects = BelongsToPlatform.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.action} {self.at:%Y-%m-%d}"


class Seeable(models.Model):
    """A change that a regulator can mark as seen."""

    seen_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    seen_at = models.DateTimeField(null=True)

    class Meta:
        abstract = True


class NoticeQuerySet(BelongsToPlatform["Notice"]):
    def visible_to(self, user: User) -> Self:
        """A notice follows its platform. That of a deleted one stays with its last operator."""
        if not user.is_active or user.sees_everything:
            return super().visible_to(user)
        own = user.organization_id
        return self.filter(Q(platform__operator=own) | Q(platform=None, last_operator=own))


class Notice(Seeable):
    """Something that an operator did with no review, for regulators to see. Write through `notices.py`."""

    platform = models.ForeignKey(Platform, models.CASCADE, null=True, related_name="notices")
    platform_label = models.TextField()
    last_operator = models.ForeignKey(Organization, models.SET_NULL, null=True, related_name="+")
    author = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    at = models.DateTimeField(default=timezone.now)
    what = models.TextField()
    detail = models.TextField(blank=True)
    source = models.CharField(max_length=255, blank=True, help_text="The imported file, if any.")
    url = models.CharField(max_length=200, help_text="The page on which it can be put right.")

    objects = NoticeQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.platform_label}: {self.what}"

    @classmethod
    def of(cls, platform: Platform, what: str, detail: str = "", source: str = "", url: str = "") -> Self:
        """An unsaved notice. It leads to the platform's Record tab, unless `url` names a better page."""
        return cls(
            platform_id=platform.pk,
            platform_label=platform.label,
            what=capfirst(what),
            detail=detail,
            source=source,
            url=url or reverse("platform-record", args=[platform.pk]),
        )
