"""Assessments, the triggers that outdate them, and the standings that follow."""

from typing import Any
from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils import timezone

from fleet.accounts.models import User
from fleet.platforms.models import BelongsToPlatform, Platform
from screening.policies.models import PolicyVersion


class Verdict(models.TextChoices):
    UNACCEPTABLE = "unacceptable"
    MARGINAL = "marginal"
    ACCEPTABLE = "acceptable"


class Hazard(models.TextChoices):
    STORM = "storm"
    EARTHQUAKE = "earthquake"


class Judgment(models.Model):
    """The figures of a result that lists filter and sort by."""

    policy = models.ForeignKey(PolicyVersion, models.PROTECT, related_name="+", db_index=False)
    hazard = models.CharField(max_length=10, choices=Hazard)
    level = models.PositiveSmallIntegerField()
    provisional = models.BooleanField()
    verdict = models.CharField(max_length=12, choices=Verdict)
    rsr = models.FloatField()
    rsr_low = models.FloatField(null=True, help_text="With rsr_high, the likely range of a provisional RSR.")
    rsr_high = models.FloatField(null=True)
    cf = models.FloatField()
    required_rsr = models.FloatField(help_text="For an acceptable verdict.")
    shortfall = models.FloatField(help_text="1 − rsr / required_rsr.")
    annual_pf = models.FloatField()

    class Meta:
        abstract = True


JUDGMENT_COLUMNS = [field.attname for field in Judgment._meta.local_fields]


SAME_WORK = ("platform", "evidence_at", "level", "hazard")
"""The fields left unchanged when a new policy replaces an assessment by a copy."""


class Outcome(models.Model):
    """The result of a screening job. Thousands of provisional assessments share a few dozen of these."""

    result = models.JSONField()

    def __str__(self) -> str:
        return f"Outcome {self.pk}"


def _stored_name(report: "Report", name: str) -> str:
    """A random path for a report's file. The sender's file name never reaches the disk."""
    return f"attachments/{uuid4().hex}"


class Report(models.Model):
    """An engineer's report, attached to an assessment. It is never replaced or removed."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="+")
    file = models.FileField(upload_to=_stored_name)
    name = models.CharField(max_length=150)
    media_type = models.CharField(max_length=100)
    size_bytes = models.PositiveIntegerField()
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    created_at = models.DateTimeField(default=timezone.now)

    objects = BelongsToPlatform.as_manager()

    def __str__(self) -> str:
        return self.name

    @property
    def is_image(self) -> bool:
        return self.media_type.startswith("image/")


class Assessment(Judgment):
    """One judgment of a platform, for one hazard at one level, with its inputs and policy version.

    It is a record: never edited, and always able to be run again. Only its review moves, and a missing
    report or engineer can be supplied.
    """

    class Origin(models.TextChoices):
        REGISTER = "register", "Assumed from the register"
        SCORES = "scores", "Level 1 scores"
        ENTERED = "entered", "RSR entered"
        ANALYSIS = "analysis", "Analysis"

    class Review(models.TextChoices):
        DRAFT = "draft"
        SUBMITTED = "submitted", "Awaiting review"
        ACCEPTED = "accepted"
        RETURNED = "returned"
        WITHDRAWN = "withdrawn"

    COUNTED = (Review.ACCEPTED, Review.SUBMITTED)
    """The reviews with which work bears on a standing."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="assessments")
    inputs = models.JSONField(help_text="The screening job, less its kind and policy.")
    outcome = models.ForeignKey(Outcome, models.PROTECT, related_name="+")
    origin = models.CharField(max_length=10, choices=Origin)
    reasons = models.JSONField(null=True, help_text="The evidence or reason for a score, by factor.")
    note = models.TextField(max_length=4_000, blank=True)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    created_at = models.DateTimeField(default=timezone.now)
    evidence_at = models.DateTimeField(
        default=timezone.now, help_text="When its inputs were given. Judging them again does not renew them."
    )
    replaces = models.OneToOneField(
        "self",
        models.CASCADE,
        null=True,
        related_name="replacement",
        help_text="The assessment whose inputs this judges again, under a later policy.",
    )
    review = models.CharField(max_length=10, choices=Review, default=Review.ACCEPTED)
    doubts = models.JSONField(null=True, help_text="Why the gate doubts it, in sentences.")
    resubmits = models.ForeignKey(
        "self", models.SET_NULL, null=True, related_name="+", help_text="The returned work that this redoes."
    )
    engineer = models.CharField(max_length=200, blank=True, help_text="Who answers for it.")
    report = models.ForeignKey(Report, models.SET_NULL, null=True, related_name="+")
    score_basis = models.JSONField(
        null=True, help_text="By factor: evidenced, suggested (left as offered) or entered (with no reason)."
    )
    state_score = models.FloatField(null=True, help_text="R2·R3 / (S2·S3·S4), of a person's scores.")
    state_on_record = models.FloatField(null=True, help_text="The same, of the scores then suggested.")

    objects = BelongsToPlatform.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return (
            "Provisional screening"
            if self.origin == self.Origin.REGISTER
            else f"Level {self.level} assessment"
        )

    def save(self, *args: Any, **kwargs: Any) -> None:
        changed = set(kwargs.get("update_fields") or ())
        if not self._state.adding and not (changed and changed <= {"review", "doubts", "resubmits"}):
            raise TypeError("An assessment is never edited. Record a new one.")
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("assessment", args=[self.pk])

    @property
    def result(self) -> dict[str, Any]:
        return self.outcome.result

    @property
    def job(self) -> dict[str, Any]:
        """What `mudline compute` needs to give this result again."""
        return {"kind": "screening", **self.inputs, "policy": self.policy.document}

    @property
    def self_declared(self) -> bool:
        """Whether it is an RSR that someone entered, with no report behind it."""
        return self.origin == self.Origin.ENTERED and self.report_id is None

    @property
    def held_because(self) -> list[str]:
        """The doubts for which it waits; none unless it awaits review."""
        return (self.doubts or []) if self.review == self.Review.SUBMITTED else []

    def same_work(self, path: str) -> models.Q:
        """A filter along `path` for this assessment and its copies under other versions of the policy."""
        return models.Q(**{f"{path}__{name}": self.serializable_value(name) for name in SAME_WORK})


