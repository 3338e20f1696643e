"""REST routes that preview and import a file."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, parsers, serializers, status, views
from rest_framework.response import Response

from fleet.accounts.access import ApiRequest
from fleet.importing import uploads
from fleet.importing.models import Upload
from fleet.importing.plans import Plan
from fleet.importing.previews import ROWS_LISTED, effects_of
from fleet.jobs.api import JobSerializer
from fleet.jobs.models import Job
from fleet.jobs.queue import QueueFull
from toolkit.web.api import StrictInput, validated


class ImportFileSerializer(StrictInput):
    file = serializers.FileField()
    kind = serializers.CharField(default="", allow_blank=True, help_text="Left out, it is recognized.")
    options = serializers.JSONField(
        default=dict, help_text='A choice for any of the preview’s `settings`, as {"dates": "dmy"}.'
    )

    def validate_options(self, options: Any) -> Any:
        texts = [*options, *options.values()] if isinstance(options, dict) else [None]
        if not all(isinstance(text, str) and text.isprintable() for text in texts):
            raise serializers.ValidationError("Should be a JSON object whose values are text.")
        return options

    def to_internal_value(self, data: Any) -> Any:
        try:
            return super().to_internal_value(data)
        except RecursionError:
            raise serializers.ValidationError({"options": ["Is nested too deeply."]}) from None


class ImportTermsSerializer(ImportFileSerializer):
    skip_bad_rows = serializers.BooleanField(default=False)
    fingerprint = serializers.CharField(
        default="", allow_blank=True, max_length=64, help_text="A preview’s, to write only what it showed."
    )


class ImportSettingSerializer(serializers.Serializer):
    name = serializers.CharField()
    value = serializers.CharField(allow_null=True)
    choices = serializers.ListField(child=serializers.CharField())
    question = serializers.CharField(help_text="Unless empty, it must be answered in `options`.")


class ImportProblemSerializer(serializers.Serializer):
    row = serializers.IntegerField()
    column = serializers.CharField()
    message = serializers.CharField()


class ImportChangeSerializer(serializers.Serializer):
    row = serializers.IntegerField()
    name = serializers.CharField(source="label")
    changes = serializers.DictField(child=serializers.ListField(), help_text="By field, [before, after].")


class ImportClashSerializer(serializers.Serializer):
    row = serializers.IntegerField()
    platform = serializers.IntegerField()
    name = serializers.CharField()
    stored = serializers.DictField(help_text="The field, with its value before the import.")
    listed = serializers.DictField(help_text="The field, with the file’s value.")
    author = serializers.CharField(help_text="Who gave the stored value.")
    at = serializers.DateTimeField()
    file = serializers.CharField(help_text="The import that gave it; empty if it was typed.")
    option = serializers.CharField(help_text="Set it to keep, replace or overwrite, in `options`.")


class LeftOutSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    name = serializers.CharField()


class ImportReportSerializer(serializers.Serializer):
    kind = serializers.CharField()
    new = serializers.IntegerField()
    changed = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    bad_rows = serializers.IntegerField()
    problems = ImportProblemSerializer(many=True, help_text=f"The first {ROWS_LISTED:,}.")
    changes = ImportChangeSerializer(many=True, help_text=f"The first {ROWS_LISTED:,}.")
    notes = serializers.ListField(child=serializers.CharField())
    warnings = serializers.ListField(child=serializers.CharField())
    replaced = ImportClashSerializer(many=True, help_text="People’s values that a changed cell replaces.")
    kept = ImportClashSerializer(many=True, help_text="Stored values that stay, though the file differs.")
    left_out = LeftOutSerializer(many=True, help_text="Standing platforms that only earlier lists had.")
    settings = ImportSettingSerializer(many=True)
    fingerprint = serializers.CharField()


def _report(upload: Upload, plan: Plan) -> Response:
    report = {
        "kind": upload.kind,
        **plan.counts,
        "problems": plan.problems[:ROWS_LISTED],
        "changes": plan.changed[:ROWS_LISTED],
        "notes": plan.notes,
        **effects_of(plan),
        "settings": list(plan.settings.values()),
        "fingerprint": plan.fingerprint,
    }
    return Response(ImportReportSerializer(report).data)


def _received(request: ApiRequest, form: type[ImportFileSerializer]) -> tuple[Upload, dict[str, Any]]:
    """The request's file as an unsaved upload, and the other terms sent with it."""
    terms = validated(form, request.data)
    return uploads.receive(terms.pop("file"), request.user, terms.pop("kind"), terms.pop("options")), terms


class Preview(views.APIView):
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(request=ImportFileSerializer, responses=ImportReportSerializer)
    def post(self, request: ApiRequest) -> Response:
        """Say how a file would be read and what it would change. Nothing is written."""
        upload, _ = _received(request, ImportFileSerializer)
        return _report(upload, uploads.preview(upload))


class Import(views.APIView):
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(request=ImportTermsSerializer, responses={200: ImportReportSerializer, 202: JobSerializer})
    def post(self, request: ApiRequest) -> Response:
        """Import a file: all of it, or nothing. A large one is answered 202, with the job that imports it."""
        upload, terms = _received(request, ImportTermsSerializer)
        try:
            done = uploads.start(upload, **terms)
        except QueueFull as full:
            raise exceptions.Throttled(detail=str(full)) from None
        if isinstance(done, Job):
            return Response(JobSerializer(done).data, status.HTTP_202_ACCEPTED)
        return _report(upload, done)


urlpatterns = [
    path("imports/", Import.as_view(), name="import"),
    path("imports/preview/", Preview.as_view(), name="import-preview"),
]
