"""Bring a site's derived data up to this version, after its tables are migrated or a backup is restored.

Migrations see only past models, so whatever needs today's rules is a step here. A site takes each step once.
"""

from collections.abc import Callable

from django.db import transaction

from fleet.platforms.editing import mend_regions, mend_statuses, screen_newly_installed
from fleet.platforms.models import Platform
from screening.assessments.provisional import screen_again
from screening.assessments.standing import refresh_standings
from screening.policies.catalogue import install_shipped_policies
from screening.policies.models import UpgradeStep
from screening.risk.storing import is_risk_out_of_date, refresh_every_risk


def _every_platform() -> list[int]:
    return list(Platform.objects.values_list("pk", flat=True))


STEPS: dict[str, Callable[[], object]] = {
    "move regions to corrected positions": mend_regions,
    "screen by deck, inspections, wells and production": lambda: screen_again(_every_platform()),
    "settle statuses by their dates": mend_statuses,
    "rule on every standing": lambda: refresh_standings(_every_platform()),
}
"""In order, by a name that the site stores: to have a step taken again, rename it.

A step must change nothing that is already right, and be quick on a site with no platforms.
"""


def bring_up_to_date(announce: Callable[[str], None] = lambda message: None) -> None:
    """Take the steps that this site has not, all or none. `announce` is told first, if that may take time."""
    install_shipped_policies()
    taken = set(UpgradeStep.objects.values_list("name", flat=True))
    if due := [name for name in STEPS if name not in taken]:
        if Platform.objects.exists():
            announce("Bringing the standings up to this version…")
        with transaction.atomic():
            for name in due:
                STEPS[name]()
                UpgradeStep.objects.get_or_create(name=name)
    screen_newly_installed()
    # Not a step, since the stored risk itself says which catalogue and constants it came from.
    if is_risk_out_of_date():
        announce("Working out each platform’s risk…")
        refresh_every_risk()
