"""The pages that upload a file, preview it and import it."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from fleet.accounts.access import SignedIn, require_editor
from fleet.importing import pipeline, uploads
from fleet.importing.forms import UploadForm, kinds_for, options_in
from fleet.importing.kinds import kind_named
from fleet.importing.models import Upload
from fleet.importing.plans import outcome_in_words
from fleet.importing.previews import arranged, changes_in_words
from fleet.jobs.models import Job
from fleet.jobs.views import progress_context
from reliability.schema import Refusal
from toolkit.web.forms import add_refusal

ROWS_ON_A_PAGE = 25


@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: SignedIn) -> HttpResponse:
    """Take a file, and go on to its preview."""
    require_editor(request.user)
    asked = request.GET.get("kind")
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = UploadForm(*posted, user=request.user, initial={"kind": asked})
    if form.is_valid():
        try:
            received = uploads.receive(form.cleaned_data["file"], request.user, form.cleaned_data["kind"], {})
        except Refusal as refusal:
            add_refusal(form, refusal)
        else:
            uploads.keep(received)
            return redirect(received)
    kinds = kinds_for(request.user)
    context = {"form": form, "kinds": [kind for kind in kinds if kind.name == asked] or kinds}
    return render(request, "importing/upload.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def preview(request: SignedIn, pk: int) -> HttpResponse:
    """Show what importing an upload would do, or has done. A post changes how the file is read."""
    upload = _own(request, pk)
    context: dict[str, Any] = {"upload": upload, "kind": kind_named(upload.kind)}
    if upload.outcome:
        return render(request, "importing/done.html", context | {"outcome": outcome_in_words(upload.outcome)})
    if upload.job and not upload.job.is_finished:
        return redirect("import-job", upload.job.pk)
    if request.method == "POST":
        Upload.objects.filter(pk=pk).update(options=options_in(request.POST.dict(), upload.options))
        return redirect(upload)
    try:
        plan = uploads.preview(upload)
    except Refusal as refusal:
        return render(request, "importing/unreadable.html", context | {"refusal": refusal})
    changed = Paginator(plan.changed, ROWS_ON_A_PAGE).get_page(request.GET.get("changed"))
    context |= {
        "problems": Paginator(plan.problems, ROWS_ON_A_PAGE).get_page(request.GET.get("page")),
        "changed": changed,
        "left_out": Paginator(list(plan.left_out.items()), 4 * ROWS_ON_A_PAGE).get_page(
            request.GET.get("absent")
        ),
        "changes": [(entry, changes_in_words(entry, plan)) for entry in changed],
    }
    return render(request, "importing/preview.html", context | arranged(plan))


@require_POST
def apply(request: SignedIn, pk: int) -> HttpResponse:
    """Import an upload as it was previewed, at once or by a job."""
    upload = _own(request, pk)
    if upload.outcome:
        return redirect(upload)
    skip, fingerprint = "skip_bad_rows" in request.POST, request.POST.get("fingerprint", "")
    try:
        done = uploads.start(upload, skip_bad_rows=skip, fingerprint=fingerprint[:64], ask=True)
    except pipeline.Unready:
        messages.error(
            request, "Nothing was imported. Mend the problems below, or choose to skip those rows."
        )
    except Refusal as refusal:
        messages.warning(request, str(refusal))
    else:
        if isinstance(done, Job):
            return redirect("import-job", done.pk)
        messages.success(request, f"Imported {upload}: {outcome_in_words(done.counts)}.")
        return redirect(kind_named(upload.kind).next_page)
    return redirect(upload)


@require_safe
def job_page(request: SignedIn, pk: int) -> HttpResponse:
    """Show the progress or the outcome of an import's job."""
    job = get_object_or_404(Job.objects.visible_to(request.user), pk=pk, handler=uploads.IMPORT.name)
    upload = Upload.objects.visible_to(request.user).defer("content").filter(pk=job.payload["upload"]).first()
    context = {
        "upload": upload,
        "kind": upload and kind_named(upload.kind),
        "outcome": job.result and outcome_in_words(job.result),
    }
    return render(request, "importing/job.html", context | progress_context(job, request.user))


def _own(request: SignedIn, pk: int) -> Upload:
    upload = get_object_or_404(Upload.objects.visible_to(request.user), pk=pk)
    require_editor(request.user)
    return upload
