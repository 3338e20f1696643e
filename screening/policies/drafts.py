"""Every change to a draft. A policy has at most one, which all regulators share."""

import hashlib
import json
from collections.abc import Collection, Mapping
from typing import Any

from django.db import transaction

from fleet.accounts.models import User, author_of
from reliability.schema import Refusal, parse
from reliability.screening.policy import Policy
from screening.policies.assumed_answers import assumptions_for
from screening.policies.catalogue import policies_in_force
from screening.policies.models import PolicyVersion
from toolkit.conflicts import require_unchanged
from toolkit.schemaforms.describe import Difference, differences
from toolkit.schemaforms.shapes import pruned, shape_of

FIXED = ("name", "version", "hazard")
MAX_NOTE = 500


def draft_of(name: str) -> PolicyVersion | None:
    return PolicyVersion.objects.filter(name=name, adopted_at=None).select_related("author").first()


def working_version(name: str) -> PolicyVersion:
    """The draft, or the version in force from which one would start."""
    return draft_of(name) or policies_in_force()[name]


def document_of(version: PolicyVersion) -> dict[str, Any]:
    """A version's document as JSON, with the defaults of any section that is newer than the version."""
    return version.policy.model_dump(mode="json")


def revision_of(version: PolicyVersion, sections: Collection[str] | None = None) -> str:
    """A hash of a version's document, or of some of its sections, that changes whenever they do.

    Whoever edits or adopts says which revision they saw.
    """
    seen = {name: part for name, part in document_of(version).items() if sections is None or name in sections}
    return hashlib.sha256(json.dumps(seen, sort_keys=True).encode()).hexdigest()[:16]


def changes_between(before: PolicyVersion, after: PolicyVersion) -> list[Difference]:
    """The differences between two versions' documents, leaving out the `FIXED` fields."""
    return differences(pruned(shape_of(Policy), None, FIXED), document_of(before), document_of(after))


def locked_working_version(
    name: str, revision: str, sections: Collection[str] | None = None
) -> PolicyVersion:
    """Lock a policy and return its working version; raise `EditConflict` if that is not at `revision`.

    Call it inside a transaction. The first version always exists, so its row stands for the whole policy.
    """
    policies_in_force()
    PolicyVersion.objects.select_for_update(no_key=True).get(name=name, number=1)
    working = working_version(name)
    by = str(working.author) if working.is_draft and working.author else "Someone"
    require_unchanged("policy", seen=revision, stored=revision_of(working, sections), by=by, field="revision")
    return working


@transaction.atomic
def save_draft(
    name: str,
    changes: Mapping[str, Any],
    user: User,
    revision: str,
    *,
    sections: Collection[str] | None = None,
    note: str | None = None,
) -> PolicyVersion:
    """Replace whole sections of the draft, starting one if need be. `revision` is that of `sections`."""
    working = locked_working_version(name, revision, sections)
    draft = working if working.is_draft else PolicyVersion(name=name, number=working.number + 1)
    document = document_of(working)
    for field in ("name", "hazard"):
        if changes.get(field, document[field]) != document[field]:
            raise Refusal(f"cannot change from {document[field]}", field)
    if "questions" in changes:
        document["assumptions"] = assumptions_for(changes["questions"], document)
    policy = parse(Policy, document | {**changes, "version": draft.number})
    draft.document, draft.author = policy.model_dump(mode="json"), author_of(user)
    draft.note = draft.note if note is None else note
    draft.save()
    return PolicyVersion.objects.get(pk=draft.pk)


@transaction.atomic
def discard_draft(name: str, revision: str) -> None:
    """Delete a policy's draft, if it has one. Raises `EditConflict` if it has changed since `revision`."""
    if (working := locked_working_version(name, revision)).is_draft:
        working.delete()
