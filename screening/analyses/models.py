"""What analyses leave behind: a conclusion for one platform, and the entries of a fleet run."""

from django.db import models

from fleet.jobs.models import Job
from fleet.platforms.models import BelongsToPlatform, Platform
from screening.assessments.models import Assessment, Hazard, Verdict


class Conclusion(models.Model):
    """What a finished analysis meant for the platform that it was sent for."""

    job = models.OneToOneField(Job, models.CASCADE, primary_key=True, related_name="conclusion")
    recorded = models.BooleanField(help_text="Whether it became an assessment.")
    assessment = models.ForeignKey(
        Assessment,
        models.SET_NULL,
        null=True,
        related_name="conclusions",
        help_text="The assessment that it became, or else the one whose RSR it was built from.",
    )
    note = models.TextField(blank=True, help_text="Why it was not recorded.")

    def __str__(self) -> str:
        return f"Conclusion of job {self.pk}"


class FleetEntry(models.Model):
    """One platform's line in a fleet run. It has either figures or a problem."""

    run = models.ForeignKey(Job, models.CASCADE, related_name="fleet_entries", db_index=False)
    platform = models.ForeignKey(Platform, models.CASCADE, related_name="+")
    annual_pf = models.FloatField(null=True, help_text="The sum over its hazards. It is notional.")
    storm_pf = models.FloatField(null=True, help_text="With earthquake_pf, the parts of that sum.")
    earthquake_pf = models.FloatField(null=True)
    annual_pf_low = models.FloatField(null=True, help_text="With annual_pf_high, a provisional one's range.")
    annual_pf_high = models.FloatField(null=True)
    beta = models.FloatField(null=True)
    rsr = models.FloatField(null=True, help_text="The RSR that the policy's relation gives for this Pf.")
    cf = models.FloatField(null=True)
    verdict = models.CharField(max_length=12, choices=Verdict, blank=True)
    hazard = models.CharField(max_length=10, choices=Hazard, blank=True)
    level = models.PositiveSmallIntegerField(null=True, help_text="That of the assessment that it rests on.")
    provisional = models.BooleanField(default=False)
    from_rsr = models.BooleanField(default=False, help_text="Built from an RSR and the policy alone.")
    outdated_by = models.CharField(max_length=300, blank=True)
    warnings = models.JSONField(default=list)
    problem = models.TextField(blank=True, help_text="Why it has no figures.")

    objects = BelongsToPlatform.as_manager()

    class Meta:
        ordering = [models.F("annual_pf").desc(nulls_last=True), models.F("cf").desc(), "platform_id"]
        constraints = [models.UniqueConstraint(fields=["run", "platform"], name="once_in_each_run")]

    def __str__(self) -> str:
        return f"Platform {self.platform_id} in run {self.run_id}"
