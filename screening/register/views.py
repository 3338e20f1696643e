"""The list of platforms, and its export."""

from collections.abc import Mapping
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBadRequest, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from fleet.accounts.access import SignedIn
from fleet.accounts.models import User
from fleet.platforms.models import Platform
from reliability.schema import Refusal
from screening.register.export import export_fleet
from screening.register.filters import RISKIEST_FIRST, PlatformFilter, with_idleness, with_review
from toolkit.tables.writing import CONTENT_TYPES
from toolkit.web.paging import page_of


def platforms(request: SignedIn) -> HttpResponse:
    """List the platforms that the query's filters pick: by default, the damaged, then the riskiest."""
    filterset = PlatformFilter(request.GET, Platform.objects.visible_to(request.user), request=request)
    rows = with_row_details(with_idleness(filterset.qs))
    context = {
        **filter_bar_context(
            filterset, ("q", "operator", "region", "type", "era", "verdict", "in_place", "idle")
        ),
        "page": page_of(request, rows if rows.ordered else rows.order_by(*RISKIEST_FIRST)),
    }
    return render(request, "register/platforms.html", context)


def with_row_details(platforms: QuerySet[Platform]) -> QuerySet[Platform]:
    """Load with each platform what its row in a list shows: its operator, standing, review and risk."""
    return with_review(platforms).select_related("operator", "shown", "loss", "risk")


def filter_bar_context(filterset: PlatformFilter, drawn: tuple[str, ...]) -> dict[str, Any]:
    """The context of the filter bar, which draws the filters named in `drawn`.

    Filters that the bar does not draw are still named, and kept when it is sent.
    """
    if filterset.user and filterset.user.sees_everything:
        filterset.offer_operators()
    else:
        drawn = tuple(name for name in drawn if name != "operator")
    form = filterset.form
    others = [form[name] for name in form.fields if name not in drawn and form.data.get(name)]
    return {"filterset": filterset, "filter_fields": [form[name] for name in drawn], "other_filters": others}


def download(format: str, user: User, filters: Mapping[str, str]) -> StreamingHttpResponse:
    """Stream the export of a user's platforms as a dated file. Raises `Refusal` for a mistyped value."""
    name = f"platforms-{timezone.localdate()}.{format}"
    return StreamingHttpResponse(
        export_fleet(format, user, filters),
        content_type=CONTENT_TYPES[format],
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )


@require_safe
def export(request: SignedIn, format: str) -> HttpResponseBase:
    """Download the platforms that the query's filters pick; answer 400 to a mistyped value."""
    try:
        return download(format, request.user, request.GET.dict())
    except Refusal as refusal:
        return HttpResponseBadRequest(str(refusal), content_type="text/plain; charset=utf-8")
