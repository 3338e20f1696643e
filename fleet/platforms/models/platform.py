"""Platforms, their keys, and the querysets that limit who sees them."""

from collections.abc import Mapping
from datetime import date
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from fleet.accounts.models import M, Organization, ScopedQuerySet, User
from fleet.platforms.choices import Region, Status, StructureType

EARLIEST_YEAR, LATEST_YEAR = 1890, 2100
EXAMPLE_KEY_PREFIX = "example:"


def between(low: float, high: float) -> dict[str, Any]:
    """The options of an optional number field that lies from `low` to `high`."""
    return {"null": True, "blank": True, "validators": [MinValueValidator(low), MaxValueValidator(high)]}


class _Today(models.Expression):
    """The day on which a query runs, for a filter that is built once."""

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        return "%s", (connection.ops.adapt_datefield_value(timezone.localdate()),)


IN_PLACE = (
    Q(removed=None)
    & ~Q(status__in=[Status.REMOVED, Status.PLANNED])
    & (Q(installed=None) | Q(installed__lte=_Today(models.DateField())))
)


class PlatformQuerySet(ScopedQuerySet["Platform"]):
    owner = "operator"

    def in_place(self) -> Self:
        """The platforms that are neither removed nor only planned."""
        return self.filter(IN_PLACE)

    def keyed(self, key: str) -> Self:
        """The platforms that have this key, as their own or among their other keys."""
        return self.filter(Q(key=key) | Q(pk__in=OtherKey.objects.filter(key=key).values("platform")))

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
        is_there = self.removed is None and self.status not in (Status.REMOVED, Status.PLANNED)
        return is_there and not is_to_come(self.installed)

    @property
    def status_in_words(self) -> str:
        """Its status or, where it has none, what its dates show."""
        by_dates = Status.REMOVED if self.removed else Status.PLANNED if is_to_come(self.installed) else None
        return by_dates.label if by_dates else self.get_status_display()

    def clean(self) -> None:
        if problems := inconsistencies(vars(self)):
            raise ValidationError(problems)


class OtherKey(models.Model):
    """A further key of a platform, from another source. Two operators may each use the same one."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="other_keys")
    key = models.CharField(max_length=100, db_index=True)

    objects = BelongsToPlatform.as_manager()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["platform", "key"], name="each_key_once")]

    def __str__(self) -> str:
        return self.key


def is_to_come(day: date | None) -> bool:
    """Whether the day is known, and is after today."""
    # The first test spares most calls the time zone's arithmetic.
    return day is not None and day.year >= date.today().year and day > timezone.localdate()


def inconsistencies(record: Mapping[str, Any]) -> dict[str, str]:
    """The faults between a platform's fields, as a message by field.

    It asks the database nothing, so an import can call it for every row.
    """
    problems = {}
    installed, removed, latitude = record.get("installed"), record.get("removed"), record.get("latitude")
    for name in ("installed", "first_production", "removed"):
        if (day := record.get(name)) and not EARLIEST_YEAR <= day.year <= LATEST_YEAR:
            problems[name] = f"Should be between {EARLIEST_YEAR} and {LATEST_YEAR}."
    if removed and installed and removed < installed:
        problems["removed"] = "Should not be before it was installed."
    elif is_to_come(removed):
        problems["removed"] = "Is in the future. Leave it empty until the platform is gone."
    if (latitude is None) != (record.get("longitude") is None):
        problems["latitude" if latitude is None else "longitude"] = "A position needs both numbers."
    if (record.get("key") or "").startswith(EXAMPLE_KEY_PREFIX) and not record.get("is_example"):
        problems["key"] = f"Keys that start with “{EXAMPLE_KEY_PREFIX}” are kept for the examples."
    return problems


def label_of(area: str, block: str, name: str) -> str:
    """A platform's name with its area and block before it.

    Hundreds of Gulf platforms are named "A", so people say "EI 231 A".
    """
    site = f"{area} {block}".strip()
    return f"{site} {name}" if area and not name.startswith(f"{site} ") else name
