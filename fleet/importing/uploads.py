"""An uploaded file's way to the records: at once, or through a worker if it is large."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from fleet.accounts.models import User
from fleet.importing import mappings, pipeline
from fleet.importing.kinds import kind_named
from fleet.importing.models import Upload
from fleet.importing.plans import Plan
from fleet.importing.previews import effects_of
from fleet.jobs import queue
from fleet.jobs.models import Job
from fleet.jobs.registry import Handler
from reliability.schema import Progress, Refusal, no_progress
from toolkit.tables.limits import check_size
from toolkit.tables.settings import Options

ROWS_FOR_A_JOB = 3_000
MAX_WAITING_PER_USER = 5


def receive(file: UploadedFile, user: User, kind: str, options: Options) -> Upload:
    """An unsaved upload of the file, whose kind is recognized if `kind` is empty."""
    check_size(file.size or 0)
    content = file.read()
    found, options = mappings.recall(content, user, kind, options)
    return Upload(
        author=user, kind=found.name, filename=(file.name or "")[:255], options=options, content=content
    )


def keep(upload: Upload) -> None:
    """Save the upload, and discard old ones."""
    upload.save()
    Upload.objects.discard_old(upload.author)


def read(upload: Upload, progress: Progress = no_progress) -> Any:
    """Parse the upload as its kind, with its options."""
    return pipeline.read(kind_named(upload.kind), bytes(upload.content), upload.options, progress)


def preview(upload: Upload) -> Plan:
    """Plan the upload's import for its author. Nothing is written."""
    return pipeline.preview(kind_named(upload.kind), read(upload), upload.author)


def start(upload: Upload, *, skip_bad_rows: bool, fingerprint: str = "", ask: bool = False) -> Plan | Job:
    """Import the upload, and return the plan that was carried out or the job that will do so."""
    kind = kind_named(upload.kind)
    terms: dict[str, Any] = {"skip_bad_rows": skip_bad_rows, "fingerprint": fingerprint, "ask": ask}
    has_workers = not queue.obstacle()
    if has_workers and kind.allows(upload.author) and kind.is_slow_to_read(bytes(upload.content)):
        return _enqueue(upload, terms)
    parsed = read(upload)
    if has_workers:
        plan = pipeline.preview(kind, parsed, upload.author)
        pipeline.require_ready(plan, **terms)
        if len(plan.new) + len(plan.changed) >= ROWS_FOR_A_JOB:
            return _enqueue(upload, terms)
    return _apply(upload, parsed, terms)


@transaction.atomic
def _enqueue(upload: Upload, terms: dict[str, Any]) -> Job:
    waiting = Job.objects.unfinished().filter(handler=IMPORT.name, author=upload.author)
    if not upload.pk:
        keep(upload)
    if (job := _locked(upload).job) and not job.is_finished:
        return job
    if waiting.count() >= MAX_WAITING_PER_USER:
        raise queue.QueueFull(f"You already have {MAX_WAITING_PER_USER} imports waiting. Let one finish.")
    payload = {"upload": upload.pk, "options": upload.options, "terms": terms}
    upload.job = queue.enqueue(IMPORT, payload, upload.author, title=f"Import {upload}", kind="import")
    upload.save(update_fields=["job"])
    return upload.job


@transaction.atomic
def _apply(upload: Upload, parsed: Any, terms: dict[str, Any]) -> Plan:
    if upload.pk:
        _locked(upload)
    plan = pipeline.apply(kind_named(upload.kind), parsed, upload.author, upload.filename, **terms)
    if upload.pk:
        Upload.objects.filter(pk=upload.pk).update(outcome=plan.counts, content=b"")
    return plan


def _locked(upload: Upload) -> Upload:
    return _still_waiting(Upload.objects.select_for_update().defer("content").filter(pk=upload.pk).first())


def _still_waiting(upload: Upload | None) -> Upload:
    if not upload:
        raise Refusal("The file is no longer kept. Upload it again.")
    if upload.outcome:
        raise Refusal("This file has already been imported.")
    return upload


def _read_for_job(job: Job, progress: Progress) -> tuple[Upload, Any]:
    upload = _still_waiting(Upload.objects.filter(pk=job.payload["upload"]).first())
    upload.options = job.payload["options"]
    parsed = read(upload, lambda share, step: progress(share / 2, step))
    progress(0.5, "checking the rows, then writing them all at once")
    # Also gives the worker time to publish that step: nothing is heard from it while it writes.
    pipeline.require_ready(
        pipeline.preview(kind_named(upload.kind), parsed, upload.author), **job.payload["terms"]
    )
    progress(0.6, "writing every row at once")
    return upload, parsed


def _write_for_job(job: Job, computed: tuple[Upload, Any]) -> dict[str, Any]:
    plan = _apply(*computed, job.payload["terms"])
    return plan.counts | {name: found for name, found in effects_of(plan).items() if found}


IMPORT = Handler("import", _read_for_job, _write_for_job, page="import-job")
