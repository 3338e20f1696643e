"""What was seen on a platform, and what was done to it. Write through `editing.py`."""

from datetime import date
from typing import Self, cast
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from fleet.accounts.models import M, User
from fleet.inspections.choices import (
    LOST_LOAD_PATH,
    Condition,
    DamageKind,
    EventKind,
    Face,
    Part,
    Protection,
    Severity,
    SurveyLevel,
    TriggerKind,
    level_name,
)
from fleet.platforms.models import EARLIEST_YEAR, BelongsToPlatform, Platform, Seeable, between
from reliability.jacket.model import MAX_BAYS
from toolkit.units import format_length

MAX_FINDINGS = 500
"""The most findings for one inspection, in one request or file."""


class RecordQuerySet(BelongsToPlatform[M]):
    def valid(self) -> Self:
        """The records that have not been withdrawn as mistakes."""
        return self.filter(withdrawn=False)


class Record(models.Model):
    """What inspections, findings and events share.

    None is ever deleted: a mistake is corrected or withdrawn, and a `Revision` keeps what it said before.
    """

    platform = models.ForeignKey(Platform, models.PROTECT, related_name="%(class)ss", editable=False)
    author = models.ForeignKey(
        User, models.PROTECT, null=True, related_name="+", editable=False, db_index=False
    )
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    withdrawn = models.BooleanField(default=False, editable=False)
    version = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return reverse(self.noun, args=[self.pk])

    @property
    def noun(self) -> str:
        """Its kind, as routes, templates and revisions name it: "inspection", "finding" or "event"."""
        return type(self).__name__.lower()

    def clean(self) -> None:
        if problems := self.inconsistencies():
            raise ValidationError(problems)

    def inconsistencies(self) -> dict[str, str]:
        """The faults that no field's own validators find, as a message by field."""
        raise NotImplementedError

    def _date_problems(self, field: str) -> dict[str, str]:
        day: date | None = getattr(self, field)
        # By the year, since registers often know no more. A day's grace allows for time zones.
        first_year = self.platform.installed.year if self.platform.installed else EARLIEST_YEAR
        if day and day.year < first_year:
            return {field: f"Should not be before {first_year}: the platform was not there."}
        if day and (day - timezone.localdate()).days > 1:
            return {field: "Is in the future. Record it once it has happened."}
        return {}


class Inspection(Record):
    """One survey of a platform, on one day and at one level."""

    inspected_on = models.DateField("date")
    level = models.PositiveSmallIntegerField("survey level", choices=SurveyLevel)
    reference = models.CharField(
        max_length=100, blank=True, help_text="The report's number. Tells apart two surveys of one day."
    )
    inspector = models.CharField(max_length=200, blank=True, help_text="The person or contractor.")
    method = models.CharField(max_length=200, blank=True, help_text="Such as divers, ROV or ultrasonics.")
    extent = models.CharField(max_length=500, blank=True, help_text="The areas and members inspected.")
    partial = models.BooleanField(
        "covered only part of what its level asks for",
        default=False,
        help_text="A partial survey does not move a due date.",
    )
    condition = models.CharField("overall condition", max_length=10, choices=Condition, blank=True)
    cathodic_protection = models.CharField(max_length=10, choices=Protection, blank=True)
    potential_mv = models.FloatField(
        "potential (mV)", help_text="The least negative reading, against Ag/AgCl.", **between(-2_000, 0)
    )
    marine_growth_mm = models.FloatField("marine growth (mm)", help_text="Thickness.", **between(0, 1_000))
    scour_m = models.FloatField("scour", help_text="Its greatest depth.", **between(0, 30))
    notes = models.TextField(max_length=4_000, blank=True)

    objects = RecordQuerySet.as_manager()

    class Meta:
        ordering = ["-inspected_on", "-id"]
        indexes = [models.Index(fields=["-inspected_on", "-id"], name="newest_inspection_first")]
        constraints = [
            models.UniqueConstraint(
                fields=["platform", "inspected_on", "level", "reference"],
                condition=Q(withdrawn=False),
                name="one_record_of_a_survey",
            )
        ]

    def __str__(self) -> str:
        return f"{level_name(self.level)} survey"

    @property
    def valid_findings(self) -> list["Finding"]:
        """Its findings that have not been withdrawn. It makes use of a prefetch."""
        return [finding for finding in self.findings.all() if not finding.withdrawn]

    def inconsistencies(self) -> dict[str, str]:
        return self._date_problems("inspected_on")


class Event(Record):
    """A repair, a modification, or something else that calls for a new assessment."""

    kind = models.CharField(max_length=12, choices=EventKind, editable=False)
    happened_on = models.DateField("date")
    trigger = models.CharField(
        "calls for a new assessment, because of", max_length=12, choices=TriggerKind, blank=True
    )
    description = models.TextField(max_length=4_000)

    objects = RecordQuerySet.as_manager()

    class Meta:
        ordering = ["-happened_on", "-id"]

    def __str__(self) -> str:
        return self.get_kind_display()

    def inconsistencies(self) -> dict[str, str]:
        problems = self._date_problems("happened_on")
        if self.kind == EventKind.TRIGGER and not self.trigger:
            problems["trigger"] = "Choose a cause."
        return problems


SIGNIFICANT = Q(severity=Severity.SIGNIFICANT) | (Q(kind__in=LOST_LOAD_PATH) & ~Q(part=Part.SECONDARY))


class FindingQuerySet(RecordQuerySet["Finding"]):
    def valid(self) -> Self:
        """The findings that are not withdrawn, and whose inspection is not."""
        return self.filter(withdrawn=False, inspection__withdrawn=False)

    def open(self) -> Self:
        """The valid findings with no repair, or whose repair was withdrawn."""
        return self.valid().filter(Q(repair=None) | Q(repair__withdrawn=True))

    def repaired(self) -> Self:
        return self.valid().filter(repair__withdrawn=False)

    def significant(self) -> Self:
        """The findings rated significant, and those of a primary member that has lost its load path."""
        return self.filter(SIGNIFICANT)


