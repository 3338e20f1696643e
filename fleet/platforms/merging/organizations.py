"""Merge two organizations that are one."""

from django.db import transaction
from django.db.models import F

from fleet.accounts.access import require_regulator
from fleet.accounts.models import Organization, User
from fleet.platforms.editing import record_changes
from fleet.platforms.merging.repointing import repoint
from fleet.platforms.models import Change, Listing, Platform
from reliability.schema import Refusal
from toolkit.batching import batches


@transaction.atomic
def merge_organizations(gone: Organization, kept: Organization, user: User) -> None:
    """Give `kept` the platforms, users, sites and names of `gone`, and delete that."""
    require_regulator(user)
    found = Organization.objects.select_for_update().order_by("pk").in_bulk([gone.pk, kept.pk])
    if len(found) < 2:
        raise Refusal("Choose another organization, which still exists.", "into")
    gone, kept = found[gone.pk], found[kept.pk]
    if gone.is_example or kept.is_example:
        raise Refusal("The examples’ organizations cannot be merged.", "into")
    moved = list(gone.platforms.order_by("pk").values_list("pk", flat=True))
    gone.platforms.update(version=F("version") + 1)
    repoint(gone, kept)
    _pass_on_lists(gone, kept)
    Organization.objects.filter(pk=gone.pk).delete()
    kept.former_names.create(name=gone.name, folded_name=gone.folded_name)
    for ids in batches(moved):
        changed = {id: {"operator": [gone.name, kept.name]} for id in ids}
        record_changes(list(Platform.objects.filter(pk__in=ids)), changed, user)


def _pass_on_lists(gone: Organization, kept: Organization) -> None:
    """Let the lists that its users imported count as those of `kept`."""
    for rows in (Change.objects.all(), Listing.objects.all()):
        for name in set(rows.filter(listed_by__endswith=f"@{gone.pk}").values_list("listed_by", flat=True)):
            new = f"{name.rpartition('@')[0]}@{kept.pk}"
            both = Listing.objects.filter(listed_by=new).values("platform")
            rows.filter(listed_by=name).exclude(platform__in=both).update(listed_by=new)
