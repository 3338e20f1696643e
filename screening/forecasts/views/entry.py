"""The list of forecasts, where an advisory is pasted, and the page that makes a drill."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from fleet.accounts.access import SignedIn, require_regulator
from fleet.importing import pipeline
from fleet.importing.kinds import kind_named
from fleet.importing.plans import outcome_in_words
from fleet.platforms.models import Platform
from reliability.schema import Refusal
from screening.forecasts.forms import DrawForm, PasteForm, ShiftForm
from screening.forecasts.models import Advisory, Poll
from screening.forecasts.polling import address
from screening.forecasts.recording import start_drill
from toolkit.charts.figure import INK, Figure
from toolkit.charts.map import map_chart
from toolkit.web.forms import add_refusal
from toolkit.web.paging import page_of

ROOM_DEGREES, MAX_DOTS = 6, 2_000
GULF = [(27.0, -97.0), (30.0, -87.0)]


@require_http_methods(["GET", "HEAD", "POST"])
def forecasts(request: SignedIn) -> HttpResponse:
    """List each storm's newest advisory. A regulator's post imports a pasted one, and goes to its page."""
    form = PasteForm(request.POST if request.method == "POST" else None)
    if form.is_bound:
        require_regulator(request.user)
    if form.is_valid():
        kind = kind_named("forecasts")
        try:
            found = pipeline.read(kind, form.cleaned_data["text"].encode(), {})
            plan = pipeline.apply(kind, found, request.user, "pasted text")
        except Refusal as refusal:
            for problem in refusal.problems[:10]:
                form.add_error("text", str(problem)[:1].upper() + str(problem)[1:])
        else:
            messages.success(request, f"Advisories: {outcome_in_words(plan.counts)}.")
            last = max((each.track for each in found.advisories), key=lambda track: track.start)
            same_time = Advisory.objects.filter(issued=last.start).select_related("storm")
            return redirect(
                min(same_time, key=lambda each: (each.storm.code != last.id, each.storm.name != last.name))
            )
    context = {
        "form": form,
        "page": page_of(request, Advisory.objects.visible_to(request.user).newest_of_each_storm()),
        "is_polling": bool(address()),
        "poll": Poll.objects.first(),
    }
    return render(request, "forecasts/list.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def drill(request: SignedIn) -> HttpResponse:
    """Draw a drill's track; or with `?from=`, shift that advisory's."""
    require_regulator(request.user)
    advisory, asked = None, request.GET.get("from", "")
    if asked and not (
        asked.isascii()
        and asked.isdigit()
        and len(asked) < 18
        and (advisory := Advisory.objects.visible_to(request.user).filter(pk=asked).first())
    ):
        raise Http404("There is no such advisory.")
    form = (ShiftForm if advisory else DrawForm)(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            return redirect(start_drill(form.drill(), request.user, advisory))
        except Refusal as refusal:
            add_refusal(form, refusal)
    return render(
        request,
        "forecasts/drill.html",
        {"form": form, "advisory": advisory, "map": _drill_map(request, advisory)},
    )


def _drill_map(request: SignedIn, advisory: Advisory | None) -> Figure:
    """The fleet with sea room around it, and last the trace that the page's script keeps up with the form."""
    placed = Platform.objects.fleet_of(request.user).in_place().exclude(latitude=None)
    sites = list(placed.values_list("latitude", "longitude"))
    sites = sites[:: 1 + len(sites) // MAX_DOTS]
    track = [fix[1:3] for fix in advisory.track.fixes] if advisory else []
    traces = [
        {
            "name": name,
            "y": [round(y, 2) for y, _ in points],
            "x": [round(x, 2) for _, x in points],
            "hoverinfo": "skip",
        }
        | look
        for name, points, look in (
            ("Platforms", sites, {"mode": "markers", "marker": {"color": "#8f6fcb", "size": 3}}),
            ("Drill", track, {"mode": "lines+markers", "line": {"color": INK}}),
        )
    ]
    north, east = zip(*(sites or GULF), *track[:6], strict=True)
    return map_chart(traces, [min(north) - ROOM_DEGREES, max(north)], [min(east), max(east) + ROOM_DEGREES])
