"""Keep a platform's status from contradicting its dates."""

from datetime import date

from fleet.platforms.choices import Status
from fleet.platforms.models import Change, Platform, is_to_come


def status_by_dates(status: str, installed: date | None, removed: date | None) -> str:
    """The status, unless the dates show that it is removed or not yet installed. An empty one stays empty."""
    if status and removed:
        return Status.REMOVED.value
    if status in (Status.IN_SERVICE, Status.SHUT_IN) and is_to_come(installed):
        return Status.PLANNED.value
    return status


def settle_status(platform: Platform, stored: Platform | None) -> None:
    """Make a platform's status agree with its dates before a save, and undo that if a date was a slip."""
    if stored and platform.status == stored.status:
        if stored.status == Status.PLANNED and is_to_come(stored.installed) > is_to_come(platform.installed):
            platform.status = _status_before(stored, "installed") or ""
        elif stored.status == Status.REMOVED and stored.removed and not platform.removed:
            platform.status = _status_before(stored, "removed") or stored.status
    platform.status = status_by_dates(platform.status, platform.installed, platform.removed)


def _status_before(stored: Platform, day: str) -> str | None:
    """The status that the platform had, if it lost it through the date in this field."""
    last = Change.objects.own().filter(platform=stored, fields__has_key="status").first()
    by_mudline = last and not (last.author_id or last.source)
    return last.fields["status"][0] if last and last.fields and (day in last.fields or by_mudline) else None
