"""The pages that show, add, correct and withdraw inspections, findings and events, and attach files."""

from collections.abc import Callable
from typing import Any, cast

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from fleet.accounts.access import SignedIn, require_editor
from fleet.accounts.models import M, ScopedQuerySet
from fleet.inspections import attachments
from fleet.inspections.choices import EventKind
from fleet.inspections.editing import set_withdrawn, trail_of
from fleet.inspections.forms import (
    AttachmentForm,
    EventForm,
    FindingForm,
    InspectionForm,
    ReasonForm,
    RecordForm,
)
from fleet.inspections.models import Attachment, Event, Finding, Inspection, Record
from fleet.inspections.trail import readable_trail
from fleet.platforms.models import Platform
from reliability.schema import Refusal
from toolkit.web.forms import add_refusal
from toolkit.web.stale_forms import guard

FORMS: dict[type[Record], type[RecordForm]] = {
    Inspection: InspectionForm,
    Finding: FindingForm,
    Event: EventForm,
}
EVENT_LEADS: dict[str, str] = {
    EventKind.REPAIR: "A repair closes findings. The standing improves only with a new assessment.",
    EventKind.MODIFICATION: "Give a cause if it calls for a new assessment. That outdates earlier ones.",
    EventKind.TRIGGER: "This marks the standing as outdated until the platform is assessed again.",
}


def _visible(request: SignedIn, model: type[M], pk: int) -> M:
    rows = cast(ScopedQuerySet[M], model._default_manager.all())
    return get_object_or_404(rows.visible_to(request.user), pk=pk)


def _editable(request: SignedIn, model: type[M], pk: int) -> M:
    found = _visible(request, model, pk)
    require_editor(request.user)
    return found


def _posted(request: SignedIn) -> tuple[Any, ...]:
    return (request.POST, request.FILES) if request.method == "POST" else ()


def _form_page(
    request: SignedIn, form: forms.BaseForm, act: Callable[[], Record], done: str, **page: Any
) -> HttpResponse:
    """Show a form or, if it is valid, call `act` and redirect with the message `done`.

    `act` returns where to go next.
    """
    if form.is_valid():
        try:
            following = act()
        except Refusal as refusal:
            add_refusal(form, refusal)
        else:
            messages.success(request, done)
            return redirect(following)
    return render(request, "form_page.html", {"form": form, **page})


def record(request: SignedIn, model: type[Record], pk: int) -> HttpResponse:
    """Show an inspection, finding or event, with its trail."""
    found = _visible(request, model, pk)
    context = {"record": found, "platform": found.platform, "trail": readable_trail(found)}
    if isinstance(found, Inspection | Event):
        context["findings"] = found.findings.select_related("inspection", "repair")
    return render(request, f"inspections/{found.noun}.html", context)


def add_inspection(request: SignedIn, pk: int) -> HttpResponse:
    """Record an inspection of the platform `pk`."""
    platform = _editable(request, Platform, pk)
    initial = {"level": request.GET.get("level")}
    form = InspectionForm(*_posted(request), instance=Inspection(platform=platform), initial=initial)
    return _form_page(
        request,
        form,
        lambda: form.record(request.user),
        "Inspection recorded. Add its findings, photos and report here.",
        title=f"Record an inspection of {platform}",
        lead="Only the date and level are needed. Findings and files come next.",
        back=reverse("platform-inspections", args=[pk]),
    )


def add_finding(request: SignedIn, pk: int) -> HttpResponse:
    """Add a finding to the inspection `pk`."""
    inspection = _editable(request, Inspection, pk)
    form = FindingForm(
        *_posted(request), instance=Finding(inspection=inspection, platform=inspection.platform)
    )
    return _form_page(
        request,
        form,
        lambda: form.record(request.user).inspection,
        "Finding recorded.",
        title=f"Add a finding on {inspection.platform}",
        lead="Give what is known. Level 2 takes an unknown place or size at its worst.",
        back=inspection.get_absolute_url(),
    )


def add_event(request: SignedIn, kind: EventKind, pk: int) -> HttpResponse:
    """Record a repair, a modification or an assessment trigger on the platform `pk`."""
    platform = _editable(request, Platform, pk)
    initial = {"findings": request.GET.getlist("finding")}
    form = EventForm(*_posted(request), instance=Event(platform=platform, kind=kind), initial=initial)
    return _form_page(
        request,
        form,
        lambda: form.record(request.user),
        f"{kind.label} recorded.",
        title=f"Record a {kind.value} on {platform}",
        lead=EVENT_LEADS[kind],
        back=reverse("platform-inspections", args=[pk]),
    )


def correct(request: SignedIn, model: type[Record], pk: int) -> HttpResponse:
    """Correct an inspection, finding or event, for a reason."""
    found = _editable(request, model, pk)
    title = f"Correct “{found}” on {found.platform}"
    last_author = next((entry.author for entry in trail_of(found) if entry.fields), None)
    form = guard(FORMS[model](*_posted(request), instance=found), found.noun, last_author)
    return _form_page(
        request,
        form,
        lambda: form.record(request.user),
        "Corrected.",
        title=title,
        lead="What it said before stays in its trail.",
        back=found.get_absolute_url(),
    )


def withdraw(request: SignedIn, model: type[Record], pk: int, withdrawn: bool) -> HttpResponse:
    """Withdraw a record or, if not `withdrawn`, restore it."""
    found, form = _editable(request, model, pk), ReasonForm(*_posted(request))
    verb = "Withdraw" if withdrawn else "Restore"

    def act() -> Record:
        set_withdrawn(found, request.user, withdrawn, form.cleaned_data["reason"])
        return found

    return _form_page(
        request,
        form,
        act,
        "Withdrawn." if withdrawn else "Restored.",
        title=f"{verb} “{found}” on {found.platform}",
        lead="For a record made by mistake. It stays on view, and counts for nothing." if withdrawn else "",
        button=verb,
        back=found.get_absolute_url(),
    )


def attach(request: SignedIn, model: type[Record], pk: int) -> HttpResponse:
    """Attach files to an inspection, finding or event."""
    found, form = _editable(request, model, pk), AttachmentForm(*_posted(request))

    def act() -> Record:
        attachments.attach(found, form.cleaned_data["file"], form.cleaned_data["caption"], request.user)
        return found

    return _form_page(
        request,
        form,
        act,
        "Attached.",
        title=f"Attach files to “{found}”",
        lead=f"Only those who may see {found.platform} can fetch them.",
        button="Attach",
        back=found.get_absolute_url(),
    )


def attachment(request: SignedIn, pk: int) -> HttpResponseBase:
    """Serve an attachment's file."""
    return attachments.served(_visible(request, Attachment, pk))


def detach(request: SignedIn, pk: int) -> HttpResponse:
    """Ask whether to remove an attachment, and on a post remove it."""
    found = _editable(request, Attachment, pk)

    def act() -> Record:
        attachments.detach(found, request.user)
        return found.record

    return _form_page(
        request,
        forms.Form(*_posted(request)),
        act,
        "File removed.",
        title=f"Remove “{found}”?",
        lead="The file is deleted for good. Its name stays in the trail.",
        button="Remove",
        button_style="danger",
        back=found.record.get_absolute_url(),
    )
