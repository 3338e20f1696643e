"""The trail of an assessment's review."""

from django.db import models
from django.utils import timezone

from fleet.accounts.models import User
from screening.assessments.models import Assessment


class Move(models.TextChoices):
    """What a person can do to an assessment in review."""

    SUBMIT = "submit", "Submitted"
    APPLY = "apply", "Put into effect"
    ACCEPT = "accept", "Accepted"
    RETURN = "return", "Returned"
    WITHDRAW = "withdraw", "Withdrawn"


class Step(models.Model):
    """Who moved an assessment through review, when, and what they said."""

    assessment = models.ForeignKey(Assessment, models.CASCADE, related_name="steps")
    move = models.CharField(max_length=10, choices=Move)
    comment = models.TextField(max_length=4_000, blank=True)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.get_move_display()} {self.at:%Y-%m-%d}"
