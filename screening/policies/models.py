"""The stored versions of each policy, and what else holds for the whole site."""

import json
from functools import cached_property, lru_cache

from django.db import models
from django.urls import reverse
from django.utils import timezone

from fleet.accounts.models import User
from reliability.screening.policy import Policy


class PolicyVersion(models.Model):
    """One numbered version of a policy's document.

    A draft can be edited. Once adopted, a version never changes, and the newest adopted is in force.
    """

    name = models.SlugField()
    number = models.PositiveIntegerField()
    document = models.JSONField()
    note = models.CharField("what changed, and why", max_length=500, blank=True)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    saved_at = models.DateTimeField(auto_now=True)
    adopted_at = models.DateTimeField(null=True)
    adopted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["name", "-number"]
        constraints = [
            models.UniqueConstraint(fields=["name", "number"], name="one_version_of_each_number"),
            models.UniqueConstraint(fields=["name"], condition=models.Q(adopted_at=None), name="one_draft"),
        ]

    def __str__(self) -> str:
        return f"{self.name}, version {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("policy-version", args=[self.name, self.number])

    @property
    def is_draft(self) -> bool:
        return self.adopted_at is None

    @cached_property
    def policy(self) -> Policy:
        """The document, parsed. Versions with the same document may share the one object."""
        return _parsed(json.dumps(self.document))


_parsed = lru_cache(maxsize=32)(Policy.model_validate_json)


class ImprovementHold(models.Model):
    """One turn of the switch that holds every improvement for review. The last one stands."""

    on = models.BooleanField()
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return "Improvements are held" if self.on else "Improvements are not held"


class UpgradeStep(models.Model):
    """A step of `mudline/upgrades.py` that this site has taken."""

    name = models.CharField(max_length=100, primary_key=True)

    def __str__(self) -> str:
        return self.name
