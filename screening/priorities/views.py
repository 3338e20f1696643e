"""The pages that draw up, show and withdraw priority lists."""

from hashlib import sha256
from typing import Any

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_safe

from fleet.accounts.access import SignedIn, require_regulator
from reliability.schema import Refusal
from screening.dashboard.ranking import MEASURES
from screening.dashboard.selection import Selection
from screening.priorities import freezing
from screening.priorities.forms import ListForm, OverrideForms, WithdrawalForm
from screening.priorities.models import Line, PriorityList
from toolkit.web.forms import add_refusal
from toolkit.web.paging import page_of
from toolkit.web.tags import day

_NOT_AS_SHOWN = (
    "Nothing is frozen yet: the list differs from the one that you saw. Check it below, then freeze it."
)


def list_or_404(request: SignedIn, pk: int) -> PriorityList:
    return get_object_or_404(PriorityList.objects.visible_to(request.user), pk=pk)


@require_safe
def priority_lists(request: SignedIn) -> HttpResponse:
    """List the priority lists that the user may see, newest first."""
    page = page_of(request, PriorityList.objects.visible_to(request.user).select_related("author"))
    lines = Line.objects.visible_to(request.user).filter(priority_list__in=list(page)).exclude(place=None)
    counts = dict(lines.order_by().values_list("priority_list").annotate(Count("pk")))
    rows = [(frozen, counts.get(frozen.pk, 0)) for frozen in page]
    return render(request, "priorities/lists.html", {"page": page, "rows": rows})


@require_safe
def priority_list(request: SignedIn, pk: int) -> HttpResponse:
    """Show a frozen list: all of it, or an operator's own lines."""
    frozen = list_or_404(request, pk)
    return render(
        request, "priorities/list.html", {"frozen": frozen, "lines": frozen.lines.visible_to(request.user)}
    )


@require_http_methods(["GET", "HEAD", "POST"])
def new_list(request: SignedIn) -> HttpResponse:
    """Draw up a list from the dashboard's ranking under the same query. Only one that was shown is frozen."""
    require_regulator(request.user)
    selection = Selection(request.user, request.GET)
    initial = {"title": f"Priorities of {day(timezone.localdate())}", "length": freezing.USUAL_LENGTH}
    form = ListForm(request.POST or None, initial=initial)
    rows = OverrideForms(
        _with_spare_row(request) or None, prefix="overrides", form_kwargs={"selection": selection}
    )
    context: dict[str, Any] = {"selection": selection, "form": form, "rows": rows}
    if not request.POST or all([form.is_valid(), rows.is_valid()]):
        filled = [row for row in rows if row.is_bound and row.has_changed()]
        length = form.cleaned_data["length"] if request.POST else freezing.USUAL_LENGTH
        try:
            lines = freezing.draw_up(selection, length, [row.override for row in filled])
        except Refusal as refusal:
            context["problems"] = _beside_their_rows(refusal, filled)
        else:
            context |= {"lines": lines, "shown": _digest(lines), "measure": MEASURES[selection.measure]}
            if "freeze" in request.POST and request.POST.get("shown") == context["shown"]:
                return redirect(
                    freezing.freeze(selection, lines, form.cleaned_data["title"], form.cleaned_data["note"])
                )
            context["problems"] = [_NOT_AS_SHOWN] if "freeze" in request.POST else []
    return render(request, "priorities/new.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def withdraw(request: SignedIn, pk: int) -> HttpResponse:
    """Ask for a reason, and then withdraw a list."""
    frozen = list_or_404(request, pk)
    require_regulator(request.user)
    form = WithdrawalForm(request.POST or None)
    if form.is_valid():
        try:
            freezing.withdraw(frozen, request.user, form.cleaned_data["reason"])
            return redirect(frozen)
        except Refusal as refusal:
            add_refusal(form, refusal)
    context = {
        "title": f"Withdraw “{frozen}”?",
        "lead": "It stays on record, marked as withdrawn. This cannot be undone.",
        "button": "Withdraw",
        "button_style": "danger",
        "back": frozen.get_absolute_url(),
    }
    return render(request, "form_page.html", context | {"form": form})


def _with_spare_row(request: SignedIn) -> Any:
    """What was posted, with one more empty override where the last is filled."""
    data, count = request.POST.copy(), request.POST.get("overrides-TOTAL_FORMS", "")
    if count in map(str, range(freezing.MAX_OVERRIDES)) and data.get(f"overrides-{int(count) - 1}-platform"):
        data["overrides-TOTAL_FORMS"] = str(int(count) + 1)
    return data


def _beside_their_rows(refusal: Refusal, rows: list[Any]) -> list[str]:
    """Put each override's problem on its row, and return the other problems."""
    others = []
    for problem in refusal.problems:
        match problem.field.split("."):
            case ["overrides", index, name]:
                rows[int(index)].add_error(name, problem.message)
            case _:
                others.append(problem.message)
    return others


def _digest(lines: list[Line]) -> str:
    """A short text that changes with the lines' order, verdicts or figures."""
    shown = [
        (n.platform_id, n.place, n.verdict, n.shortfall, n.annual_chance, n.expected_loss_million)
        for n in lines
    ]
    return sha256(repr(shown).encode()).hexdigest()[:20]
