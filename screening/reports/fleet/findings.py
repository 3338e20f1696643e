"""How many findings each of a report's platforms has open."""

from django.db.models import Count

from fleet.inspections.models import Finding
from screening.dashboard.selection import Selection


def open_findings(selection: Selection) -> dict[int, int]:
    """The count of open findings today, by platform. One with none has no entry."""
    found = Finding.objects.open().filter(platform__in=selection.platforms.order_by().values("pk"))
    return dict(found.order_by().values_list("platform").annotate(Count("pk")))
