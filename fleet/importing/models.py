"""Uploaded files, kept between their preview and their import, and how files were mapped."""

from datetime import timedelta
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone

from fleet.accounts.models import Organization, ScopedQuerySet, User
from fleet.jobs.models import UNFINISHED, Job

KEPT_FOR = timedelta(days=7)
KEPT_PER_USER = 10


class UploadQuerySet(ScopedQuerySet["Upload"]):
    def visible_to(self, user: User) -> Self:
        """The user's own uploads. Until it is imported, a file is its sender's alone."""
        return self.filter(author=user)

    def discard_old(self, user: User) -> None:
        """Delete all expired uploads and this user's surplus ones, except any that a job still needs."""
        surplus = list(self.visible_to(user).order_by("-id").values_list("pk", flat=True)[KEPT_PER_USER:])
        old = self.filter(models.Q(created_at__lt=timezone.now() - KEPT_FOR) | models.Q(pk__in=surplus))
        old.exclude(job__status__in=UNFINISHED).only("pk").delete()


class Upload(models.Model):
    """A file between its preview and its import. It is in the database so that any worker can read it."""

    author = models.ForeignKey(User, models.CASCADE, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    kind = models.CharField(max_length=50)
    filename = models.CharField(max_length=255)
    options = models.JSONField(default=dict)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    outcome = models.JSONField(null=True, help_text="The counts, once it is imported.")
    content = models.BinaryField(help_text="Emptied once it is imported.")

    objects = UploadQuerySet.as_manager()

    def __str__(self) -> str:
        return self.filename

    def get_absolute_url(self) -> str:
        return reverse("import-preview", args=[self.pk])


class MappingQuerySet(ScopedQuerySet["Mapping"]):
    def visible_to(self, user: User) -> Self:
        """The mappings of the user's own organization. Not even a regulator's import uses another's."""
        return self.filter(organization=user.organization_id, for_regulators=user.is_regulator)


class Mapping(models.Model):
    """How an organization last had the columns, words and units read, in a file with certain headings."""

    organization = models.ForeignKey(Organization, models.CASCADE, null=True, related_name="+")
    for_regulators = models.BooleanField()
    headings = models.CharField(max_length=64, help_text="A hash of them.")
    kind = models.CharField(max_length=50)
    options = models.JSONField()
    filename = models.CharField(max_length=255)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    saved_at = models.DateTimeField(default=timezone.now)

    objects = MappingQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"The mapping of {self.filename}"
