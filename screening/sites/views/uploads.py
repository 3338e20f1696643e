"""Fill a site from files: a record to fit, a hazard table or a scatter diagram."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from fleet.accounts.access import SignedIn, require_editor
from fleet.jobs.models import Job, Status
from reliability.schema import Refusal
from reliability.site import extremes_job
from screening.analyses.jobs import analyses_visible_to
from screening.sites.editing import adopt_fit, fit_of, require_owner, set_waves, uses_of
from screening.sites.forms import AdoptForm, RecordForm, WavesForm
from screening.sites.models import Site
from screening.sites.records import RECORD_FIELDS, Record, read_record, send_fit
from screening.sites.views.sites import site_or_404
from screening.sites.wave_tables import read_waves
from toolkit.schemaforms.form import SchemaForm
from toolkit.web.forms import add_refusal
from toolkit.web.query_params import asked_for

FORM_METHODS = ["GET", "HEAD", "POST"]


@require_http_methods(FORM_METHODS)
def fit_record(request: SignedIn) -> HttpResponse:
    """Take the files of a record and the settings of its fit, and queue the fit.

    `?site=` names the site that the fit is for, and `?from=` an analysis whose record to fit again.
    """
    site = asked_for(request, "site", Site.objects.visible_to(request.user))
    earlier = asked_for(request, "from", analyses_visible_to(request.user).filter(kind="extremes"))
    require_editor(request.user)
    settings, kept = _split(earlier) if earlier else ({}, None)
    form = SchemaForm.of(request, extremes_job.Job, initial=settings, hidden=RECORD_FIELDS)
    units, files = RecordForm(request.POST or None), request.FILES.getlist("files")
    if form.is_submitted and units.is_valid():
        try:
            if files or not kept:
                kept = read_record(files, form.data["quantity"], units.cleaned_data["unit"])
            elif form.data["quantity"] != settings.get("quantity", "significant_wave"):
                raise Refusal("is not what that record measured, so choose the files again", "quantity")
            form = SchemaForm.of(request, extremes_job.Job, initial=settings, fixed=kept.fields)
            if form.is_valid():
                destination = site.pk if site else earlier.payload.get("site") if earlier else None
                return redirect("analysis", send_fit(kept, form.data, request.user, destination).pk)
        except Refusal as refusal:
            form.add_refusal(refusal)
    return render(request, "sites/fit.html", {"form": form, "units": units, "site": site, "earlier": earlier})


def _split(job: Job) -> tuple[dict[str, Any], Record]:
    settings = dict(job.payload["job"])
    fields = {name: settings.pop(name, []) for name in RECORD_FIELDS}
    fields["notes"] = fields["notes"] or job.payload.get("notes", [])
    name, left_out = job.payload.get("record", "a record"), job.payload.get("left_out", [])
    return settings, Record(fields, name, left_out, bool(settings.get("wind_height_m")))


@require_http_methods(FORM_METHODS)
def adopt(request: SignedIn, pk: int) -> HttpResponse:
    """Put the fit of analysis `pk` into a site, old or new."""
    job = get_object_or_404(analyses_visible_to(request.user), pk=pk, kind="extremes", status=Status.DONE)
    require_editor(request.user)
    if not (uses := uses_of(fit_of(job))):
        messages.warning(request, "This record is too short to give a site anything.")
        return redirect("analysis", pk)
    form = AdoptForm(request.POST or None, request.user, uses, job.payload.get("site"))
    if form.is_valid():
        site = form.cleaned_data["site"] or Site(name=form.cleaned_data["name"])
        try:
            return redirect(adopt_fit(site, request.user, job, form.cleaned_data["use"]))
        except Refusal as refusal:
            add_refusal(form, refusal)
    context = {"title": "Use this fit in a site", "lead": job.title, "back": job.get_absolute_url()}
    return render(request, "form_page.html", context | {"form": form, "button": "Use the fit"})


@require_http_methods(FORM_METHODS)
def import_waves(request: SignedIn, pk: int) -> HttpResponse:
    """Replace a site's waves by an uploaded hazard table or scatter diagram."""
    require_owner(site := site_or_404(request, pk), request.user)
    form = WavesForm(request.POST or None, request.FILES or None, initial={"version": site.version})
    if form.is_valid():
        file, unit, version = (form.cleaned_data[name] for name in ("file", "unit", "version"))
        try:
            return redirect(
                set_waves(site, request.user, read_waves(file, unit), f"From {file.name}.", version)
            )
        except Refusal as refusal:
            add_refusal(form, refusal)
    return render(request, "sites/waves.html", {"site": site, "form": form})
