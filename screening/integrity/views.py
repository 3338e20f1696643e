"""The pages of surveys due, findings, inspections, timelines and the yearly report."""

from collections import Counter

from django.db.models import Case, QuerySet, When
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render

from fleet.accounts.access import SignedIn
from fleet.inspections.models import SIGNIFICANT, Finding, Inspection
from fleet.platforms.models import Platform
from fleet.platforms.views import platform_or_404
from screening.assessments.scope import reason_for_no_score
from screening.integrity.condition import suggested_condition
from screening.integrity.downloads import due_download, report_download
from screening.integrity.due import LISTS, plans_in_order, surveys_of
from screening.integrity.forms import DueForm, ReportForm
from screening.integrity.schedule import plans_for
from screening.integrity.timeline import timeline_of
from screening.policies.catalogue import policy_for
from toolkit.web.paging import page_of


def platform_inspections(request: SignedIn, pk: int) -> HttpResponse:
    """Show a platform's survey dates, suggested condition, open findings, inspections and events."""
    platform = platform_or_404(request, pk)
    plan, version = next(iter(plans_for([platform])), None), policy_for(platform.region)
    context = {
        "platform": platform,
        "version": version,
        "plan": plan,
        "surveys": surveys_of(plan) if plan else [],
        "no_plan": reason_for_no_score(platform),
        "condition": suggested_condition(platform, version.policy),
        "findings": _gravest_first(platform.findings.open()),
        "page": page_of(request, platform.inspections.prefetch_related("findings"), 25),
        "events": platform.events.all(),
    }
    return render(request, "integrity/platform.html", context)


def timeline(request: SignedIn, pk: int, kind: str | None = None) -> HttpResponse:
    """Show a platform's timeline. `?kind=` narrows it to one kind of entry."""
    platform, kind = platform_or_404(request, pk), request.GET.get("kind", kind)
    entries = timeline_of(platform)
    context = {
        "platform": platform,
        "kind": kind,
        "kinds": sorted(Counter(entry.kind for entry in entries).items()),
        "page": page_of(request, [entry for entry in entries if not kind or entry.kind == kind], 100),
    }
    return render(request, "integrity/timeline.html", context)


def due(request: SignedIn) -> HttpResponse:
    """Show one of the due lists: by default, the most pressing that is not empty."""
    form = DueForm(request.GET, request.user)
    form.offer_operators(("", "All"))
    if not form.is_valid():
        return render(request, "integrity/due.html", {"form": form})
    lists = form.lists()
    counts = {state: lists.platform_ids(state).count() for state in LISTS}
    state = form.cleaned_data["state"] or next(filter(counts.get, LISTS), "overdue")
    page = page_of(request, lists.platform_ids(state))
    context = {
        "form": form,
        "lists": lists,
        "counts": counts,
        "state": state,
        "list_title": LISTS[state],
        "page": page,
        "rows": [(plan, surveys_of(plan, lists.within_days)) for plan in plans_in_order(page)],
    }
    return render(request, "integrity/due.html", context)


def due_sheet(request: SignedIn) -> HttpResponseBase:
    """Download a due list as a workbook, or show its page where the query is not valid."""
    form = DueForm(request.GET, request.user)
    return due_download(form) if form.is_valid() else due(request)


def open_findings(request: SignedIn) -> HttpResponse:
    """List the open findings of the user's platforms in place, the gravest first."""
    findings = Finding.objects.filter(platform__in=Platform.objects.fleet_of(request.user).in_place()).open()
    page = page_of(request, _gravest_first(findings).select_related("platform"))
    return render(request, "integrity/findings.html", {"page": page})


def latest(request: SignedIn) -> HttpResponse:
    """List the inspections of the user's fleet, newest first."""
    inspections = Inspection.objects.filter(platform__in=Platform.objects.fleet_of(request.user)).valid()
    page = page_of(request, inspections.prefetch_related("platform", "findings"))
    return render(request, "integrity/latest.html", {"page": page})


def yearly_report(request: SignedIn) -> HttpResponseBase:
    """Download the yearly report that the query asks for, or else show its form."""
    form = ReportForm(request.GET or None, request.user)
    if form.is_valid():
        return report_download(form)
    form.offer_operators()
    return render(request, "integrity/report.html", {"form": form})


def _gravest_first(findings: QuerySet[Finding]) -> QuerySet[Finding]:
    gravity = Case(When(SIGNIFICANT, then=0), When(severity="moderate", then=1), default=2)
    return findings.select_related("inspection", "repair").order_by(gravity, "inspection__inspected_on", "pk")
