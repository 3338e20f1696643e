"""The page on the risk method in force, and a regulator's changes to its catalogues and constants."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from fleet.accounts.access import SignedIn, require_regulator
from fleet.jobs.models import Job
from fleet.jobs.views import progress_context
from reliability.schema import Refusal
from screening.risk import adopting, in_force, shipped
from screening.risk.cataloguing import catalogues_serving
from screening.risk.figures import users_figures
from screening.risk.forms import CatalogueForm
from screening.risk.handlers import CATALOGUE, send_order
from screening.risk.models import AddedCatalogue, AdoptedCalibration
from screening.risk.wording import area_in_words
from screening.risk.working_out import storm_title
from toolkit.web.forms import add_refusal

ADOPTIONS_SHOWN = 20


@require_safe
def method(request: SignedIn) -> HttpResponse:
    """Show how the yearly risk is worked out, and the catalogues and constants in force."""
    calibration, as_shipped = in_force.calibration_in_force(), shipped.shipped_calibration()
    known = {storm.code: storm for each in in_force.catalogues_in_force() for storm in each.storms}
    context = {
        "figures": users_figures(request.user),
        "serving": [
            (named.name, area_in_words(named.catalogue.area), adopting.summary_of(named.catalogue))
            for named in catalogues_serving()
        ],
        "added": AddedCatalogue.objects.defer("data").select_related("author"),
        "constants": zip(calibration.summary(), as_shipped.summary(), strict=True),
        "fitted_to": [
            storm_title(known[code].name, known[code].start) if code in known else code
            for code in calibration.storms
        ],
        "adopted": in_force.adoption_in_force(),
        "adoptions": AdoptedCalibration.objects.defer("data").select_related("author")[:ADOPTIONS_SHOWN],
        "version": calibration.version,
        "shipped_version": as_shipped.version,
    }
    return render(request, "risk/method.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def catalogues(request: SignedIn) -> HttpResponse:
    """Ask which catalogue to extend or build, and on a POST queue the job."""
    require_regulator(request.user)
    form = CatalogueForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            return redirect("risk-catalogue-job", send_order(request.user, form.order()).pk)
        except Refusal as refusal:
            add_refusal(form, refusal)
    return render(request, "risk/catalogues.html", {"form": form})


@require_safe
def catalogue_job(request: SignedIn, pk: int) -> HttpResponse:
    """Show the progress of a catalogue's making, and then what was made."""
    job = get_object_or_404(Job.objects.visible_to(request.user), handler=CATALOGUE.name, pk=pk)
    return render(request, "risk/catalogue_job.html", progress_context(job, request.user))


@require_POST
def catalogue_in_force(request: SignedIn, pk: int) -> HttpResponse:
    """Take an added catalogue out of force, or put it back."""
    require_regulator(request.user)
    added, wanted = get_object_or_404(AddedCatalogue.objects.defer("data"), pk=pk), "on" in request.POST
    adopting.set_in_force(request.user, added, wanted)
    messages.success(request, f"“{added}” is {'in' if wanted else 'out of'} force. Every risk follows it.")
    return redirect("risk-method")


@require_POST
def return_to_constants(request: SignedIn) -> HttpResponse:
    """Go back to the constants of the adoption that the form names, or else to the shipped ones."""
    require_regulator(request.user)
    try:
        if id := request.POST.get("adoption"):
            earlier = get_object_or_404(AdoptedCalibration, pk=id if id.isdecimal() and len(id) < 18 else 0)
            adopting.adopt_again(request.user, earlier)
        else:
            adopting.adopt_calibration(request.user, None, "A return to the shipped constants.")
        messages.success(request, "Those constants are in force. Every risk has been worked out again.")
    except Refusal as refusal:
        messages.warning(request, str(refusal))
    return redirect("risk-method")
