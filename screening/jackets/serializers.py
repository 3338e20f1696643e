"""The REST shapes of a jacket model, the requests to analyse it, uploaded tables and the ladder."""

from typing import Any

from rest_framework import serializers

from reliability.jacket.templates import TEMPLATES
from screening.assessments.models import Hazard
from screening.jackets.assumed_values import SECTIONS
from screening.jackets.jobs import STUDY_INPUTS
from toolkit.web.api import FiniteFloat, StrictInput

_SEEN = (
    "The version that you read, or 0 where there was no model. If it has changed since, the answer is 409."
)
_DESCRIPTION = "`jacket`, `storm`, `earthquake`, `hazard` and `bound`, as the jacket jobs take them."


class JacketModelSerializer(serializers.Serializer):
    version = serializers.IntegerField(source="model.version")
    author = serializers.CharField(source="model.author", allow_null=True)
    updated_at = serializers.DateTimeField(source="model.updated_at")
    description = serializers.DictField(source="model.description", help_text=_DESCRIPTION)
    assumed = serializers.ListField(
        child=serializers.CharField(), help_text="Paths of the template's values."
    )
    from_site = serializers.DictField(help_text="By path, what the platform's site puts in its place.")
    jobs = serializers.ListField(
        child=serializers.DictField(), help_text="The Level 2 jobs as they would run now."
    )
    notes = serializers.ListField(
        child=serializers.CharField(), help_text="On findings, or why it cannot run."
    )
    left_out = serializers.ListField(
        child=serializers.IntegerField(), help_text="Findings with no place in it."
    )


class JacketChangeSerializer(StrictInput):
    """Give a template, a description, or neither to confirm sections of the stored one."""

    version = serializers.IntegerField(min_value=0, help_text=_SEEN)
    template = serializers.ChoiceField(list(TEMPLATES), required=False)
    water_depth_m = FiniteFloat(required=False, help_text="For a template. By default, the platform's.")
    description = serializers.DictField(required=False, help_text=_DESCRIPTION)
    confirm = serializers.ListField(
        child=serializers.ChoiceField(list(SECTIONS)),
        default=list,
        help_text="Sections whose template values you have checked.",
    )

    def validate(self, data: dict[str, Any]) -> dict[str, Any]:
        if "template" in data and "description" in data:
            raise serializers.ValidationError("Give a template or a description, and not both.")
        if "water_depth_m" in data and "template" not in data:
            raise serializers.ValidationError({"water_depth_m": "Goes with a template."})
        return data


class JacketRunSerializer(StrictInput):
    version = serializers.IntegerField(required=False, help_text=_SEEN)


class JacketAssessmentSerializer(JacketRunSerializer):
    level = serializers.IntegerField(default=2, help_text="2 or 4.")
    leave_out = serializers.ListField(
        child=serializers.IntegerField(),
        default=list,
        help_text="Significant findings that have no place in the model, and may be left out.",
    )

    def validate_level(self, level: int) -> int:
        if level not in (2, 4):
            raise serializers.ValidationError("Should be 2 or 4.")
        return level


class JacketStudySerializer(JacketRunSerializer):
    hazard = serializers.ChoiceField(Hazard.choices, default="storm")
    inputs = serializers.DictField(
        default=dict, help_text=f"These fields of a damage_study job: {', '.join(STUDY_INPUTS)}."
    )

    def validate_inputs(self, inputs: dict[str, Any]) -> dict[str, Any]:
        if unknown := inputs.keys() - set(STUDY_INPUTS):
            raise serializers.ValidationError(f"Cannot hold {', '.join(sorted(unknown))}.")
        return inputs


class PushoverTableSerializer(StrictInput):
    file = serializers.FileField(help_text="CSV or xlsx.")
    reference_load_kn = FiniteFloat()
    fv = FiniteFloat(required=False)
    review = serializers.ChoiceField(
        ["draft", "submitted"],
        required=False,
        help_text="A draft shows what would be recorded, with no effect.",
    )
    options = serializers.JSONField(
        required=False, binary=True, help_text='Settles an ambiguous file, as {"decimal": "comma"}.'
    )

    def validate_options(self, options: object) -> dict[str, str]:
        if not isinstance(options, dict) or not all(isinstance(value, str) for value in options.values()):
            raise serializers.ValidationError("Should be an object of texts.")
        return options


class UnityTableSerializer(PushoverTableSerializer):
    r4 = FiniteFloat(required=False)
    safety_factor = FiniteFloat(required=False)


class LadderStepSerializer(serializers.Serializer):
    hazard = serializers.CharField()
    level = serializers.IntegerField()
    marginal_rsr = serializers.FloatField()
    acceptable_rsr = serializers.FloatField()
    code_name = serializers.CharField(allow_null=True)
    code_rsr = serializers.FloatField(allow_null=True)
    assessment = serializers.IntegerField(source="assessment.pk", allow_null=True)
    rsr = serializers.FloatField(source="assessment.rsr", allow_null=True)
    verdict = serializers.CharField(source="assessment.verdict", allow_null=True)
    provisional = serializers.BooleanField(source="assessment.provisional", allow_null=True)
    outdated_by = serializers.CharField()
    governs = serializers.BooleanField()
    is_next = serializers.BooleanField(help_text="The level to try next.")
