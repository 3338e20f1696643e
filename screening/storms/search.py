"""Find storms among the thousands in an archive."""

from hashlib import sha256

from django.core.cache import caches
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from fleet.accounts.models import User
from fleet.platforms.models import Platform
from fleet.storms.models import Storm, Survey
from fleet.storms.survey_progress import count_open
from reliability.hazard.track import CATEGORY_WINDS_KT
from screening.storms.fleet_changes import changes_so_far
from screening.storms.survey_orders import stamp_of


def find_storms(user: User, q: str = "", category: int | None = None, near: bool = False) -> QuerySet[Storm]:
    """The storms that match a name, year or code, without their fixes.

    `category` is the least at its peak, and `near` keeps those that may have come near the user's fleet.
    """
    storms = Storm.objects.visible_to(user).matching(q).defer("fixes")
    if category:
        storms = storms.filter(peak_wind_kt__gte=CATEGORY_WINDS_KT[category - 1])
    if near:
        within = Platform.objects.fleet_of(user).filter(
            latitude__range=(OuterRef("south"), OuterRef("north")),
            longitude__range=(OuterRef("west"), OuterRef("east")),
        )
        storms = storms.filter(Exists(within))
    return storms


def storms_with_open_surveys(user: User) -> list[tuple[Storm, int]]:
    """Each storm with surveys still open in the user's fleet, and how many they are."""
    state = user.pk, user.role, user.organization_id, hash(changes_so_far()), stamp_of(Survey.objects.all())
    key = f"open-surveys-{sha256(repr((state, timezone.localdate())).encode()).hexdigest()}"
    if (counts := caches["figures"].get(key)) is None:
        standing = Platform.objects.fleet_of(user).in_place()
        counts = count_open(Survey.objects.visible_to(user).filter(platform__in=standing))
        caches["figures"].set(key, counts)
    return [(storm, counts[storm.pk]) for storm in Storm.objects.filter(pk__in=counts).defer("fixes")]