class Trigger(models.Model):
    """Something that happened to a platform, and outdates every assessment made before it."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="triggers")
    cause = models.CharField(max_length=300)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    consequences_only = models.BooleanField(default=False, help_text="It casts no doubt on any RSR.")

    objects = BelongsToPlatform.as_manager()

    class Meta:
        ordering = ["-at", "-id"]

    def __str__(self) -> str:
        return self.cause


class Loss(models.Model):
    """That a platform was destroyed. Derived, by `standing.refresh_standings`, also where it has no score."""

    platform = models.OneToOneField(Platform, models.CASCADE, primary_key=True, related_name="loss")
    on = models.DateField(help_text="The day of the storm, or else the day that it was found collapsed.")
    cause = models.CharField(max_length=300)

    objects = BelongsToPlatform.as_manager()

    def __str__(self) -> str:
        return self.cause


class AbstractStanding(Judgment):
    """The columns that a present standing shares with a past one."""

    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="+")
    outdated_by = models.CharField(max_length=300, blank=True)
    awaiting_review = models.BooleanField(default=False)
    destroyed = models.BooleanField(default=False)
    open_damage = models.PositiveIntegerField(default=0, help_text="The count of open, significant findings.")
    self_declared = models.BooleanField(default=False)

    objects = BelongsToPlatform.as_manager()

    class Meta:
        abstract = True


class Standing(AbstractStanding):
    """Where a platform stands now. Derived, by `standing.refresh_standings`; absent where it has no score."""

    platform = models.OneToOneField(Platform, models.CASCADE, primary_key=True, related_name="standing")

    class Meta:
        indexes = [models.Index(fields=["-shortfall"], name="most_urgent_first")]

    def __str__(self) -> str:
        return f"{self.platform_id}: {self.verdict}"


class StandingPeriod(AbstractStanding):
    """Every standing that a platform has had, the present one too, so that any past day can be shown."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="periods")
    since = models.DateTimeField()
    until = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.platform_id}: {self.verdict} since {self.since:%Y-%m-%d}"
