"""What is derived for the storms' lists: stored footprints, and the log of which platforms have changed."""

from django.db import models
from django.utils import timezone

from fleet.storms.models import Storm


class StoredFootprint(models.Model):
    """One storm's modelled waves over one area. Read and write it through `footprints.py`."""

    storm = models.ForeignKey(Storm, models.CASCADE, related_name="footprints", db_index=False)
    area = models.CharField(max_length=100)
    track = models.CharField(max_length=50, help_text="The track's fingerprint, and the model's version.")
    made_from = models.CharField(max_length=16, help_text="A digest of those, the seabed and the resolution.")
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["storm", "area"], name="one_footprint_an_area")]

    def __str__(self) -> str:
        return f"Waves of {self.storm}"


class FleetChange(models.Model):
    """One write that may have changed some platforms' lines. See `fleet_changes.py`."""

    token = models.BigIntegerField(help_text="Random, since an id can be used again after a rollback.")
    platform_ids = models.JSONField()
    on = models.DateField(default=timezone.localdate)

    def __str__(self) -> str:
        return f"Change of {self.on}"
