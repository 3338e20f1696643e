"""What BSEE's files say. They are kept apart from the platforms, so that they may come in any order.

Wells and complexes are public, and belong to no operator. No page lists them.
"""

from django.db import models

from fleet.platforms.models import BelongsToPlatform, Platform


class Well(models.Model):
    """One wellhead, however many boreholes branch from it."""

    class State(models.IntegerChoices):
        """A well takes the highest state of its boreholes."""

        PLUGGED = 1, "Plugged for good"
        SUSPENDED = 2, "Temporarily abandoned"
        ACTIVE = 3, "Completed, or being drilled"

    number = models.CharField(max_length=10, unique=True, help_text="Its API number, less the sidetrack.")
    name = models.CharField(max_length=50, blank=True)
    latitude = models.FloatField()
    longitude = models.FloatField()
    state = models.PositiveSmallIntegerField(choices=State)
    subsea = models.BooleanField()
    spudded = models.DateField(null=True)
    dated = models.DateField(null=True, help_text="The last day on which a borehole was begun or changed.")

    def __str__(self) -> str:
        return self.number


class Output(models.Model):
    """One well's production in its latest twelve months. The well itself may not be known yet."""

    number = models.CharField(max_length=10, unique=True)
    months = models.JSONField(help_text="[barrels of oil, Mcf of gas] by month, as 2024-01.")

    def __str__(self) -> str:
        return self.number


class Complex(models.Model):
    """A row of the platform master: one structure, or several that bridges join."""

    number = models.PositiveIntegerField(unique=True)
    manned = models.BooleanField(null=True)
    beds = models.PositiveSmallIntegerField(null=True)
    stores_crude = models.BooleanField(null=True)
    revised = models.DateField(null=True)

    def __str__(self) -> str:
        return str(self.number)


class Published(models.Model):
    """What the files say of one platform, and as of when. Its record may since have been edited."""

    platform = models.OneToOneField(Platform, models.CASCADE, related_name="published")
    figures = models.JSONField(default=dict, help_text="By the name of the platform's field.")
    wells_as_of = models.DateField(null=True)
    produced_from = models.DateField(null=True, help_text="The first day of the first month reported.")
    produced_to = models.DateField(null=True, help_text="The first day of the last month reported.")
    revised = models.DateField(null=True, help_text="When its complex's row was last revised.")
    idle = models.BooleanField(default=False)

    objects = BelongsToPlatform.as_manager()

    def __str__(self) -> str:
        return f"Published facts of platform {self.platform_id}"
