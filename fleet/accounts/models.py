"""Organizations, users and API tokens, and the queryset that limits what each user sees."""

import hashlib
import secrets
from typing import Any, ClassVar, Self, TypeVar

from django.contrib.auth.models import AbstractUser
from django.db import models, transaction
from django.db.models import Q

M = TypeVar("M", bound=models.Model)


def fold_name(name: str) -> str:
    """The name in lower case with single spaces, for comparing.

    Spellings that differ only in case or spacing name the same thing.
    """
    return " ".join(name.split()).casefold()


class ScopedQuerySet(models.QuerySet[M]):
    """The one gate for who sees what. Every page, route, count, export and job starts from `visible_to`."""

    owner: ClassVar[str]
    """The lookup from a row to the organization that it belongs to."""

    def visible_to(self, user: "User") -> Self:
        """The rows that the user may see: all, or their organization's, or none if they are barred."""
        if not user.is_active:
            return self.none()
        return self if user.sees_everything else self.filter(**{self.owner: user.organization_id})


class OrganizationQuerySet(ScopedQuerySet["Organization"]):
    owner = "pk"


class Organization(models.Model):
    """A company or agency to which platforms and users belong."""

    name = models.CharField(max_length=200)
    # Stored, because SQLite folds the case of ASCII letters only.
    folded_name = models.CharField(max_length=600, unique=True, editable=False)
    is_example = models.BooleanField(default=False, editable=False)

    objects = OrganizationQuerySet.as_manager()

    class Meta:
        ordering = ["folded_name"]

    def __str__(self) -> str:
        return self.name

    @transaction.atomic
    def save(self, *args: Any, **kwargs: Any) -> None:
        """Save it, and keep any name that it had as a former one."""
        self.folded_name = fold_name(self.name)
        was = Organization.objects.filter(pk=self.pk).exclude(folded_name=self.folded_name).first()
        super().save(*args, **kwargs)
        FormerName.objects.filter(folded_name=self.folded_name).delete()
        if was:
            self.former_names.create(name=was.name, folded_name=was.folded_name)


class FormerNameQuerySet(ScopedQuerySet["FormerName"]):
    owner = "organization"


class FormerName(models.Model):
    """A name that an organization had, or that of one merged into it. Files that use it still mean it."""

    organization = models.ForeignKey(Organization, models.CASCADE, related_name="former_names")
    name = models.CharField(max_length=200)
    folded_name = models.CharField(max_length=600, unique=True)

    objects = FormerNameQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    REGULATOR = "regulator"
    OPERATOR = "operator"
    VIEWER = "viewer"


class Units(models.TextChoices):
    METRES = "m"
    FEET = "ft"


class User(AbstractUser):
    """Someone who signs in, with a role and perhaps an organization."""

    role = models.CharField(
        max_length=10,
        choices=Role,
        default=Role.VIEWER,
        help_text="A regulator sees everything and sets policy. An operator keeps its own organization's "
        "platforms. A viewer only reads.",
    )
    organization = models.ForeignKey(
        Organization,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="members",
        help_text="Limits an operator or a viewer to this organization's platforms.",
    )
    is_administrator = models.BooleanField("administrator", default=False, help_text="Manages users.")
    units = models.CharField("show lengths in", max_length=2, choices=Units, default=Units.METRES)

    class Meta:
        ordering = ["username"]
        constraints = [
            models.CheckConstraint(
                name="operator_has_organization",
                condition=~Q(role=Role.OPERATOR) | Q(organization__isnull=False),
                violation_error_message="An operator needs an organization.",
            ),
            models.CheckConstraint(
                name="administrator_is_regulator",
                condition=Q(is_administrator=False) | Q(role=Role.REGULATOR),
                violation_error_message="An administrator can grant any role, so must be a regulator.",
            ),
        ]

    @property
    def is_regulator(self) -> bool:
        return self.role == Role.REGULATOR

    @property
    def can_edit(self) -> bool:
        return self.role in (Role.REGULATOR, Role.OPERATOR)

    @property
    def sees_everything(self) -> bool:
        """Whether the user sees every organization's records: a regulator, or a viewer who is in none."""
        return self.is_regulator or (self.role == Role.VIEWER and self.organization_id is None)


def console_user() -> User:
    """An unsaved regulator who stands for whoever runs a command.

    They hold the database itself, so see what a regulator sees. Never save it.
    """
    return User(username="command line", role=Role.REGULATOR)


def author_of(user: User | None) -> User | None:
    """The value for an `author` column, which is empty for the command line and for Mudline itself."""
    return user if user and user.pk else None


class ApiToken(models.Model):
    """A user's key to the REST API.

    Only a hash is kept. The secret is random, so needs no salt or slow hash.
    """

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100, help_text="What will use it.")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_on = models.DateField(null=True, editable=False)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @staticmethod
    def digest_of(secret: str) -> str:
        return hashlib.sha256(secret.encode()).hexdigest()

    @classmethod
    def issue(cls, user: User, name: str) -> tuple[Self, str]:
        """Make a token, and return it with its secret, which cannot be recovered later."""
        secret = secrets.token_hex(24)
        return cls.objects.create(user=user, name=name, digest=cls.digest_of(secret)), secret

    def revoke(self) -> None:
        self.delete()
