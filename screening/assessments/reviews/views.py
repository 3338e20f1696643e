"""The review queues' page, and the panel in which an assessment is reviewed."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from fleet.accounts.access import SignedIn, require_editor
from reliability.schema import Refusal
from screening.assessments.governing import Ruling
from screening.assessments.models import Assessment
from screening.assessments.outdating import trigger_since
from screening.assessments.reviews.differences import differences
from screening.assessments.reviews.models import Move
from screening.assessments.reviews.status import (
    QUEUES,
    STATUSES,
    own_queues,
    queue,
    status_of,
    status_words,
    steps_of,
)
from screening.assessments.reviews.workflow import make_move, moves_open_to, standing_after
from screening.policies.review_switch import last_switch, set_hold_improvements
from screening.verdicts import verdict_words
from toolkit.web.forms import add_refusal
from toolkit.web.paging import page_of
from toolkit.web.tags import number

BUTTONS = {
    Move.ACCEPT: "Accept",
    Move.SUBMIT: "Submit for review",
    Move.APPLY: "Put into effect",
    Move.RETURN: "Return with the comment",
}


class WithdrawalForm(forms.Form):
    comment = forms.CharField(label="Why it is withdrawn", max_length=4_000, widget=forms.Textarea)


class MoveForm(forms.Form):
    move = forms.ChoiceField(choices=Move.choices)
    comment = forms.CharField(required=False, max_length=4_000)


def reviews(request: SignedIn) -> HttpResponse:
    """List the queue that `?status=` names; by default, the first queue with work."""
    if request.GET.get("status") == "retracted":
        return redirect("operator-changes")
    counts = {status: queue(request.user, status).count() for status in QUEUES}
    own = own_queues(request.user)
    status = request.GET.get("status", "")
    if status not in QUEUES:
        status = next(filter(counts.get, (*own, *QUEUES)), own[0])
    context = {
        "waiting": sum(counts[each] for each in own),
        "tiles": [(each, STATUSES[each], counts[each]) for each in QUEUES],
        "status": status,
        "switch": last_switch(),
        "title": STATUSES[status],
        "page": page_of(request, queue(request.user, status)),
    }
    return render(request, "reviews/queue.html", context)


@require_POST
def move(request: SignedIn, pk: int) -> HttpResponse:
    """Make the move of review that was posted, and go back to the assessment's page."""
    assessment = get_object_or_404(Assessment.objects.visible_to(request.user), pk=pk)
    require_editor(request.user)
    form = MoveForm(request.POST)
    try:
        if not form.is_valid():
            raise Refusal("Choose one of the buttons, with a comment of at most 4,000 characters.")
        step = make_move(
            assessment, request.user, Move(form.cleaned_data["move"]), form.cleaned_data["comment"]
        )
    except Refusal as refusal:
        messages.error(request, refusal.problems[0].message)
    else:
        if assessment.held_because and form.cleaned_data["move"] == Move.APPLY:
            messages.warning(request, "It is held for review, and does not improve the standing yet.")
        else:
            messages.success(request, f"{step.get_move_display()}.")
    return redirect(assessment)


@require_http_methods(["GET", "HEAD", "POST"])
def withdraw(request: SignedIn, pk: int) -> HttpResponse:
    """Ask for the reason, saying what the standing would become; on POST, withdraw the assessment."""
    assessment = get_object_or_404(Assessment.objects.visible_to(request.user), pk=pk)
    require_editor(request.user)
    form = WithdrawalForm(request.POST or None)
    if form.is_valid():
        try:
            make_move(assessment, request.user, Move.WITHDRAW, form.cleaned_data["comment"])
        except Refusal as refusal:
            add_refusal(form, refusal)
        else:
            messages.success(request, "Withdrawn.")
            return redirect(assessment)
    after, _ = standing_after(assessment, Move.WITHDRAW)
    context = {
        "title": f"Withdraw this {assessment} of {assessment.platform}?",
        "lead": f"It stays on record with your reason, which regulators see. {_would_be(after)}",
        "form": form,
        "button": "Withdraw it",
        "button_style": "danger",
        "back": assessment.get_absolute_url(),
    }
    return render(request, "form_page.html", context)


@require_POST
def hold_improvements(request: SignedIn) -> HttpResponse:
    """Turn on or off the switch that holds every improvement for review."""
    set_hold_improvements(request.user, on := request.POST.get("hold") == "on")
    messages.success(
        request, f"{'Every improvement' if on else 'Only work in doubt'} is now held for review."
    )
    return redirect("reviews")


def _would_be(ruling: Ruling | None) -> str:
    if not ruling:
        return "The platform would have no score."
    if ruling.destroyed:
        return "The platform would stay destroyed."
    governing = ruling.assessment
    words = verdict_words(governing.verdict, governing.provisional).lower()
    return f"The standing would be {words}, with an RSR of {number(governing.rsr, 2)}."


def review_context(request: SignedIn, assessment: Assessment) -> dict[str, Any]:
    """The context of `reviews/panel.html`: an assessment's status, steps and open moves."""
    status = status_of(assessment)
    moves = moves_open_to(request.user, assessment)
    into_effect = next((each for each in moves if each in (Move.ACCEPT, Move.APPLY)), None)
    if_returned, improves = standing_after(assessment, Move.RETURN) if Move.RETURN in moves else (None, False)
    earlier = assessment.resubmits
    return {
        "if_returned": improves and _would_be(if_returned),
        "if_in_effect": into_effect
        and status != "unreviewed"
        and _would_be(standing_after(assessment, into_effect)[0]),
        "review_status": status,
        "review_words": status_words(assessment, status),
        "review_steps": steps_of(assessment),
        "review_moves": [(each.value, BUTTONS[each]) for each in moves if each in BUTTONS],
        "may_withdraw": Move.WITHDRAW in moves,
        "replaced_by": Assessment.objects.filter(replaces=assessment).first(),
        "overtaken_by": trigger_since(assessment),
        "earlier_return": earlier and steps_of(earlier).filter(move=Move.RETURN).last(),
        "changes": earlier and differences(earlier, assessment),
    }