class Finding(Record):
    """One piece of damage that an inspection found."""

    inspection = models.ForeignKey(Inspection, models.CASCADE, related_name="findings", editable=False)
    kind = models.CharField("damage", max_length=12, choices=DamageKind)
    part = models.CharField(
        max_length=10, choices=Part, help_text="Secondary steel: boat landings, guides and the like."
    )
    severity = models.CharField(
        max_length=12,
        choices=Severity,
        help_text="Significant damage outdates the standing. A lost or buckled primary member always counts.",
    )
    member = models.CharField(
        "member or joint", max_length=100, blank=True, help_text="Its name on the drawings."
    )
    bay = models.PositiveSmallIntegerField(help_text="1 is the highest.", **between(1, MAX_BAYS))
    face = models.CharField(
        max_length=10, choices=Face, blank=True, help_text="The waves that its frame resists."
    )
    member_number = models.PositiveSmallIntegerField(
        help_text="The brace's or leg's number on the Level 2 elevations.", **between(1, 12)
    )
    elevation_m = models.FloatField(
        "elevation", help_text="Negative below sea level.", **between(-3_000, 200)
    )
    size_mm = models.FloatField(
        "size (mm)",
        help_text="A dent's depth, a bow's offset, wall lost, a crack's length or a hole's width.",
        **between(0, 100_000),
    )
    size_percent = models.FloatField(
        "or size (%)",
        help_text="Dent over diameter, bow over length, or the share of the section lost.",
        **between(0, 100),
    )
    lean_degrees = models.FloatField("lean (degrees)", **between(0, 90))
    description = models.TextField(max_length=4_000, blank=True)
    repair = models.ForeignKey(Event, models.SET_NULL, null=True, related_name="findings", editable=False)

    objects = FindingQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        part = self.get_part_display().lower()
        return f"{self.get_kind_display()}: {part} {self.member}".strip()

    @property
    def is_significant(self) -> bool:
        """Whether it is rated significant, or is a primary member that has lost its load path."""
        return self.severity == Severity.SIGNIFICANT or (
            self.kind in LOST_LOAD_PATH and self.part != Part.SECONDARY
        )

    @property
    def place(self) -> str:
        """Where it is, in words, as far as that is known."""
        known = (
            self.bay and f"bay {self.bay}",
            self.face and f"{self.get_face_display().lower()} frame",
            self.member_number and f"number {self.member_number}",
            self.elevation_m is not None and f"elevation {format_length(self.elevation_m, 1)}",
        )
        return ", ".join(str(words) for words in known if words)

    @property
    def size(self) -> str:
        """Its known sizes, in words with their units."""
        sizes = ((self.size_mm, "\N{NO-BREAK SPACE}mm"), (self.size_percent, "%"), (self.lean_degrees, "°"))
        return ", ".join(f"{size:g}{unit}" for size, unit in sizes if size is not None)

    @property
    def repaired_on(self) -> date | None:
        """The day of its repair, or None if it has none or that was withdrawn."""
        return self.repair.happened_on if self.repair and not self.repair.withdrawn else None

    @property
    def status(self) -> str:
        """Its state: "open", "repaired" or "withdrawn"."""
        if self.withdrawn or self.inspection.withdrawn:
            return "withdrawn"
        return "repaired" if self.repaired_on else "open"

    def inconsistencies(self) -> dict[str, str]:
        if self.repaired_on and self.repaired_on < self.inspection.inspected_on:
            return {"__all__": "It cannot have been repaired before it was found."}
        return {}


def _stored_name(attachment: "Attachment", name: str) -> str:
    """A random path for an attachment's file. The sender's file name never reaches the disk."""
    return f"attachments/{uuid4().hex}"


class Attachment(models.Model):
    """A photo or report on one inspection, finding or event."""

    platform = models.ForeignKey(Platform, models.PROTECT, related_name="attachments")
    inspection = models.ForeignKey(Inspection, models.CASCADE, null=True, related_name="attachments")
    finding = models.ForeignKey(Finding, models.CASCADE, null=True, related_name="attachments")
    event = models.ForeignKey(Event, models.CASCADE, null=True, related_name="attachments")
    file = models.FileField(upload_to=_stored_name)
    name = models.CharField(max_length=150)
    media_type = models.CharField(max_length=100)
    size_bytes = models.PositiveIntegerField()
    caption = models.CharField(max_length=200, blank=True)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    objects = BelongsToPlatform.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("attachment", args=[self.pk])

    @property
    def record(self) -> Record:
        """The inspection, finding or event that it is attached to."""
        return cast(Record, self.inspection or self.finding or self.event)

    @property
    def is_image(self) -> bool:
        return self.media_type.startswith("image/")


class Revision(Seeable):
    """One entry in a record's trail, after the one that made it."""

    class Action(models.TextChoices):
        CORRECTED = "corrected"
        WITHDRAWN = "withdrawn"
        RESTORED = "restored"
        ATTACHED = "attached", "File attached"
        DETACHED = "detached", "File removed"

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="+")
    noun = models.CharField(max_length=10)
    record_id = models.PositiveBigIntegerField()
    action = models.CharField(max_length=10, choices=Action)
    fields = models.JSONField(null=True, help_text="Each changed field, as [before, after].")
    reason = models.CharField(max_length=500, blank=True)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    at = models.DateTimeField(default=timezone.now)

    objects = BelongsToPlatform.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.noun} {self.record_id} {self.action}"
