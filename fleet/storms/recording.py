"""Writing hindcasts, observations and a platform's capacities. Every write comes here, and leaves a trail."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.db.models import Model
from django.dispatch import Signal

from fleet.accounts.models import User, author_of
from fleet.platforms.models import Platform
from fleet.storms.inputs import Sea, Sighting, Strength
from fleet.storms.models import Amendment, Capacity, Hindcast, Observation, Storm
from fleet.storms.trail import keep_trail
from reliability.schema import Refusal
from toolkit.batching import batches

Record = Capacity | Hindcast | Observation
CONTENT: dict[type[Record], list[str]] = {
    Capacity: ["strength"],
    Hindcast: ["hs_m", "max_wave_m", "wind_m_s", "hours"],
    Observation: ["outcome", "note", "hours", "strength"],
}

storm_records_changed = Signal()
"""Sent inside the transaction by the model that was written or deleted, with `platform_ids`."""


def capacity_of(platform: Platform, strength: Strength) -> Capacity:
    """An unsaved record of the platform's capacities."""
    return Capacity(platform=platform, strength=strength.model_dump(mode="json"))


def hindcast_of(platform: Platform, storm: Storm, sea: Sea) -> Hindcast:
    """An unsaved hindcast. The platform and the storm must both be real, or both examples."""
    _require_same_world(platform, storm)
    return Hindcast(platform=platform, storm=storm, **sea.model_dump(mode="json") | {"hs_m": sea.peak_hs_m})


def observation_of(platform: Platform, storm: Storm, sighting: Sighting) -> Observation:
    """An unsaved observation of a platform that stood in the storm. Both must be real, or both examples."""
    _require_same_world(platform, storm)
    if platform.installed and platform.installed > storm.end.date():
        raise Refusal(f"{platform} was installed after {storm}.", "storm")
    if platform.removed and platform.removed < storm.start.date():
        raise Refusal(f"{platform} was removed before {storm}.", "storm")
    return Observation(platform=platform, storm=storm, **sighting.model_dump(mode="json"))


def _require_same_world(platform: Platform, storm: Storm) -> None:
    storm.require_track()
    if platform.is_example != storm.is_example:
        raise Refusal("Example storms go with example platforms, and real storms with real ones.", "storm")


def identity(record: Record) -> tuple[int, int | None]:
    """The ids of the record's platform and storm. Capacities have no storm."""
    return record.platform_id, None if isinstance(record, Capacity) else record.storm_id


def content(record: Record) -> dict[str, Any]:
    """The values that the record states, by field."""
    return {name: getattr(record, name) for name in CONTENT[type(record)]}


@transaction.atomic
def save_records(records: Sequence[Record], user: User, source: str = "") -> None:
    """Save records of one model. Each replaces whatever is kept for its platform and storm.

    One that says the same keeps its author. `source` is the imported file, if any.
    """
    if not records:
        return
    model: type[Model] = type(records[0])
    stored, amendments = _stored(records), []
    for record in records:
        old = stored.get(identity(record))
        if old and content(old) == content(record):
            record.author, record.saved_at = old.author, old.saved_at
        else:
            record.author = author_of(user)
            amendments.append(_amendment(record, old, content(record), user, source))
    keep_trail(amendments, user)
    model._default_manager.bulk_create(
        records,
        update_conflicts=True,
        unique_fields=["platform"] if model is Capacity else ["storm", "platform"],
        update_fields=[*CONTENT[type(records[0])], "author", "saved_at"],
        batch_size=500,
    )
    storm_records_changed.send(model, platform_ids=[record.platform_id for record in records])


@transaction.atomic
def delete_record(record: Record, user: User) -> None:
    """Delete a hindcast, an observation or a platform's capacities. The trail keeps what it said."""
    if stored := _stored([record]).get(identity(record)):
        keep_trail([_amendment(record, stored, None, user)], user)
        stored.delete()
        storm_records_changed.send(type(record), platform_ids=[record.platform_id])


def _stored(records: Sequence[Record]) -> dict[tuple[int, int | None], Record]:
    """What is kept for the records' platforms, which are locked, by `identity`."""
    found: dict[tuple[int, int | None], Record] = {}
    for ids in batches(sorted({record.platform_id for record in records})):
        if len(
            Platform.objects.filter(pk__in=ids).order_by("pk").select_for_update(no_key=True).only("pk")
        ) < len(ids):
            raise Refusal("It has been deleted.", "platform")
        kept: Any = type(records[0]).objects.filter(platform__in=ids).select_related("author")
        found |= {identity(record): record for record in kept}
    return found


def _amendment(
    record: Record, old: Record | None, after: dict[str, Any] | None, user: User, source: str = ""
) -> Amendment:
    storm = None if isinstance(record, Capacity) else record.storm
    return Amendment(
        platform=record.platform,
        subject=type(record).__name__.lower(),
        storm=storm,
        storm_name=str(storm or ""),
        before=content(old) if old else None,
        after=after,
        replaced_author=old.author if old else None,
        author=author_of(user),
        source=source,
    )
