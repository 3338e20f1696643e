"""Forms for inspections, findings, events and attachments."""

from typing import Any, Generic

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone

from fleet.accounts.models import User
from fleet.inspections.attachments import ALLOWED, MEDIA_TYPES
from fleet.inspections.choices import EventKind
from fleet.inspections.editing import R, editable_fields, repairable, save_record, save_repair
from fleet.inspections.models import Event, Finding, Inspection
from toolkit.web.forms import field_for, offer
from toolkit.web.stale_forms import version_posted
from toolkit.web.tags import day


class RecordForm(forms.ModelForm, Generic[R]):
    """Adds a record or, with a reason, corrects one."""

    reason = forms.CharField(label="Why it is being corrected", max_length=500, widget=forms.Textarea)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.instance.pk:
            del self.fields["reason"]

    @property
    def correction(self) -> dict[str, Any]:
        """The editor's reason and any version that they posted, as arguments for `save_record`."""
        return {
            "version": version_posted(self, "seen_version"),
            "reason": self.cleaned_data.get("reason", ""),
        }

    def record(self, user: User) -> R:
        """Save the record through `editing`, and return it."""
        return save_record(self.instance, user, **self.correction)


class InspectionForm(RecordForm[Inspection]):
    class Meta:
        model = Inspection
        fields = editable_fields(Inspection)
        formfield_callback = field_for
        widgets = {"extent": forms.Textarea}


class FindingForm(RecordForm[Finding]):
    class Meta:
        model = Finding
        fields = editable_fields(Finding)
        formfield_callback = field_for


class FindingsField(forms.ModelMultipleChoiceField):
    """A tick box for each finding that a repair may close."""

    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, finding: Finding) -> str:
        return f"{finding} (finding {finding.pk}, of {day(finding.inspection.inspected_on)})"


class EventForm(RecordForm[Event]):
    """Adds or corrects an event. A repair asks for its findings, and any other kind for a cause."""

    findings = FindingsField(Finding.objects.none(), label="Findings that it closes", required=False)
    field_order = ["happened_on", "trigger", "description", "findings"]

    class Meta:
        model = Event
        fields = editable_fields(Event)
        formfield_callback = field_for

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        event = self.instance
        self.initial["happened_on"] = event.happened_on or timezone.localdate()
        if event.kind != EventKind.REPAIR:
            del self.fields["findings"]
            self.fields["trigger"].required = event.kind == EventKind.TRIGGER
            return
        del self.fields["trigger"]
        offer(self.fields["findings"], repairable(event))
        if event.pk:
            self.initial["findings"] = list(event.findings.all())

    def record(self, user: User) -> Event:
        if self.instance.kind == EventKind.REPAIR:
            return save_repair(self.instance, self.cleaned_data["findings"], user, **self.correction)
        return super().record(user)


class ReasonForm(forms.Form):
    """Asks why a record is withdrawn or restored."""

    reason = forms.CharField(label="Why", max_length=500, widget=forms.Textarea)


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    """A field for several files, cleaned to a list."""

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        return [super(FilesField, self).clean(upload) for upload in data or [None]]


class AttachmentForm(forms.Form):
    file = FilesField(
        label="Photos or reports",
        help_text=f"{ALLOWED}.",
        widget=FilesInput({"accept": ",".join([*MEDIA_TYPES, ".jpeg"])}),
    )
    caption = forms.CharField(max_length=200, required=False)
