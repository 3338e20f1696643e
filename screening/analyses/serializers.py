"""The REST shapes of an analysis, and the answer to a request that queues one."""

from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from fleet.jobs.api import JobSerializer
from fleet.jobs.models import Job
from screening.analyses.models import Conclusion


class ConclusionSerializer(serializers.ModelSerializer):
    level = serializers.IntegerField(source="assessment.level", allow_null=True)
    provisional = serializers.BooleanField(source="assessment.provisional", allow_null=True)
    verdict = serializers.CharField(source="assessment.verdict", allow_null=True)
    review = serializers.CharField(source="assessment.review", allow_null=True)
    held_because = serializers.ListField(
        source="assessment.held_because", child=serializers.CharField(), allow_null=True
    )

    class Meta:
        model = Conclusion
        fields = [
            "recorded",
            "assessment",
            "level",
            "provisional",
            "verdict",
            "note",
            "review",
            "held_because",
        ]


class AnalysisSerializer(JobSerializer):
    conclusion = ConclusionSerializer(
        read_only=True, allow_null=True, help_text="What it meant for its platform, once it is done."
    )

    class Meta(JobSerializer.Meta):
        fields = [*JobSerializer.Meta.fields, "conclusion"]


def accepted(job: Job, serializer: type[JobSerializer], route: str, request: Request) -> Response:
    """The answer to a request that queued a job, with the address to poll."""
    where = {"Location": reverse(route, args=[job.pk], request=request)}
    return Response(serializer(job).data, status.HTTP_202_ACCEPTED, headers=where)
