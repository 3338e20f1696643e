"""The list of policies, and the pages that compare a draft and follow its adoption."""

from typing import Any

from django import forms
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from fleet.accounts.access import SignedIn, require_regulator
from fleet.jobs.models import Job, Status
from fleet.jobs.views import progress_context
from fleet.platforms.models import Platform
from reliability.schema import Refusal
from reliability.screening.acceptance import VERDICTS
from screening.adoption.comparison import Comparison, compare, named
from screening.adoption.handlers import ADOPTION, adoption_under_way, start_adoption
from screening.assessments.models import Standing, StandingPeriod
from screening.policies import charts, drafts, wording
from screening.policies.catalogue import policies_in_force
from screening.policies.lookup import in_force_or_404, version_or_404
from screening.policies.models import PolicyVersion
from toolkit.web.paging import page_of

WORST_FIRST = VERDICTS[::-1]
OPERATORS_SHOWN = 10


class AdoptionForm(forms.Form):
    """The note that goes with an adoption, and the revision of the draft that was compared."""

    note = forms.CharField(
        label="What changed, and why",
        max_length=drafts.MAX_NOTE,
        widget=forms.Textarea,
        help_text="Everyone sees this in the policy’s history.",
    )
    revision = forms.CharField(widget=forms.HiddenInput)


@require_http_methods(["GET", "HEAD", "POST"])
def comparison_page(request: SignedIn, name: str) -> HttpResponse:
    """Show a regulator what adopting the draft would change; on POST, start the adoption."""
    in_force = in_force_or_404(name)
    require_regulator(request.user)
    if not (draft := drafts.draft_of(name)):
        return render(request, "adoption/no_draft.html", {"version": in_force})
    revision = drafts.revision_of(draft)
    form = AdoptionForm(initial={"note": draft.note, "revision": revision})
    if request.method == "POST":
        # The page will show the draft as it is now, so that is what a second try adopts.
        form = AdoptionForm({"note": request.POST.get("note", ""), "revision": revision})
        if form.is_valid():
            try:
                seen, note = request.POST.get("revision", ""), form.cleaned_data["note"]
                return redirect("policy-adoption", start_adoption(name, request.user, seen, note).pk)
            except Refusal as refusal:
                form.add_error(None, f"{refusal.problems[0].message} Nothing was adopted.")
    comparison = compare(draft, request.user)
    context = {
        "version": draft,
        "in_force": in_force,
        "form": form,
        "revision": revision,
        "under_way": adoption_under_way(name),
        "changes": drafts.changes_between(in_force, draft),
        "lines": charts.lines_chart(draft.policy, 1, in_force.policy),
    }
    return render(request, "adoption/comparison.html", context | _tables(request, comparison))


def _tables(request: SignedIn, comparison: Comparison) -> dict[str, Any]:
    operators, moves = comparison.by_operator(), comparison.moves
    chosen = next((row for row in operators if str(row["id"] or "none") == request.GET.get("operator")), None)
    only_misfits = "misfits" in request.GET
    effects = [
        effect
        for effect in comparison.effects
        if (not chosen or effect.operator_id == chosen["id"]) and (not only_misfits or effect.after.misfit)
    ]
    page = page_of(request, effects)
    return {
        "totals": comparison.totals,
        "verdicts": WORST_FIRST,
        "moves": [
            {
                "verdict": verdict,
                "to": [(after, moves[verdict, after]) for after in WORST_FIRST],
                "before": sum(moves[verdict, after] for after in VERDICTS),
                "after": sum(moves[before, verdict] for before in VERDICTS),
            }
            for verdict in WORST_FIRST
        ],
        "operators": operators[:OPERATORS_SHOWN],
        "more_operators": operators[OPERATORS_SHOWN:],
        "chosen": chosen,
        "only_misfits": only_misfits,
        "page": page,
        "rows": named(list(page)),
    }


@require_safe
def adoption_page(request: SignedIn, pk: int) -> HttpResponse:
    """Show the progress or outcome of an adoption's job; with `?before`, the fleet as it then stood."""
    job = get_object_or_404(Job.objects.visible_to(request.user), pk=pk, handler=ADOPTION.name)
    if "before" in request.GET and job.status == Status.DONE:
        return _fleet_before(request, version_or_404(request.user, job.result["name"], job.result["number"]))
    return render(request, "adoption/adoption.html", progress_context(job, request.user))


def _fleet_before(request: SignedIn, version: PolicyVersion) -> HttpResponse:
    visible, moment = Platform.objects.visible_to(request.user), version.adopted_at
    held = StandingPeriod.objects.filter(Q(until=None) | Q(until__gte=moment), since__lt=moment)
    # As on the dashboard's past days, a platform that has been retired since is still counted.
    real = held.filter(platform__in=visible.real())
    periods = real if real.exists() else held.filter(platform__in=visible)
    counts = dict(periods.values_list("verdict").annotate(Count("pk")))
    ranked = periods.select_related("platform__operator", "platform__standing").order_by("-shortfall", "pk")
    context = {
        "version": version,
        "counts": [(verdict, counts.get(verdict, 0)) for verdict in WORST_FIRST],
        "page": page_of(request, ranked),
    }
    return render(request, "adoption/before.html", context)


@require_safe
def policy_list(request: SignedIn) -> HttpResponse:
    """List the policies in force, each with its count of platforms and, for a regulator, its draft."""
    in_force = policies_in_force()
    standings = Standing.objects.filter(platform__in=Platform.objects.fleet_of(request.user))
    counts = dict(standings.values_list("policy__name").annotate(Count("pk")))
    unadopted = PolicyVersion.objects.filter(adopted_at=None) if request.user.is_regulator else []
    by_name = {draft.name: draft for draft in unadopted}
    rows = [
        {
            "version": version,
            "regions": wording.regions_of(version.policy),
            "platforms": counts.get(name, 0),
            "draft": by_name.get(name),
        }
        for name, version in in_force.items()
    ]
    return render(request, "adoption/list.html", {"rows": rows})
