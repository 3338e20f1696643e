"""What operators do that regulators must see or confirm."""

from typing import Self

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.text import capfirst

from fleet.accounts.models import Organization, ScopedQuerySet, User
from fleet.platforms.models.platform import BelongsToPlatform, Platform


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


class TransferQuerySet(ScopedQuerySet["Transfer"]):
    owner = "seller"

    def waiting(self) -> Self:
        """The sales that await a regulator. One lapses if the platform changes hands in another way."""
        return self.filter(state=Transfer.State.WAITING, platform__operator=F("seller"))


class Transfer(models.Model):
    """A sale that an operator has reported, for a regulator to confirm. Write through `transfers.py`."""

    class State(models.TextChoices):
        WAITING = "waiting"
        CONFIRMED = "confirmed"
        DECLINED = "declined"
        WITHDRAWN = "withdrawn"

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="transfers")
    seller = models.ForeignKey(Organization, models.CASCADE, related_name="+")
    buyer = models.CharField(max_length=200, help_text="The company's name.")
    sold_on = models.DateField(null=True, blank=True)
    note = models.TextField(max_length=1_000, blank=True, help_text="For the regulator.")
    author = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    at = models.DateTimeField(default=timezone.now)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    decided_at = models.DateTimeField(null=True)
    comment = models.TextField(max_length=1_000, blank=True)

    objects = TransferQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Sale to {self.buyer}"
