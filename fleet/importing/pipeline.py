"""Preview and apply, as the page, the API, the command and the background job all do them."""

from typing import Any

from django.db import IntegrityError, connection, transaction

from fleet.accounts.models import User
from fleet.importing import mappings
from fleet.importing.kinds import Kind
from fleet.importing.plans import Plan
from reliability.schema import Problem, Progress, Refusal, no_progress
from toolkit.tables.limits import check_size, shown
from toolkit.tables.settings import Options

_IMPORT_LOCK = 0x6D75646C


class Unready(Refusal):
    """Raised when a plan has open questions or bad rows, so that nothing was written."""

    def __init__(self, plan: Plan) -> None:
        first, *more = [Problem(setting.name, setting.question) for setting in plan.questions] or [
            problem.as_problem() for problem in plan.problems[:1_000]
        ]
        super().__init__(first.message, first.field, more=tuple(more))
        self.plan = plan


def read(kind: Kind, content: bytes, options: Options, progress: Progress = no_progress) -> Any:
    """Check the file's size and the names of the options, then parse it as `kind`."""
    check_size(len(content))
    for name in options:
        if name.partition(":")[0] not in (*kind.options, mappings.REMEMBERED):
            known = ", ".join(kind.options) or "none"
            raise Refusal(f"{shown(name)} is not a setting for {kind.title.lower()}. Those are: {known}.")
    return kind.read(content, options, progress)


def preview(kind: Kind, parsed: Any, user: User) -> Plan:
    """Plan the import of what `read` returned, if the user may import this kind. Nothing is written."""
    if not (user.is_active and kind.allows(user)):
        raise Refusal(f"Your role cannot import {kind.title.lower()}.")
    plan = kind.plan(parsed, user)
    mappings.tell_of_mapping(kind, plan, user)
    return plan


def require_ready(plan: Plan, skip_bad_rows: bool, fingerprint: str = "", ask: bool = False) -> None:
    """Refuse a plan that has open questions, has bad rows not to be skipped, or differs from its preview.

    With `ask`, a changed cell replaces a person's value only once the user has said so.
    """
    if plan.questions or (plan.problems and not skip_bad_rows):
        raise Unready(plan)
    if fingerprint and (plan.new or plan.changed) and fingerprint != plan.fingerprint:
        raise Refusal("The records have changed since the preview. Nothing was imported: look again.")
    if ask and not all(clash.answer for clash in plan.clashes):
        raise Refusal(
            "Nothing was imported. First choose between the file’s values and those that people gave."
        )


def apply(
    kind: Kind,
    parsed: Any,
    user: User,
    source: str,
    *,
    skip_bad_rows: bool = False,
    fingerprint: str = "",
    ask: bool = False,
) -> Plan:
    """Plan afresh and write, all or nothing. With a preview's `fingerprint`, write only what it showed."""
    try:
        with transaction.atomic():
            _wait_for_other_imports()
            plan = preview(kind, parsed, user)
            require_ready(plan, skip_bad_rows, fingerprint, ask)
            kind.apply(plan, user, source[:255] or "a file")
            mappings.remember(kind, plan, user, source[:255])
    except IntegrityError:
        raise Refusal(
            "Someone changed the same records meanwhile. Nothing was imported: try again."
        ) from None
    return plan


def _wait_for_other_imports() -> None:
    """Take the lock that lets one import run at a time, until the transaction ends.

    Two imports at once would each add the same keyless rows. SQLite has only one writer anyway.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_IMPORT_LOCK])
