"""Merge two records of one structure, keeping both histories."""

import json
from collections.abc import Collection
from typing import Any

from django.core import serializers
from django.db import transaction
from django.db.models import Min, Model, Q, Value
from django.db.models.functions import Replace

from fleet.accounts.access import require_regulator
from fleet.accounts.models import User, author_of
from fleet.platforms.editing import RECORD_FIELDS, differences, platforms_changed, snapshot
from fleet.platforms.merging.repointing import relations_to, repoint, rows_of
from fleet.platforms.models import Change, Merger, OtherKey, Platform
from fleet.platforms.regions import settle_region
from fleet.platforms.status import settle_status
from reliability.schema import Refusal

CHOOSABLE = [name for name in RECORD_FIELDS if name not in ("key", "notes", "longitude")]
"""The fields whose value comes from one twin or the other. Latitude stands for the position."""


def usual_choice(kept: Platform, twin: Platform) -> list[str]:
    """The fields that take the twin's value unless the regulator chooses: those that only it has."""
    ours, theirs = snapshot(kept), snapshot(twin)
    return [name for name in CHOOSABLE if ours[name] is None and theirs[name] is not None]


@transaction.atomic
def merge_platforms(
    kept: Platform, twin: Platform, user: User, take: Collection[str] | None = None
) -> Platform:
    """Move all that is recorded of `twin` to `kept`, and delete it. `take` names the fields that it gives."""
    require_regulator(user)
    kept, twin = _locked_pair(kept.pk, twin.pk)
    stored, twin_record = Platform.objects.get(pk=kept.pk), snapshot(twin)
    _combine(kept, twin, usual_choice(kept, twin) if take is None else take)
    settle_region(kept, stored)
    settle_status(kept, stored)
    kept.clean()

    # Retiring it has every app drop what it derives: the standing, the risk and the due dates.
    twin.retired = True
    twin.save(update_fields=["retired"])
    platforms_changed.send(Platform, platforms=[twin], user=user, differences={twin.pk: {}})
    twin.changes.filter(twin="").update(twin=twin.label)
    twin.notices.update(url=Replace("url", Value(f"/platforms/{twin.pk}/"), Value(f"/platforms/{kept.pk}/")))
    displaced = [*_trim_periods(twin, kept), *repoint(twin, kept)]
    Platform.objects.filter(pk=twin.pk).delete()

    kept.version += 1
    kept.save()
    if twin.key:
        OtherKey.objects.get_or_create(platform=kept, key=twin.key)
    kept.other_keys.filter(key=kept.key).delete()
    author, changed = author_of(user), differences(snapshot(stored), snapshot(kept))
    Change.objects.create(platform=kept, author=author, action=Change.Action.MERGED, fields=changed)
    Merger.objects.create(
        platform=kept,
        author=author,
        twin_label=twin.label,
        twin_record=twin_record,
        set_aside=list(map(_archived, displaced)),
    )
    platforms_changed.send(Platform, platforms=[kept], user=user, differences={kept.pk: changed})
    return Platform.objects.get(pk=kept.pk)


def _locked_pair(kept_id: int, twin_id: int) -> tuple[Platform, Platform]:
    if kept_id == twin_id:
        raise Refusal("Choose another platform than this one.", "twin")
    found = Platform.objects.select_for_update().order_by("pk").in_bulk([kept_id, twin_id])
    if len(found) < 2:
        raise Refusal("One of them has been deleted or merged meanwhile.", "twin")
    if any(platform.is_example for platform in found.values()):
        raise Refusal("An example cannot be merged.", "twin")
    return found[kept_id], found[twin_id]


def _combine(kept: Platform, twin: Platform, take: Collection[str]) -> None:
    for name in (*take, *["longitude"] * ("latitude" in take)):
        setattr(kept, name, getattr(twin, name))
    kept.key, kept.retired = kept.key or twin.key, kept.retired and twin.retired
    if twin.notes not in kept.notes:
        # What does not fit stays in the twin's record, which the merger keeps.
        kept.notes = f"{kept.notes}\n\n{twin.notes}".strip()[: Platform.notes.field.max_length]


def _trim_periods(twin: Platform, kept: Platform) -> list[Model]:
    """Cut the twin's periods where the kept one's begin, so that no past day counts the structure twice."""
    overlapping: list[Model] = []
    for relation in relations_to(Platform):
        if {"since", "until"} <= {field.name for field in relation.related_model._meta.concrete_fields}:
            if not (first := rows_of(relation, kept).aggregate(first=Min("since"))["first"]):
                continue
            later = rows_of(relation, twin).filter(since__gte=first)
            overlapping += later
            later.delete()
            rows_of(relation, twin).filter(Q(until=None) | Q(until__gt=first)).update(until=first)
    return overlapping


def _archived(row: Model) -> dict[str, Any]:
    """A row as plain values. It is described only if a person made it, and not Mudline."""
    (plain,) = json.loads(serializers.serialize("json", [row]))
    is_a_persons = hasattr(row, "author") or hasattr(row, "site")
    return plain | {"what": str(row._meta.verbose_name) if is_a_persons else ""}
