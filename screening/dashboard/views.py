"""The dashboard: a fleet's risk, its ranking, and the charts and counts behind them."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from fleet.accounts.access import SignedIn
from fleet.platforms.models import Platform
from screening.dashboard import answer
from screening.dashboard.fleet_map import fleet_map
from screening.dashboard.links import Narrow, narrowing
from screening.dashboard.ranking import MEASURES, RANKED, UNRANKED
from screening.dashboard.season_chart import season_chart
from screening.dashboard.selection import Selection
from screening.dashboard.summary import riskiest_first
from screening.dashboard.trend import trend_chart
from screening.dashboard.zone_charts import zone_panels
from screening.register.filters import ERAS
from screening.register.views import filter_bar_context
from toolkit.web.paging import page_of

FILTERS_DRAWN = ("q", "operator", "region", "type", "era", "verdict", "provisional", "as_of")
OPERATORS_LISTED = 10
RANKED_PER_PAGE = 10
MOST_HEADS = 40
"""A page grows by up to this many lines, so that the damaged do not crowd out the riskiest."""


def dashboard(request: SignedIn) -> HttpResponse:
    """Show the risk, ranking, charts and counts of the platforms that the query's filters pick."""
    visible = Platform.objects.visible_to(request.user)
    selection, narrow = Selection(request.user, request.GET), narrowing(request)
    figures = selection.figures
    context = {
        **filter_bar_context(selection.filterset, FILTERS_DRAWN),
        **_ranking(request, selection),
        **_breakdowns(request, selection, narrow),
        "selection": selection,
        "summary": selection.summary,
        "figures": figures,
        "whose": answer.whose(selection),
        "headline": answer.headline(selection),
        "reasons": answer.reasons(selection),
        "caveats": answer.caveats(selection),
        "season": figures and season_chart(figures),
        "worst_storms": figures and answer.worst_storms(figures),
        "panels": zone_panels(selection.rows, narrow),
        "map": fleet_map(selection.rows, narrow, by_risk=selection.leads_with_risk),
        "has_examples": visible.filter(is_example=True).exists(),
        "has_real": visible.real().exists(),
    }
    if "trend" in request.GET:
        context["trend"] = trend_chart(selection.filterset.whatever_their_standing(), timezone.localdate())
    return render(request, "dashboard/dashboard.html", context)


def _ranking(request: SignedIn, selection: Selection) -> dict[str, Any]:
    ranking = selection.ranking
    heads = len(ranking) - ranking.count(RANKED) - ranking.count(UNRANKED)
    page = page_of(request, range(ranking.listed), RANKED_PER_PAGE + min(heads, MOST_HEADS))
    page.object_list = list(selection.platforms_at(ranking.places(list(page.object_list))))
    return {
        "page": page,
        "measure": selection.measure,
        "measures": MEASURES,
        "ranked_by": answer.ranked_by(selection),
        "set_apart": heads > 0,
        "unranked": ranking.count(UNRANKED) - (len(ranking) - ranking.listed),
    }


def _breakdowns(request: SignedIn, selection: Selection, narrow: Narrow) -> dict[str, Any]:
    summary = selection.summary
    operators = riskiest_first(summary.by_operator)
    return {
        "operators": [(t.name or "No operator", t.name and narrow(operator=t.name), t) for t in operators],
        "operators_listed": len(operators) if "operators" in request.GET else OPERATORS_LISTED,
        "eras": [(ERAS[t.name or ""][0], narrow(era=t.name), t) for t in summary.by_era],
        "verdicts": list(summary.fleet.assessed.items()),
        "guessed": sum(summary.fleet.provisional.values()),
    }
