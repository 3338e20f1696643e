"""The duty officer's page for one advisory, and its downloads."""

from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRedirect

from fleet.accounts.access import SignedIn
from reliability.forecast.outlook import IN_PATH
from screening.forecasts import remarks, wording
from screening.forecasts.chart import forecast_map
from screening.forecasts.downloads import download
from screening.forecasts.evacuation import evacuation_order, whom_by_default
from screening.forecasts.forms import ViewForm
from screening.forecasts.handlers import job_on, prepare
from screening.forecasts.hindsight import has_passed, hindsight
from screening.forecasts.models import Advisory
from screening.forecasts.sampling import Sampler
from screening.forecasts.situation import LEAD_HOURS, Situation
from toolkit.web.paging import page_of

OPERATORS_SHOWN, CALLS_ON_A_PAGE = 8, 25
_LEAD = "evacuation_hours"


@require_safe
def forecast_page(request: SignedIn, pk: int) -> HttpResponse:
    """Show a storm's newest advisory, or the one asked for; or the progress of a worker on it."""
    advisory, form = _asked(request, pk)
    context = {
        "storm": advisory.storm,
        "advisory": advisory,
        "advisories": advisory.storm.advisories.defer("fixes", "members"),
        "notice": wording.NOT_OFFICIAL,
    }
    needed = [each for each in (advisory, advisory.previous) if each]
    if request.htmx:
        # The waiting page asks after its job, and leaves when that is over, however it ended.
        if job := job_on(needed):
            return render(request, "jobs/meter.html", {"job": job})
        return HttpResponseClientRedirect(f"{request.path}?{request.GET.urlencode()}&now=1")
    jobs = [] if "now" in request.GET else [prepare(each) for each in needed if Sampler(each).missing()]
    if any(jobs):
        return render(request, "forecasts/waiting.html", context | {"job": jobs[0]})

    situation, lead_hours = Situation.of(advisory, request.user), _lead_hours(request, form)
    whom = form.cleaned_data.get("whom") or whom_by_default(situation)
    if form.is_valid():
        form = ViewForm(
            initial={"advisory": form.cleaned_data["advisory"], "lead_hours": lead_hours, "whom": whom}
        )
    calls, after = evacuation_order(situation, lead_hours, whom), has_passed(situation)
    context |= {
        "totals": situation.totals,
        "headline": remarks.headline(situation),
        "summary": remarks.summary(situation),
        "storm_now": remarks.storm_now(situation),
        "cautions": remarks.cautions(situation),
        "changes": remarks.changes(situation),
        "hindsight": after and hindsight(situation, request.user),
        "map": forecast_map(situation, advisory.storm.track.fixes if after else ()),
        "form": form,
        "lead_hours": lead_hours,
        "in_path_from": IN_PATH,
        "page": page_of(request, calls, CALLS_ON_A_PAGE),
        "due": sum(call.is_due for call in calls),
        "likeliest": [
            line for line in situation.lines[:OPERATORS_SHOWN] if (line.chance_destroyed or 0) >= 0.001
        ],
        "operators": situation.operators[:OPERATORS_SHOWN],
        "more_operators": situation.operators[OPERATORS_SHOWN:],
    }
    return render(request, "forecasts/forecast.html", context)


@require_safe
def forecast_file(request: SignedIn, pk: str, extension: str) -> HttpResponseBase:
    """Download the briefing or the spreadsheet."""
    advisory, form = _asked(request, int(pk))
    return download(Situation.of(advisory, request.user), extension, request.user, _lead_hours(request, form))


def _asked(request: SignedIn, pk: int) -> tuple[Advisory, ViewForm]:
    form, advisories = ViewForm(request.GET), Advisory.objects.visible_to(request.user).filter(storm=pk)
    if "advisory" in form.errors or not (advisory := advisories.numbered(form.cleaned_data["advisory"])):
        raise Http404("This storm has no such advisory.")
    return advisory, form


def _lead_hours(request: SignedIn, form: ViewForm) -> float:
    """The lead time asked for, which is then remembered from one advisory to the next."""
    if (hours := form.cleaned_data.get("lead_hours")) is not None:
        request.session[_LEAD] = hours
    return float(request.session.get(_LEAD, LEAD_HOURS))
