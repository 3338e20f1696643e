"""Start a jacket's model from a template, and edit it beside its elevations."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from django.contrib import messages
from django.core import signing
from django.core.exceptions import BadRequest
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_http_methods, require_POST

from fleet.accounts.access import SignedIn, require_editor
from fleet.platforms.models import Platform
from fleet.platforms.views import platform_or_404
from reliability.schema import Refusal, parse
from screening.jackets.assumed_values import Guesses, assumed_in, guesses_in, sections_of, unconfirmed
from screening.jackets.description import Data, Description, from_template, likely_layout
from screening.jackets.drawing import drawings_of
from screening.jackets.editing import model_of, save_model
from screening.jackets.effective_model import EffectiveModel
from screening.jackets.forms import TemplateForm
from screening.jackets.models import JacketModel
from screening.jackets.site_loads import laid_over, values_under
from toolkit.conflicts import EditConflict
from toolkit.schemaforms.describe import differences
from toolkit.schemaforms.form import SchemaForm
from toolkit.schemaforms.shapes import shape_of
from toolkit.units import lengths_in
from toolkit.web.forms import add_refusal

FORM_METHODS = ["GET", "HEAD", "POST"]
MOST_PROBLEMS_PREVIEWED = 4
GUESSES_SALT = "jackets:guesses"


def template_form(platform: Platform, data: Mapping[str, Any] | None = None) -> TemplateForm:
    """The form to choose a template, filled in from the platform's record."""
    return TemplateForm(
        data, initial={"layout": likely_layout(platform), "water_depth_m": platform.water_depth_m}
    )


@require_http_methods(FORM_METHODS)
def choose_template(request: SignedIn, pk: int) -> HttpResponse:
    """Ask for a template and a depth, then open the editor on them. Nothing is stored."""
    platform = platform_or_404(request, pk)
    require_editor(request.user)
    form = template_form(platform, request.POST or None)
    if form.is_valid():
        try:
            from_template(platform, **form.cleaned_data)
            return redirect(f"{reverse('jacket-edit', args=[pk])}?{urlencode(form.cleaned_data)}")
        except Refusal as refusal:
            add_refusal(form, refusal)
    context = {
        "title": f"Start {platform} from a template",
        "lead": "Nothing changes until you save the model.",
        "form": form,
        "button": "Describe the jacket",
        "back": reverse("platform-levels", args=[pk]),
    }
    return render(request, "form_page.html", context)


@dataclass
class _Editing:
    stored: JacketModel | None
    start: EffectiveModel
    form: SchemaForm[Description]
    confirmed: list[str]
    from_site: Collection[str]

    @property
    def typed(self) -> Data:
        """The form's values, with what was typed before in the places where it shows the site's."""
        return laid_over(self.form.data, values_under(self.start.typed, self.from_site))

    def assumed(self, confirmed: Collection[str] = ()) -> list[str]:
        paths = assumed_in(self.form.data, unconfirmed(self.start.guesses, confirmed))
        return [path for path in paths if path not in self.from_site]


def _editing(request: SignedIn, pk: int) -> _Editing:
    """Gather the editor's form, and the model that it starts from.

    The address may name a template, which then stands in for the stored model.
    """
    platform = platform_or_404(request, pk)
    require_editor(request.user)
    stored = model_of(platform)
    if "layout" in request.GET:
        start = _template_asked_for(request, platform)
    elif stored:
        start = EffectiveModel.of(stored)
    else:
        raise Http404
    if "guesses" in request.POST:
        start.guesses = _guesses_when_opened(request)
    try:
        given = start.from_site
    except Refusal:
        # The site cannot be read at this depth. Saving says so, and the depth can be mended here.
        given = {}
    fixed = {path: value for path, value in given.items() if path != "hazard"}
    hidden = ["jacket.name", *given, *(["earthquake.ground"] if "earthquake.spectrum" in given else [])]
    form = SchemaForm.of(
        request, Description, initial=laid_over(start.typed, fixed), hidden=hidden, fixed=fixed
    )
    return _Editing(stored, start, form, request.POST.getlist("confirm"), given)


def _guesses_when_opened(request: SignedIn) -> Guesses:
    """The guesses as they were when the form was opened.

    They travel with the form: what a colleague has confirmed since says nothing of its values.
    """
    try:
        return dict(signing.loads(request.POST["guesses"], salt=GUESSES_SALT))
    except signing.BadSignature:
        raise BadRequest("This form is out of date. Reload the page.") from None


def _template_asked_for(request: SignedIn, platform: Platform) -> EffectiveModel:
    with lengths_in("m"):
        asked = TemplateForm(request.GET)
        if not asked.is_valid():
            raise BadRequest("The address names no template.")
    try:
        data, known = from_template(platform, **asked.cleaned_data)
    except Refusal as refusal:
        raise BadRequest(str(refusal)) from None
    return EffectiveModel(platform, data, guesses_in(data, known))


@require_http_methods(FORM_METHODS)
def edit(request: SignedIn, pk: int) -> HttpResponse:
    """Edit and save a platform's jacket model. If someone else saved first, show what differs."""
    editing = _editing(request, pk)
    form, start, stored = editing.form, editing.start, editing.stored
    seen = request.POST.get("version", "0") if request.POST else str(stored.version if stored else 0)
    context: dict[str, Any] = {"version": int(seen) if seen.isdecimal() and len(seen) < 10 else 0}
    if form.is_valid():
        try:
            options = {"guesses": start.guesses, "confirmed": editing.confirmed, **context}
            save_model(start.platform, request.user, editing.typed, **options)
            messages.success(request, "The jacket model is saved.")
            return redirect("platform-levels", pk)
        except EditConflict:
            context = _conflict(start.platform, editing.typed)
        except Refusal as refusal:
            form.add_refusal(refusal)
    context |= {
        "platform": start.platform,
        "form": form,
        "site": start.site if editing.from_site else None,
        "replaces": stored and "layout" in request.GET,
        "sections": sections_of(editing.assumed()),
        "confirmed": editing.confirmed,
        "guesses": signing.dumps(start.guesses, salt=GUESSES_SALT, compress=True),
        "preview_url": f"{reverse('jacket-preview', args=[pk])}?{request.GET.urlencode()}",
    }
    return render(request, "jackets/edit.html", context)


def _conflict(platform: Platform, mine: Data) -> dict[str, Any]:
    """The context that shows how the model saved by someone else differs from this one.

    The form takes their version, so that a second save replaces it knowingly.
    """
    if not (theirs := model_of(platform)):
        return {"version": 0}
    changes = differences(
        shape_of(Description), theirs.description, parse(Description, mine).model_dump(mode="json")
    )
    return {"version": theirs.version, "theirs": theirs, "changes": changes}


@require_POST
def preview(request: SignedIn, pk: int) -> HttpResponse:
    """Render the elevations and the Level 2 trials of the form as it is now, storing nothing.

    The elevations are drawn as soon as the jacket holds together, whatever state its loads are in.
    """
    editing = _editing(request, pk)
    form, start = editing.form, editing.start
    context: dict[str, Any] = {"assumed": editing.assumed(editing.confirmed)}
    try:
        context["drawings"] = drawings_of(form.section("jacket"))
        context["trials"] = replace(start, typed=form.value.model_dump(mode="json")).trials()
    except Refusal as refusal:
        problems = zip(refusal.problems, form.in_words(refusal), strict=False)
        context["problems"] = [(problem.field, words) for problem, words in problems][
            :MOST_PROBLEMS_PREVIEWED
        ]
    return render(request, "jackets/preview.html", context)
