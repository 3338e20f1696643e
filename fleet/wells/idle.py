"""Which platforms are idle."""

from django.db.models import Q

from fleet.platforms.models import Platform

BRIDGE_M = 150
"""A structure this near a producing one may carry its quarters, its compressors or its flare."""
IDLE_RULE = (
    "An idle platform is a fixed one whose wells are all plugged, or produced nothing in their latest twelve "
    "months, with no well newly drilled or completed, and no producing structure near enough for a bridge."
)


def idle_filter(path: str = "") -> Q:
    """The idle platforms, as a filter along `path`. One whose record shows production is not idle."""
    idle = Platform.objects.in_place().filter(published__idle=True)
    return Q(
        **{f"{path}pk__in": idle.exclude(oil_bbl_per_day__gt=0).exclude(gas_mcf_per_day__gt=0).values("pk")}
    )
