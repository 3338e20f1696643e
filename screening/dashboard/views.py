"""The dashboard and the register's list."""

from typing import Any
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from fleet.accounts.access import SignedIn
from fleet.platforms.models import Platform
from fleet.web.paging import page_of
from screening.charts.figure import Figure
from screening.dashboard.dots import Narrow, dots_of
from screening.dashboard.filters import ERAS, MOST_URGENT_FIRST, FleetFilter, PlatformFilter, with_review
from screening.dashboard.fleet_map import fleet_map
from screening.dashboard.panels import ZonePanel, zone_panels
from screening.dashboard.remembering import remembered
from screening.dashboard.summary import Summary, summarize
from screening.dashboard.trend import trend, trend_chart

OPERATORS_LISTED = 10
RANKED_PER_PAGE = 20


def dashboard(request: SignedIn) -> HttpResponse:
    visible = Platform.objects.visible_to(request.user)
    filterset = FleetFilter(request.GET, visible, request=request)
    summary, panels, map, days = remembered(request, lambda: _figures(request, filterset))
    narrow = _narrowing(request)
    ranked = _with_rows(filterset.qs.filter(shown__verdict__isnull=False))
    page = page_of(
        request, ranked if ranked.ordered else ranked.order_by(*MOST_URGENT_FIRST), RANKED_PER_PAGE
    )
    context = {
        **_filter_context(
            filterset, ("q", "operator", "region", "type", "era", "verdict", "provisional", "as_of")
        ),
        "summary": summary,
        "tiles": [
            (verdict, count, summary.fleet.assessed[verdict], summary.fleet.provisional[verdict])
            for verdict, count in summary.fleet.by_verdict.items()
        ],
        "operators": [
            (t.name or "No operator", t.name and narrow(operator=t.name), t) for t in summary.by_operator
        ],
        "operators_listed": len(summary.by_operator) if "operators" in request.GET else OPERATORS_LISTED,
        "eras": [(ERAS[t.name or ""][0], narrow(era=t.name), t) for t in summary.by_era],
        "panels": panels,
        "map": map,
        "trend": trend_chart(days, timezone.localdate()) if len(days) > 1 else None,
        "page": page,
        "has_examples": visible.filter(is_example=True).exists(),
        "has_real": visible.real().exists(),
    }
    return render(request, "dashboard/dashboard.html", context)


def _figures(
    request: SignedIn, filterset: FleetFilter
) -> tuple[Summary, list[ZonePanel], Figure | None, list[dict[str, Any]]]:
    dots, narrow = dots_of(filterset.qs), _narrowing(request)
    days = trend(filterset.whatever_their_standing())
    return summarize(filterset.qs), zone_panels(dots, narrow), fleet_map(dots, narrow), days


def _narrowing(request: SignedIn) -> Narrow:
    asked = {name: value for name, value in request.GET.items() if name != "page"}

    def narrow(**more: Any) -> str:
        added = {
            name: str(value).lower() if isinstance(value, bool) else value for name, value in more.items()
        }
        return f"{request.path}?{urlencode(asked | added)}"

    return narrow


def platforms(request: SignedIn) -> HttpResponse:
    filterset = PlatformFilter(request.GET, Platform.objects.visible_to(request.user), request=request)
    rows = _with_rows(filterset.qs)
    context = {
        **_filter_context(filterset, ("q", "operator", "region", "type", "era", "verdict", "in_place")),
        "page": page_of(request, rows if rows.ordered else rows.order_by(*MOST_URGENT_FIRST)),
    }
    return render(request, "dashboard/platforms.html", context)


def _with_rows(platforms: QuerySet) -> QuerySet:
    return with_review(platforms).select_related("operator", "shown")


def _filter_context(filterset: PlatformFilter, drawn: tuple[str, ...]) -> dict[str, Any]:
    """Filters that the bar does not draw are still named, and kept when it is sent."""
    filterset.offer_operators()
    form = filterset.form
    others = [form[name] for name in form.fields if name not in drawn and form.data.get(name)]
    return {"filterset": filterset, "filter_fields": [form[name] for name in drawn], "other_filters": others}
