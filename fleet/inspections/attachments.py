"""Photos and reports: what is let in, and how it is served."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import Any, Protocol
from zipfile import BadZipFile, ZipFile

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import FileResponse, Http404

from fleet.accounts.models import User, author_of
from fleet.inspections.editing import revision
from fleet.inspections.models import Attachment, Record, Revision
from reliability.schema import Refusal

MAX_BYTES = 25 * 2**20
MAX_PER_RECORD = 200
_OFFICE = "application/vnd.openxmlformats-officedocument"
MEDIA_TYPES = {
    ".jpg": "image/jpeg",
    ".png": "image/png",
    ".webp": "image/webp",
    ".pdf": "application/pdf",
    ".docx": f"{_OFFICE}.wordprocessingml.document",
    ".xlsx": f"{_OFFICE}.spreadsheetml.sheet",
}
ALLOWED = f"JPEG, PNG, WebP, PDF, Word (.docx) or Excel (.xlsx), up to {MAX_BYTES // 2**20} MB each"
_SIGNATURES = {
    ".jpg": rb"\xff\xd8\xff",
    ".png": rb"\x89PNG\r\n\x1a\n",
    ".webp": rb"RIFF....WEBP",
    ".pdf": rb"\s*%PDF-",
}
_MAIN_PARTS = {"word/document.xml": ".docx", "xl/workbook.xml": ".xlsx"}


def attach(record: Record, uploads: Sequence[UploadedFile], caption: str, user: User) -> list[Attachment]:
    """Attach the files to a record: all of them, or none.

    Call it outside any transaction, whose rollback would strand them on disk.
    """
    if Attachment.objects.filter(**{record.noun: record}).count() + len(uploads) > MAX_PER_RECORD:
        raise Refusal(f"A record holds at most {MAX_PER_RECORD} files.", "file")
    shared = {record.noun: record, "platform_id": record.platform_id, "author": author_of(user)}
    attachments = [Attachment(**shared, **described(upload), caption=caption) for upload in uploads]
    try:
        for attachment, upload in zip(attachments, uploads, strict=True):
            attachment.file.save(attachment.name, upload, save=False)
        with transaction.atomic():
            for attachment in attachments:
                attachment.save()
                revision(record, Revision.Action.ATTACHED, user, attachment.name).save()
    except BaseException:
        for attachment in attachments:
            attachment.file.delete(save=False)
        raise
    return attachments


def described(upload: UploadedFile) -> dict[str, Any]:
    """The name, media type and size under which to keep an upload. One that is not let in is refused."""
    name = "".join(filter(str.isprintable, upload.name or ""))
    if (upload.size or 0) > MAX_BYTES:
        raise Refusal(f"“{name}” is larger than {MAX_BYTES // 2**20} MB.", "file")
    if not (suffix := _suffix_by_content(upload)):
        raise Refusal(f"“{name}” is not a kind of file that can be attached: {ALLOWED}.", "file")
    # The name follows the content, so that a download never opens as something else.
    stem = PurePosixPath(name).stem[:140] or "attachment"
    return {"name": stem + suffix, "media_type": MEDIA_TYPES[suffix], "size_bytes": upload.size}


def _suffix_by_content(upload: UploadedFile) -> str | None:
    upload.seek(0)
    start = upload.read(64)
    if start.startswith(b"PK\x03\x04"):
        return _office_suffix(upload)
    return next((suffix for suffix, sign in _SIGNATURES.items() if re.match(sign, start, re.DOTALL)), None)


def _office_suffix(upload: UploadedFile) -> str | None:
    """The suffix of a zip file that is a Word or Excel document, and otherwise None.

    Only the list of parts is read; nothing is unpacked. A file with macros is refused.
    """
    try:
        with ZipFile(upload) as archive:
            parts = archive.namelist()
    except (BadZipFile, NotImplementedError, OSError, ValueError):
        return None
    if any(part.lower().endswith("vbaproject.bin") for part in parts):
        return None
    return next((suffix for part, suffix in _MAIN_PARTS.items() if part in parts), None)


@transaction.atomic
def detach(attachment: Attachment, user: User) -> None:
    """Delete an attachment, and note its name in its record's trail."""
    revision(attachment.record, Revision.Action.DETACHED, user, attachment.name).save()
    attachment.delete()


class StoredFile(Protocol):
    """A row that keeps an upload, as `described` let it in."""

    file: Any
    name: Any
    media_type: Any

    @property
    def is_image(self) -> bool: ...


def served(attachment: StoredFile) -> FileResponse:
    """A sandboxed response with the attachment's file: an image to show, or anything else to download."""
    try:
        file = attachment.file.open("rb")
    except FileNotFoundError:
        raise Http404("The file is missing from the server’s storage.") from None
    return FileResponse(
        file,
        as_attachment=not attachment.is_image,
        filename=attachment.name,
        content_type=attachment.media_type,
        headers={
            "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; sandbox",
            "X-Content-Type-Options": "nosniff",
            "Cross-Origin-Resource-Policy": "same-origin",
            "Cache-Control": "private, no-store",
        },
    )
