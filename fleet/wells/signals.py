"""Give platforms that are added after BSEE's files their share of them."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.dispatch import receiver

from fleet.accounts.models import User
from fleet.platforms.editing import Differences, platforms_changed
from fleet.platforms.models import Platform
from fleet.wells.models import Complex, Well


@receiver(platforms_changed)
def lay_over_new_platforms(
    platforms: Sequence[Platform], user: User, differences: dict[int, Differences], **_: Any
) -> None:
    """Act once the new platforms are screened and saved.

    Only on a regulator's: an operator's could take a neighbour's wells with nobody looking.
    """
    is_added = any(each.pk not in differences and not each.is_example for each in platforms)
    if is_added and user.is_regulator and (Well.objects.exists() or Complex.objects.exists()):
        from fleet.wells.laying import lay_again  # It brings every table reader with it.

        # A long list is announced in several batches.
        if not any(lay_again in waiting for waiting in transaction.get_connection().run_on_commit):
            transaction.on_commit(lay_again, robust=True)
