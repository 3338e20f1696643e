"""The pages on which a regulator edits, previews, discards and restores a draft."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from fleet.accounts.access import SignedIn, require_regulator
from reliability.schema import Refusal
from reliability.screening.policy import Policy
from screening.policies import charts, drafts, wording
from screening.policies.assumed_answers import assumptions_for
from screening.policies.lookup import draft_or_404, in_force_or_404, version_or_404
from screening.policies.models import PolicyVersion
from screening.policies.sections import Section, sections
from toolkit.conflicts import EditConflict
from toolkit.schemaforms.form import SchemaForm

PREVIEWED = ("guidelines", "relation", "combination", "questions")
PLACED = "guidelines.placed"


@require_http_methods(["GET", "HEAD", "POST"])
def edit(request: SignedIn, name: str, slug: str) -> HttpResponse:
    """Show the editor of one section; on POST, save it in the draft.

    Opening the editor changes nothing; the first save starts the draft.
    """
    working, section, form = _opened(request, name, slug)
    form.guard("policy", by=working.author)
    if slug == "guidelines" and form.action in ("place-lines", "use-equations"):
        _switch_lines(form)
    elif form.is_valid():
        changes = {field: form.data[field] for field in section.fields}
        revision = request.POST.get("revision") or drafts.revision_of(working, section.fields)
        try:
            drafts.save_draft(name, changes, request.user, revision, sections=section.fields)
        except Refusal as refusal:
            form.add_refusal(refusal)
        else:
            messages.success(
                request, f"Saved in the draft: {section.title}. No verdict changes until you adopt it."
            )
            return (
                redirect("policy-comparison", name) if "compare" in request.POST else redirect(request.path)
            )
    context = {"version": working, "section": section, "sections": sections().values(), "form": form}
    return render(request, "policies/edit.html", context | {"has_preview": slug in PREVIEWED})


@require_POST
def preview(request: SignedIn, name: str, slug: str) -> HttpResponse:
    """Show the charts or question trees that the editor's unsaved values would give."""
    _, _, form = _opened(request, name, slug)
    try:
        policy = form.value
    except Refusal as refusal:
        return render(request, "policies/preview.html", {"problems": form.in_words(refusal)})
    context: dict[str, Any] = {"slug": slug, "policy": policy}
    if slug == "combination":
        context["utilities"] = charts.utility_chart(policy.combination)
    elif slug == "questions":
        context["trees"] = wording.trees_of(policy.questions)
    else:
        draft, in_force = map(charts.before_level_factors, (policy, in_force_or_404(name).policy))
        context |= {
            "lines": charts.lines_chart(draft, 1, in_force),
            "required": charts.required_table(policy),
        }
    return render(request, "policies/preview.html", context)


@require_POST
def discard(request: SignedIn, name: str) -> HttpResponse:
    """Discard the draft, unless it has changed since the page was drawn."""
    draft = draft_or_404(request.user, name)
    try:
        drafts.discard_draft(name, request.POST.get("revision", ""))
    except EditConflict as conflict:
        messages.warning(
            request, f"{conflict.problems[0].message} The draft is kept; this is how it now reads."
        )
        return redirect(draft)
    messages.success(request, "The draft is discarded.")
    return redirect("policy", name)


@require_POST
def restore(request: SignedIn, name: str, number: int) -> HttpResponse:
    """Copy a version into the draft, and go to the comparison.

    Going back is a new version like any other, to be compared and adopted.
    """
    version = version_or_404(request.user, name, number)
    require_regulator(request.user)
    document, revision = drafts.document_of(version), request.POST.get("revision", "")
    try:
        drafts.save_draft(name, document, request.user, revision, note=f"Back to version {number}")
    except EditConflict as conflict:
        messages.warning(request, conflict.problems[0].message)
        return redirect(version)
    return redirect("policy-comparison", name)


def _opened(request: SignedIn, name: str, slug: str) -> tuple[PolicyVersion, Section, SchemaForm[Policy]]:
    in_force_or_404(name)
    if not (section := sections().get(slug)):
        raise Http404("There is no such section.")
    require_regulator(request.user)
    working = drafts.working_version(name)
    document = drafts.document_of(working)
    form = SchemaForm.of(request, Policy, initial=document, only=section.fields)
    if slug == "questions":
        fixed = {"assumptions": assumptions_for(form.data.get("questions"), document)}
        form = SchemaForm.of(request, Policy, initial=document, only=section.fields, fixed=fixed)
    return working, section, form


def _switch_lines(form: SchemaForm[Policy]) -> None:
    form.put(PLACED, [])
    if form.action == "place-lines" and form.is_sound():
        form.put(PLACED, charts.points_on_the_lines(form.value))
