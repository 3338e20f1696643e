"""The REST shapes of an assessment: as stored, as sent, and as run again."""

from typing import Any

from rest_framework import serializers

from fleet.accounts.scoping import VisibleRelation
from fleet.inspections.attachments import ALLOWED
from fleet.platforms.models import Platform
from reliability.screening.factors import Factors
from reliability.screening.job import Ratings, Result
from screening.assessments.forms import COMBINATIONS
from screening.assessments.models import Assessment, Hazard
from screening.assessments.recording import CONSEQUENCE_INPUTS, Inputs, last_consequences
from screening.assessments.reviews.status import STATUSES, status_of
from toolkit.web.api import FiniteFloat, StrictInput, json_field


class AssessmentSerializer(serializers.ModelSerializer):
    author: serializers.Field = serializers.StringRelatedField(allow_null=True)
    policy = serializers.CharField(source="policy.name")
    policy_version = serializers.IntegerField(source="policy.number")
    result = json_field(Result)
    review_status = serializers.SerializerMethodField(help_text=f"One of: {', '.join(STATUSES)}.")
    held_because = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="Why it waits for review, if it is in doubt."
    )
    self_declared = serializers.BooleanField(read_only=True, help_text="An entered RSR with no report.")
    report = serializers.CharField(
        source="report.name", allow_null=True, help_text="The attached file's name."
    )

    class Meta:
        model = Assessment
        fields = [
            *("id", "platform", "level", "hazard", "verdict", "provisional", "rsr", "cf", "required_rsr"),
            *(
                "shortfall",
                "annual_pf",
                "policy",
                "policy_version",
                "origin",
                "review",
                "review_status",
                "author",
                "created_at",
            ),
            *("evidence_at", "replaces", "note", "reasons", "inputs", "result"),
            *("held_because", "doubts", "resubmits", "engineer", "report", "self_declared", "score_basis"),
        ]
        read_only_fields = fields

    def to_representation(self, instance: Assessment) -> dict[str, Any]:
        return super().to_representation(instance) | {"engineer": instance.engineer or None}

    def get_review_status(self, assessment: Assessment) -> str:
        return status_of(assessment)


class NewAssessmentSerializer(StrictInput):
    """The fields of a `screening` job, with a platform in place of a policy.

    With `rsr` or `annual_pf` and no consequences, those last accepted for the platform are used.
    """

    platform = VisibleRelation(queryset=Platform.objects.all())
    hazard = serializers.ChoiceField(
        Hazard.choices, required=False, help_text="Default: that of its region's policy."
    )
    level = serializers.IntegerField(min_value=1, max_value=4, required=False)
    factors = json_field(Factors, required=False)
    rsr = FiniteFloat(required=False)
    annual_pf = FiniteFloat(required=False)
    answers = serializers.DictField(child=serializers.BooleanField(), required=False)
    consequences = json_field(Ratings, required=False)
    combination = serializers.ChoiceField(COMBINATIONS, required=False)
    exposure_category = serializers.ChoiceField(["low", "moderate", "high"], required=False)
    reasons = serializers.DictField(
        child=serializers.CharField(max_length=500, allow_blank=True),
        required=False,
        help_text="By factor, the evidence for a score. Needed for each one outside its band.",
    )
    note = serializers.CharField(max_length=4_000, required=False, allow_blank=True)
    review = serializers.ChoiceField(
        ["draft", "submitted"],
        required=False,
        help_text="Without it, it takes effect at once, unless it is held or review is compulsory.",
    )
    engineer = serializers.CharField(max_length=200, required=False, allow_blank=True)
    seen_at = serializers.DateTimeField(
        required=False,
        help_text="When you last read the platform. Anything recorded since puts this in doubt.",
    )

    def inputs(self) -> Inputs:
        data = self.validated_data
        names = ("level", "factors", "rsr", "annual_pf", *CONSEQUENCE_INPUTS)
        inputs = {name: data[name] for name in names if name in data}
        if inputs.keys() & {"rsr", "annual_pf"} and not inputs.keys() & {"answers", "consequences"}:
            return last_consequences(data["platform"], data.get("hazard")) | inputs
        return inputs

    def details(self) -> dict[str, Any]:
        return {
            name: self.validated_data[name]
            for name in ("hazard", "reasons", "note", "review", "engineer", "seen_at")
            if name in self.validated_data
        }


class ReportSerializer(StrictInput):
    report = serializers.FileField(help_text=f"{ALLOWED}.")
    engineer = serializers.CharField(max_length=200, required=False, help_text="Used if it names none yet.")


class RerunSerializer(serializers.Serializer):
    same = serializers.BooleanField(
        help_text="Whether today's method gives the recorded verdict and figures."
    )
    job = serializers.JSONField()
    result = json_field(Result)
