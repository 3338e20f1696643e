"""The engineer's report behind an assessment: storing it, and attaching it later."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from fleet.accounts.models import User, author_of
from fleet.inspections.attachments import described
from fleet.platforms.models import Platform
from reliability.schema import Refusal
from screening.assessments.models import SAME_WORK, Assessment, Report
from screening.assessments.reviews.rules import is_own
from screening.assessments.standing import lock_platforms, refresh_standings


@contextmanager
def stored_report(platform: Platform, user: User, upload: UploadedFile | None) -> Iterator[Report | None]:
    """Open a transaction in which an upload is a saved report. If it fails, the file is deleted."""
    if not upload:
        yield None
        return
    try:
        report = Report(platform=platform, author=author_of(user), **described(upload))
    except Refusal as refusal:
        raise Refusal(refusal.problems[0].message, "report") from None
    try:
        report.file.save(report.name, upload, save=False)
        with transaction.atomic():
            report.save()
            yield report
    except BaseException:
        report.file.delete(save=False)
        raise


def may_attach(user: User, assessment: Assessment) -> bool:
    """Whether the user may supply this assessment's report. One that is attached stays."""
    is_theirs = user.is_regulator or is_own(assessment, user)
    return user.can_edit and is_theirs and not (assessment.provisional or assessment.report_id)


def attach_report(assessment: Assessment, user: User, upload: UploadedFile, engineer: str = "") -> None:
    """Attach a report to an assessment and its copies, and name the engineer if nobody was named."""
    with stored_report(assessment.platform, user, upload) as report:
        lock_platforms([assessment.platform_id])
        assessment.refresh_from_db()
        if not may_attach(user, assessment):
            raise Refusal("It has its report already, or is not yours to attach one to.", "report")
        copies = Assessment.objects.filter(
            **{name: assessment.serializable_value(name) for name in SAME_WORK}
        )
        copies.update(report=report, engineer=assessment.engineer or engineer)
        refresh_standings([assessment.platform_id])
    assessment.refresh_from_db()
