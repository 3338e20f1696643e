"""Budget plans, and where a closer look would pay."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from fleet.accounts.access import SignedIn, require_editor
from fleet.jobs.models import Job, Status
from fleet.jobs.views import progress_context
from fleet.platforms.models import Platform, label_of
from reliability.decisions.budget_job import Curve, Force
from reliability.schema import Refusal, parse
from screening.decisions import budget_plans
from screening.decisions.charts import budget_chart
from screening.decisions.closer_look import WAYS, Leads
from screening.decisions.forms import PlanForm
from screening.decisions.models import Alternative
from screening.decisions.presenters import CURVE_CAPTION
from screening.register.filters import FleetFilter, PlatformFilter
from toolkit.tables.writing import CONTENT_TYPES, write_table
from toolkit.web.forms import add_refusal
from toolkit.web.paging import page_of

FILTERS_DRAWN = ("q", "operator", "region", "type", "era", "verdict", "provisional")
PLANS_LISTED, LARGEST_LISTED = 8, 6
_RISK_AXES = {
    "loss": "Loss removed ($ million a year)",
    "life": "Risk to life removed (per year)",
}
_FORCES: dict[str, Force] = {"in": "in", "out": "out"}
_COLUMNS = (
    *("name", "chosen", "force", "cost_million", "loss_removed_million", "life_risk_removed"),
    *("verdict_before", "verdict_after", "placeholder", "placeholder_cost", "provisional", "superseded"),
)


@require_http_methods(["GET", "HEAD", "POST"])
def budget(request: SignedIn) -> HttpResponse:
    """List the latest plans and where a closer look would pay, and queue a plan on a POST.

    It takes the dashboard's filters from the query string.
    """
    filters = {
        name: text
        for name, text in request.GET.dict().items()
        if text and name in PlatformFilter.base_filters
    }
    form = PlanForm(request.POST if request.method == "POST" else None)
    if form.is_bound:
        require_editor(request.user)
    if form.is_valid():
        try:
            asked = parse(budget_plans.PlanRequest, form.cleaned_data | {"filters": filters})
            return redirect("budget-plan", budget_plans.send_plan(request.user, asked).pk)
        except Refusal as refusal:
            add_refusal(form, refusal)
    filterset = FleetFilter(filters, Platform.objects.visible_to(request.user), request=request)
    scored = filterset.qs.filter(shown__destroyed=False)
    filterset.offer_operators()
    way = asked_way if (asked_way := request.GET.get("way", "")) in WAYS else ""
    context = {
        "filter_fields": [filterset.form[name] for name in FILTERS_DRAWN],
        "other_filters": [filterset.form[name] for name in filters if name not in FILTERS_DRAWN],
        "form": form,
        "counts": scored.aggregate(
            scored=Count("pk"),
            provisional=Count("pk", filter=Q(shown__provisional=True)),
            without_figure=Count("pk", filter=Q(risk__annual_chance=None)),
            with_alternatives=Count("pk", filter=Q(pk__in=Alternative.objects.values("platform"))),
        ),
        "plans": budget_plans.plans_visible_to(request.user)
        .defer("result")
        .select_related("author")[:PLANS_LISTED],
        "way": way,
        "page": page_of(request, Leads(scored, way), 20),
    }
    return render(request, "decisions/budget.html", context)


@require_safe
def plan(request: SignedIn, pk: int) -> HttpResponse:
    """Show a plan's progress, or its result. `?q=` lists every option of the platforms that it finds."""
    job = _plan_or_404(request, pk)
    context: dict[str, Any] = progress_context(job, request.user)
    context |= {"asked": job.payload, "query": urlencode(job.payload["filters"])}
    if job.status == Status.DONE:
        options, result, search = (
            budget_plans.options_of(job, request.user),
            job.result,
            request.GET.get("q", ""),
        )
        listed = options.filter(Q(chosen=True) | Q(force="out"))
        if search:
            found = PlatformFilter(
                {"q": search}, Platform.objects.visible_to(request.user), user=request.user
            )
            listed = options.filter(platform__in=found.qs.values("pk"))
        titles = ("Budget ($ million)", _RISK_AXES[job.payload["aim"]])
        place = job.payload["budget_million"], result["cost"], result["risk_reduction"]
        context |= {
            "result": result,
            "totals": budget_plans.totals_of(options),
            "weighed": result["options_weighed"],
            "by_option": budget_plans.breakdown(job, options, "name")[:LARGEST_LISTED],
            "by_operator": budget_plans.breakdown(job, options, "platform__operator__name")[:LARGEST_LISTED],
            "chart": budget_chart(Curve(**result["curve"]), *place, titles),
            "caption": CURVE_CAPTION,
            "search": search,
            "page": page_of(request, listed.select_related("platform__operator"), 25),
        }
    return render(request, "decisions/plan.html", context)


@require_POST
def plan_again(request: SignedIn, pk: int) -> HttpResponse:
    """Queue a plan again with today's figures.

    One option is forced or freed if a button names it, as "in:17".
    """
    job = _plan_or_404(request, pk)
    require_editor(request.user)
    force, _, id = request.POST.get("force", "").partition(":")
    options = budget_plans.options_of(job, request.user)
    option = get_object_or_404(options, pk=id if id.isdecimal() and len(id) < 18 else 0) if id else None
    try:
        asked = budget_plans.asked_again(request.user, job, option, _FORCES.get(force))
        return redirect("budget-plan", budget_plans.send_plan(request.user, asked).pk)
    except Refusal as refusal:
        messages.warning(request, str(refusal))
        return redirect("budget-plan", job.pk)


@require_safe
def plan_spreadsheet(request: SignedIn, pk: int) -> StreamingHttpResponse:
    """Download the options that a plan chose, as xlsx."""
    options = budget_plans.options_of(_plan_or_404(request, pk), request.user).filter(chosen=True)
    names = [f"platform__{name}" for name in ("area", "block", "name", "key", "operator__name")]
    rows = ([label_of(*row[:3]), *row[3:]] for row in options.values_list(*names, *_COLUMNS).iterator())
    return StreamingHttpResponse(
        write_table("xlsx", ["platform", "key", "operator", "option", *_COLUMNS[1:]], rows, "Budget plan"),
        content_type=CONTENT_TYPES["xlsx"],
        headers={"Content-Disposition": f'attachment; filename="budget-plan-{pk}.xlsx"'},
    )


def _plan_or_404(request: SignedIn, pk: int) -> Job:
    return get_object_or_404(budget_plans.plans_visible_to(request.user), pk=pk)
